package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;

import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.mixfreq.bayes.BayesianVar;
import org.mixfreq.nowcast.Briefing;
import org.mixfreq.varma.Var;

class ContributionsTest {
  /** A quarterly total of a monthly series, and of another that is never published. */
  private static Panel data() {
    Random random = new Random(3);
    double[] a = random.doubles(121).map(value -> value + 2).toArray();
    double[] total = new double[40];
    for (int t = 0; t < 120; t++) {
      total[t / 3] += 0.7 * a[t] - 0.3 * random.nextGaussian();
    }
    return Panel.of(
        Series.of("A", "2010-01", a).flow(),
        Series.of("T", "2010Q1", total).flow().sumOf(Map.of("A", 0.7, "B", -0.3)));
  }

  private static void assertAddsUp(Forecast forecast) {
    Panel parts = forecast.contributions("T");
    assertEquals(List.of("A", "B"), parts.names());
    Series total = forecast.get("T").mean();
    total
        .periods()
        .forEach(
            at -> assertEquals(total.at(at), parts.get("A").at(at) + parts.get("B").at(at), 1e-12));
    double quarter = forecast.get("A").mean().aggregate(total.frequency()).at("2020Q2");
    assertEquals(0.7 * quarter, parts.get("A").at("2020Q2"), 1e-12);
  }

  @Test
  void addUpForAGaussianFitAndItsScenarios() {
    Fit fit = data().model(Var.of(1)).fit();
    Forecast forecast = fit.forecast(6);
    assertAddsUp(forecast);
    assertAddsUp(forecast.given(Series.of("A", "2020-05", 4.0)));
    assertMentions(forecast.toString(), "Contributions to T");
    assertMentions(Briefing.of(fit, "T").toString(), "Contributions to T");
    assertRefused(() -> forecast.contributions("A"), "sumOf");
    assertRefused(() -> forecast.levels().contributions("T"), "before levels()");
  }

  @Test
  void addUpForASampledFit() {
    assertAddsUp(data().model(BayesianVar.of(1).draws(200)).fit().forecast(6));
  }
}
