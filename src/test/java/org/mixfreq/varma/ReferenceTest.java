package org.mixfreq.varma;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Shared.assertMatches;
import static org.mixfreq.testing.Shared.matrix;

import com.google.gson.JsonObject;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.mixfreq.Estimation;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.Start;
import org.mixfreq.data.Datasets;
import org.mixfreq.diagnostics.Correlogram;
import org.mixfreq.evaluation.Accuracy;
import org.mixfreq.evaluation.Backtest;
import org.mixfreq.testing.Examples;
import org.mixfreq.testing.Shared;

/** The independent answers, and Zadrozny's results on his own data. */
class ReferenceTest {
  private static Panel zadrozny(Series employment, Series gnp) {
    return Panel.of(
        employment.named("EMP").log().diff().times(1200).errorVariance(1.44),
        gnp.named("GNP").log().diff().times(400).observedAs(1, 1, 1).errorVariance(0.36));
  }

  private static Panel vintage1989() {
    return zadrozny(
        Shared.paper("zadrozny_employment_monthly").get("EMP"),
        Shared.paper("zadrozny_gnp_quarterly").get("GNP"));
  }

  private static VarmaFit fit(Panel data, Varma model) {
    return data.model(model).sample("1958-01", "1978-12").fit();
  }

  @Test
  void varma() {
    JsonObject reference = Shared.reference("varma");
    Coefficients given =
        Coefficients.ofImpact(matrix(reference, "B0"))
            .withAr(matrix(reference, "A1"))
            .withMa(matrix(reference, "B1"));
    VarmaFit fit =
        fit(
            zadrozny(Datasets.series("PAYEMS"), Datasets.series("GNPC96")),
            Varma.of(1, 1).at(given));
    assertMatches(reference.get("loglik"), fit.logLikelihood());
    assertMatches(reference.get("latent GNPC96 1974-11"), fit.latent("GNP"), "1974-11");
    assertMatches(
        reference.get("forecast GNPC96 1979Q2, without observation error"),
        fit.forecast(12).get("GNP"),
        "1979Q2");
    assertMatches(
        reference.get("forecast PAYEMS 1979-12, without observation error"),
        fit.forecast(12).get("EMP"),
        "1979-12");
  }

  @Test
  void var() {
    JsonObject reference = Shared.reference("var");
    Coefficients given =
        Coefficients.ofCovariance(matrix(reference, "covariance")).withAr(matrix(reference, "A1"));
    Estimation<VarmaFit> estimation = Examples.ragged().model(Var.of(1).at(given));
    VarmaFit fit = estimation.fit();
    assertMatches(reference.get("loglik, stationary start"), fit.logLikelihood());
    assertMatches(
        reference.get("loglik, zero start"), estimation.start(Start.ZERO).fit().logLikelihood());
    assertMatches(
        reference.get("latent GDPC1 1982-01, stationary start"), fit.latent("GDPC1"), "1982-01");
    assertMatches(
        reference.get("nowcast GDPC1 2002Q4, stationary start"),
        fit.forecast(0).get("GDPC1"),
        "2002Q4");
  }

  @Test
  void theMaximumAndItsForecastErrorsOnThe1989Data() {
    VarmaFit fit = fit(vintage1989(), Varma.of(1, 1));
    assertTrue(fit.converged() && fit.logLikelihood() > -825.375);
    Accuracy accuracy = Backtest.of(fit).until("1988-12").withOriginsInSample().run();
    int[] horizons = {1, 2, 3, 6, 12};
    assertArrayEquals(
        new double[] {2.39, 2.38, 2.55, 2.82, 2.97},
        Arrays.stream(horizons).mapToDouble(h -> accuracy.rmse("EMP", h)).toArray(),
        0.0051);
    assertArrayEquals(
        new double[] {2.50, 2.74, 3.49, 3.99, 4.04},
        Arrays.stream(horizons).mapToDouble(h -> accuracy.rmse("GNP", h)).toArray(),
        0.0051);
  }

  @Test
  void theSmallModelsOnThe1989Data() {
    Panel data = vintage1989();
    assertArrayEquals(
        new double[] {0.615, 2.626}, estimates(fit(data.select("EMP"), Varma.of(1, 0))), 1e-3);
    assertArrayEquals(
        new double[] {0.231, 3.922},
        estimates(fit(data.select("GNP").map(gnp -> gnp.observedAs(1)), Varma.of(1, 0))),
        1e-3);
    Varma restricted = Varma.of(1, 0).fix("A1[EMP,GNP]", 0).fix("A1[GNP,GNP]", 0);
    assertArrayEquals(
        new double[] {0.614, 0.246, 2.628, 0.764, 1.594}, estimates(fit(data, restricted)), 1e-3);
  }

  @Test
  void figureOnesLjungBoxStatistic() {
    assertEquals(
        223,
        Correlogram.of(vintage1989().get("EMP").between("1959", "1978"), 36).ljungBox().statistic(),
        0.6);
  }

  private static double[] estimates(Fit fit) {
    return fit.parameters().names().stream().mapToDouble(fit.parameters()::get).toArray();
  }
}
