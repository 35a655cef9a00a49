package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertRefused;
import static org.mixfreq.testing.Examples.assertSameEstimate;
import static org.mixfreq.testing.Family.Trait.FORECASTS;
import static org.mixfreq.testing.Family.Trait.LIKELIHOOD;

import java.util.Arrays;
import java.util.function.ToDoubleBiFunction;
import org.junit.jupiter.api.Test;
import org.mixfreq.data.Datasets;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.testing.Dense;
import org.mixfreq.testing.Examples;
import org.mixfreq.testing.Families;
import org.mixfreq.testing.Family;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Var;

class ScenarioTest {
  private static final Panel ALL = Examples.growth().between("2005", "2019");
  private static final Panel PAST = ALL.between("2005", "2018");

  @Families({FORECASTS, LIKELIHOOD})
  void assumingValuesIsLikeObservingThem(Family family) {
    Fit fit = family.on(family.growth("2005", "2018")).fit();
    Panel next = family.growth("2005", "2019-06").select(fit.data().names().toArray(String[]::new));
    Forecast scenario =
        fit.forecast(24).given(next.between("2019", "2019").series().toArray(Series[]::new));
    Estimate observed =
        fit.update(next)
            .asOf("2019-06")
            .forecast(fit.last().frequency() == Frequency.MONTHLY ? 18 : 22)
            .get("GDPC1");
    assertSameEstimate(observed, scenario.get("GDPC1").between("2019Q3", "2030"), 1e-8);
    assertSameEstimate(
        observed.levels(), scenario.levels().get("GDPC1").between("2019Q3", "2030"), 1e-4);
    assertEquals(ALL.get("GDPC1").at("2019Q2"), scenario.get("GDPC1").mean().at("2019Q2"), 1e-10);
    assertEquals(0, scenario.get("GDPC1").standardError().at("2019Q2"));
  }

  @Test
  void anyFrequencyMatchesDenseAlgebra() {
    Panel data =
        Examples.mixed(Var.of(1).at(Examples.VAR).simulate("2000-01", "2001-12", 3, "M", "Q"));
    Fit fit =
        data.with(data.get("M").average())
            .model(Var.of(1).at(Examples.VAR))
            .withoutMean()
            .start(Start.ZERO)
            .fit();
    double[][][] x = Dense.loadings(t -> Examples.VAR, 48);
    Dense dense = new Dense();
    for (int t = 0; t < 24; t++) {
      dense.observe(Dense.sum(x, 0, t, 1), 0, data.get("M").values()[t]);
    }
    for (int q = 0; q < 8; q++) {
      dense.observe(Dense.sum(x, 1, 3 * q + 2, 1, 1, 1), 0, data.get("Q").values()[q]);
    }
    dense.observe(Dense.sum(x, 0, 35, Vectors.filled(12, 1.0 / 12)), 0, 2);
    dense.observe(Dense.sum(x, 1, 25, 1), 0, -1);
    Forecast scenario =
        fit.forecast(24).given(Series.of("M", "2002", 2)).given(Series.of("Q", "2002-02", -1));
    for (int q = 8; q < 16; q++) {
      Period quarter = Period.parse("2000Q1").plus(q);
      dense.assertProjects(Dense.sum(x, 1, 3 * q + 2, 1, 1, 1), scenario.get("Q"), quarter);
      dense.assertProjects(
          Dense.sum(x, 0, 3 * q + 2, 1), scenario.get("M"), quarter.last(Frequency.MONTHLY));
    }
    double[][] covariance = scenario.get("M").between("2002", "2002").covariance();
    assertEquals(0, Arrays.stream(covariance).mapToDouble(Vectors::sum).sum(), 1e-9);
  }

  @Test
  void levelsAndYearlyGrowthHoldInTheForecast() {
    Fit fit = PAST.model(Var.of(2)).fit();
    Forecast jobs = fit.forecast(24).givenLevels(Series.of("PAYEMS", "2019-12", 145_000));
    assertEquals(145_000, jobs.get("PAYEMS").levels().mean().at("2019-12"), 1e-5);
    assertEquals(0, jobs.get("PAYEMS").levels().standardError().at("2019-12"));
    assertTrue(
        jobs.get("GDPC1").mean().at("2019Q3") < fit.forecast(24).get("GDPC1").mean().at("2019Q3"));

    // A year's log level is the mean of its quarters' logs, as everywhere for a flow in logs.
    ToDoubleBiFunction<Series, String> meanLog =
        (levels, year) -> Vectors.sum(levels.between(year, year).log().values()) / 4;
    Series grown =
        fit.forecast(24).given(Series.of("GDPC1", "2019", 1.5)).levels().get("GDPC1").mean();
    assertEquals(
        1.5,
        100
            * (meanLog.applyAsDouble(grown, "2019")
                - meanLog.applyAsDouble(Datasets.series("GDPC1"), "2018")),
        1e-8);
    Series total =
        fit.forecast(24)
            .givenLevels(Series.of("GDPC1", "2020", 80_000))
            .levels()
            .get("GDPC1")
            .mean();
    assertEquals(Math.log(20_000), meanLog.applyAsDouble(total, "2020"), 1e-9);
  }

  @Test
  void impossibleAssumptionsAreNamed() {
    Forecast forecast = PAST.model(Var.of(1)).fit().forecast(6);
    assertSameEstimate(
        forecast.get("GDPC1"),
        forecast.given(PAST.get("PAYEMS").between("2018", "2018")).get("GDPC1"),
        1e-12);
    assertRefused(
        () -> forecast.given(Series.of("GDPC1", "2018Q4", 9)), "GDPC1", "2018Q4", "already fix");
    assertRefused(
        () -> forecast.given(Series.of("GDPC1", "2019Q1", 1), Series.of("GDPC1", "2019Q1", 2)),
        "fix it at 1");
    assertRefused(() -> forecast.given(Series.of("GDP", "2019Q1", 1)), "GDPC1");
    assertRefused(() -> forecast.givenLevels(Series.of("PAYEMS", "2019-01", -1)), "positive");
    assertRefused(() -> forecast.given(Series.of("PAYEMS", "2019Q1", 1)), "declared");
    assertRefused(
        () ->
            PAST.get("GDPC1")
                .model(Var.of(1))
                .fit()
                .forecast(2)
                .given(Series.of("GDPC1", "2019-01", 1)),
        "quarterly");
  }
}
