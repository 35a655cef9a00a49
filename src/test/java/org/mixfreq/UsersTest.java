package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mixfreq.data.Datasets;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.testing.Examples;
import org.mixfreq.time.Frequency;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.Varma;
import org.mixfreq.varma.VarmaFit;

/** What people who do this job run into. */
class UsersTest {
  private static final Panel DATA = Examples.growth();
  private static final VarmaFit FIT = DATA.model(Var.of(1)).fit();

  @Test
  void aLowerFrequencyMustBeDeclared() {
    assertRefused(
        () -> Datasets.panel("GDPC1", "PAYEMS").model(Var.of(1)).fit(), "GDPC1", ".flow()");
    assertRefused(
        () -> DATA.model(Var.of(1)).base(Frequency.QUARTERLY).fit(), "PAYEMS", "aggregate");
  }

  @Test
  void theNowcastUsesEveryMonthOfTheCurrentQuarter() {
    double[] errors =
        Stream.of("2019-09", "2019-10", "2019-11")
            .map(month -> FIT.update(DATA.between("1985", month)).forecast(1).get("GDPC1"))
            .peek(nowcast -> assertEquals("2019Q4", nowcast.mean().first().toString()))
            .mapToDouble(nowcast -> nowcast.standardError().at("2019Q4"))
            .toArray();
    assertTrue(errors[0] > errors[1] && errors[1] > errors[2]);
    assertEquals(
        "[2019Q4, 2020Q1]",
        FIT.asOf("2019-11").forecast(6).get("GDPC1").mean().periods().toString());
  }

  @Test
  void anUpdateKeepsParametersAndMeans() {
    VarmaFit early = DATA.model(Var.of(1)).sample("1985", "2009").fit();
    VarmaFit updated = early.update(DATA);
    assertEquals("2019-12", updated.last().toString());
    assertEquals(
        early.parameters().get("A1[GDPC1,PAYEMS]"), updated.parameters().get("A1[GDPC1,PAYEMS]"));
    double mean =
        Arrays.stream(DATA.get("GDPC1").between("1985", "2009").values()).average().orElseThrow();
    assertEquals(mean, updated.forecast(600).get("GDPC1").mean().at("2069Q4"), 1e-9);
    assertRefused(
        () -> early.update(DATA.with(Datasets.series("PAYEMS"))), "Δlog PAYEMS", "same way");
    assertRefused(() -> early.update(DATA.select("PAYEMS")), "GDPC1");
  }

  @Test
  void monthlyGdpInLevelsMeetsThePublishedQuarters() {
    Series published = Datasets.series("GDPC1");
    Estimate levels = FIT.latent("GDPC1").levels();
    Series sums = levels.mean().aggregate(Frequency.QUARTERLY);
    assertEquals(140, sums.size());
    sums.periods()
        .forEach(quarter -> assertEquals(1, sums.at(quarter) / published.at(quarter), 1e-4));
    assertEquals(Estimate.Centre.MEDIAN, levels.centre());
    assertEquals(
        Datasets.series("PAYEMS").at("2001-05"),
        FIT.latent("PAYEMS").levels().mean().at("2001-05"),
        1e-6);
    assertEquals(0, FIT.latent("PAYEMS").standardError().at("2001-05"));
  }

  @Test
  void levelsSayWhetherTheyAreMediansOrMeans() {
    Estimate growth = FIT.forecast(3).get("GDPC1");
    double centre =
        Math.log(Datasets.series("GDPC1").at("2019Q4")) + growth.mean().at("2020Q1") / 100;
    double deviation = growth.standardError().at("2020Q1") / 100;
    assertEquals(Math.exp(centre), growth.levels().mean().at("2020Q1"), 1e-8);
    assertEquals(
        Math.exp(centre + deviation * deviation / 2),
        growth.levels(Estimate.Centre.MEAN).mean().at("2020Q1"),
        1e-8);
    assertEquals(
        Math.exp(centre + 1.6448536269514722 * deviation),
        growth.levels().upper(0.9).at("2020Q1"),
        1e-7);
    assertMentions(growth.levels(), "median");
  }

  @Test
  void squareRootsUndoWithTheirExactMean() {
    Series roots = Series.of("x", "2000-01", 90, 110, 95, 130, 80, 100, 105, 70).boxCox(0.5);
    Estimate forecast = roots.model(Var.of(0)).fit().forecast(1).get("x");
    double half = 1 + forecast.mean().at("2000-09") / 2;
    double spread = forecast.standardError().at("2000-09") / 2;
    assertEquals(
        half * half + spread * spread,
        forecast.levels(Estimate.Centre.MEAN).mean().at("2000-09"),
        1e-9);
  }

  @Test
  void anyMixOfFrequenciesAndGapsFits() {
    Series gnp = Datasets.series("GNPC96").flow().growth().between("1985", "2019");
    for (Panel panel :
        List.of(
            DATA.select("GDPC1"),
            DATA.select("PAYEMS"),
            DATA.with(gnp),
            DATA.map(one -> one.without("1999-12", "1999-12"))
                .with(Datasets.series("INDPRO").growth().between("2012-02", "2019-11")),
            DATA.with(
                Datasets.series("INDPRO")
                    .average()
                    .aggregate(Frequency.ANNUAL)
                    .growth()
                    .between("1985", "2019")))) {
      VarmaFit fit = panel.model(Var.of(1)).fit();
      assertTrue(fit.converged(), fit.status());
      assertEquals(panel.series().stream().mapToInt(Series::size).sum(), fit.observations());
      assertFalse(fit.toString().contains("NaN"));
    }
  }

  @Test
  void hopelessDataAreNamed() {
    Series jobs = DATA.get("PAYEMS");
    assertRefused(
        () -> DATA.with(Series.of("empty", "2000")).model(Var.of(1)).fit(), "empty", "no values");
    assertRefused(
        () -> DATA.with(Series.of("flat", "2000-01", 0.1, 0.1, 0.1)).model(Var.of(1)).fit(),
        "flat",
        "constant");
    assertRefused(
        () -> DATA.with(jobs.times(-2).named("twin")).model(Var.of(1)).fit(),
        "twin",
        "PAYEMS",
        "collinear");
    assertRefused(
        () -> DATA.model(Var.of(3)).sample("2000-01", "2000-09").fit(),
        "12 values",
        "15 parameters");
    assertRefused(() -> DATA.model(Var.of(1)).sample("1950", "1960").fit(), "GDPC1", "1985Q1");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e-6})
  void unitsDoNotMatter(double factor) {
    VarmaFit scaled = DATA.with(DATA.get("GDPC1").times(factor)).model(Var.of(1)).fit();
    assertEquals(FIT.logLikelihood() - 140 * Math.log(factor), scaled.logLikelihood(), 1e-6);
    assertEquals(
        FIT.latent("GDPC1").mean().at("2008-10"),
        scaled.latent("GDPC1").mean().at("2008-10") / factor,
        1e-6);
    assertEquals(
        FIT.parameters().standardError("A1[GDPC1,PAYEMS]"),
        scaled.parameters().standardError("A1[GDPC1,PAYEMS]") / factor,
        1e-6);
  }

  @Test
  void trendingLevelsGetAWarningAndAFit() {
    VarmaFit fit =
        Panel.of(Datasets.series("GDPC1").flow(), Datasets.series("PAYEMS"))
            .model(Varma.of(1, 1))
            .sample("1960", "1999")
            .fit();
    assertTrue(Double.isFinite(fit.logLikelihood()));
    assertMentions(fit, "GDPC1 looks like a trending level");
    assertEquals(12, fit.forecast(12).get("PAYEMS").standardError().size());
    assertEquals(List.of(), FIT.warnings());
  }

  @Test
  void anExcludedWindowIsEstimatedButDoesNotMoveTheParameters() {
    Panel data =
        Panel.of(Datasets.series("GDPC1").flow(), Datasets.series("PAYEMS"))
            .map(Series::growth)
            .between("1985", "2022-06");
    VarmaFit fit = data.model(Var.of(1)).exclude("2020", "2020").fit();
    assertEquals(
        data.map(one -> one.without("2020", "2020")).model(Var.of(1)).fit().logLikelihood(),
        fit.logLikelihood(),
        1e-9);
    Series months = fit.latent("GDPC1").mean().between("2020-02", "2020-06");
    assertEquals(
        data.get("GDPC1").at("2020Q2"),
        Vectors.dot(months.values(), new double[] {1, 2, 3, 2, 1}) / 3,
        1e-8);
  }

  @Test
  void gapsAreFilledAtTheSeriesOwnFrequency() {
    Estimate filled =
        FIT.update(DATA.with(DATA.get("GDPC1").without("2008Q4", "2008Q4"))).filled("GDPC1");
    assertEquals(140, filled.mean().size());
    assertEquals(DATA.get("GDPC1").at("2008Q3"), filled.mean().at("2008Q3"));
    assertEquals(0, filled.standardError().at("2008Q3"));
    assertTrue(filled.mean().at("2008Q4") < 0 && filled.standardError().at("2008Q4") > 0.1);
  }

  @Test
  void aFitSimulatesDataOfTheSameShape() {
    Panel drawn = FIT.simulate(1);
    assertEquals(DATA.get("GDPC1").periods(), drawn.get("GDPC1").periods());
    assertArrayEquals(drawn.get("PAYEMS").values(), FIT.simulate(1).get("PAYEMS").values());
    Parameters again = drawn.model(Var.of(1)).fit().parameters();
    String name = "A1[PAYEMS,PAYEMS]";
    assertEquals(FIT.parameters().get(name), again.get(name), 3 * again.standardError(name));
  }

  @Test
  void threadsDoNotChangeTheNumbers() {
    List<String> results = new ArrayList<>();
    try {
      for (String threads : List.of("1", "4")) {
        System.setProperty("mixfreq.threads", threads);
        results.add(Arrays.deepToString(DATA.model(Varma.of(2, 1)).fit().coefficients().ar(1)));
      }
    } finally {
      System.clearProperty("mixfreq.threads");
    }
    assertEquals(results.get(0), results.get(1));
  }

  @Test
  void anInterruptStopsAFit() {
    Thread.currentThread().interrupt();
    assertThrows(CancellationException.class, () -> DATA.model(Varma.of(2, 1)).fit());
    assertTrue(Thread.interrupted());
    assertTrue(DATA.model(Var.of(1)).fit().converged());
  }
}
