package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertRefused;

import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.testing.Dense;
import org.mixfreq.testing.Examples;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Varma;
import org.mixfreq.varma.VarmaFit;

/** Totals, delays and observation errors, against dense algebra. */
class ObservationSchemesTest {
  private static final Varma MODEL = Varma.of(1, 1).at(Examples.ARMA);
  private static final Panel TRUTH = MODEL.simulate("2000-01", "2001-12", 1, "M", "Q");
  private static final double[][][] X = Dense.loadings(t -> Examples.ARMA, 30);

  private static VarmaFit fit(Estimation<VarmaFit> estimation) {
    return estimation.withoutMean().start(Start.ZERO).fit();
  }

  private static Series total(double weight) {
    double[] sums = TRUTH.get("M").values();
    Vectors.addScaled(weight, TRUTH.get("Q").values(), sums);
    return Series.of("total", "2000-01", sums).sumOf(Map.of("M", 1.0, "Q", weight));
  }

  @Test
  void aTotalRevealsAPartThatIsNotPublished() {
    Series part = TRUTH.get("M").flow().aggregate(Frequency.QUARTERLY);
    VarmaFit fit = fit(Panel.of(part, total(2)).model(MODEL));
    Dense dense = new Dense();
    for (int t = 0; t < 24; t++) {
      double[] row = X[t][0].clone();
      Vectors.addScaled(2, X[t][1], row);
      dense.observe(row, 0, total(2).values()[t]);
      if (t % 3 == 2) {
        dense.observe(Dense.sum(X, 0, t, 1, 1, 1), 0, part.values()[t / 3]);
      }
    }
    assertEquals(dense.logLikelihood(), fit.logLikelihood(), 1e-9);
    dense.assertProjects(X[9][1], fit.latent("Q"), Period.parse("2000-10"));
  }

  @Test
  void aTotalBesideAllItsPartsIsUsedOnceIfItAgrees() {
    double parts = TRUTH.model(MODEL).fit().logLikelihood();
    assertEquals(parts, TRUTH.with(total(1)).model(MODEL).fit().logLikelihood(), 1e-8);
    assertRefused(
        () -> fit(TRUTH.with(total(2).sumOf("M", "Q")).model(MODEL)),
        "total in 2000-01",
        "errorVariance");
  }

  @Test
  void partsAddUpToTheirTotalWhenMeansAreRemoved() {
    Panel data =
        Panel.of(
            total(1), TRUTH.get("M").flow().aggregate(Frequency.QUARTERLY).between("2001", "2001"));
    VarmaFit fit = data.model(MODEL).fit();
    assertEquals(
        total(1).at("2000-05"),
        fit.latent("M").mean().at("2000-05") + fit.latent("Q").mean().at("2000-05"),
        1e-9);
  }

  @Test
  void aDelayShiftsTheLatentSeries() {
    Series late = Series.of("Q", "2000-03", TRUTH.get("Q").values()).delayed(2);
    Estimate latent = TRUTH.with(late).model(MODEL).fit().latent("Q");
    assertEquals(TRUTH.get("Q").at("2000-07"), latent.mean().at("2000-07"), 1e-9);
    assertEquals(0, latent.standardError().at("2000-07"));
    assertTrue(latent.standardError().at("2002-01") > 0.5);
  }

  @Test
  void errorsMayBeCorrelatedAndChangeOverTime() {
    Series variances = Series.of("v", "2000", 0.5, 2);
    Panel data = Panel.of(TRUTH.get("M").errorVariance(variances), TRUTH.get("Q").errorVariance(1));
    VarmaFit fit = fit(data.model(MODEL).errorCovariance("M", "Q", variances.times(0.6)));
    Dense dense = new Dense();
    for (int t = 0; t < 24; t++) {
      dense.observe(X[t][0], t < 12 ? 0.5 : 2, TRUTH.get("M").values()[t]);
      dense.observe(X[t][1], 1, TRUTH.get("Q").values()[t]);
    }
    assertEquals(dense.logLikelihood(), fit(data.model(MODEL)).logLikelihood(), 1e-9);
    SimpleMatrix covariance = dense.covariance();
    for (int k = 0; k < 48; k++) {
      covariance.set(k, k ^ 1, covariance.get(k, k ^ 1) + (k < 24 ? 0.3 : 1.2));
    }
    assertEquals(dense.logLikelihood(covariance), fit.logLikelihood(), 1e-9);
    double without = fit.forecast(2).get("M").standardError().at("2002-02");
    assertEquals(
        Math.sqrt(without * without + 2),
        fit.forecast(2).withObservationError().get("M").standardError().at("2002-02"),
        1e-9);
    assertRefused(() -> fit(data.model(MODEL).errorCovariance("M", "Q", 0.9)), "M, Q", "2000-01");
  }

  @Test
  void oneSeriesMayBeAnnualThenQuarterlyThenMonthly() {
    Series months = TRUTH.get("M").flow();
    Series spliced =
        months
            .between("2000", "2000")
            .aggregate(Frequency.ANNUAL)
            .splice(months.between("2001H1", "2001H1").aggregate(Frequency.QUARTERLY))
            .splice(months.between("2001-06", "2001-12"));
    VarmaFit fit = fit(TRUTH.with(spliced).model(MODEL));
    Dense dense = new Dense();
    for (Period period : spliced.periods()) {
      double[] ones = Vectors.filled(period.length(Frequency.MONTHLY), 1);
      dense.observe(
          Dense.sum(X, 0, period.last(Frequency.MONTHLY).since(fit.first()), ones),
          0,
          spliced.at(period));
    }
    IntStream.range(0, 24).forEach(t -> dense.observe(X[t][1], 0, TRUTH.get("Q").values()[t]));
    assertEquals(dense.logLikelihood(), fit.logLikelihood(), 1e-9);
    dense.assertProjects(X[15][0], fit.latent("M"), Period.parse("2001-04"));
  }
}
