package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mixfreq.arima.Sarima;
import org.mixfreq.data.Datasets;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.testing.Dense;
import org.mixfreq.testing.Examples;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Coefficients;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.Varma;
import org.mixfreq.varma.VarmaFit;

/** Indexes, real-time levels, and the published levels that anchor them. */
class LevelsTest {
  private static final VarmaFit FIT = Examples.growth().model(Var.of(1)).fit();

  @Test
  void anIndexHasTheBandOfItsChangeFromTheBase() {
    Varma model =
        Varma.of(1, 0).at(Coefficients.ofImpact(new double[] {0.5}).withAr(new double[] {0.6}));
    Series growth = Series.of("y", "1999Q4", 100, 102, 101, 104, 105, 107).stock().growth();
    VarmaFit fit =
        growth.model(model).base(Frequency.MONTHLY).withoutMean().start(Start.ZERO).fit();
    double[][][] x = Dense.loadings(t -> fit.coefficients(), 15);
    Dense dense = new Dense();
    IntStream.range(0, 5)
        .forEach(k -> dense.observe(Dense.sum(x, 0, 3 * k + 2, 1, 1, 1), 0, growth.values()[k]));
    Estimate index = fit.latent("y").rebased("2000-02");
    for (int t : new int[] {3, 4, 13}) {
      double[] change = dense.project(Dense.sum(x, 0, t, Vectors.filled(t - 1, 0.01)));
      assertEquals(100 * Math.exp(change[0]), index.mean().at(fit.first().plus(t)), 1e-9);
      assertEquals(
          100 * Math.exp(change[0] + 1.6448536269514722 * Math.sqrt(change[1])),
          index.upper(0.9).at(fit.first().plus(t)),
          1e-8);
    }
    assertEquals(100, index.mean().at("2000-02"), 1e-10);
    assertEquals(0, index.standardError().at("2000-02"));
  }

  @Test
  void aYearCanBeTheBaseWithOrWithoutLogs() {
    Estimate logged = FIT.latent("GDPC1").rebased("2000");
    assertEquals(100, logged.mean().aggregate(Frequency.ANNUAL).at("2000"), 1e-10);
    Panel changes =
        Examples.growth().with(Datasets.series("GDPC1").flow().diff().between("1985", "2019"));
    Estimate plain = changes.model(Var.of(1)).fit().latent("GDPC1").rebased("2000");
    assertEquals(logged.mean().at("2002-05"), plain.mean().at("2002-05"), 0.2);
    assertEquals(logged.standardError().at("2002-05"), plain.standardError().at("2002-05"), 0.05);
    Examples.assertRefused(() -> FIT.latent("GDPC1").rebased("1950"), "1950");
  }

  @Test
  void realTimeLevelsAreThoseOfAFitThatStopsThere() {
    for (String month : List.of("2008-10", "2008-11", "2008-12")) {
      Estimate stopped = FIT.asOf(month).latent("GDPC1").levels();
      assertEquals(stopped.mean().at(month), FIT.filtered("GDPC1").levels().mean().at(month), 1e-7);
      assertEquals(
          stopped.standardError().at(month),
          FIT.filtered("GDPC1").levels().standardError().at(month),
          1e-6);
    }
    Estimate forecast = FIT.asOf("2008-10").forecast(6).get("PAYEMS").levels();
    Estimate leading = FIT.leadingIndex("PAYEMS", 6).levels();
    assertEquals(forecast.mean().at("2009-04"), leading.mean().at("2008-10"), 1e-6);
    assertEquals(
        forecast.standardError().at("2009-04"), leading.standardError().at("2008-10"), 1e-6);
  }

  @Test
  void aLevelAfterAGapAtTheEdgeIsUsed() {
    Series jobs =
        Datasets.series("PAYEMS").between("1984-12", "2020-05").without("2020-04", "2020-04");
    VarmaFit fit = jobs.growth().model(Var.of(1)).sample("1985", "2020-05").fit();
    assertEquals(jobs.at("2020-05"), fit.latent("PAYEMS").levels().mean().at("2020-05"), 1e-6);
    assertEquals(
        jobs.at("2020-05"),
        fit.forecast(1).get("PAYEMS").levels().mean().at("2020-06"),
        0.01 * jobs.at("2020-05"));
  }

  @Test
  void droppedGrowthDoesNotComeBackThroughItsLevels() {
    Panel data = Examples.growth();
    Estimate levels =
        FIT.update(data.with(data.get("GDPC1").without("2008", "2009"))).filled("GDPC1").levels();
    assertTrue(levels.standardError().at("2008Q4") > 50);
    assertEquals(Datasets.series("GDPC1").at("2010Q1"), levels.mean().at("2010Q1"), 1e-6);
  }

  @Test
  void aNegativeBoxCoxGivesTheNumbersThatExistAndWordsOnTheRest() {
    Series rising = Series.of("y", "2001", 9, 11, 14, 16, 22, 27, 38, 46, 70, 95);
    Estimate modelled =
        rising.boxCox(-0.5).model(Sarima.of(0, 1, 0).withConstant()).fit().forecast(8).get("y");
    Estimate levels = modelled.levels();
    for (Period year : modelled.mean().periods()) {
      double centre = 1 - modelled.mean().at(year) / 2;
      double top = 1 - modelled.upper(0.9).at(year) / 2;
      assertEquals(
          centre > 0 ? Math.pow(centre, -2) : Double.NaN,
          levels.mean().at(year),
          1e-6 / (centre * centre));
      assertEquals(top > 0, !Double.isNaN(levels.upper(0.9).at(year)));
    }
    assertTrue(levels.upper(0.9).size() < levels.mean().size() && levels.mean().size() < 8);
    double[] errors = levels.standardError().values();
    assertTrue(errors.length > 0 && errors.length < levels.upper(0.9).size());
    assertTrue(
        levels.toString().contains("upper 90% limit of y is unbounded in"), levels::toString);
    assertTrue(levels.plot().getSeriesMap().size() > 1);
    assertTrue(levels.plotWith(rising).getSeriesMap().size() > 1);
    assertTrue(levels.levels(Estimate.Centre.MEAN).mean().size() >= errors.length);
  }

  @Test
  void levelsTooLargeForANumberAreLeftBlank() {
    Series fast = Series.of("y", "2001", 1, 3, 8, 25, 70, 230, 650, 2000);
    Estimate levels = fast.growth().model(Sarima.of(0, 0, 0)).fit().forecast(700).get("y").levels();
    assertTrue(levels.mean().size() > 600 && levels.mean().size() < 700);
    assertTrue(levels.toString().contains("too large for a number"));
  }

  @Test
  void gapsAreFilledBeforeASplicedSeriesStarts() {
    Series months = Datasets.series("PAYEMS").average();
    Series spliced =
        months
            .between("1992", "1999")
            .aggregate(Frequency.QUARTERLY)
            .splice(months.between("2000", "2009"))
            .growth();
    Fit fit =
        Panel.of(spliced, Datasets.series("INDPRO").growth())
            .model(Var.of(1))
            .sample("1990", "2009")
            .fit();
    Series filled = fit.filled("PAYEMS").mean();
    Series latent = fit.latent("PAYEMS").levels().mean();
    assertEquals("1990Q1", filled.first().toString());
    assertEquals(
        latent.log().aggregate(Frequency.QUARTERLY).diff().at("1991Q1") * 100,
        filled.at("1991Q1"),
        1e-3);
    Series levels = fit.filled("PAYEMS").levels().mean();
    assertEquals(filled.at("1992Q1"), levels.growth().at("1992Q1"), 1e-9);
    assertEquals(months.aggregate(Frequency.QUARTERLY).at("1990Q1"), levels.at("1990Q1"), 2500);
  }
}
