package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.time.Frequency.ANNUAL;
import static org.mixfreq.time.Frequency.QUARTERLY;

import java.nio.file.Path;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mixfreq.data.Datasets;
import org.mixfreq.data.NyFed;
import org.mixfreq.nowcast.News;
import org.mixfreq.time.Frequency;
import org.mixfreq.varma.Var;

class AnnualisedGrowthTest {
  private static final Series GDP = Datasets.series("GDPC1").average();
  private static final Series JOBS = Datasets.series("PAYEMS").average();
  private static final Fit ANNUALISED = fit(GDP.annualisedGrowth());
  private static final Fit PLAIN = fit(GDP.growth());
  private static final Fit BY_CONSTANT = fit(GDP.log().diff().times(400));

  private static Fit fit(Series gdp) {
    return Panel.of(gdp, JOBS.growth()).model(Var.of(1)).sample("2000", "2018").fit();
  }

  private static void assertClose(Series expected, Series actual) {
    assertEquals(expected.periods(), actual.periods());
    for (int i = 0; i < expected.size(); i++) {
      double value = expected.values()[i];
      assertEquals(value, actual.values()[i], 1e-5 * (1 + Math.abs(value)));
    }
  }

  @Test
  void steadyGrowthHasOneRateAcrossEveryChangeOfFrequency() {
    Series months =
        Series.of(
            "x", "2000-01", IntStream.range(0, 96).mapToDouble(t -> Math.exp(t / 400.0)).toArray());
    for (Series declared : List.of(months.stock(), months.flow(), months.average())) {
      Series spliced =
          declared
              .between("2000", "2002")
              .aggregate(ANNUAL)
              .splice(declared.between("2003", "2004").aggregate(QUARTERLY))
              .splice(declared.between("2005", "2006"))
              .splice(declared.between("2007", "2007").aggregate(QUARTERLY));
      double[] rates = spliced.annualisedGrowth().values();
      assertEquals(spliced.size() - 1, rates.length);
      for (double rate : rates) {
        assertEquals(3, rate, 0.01);
      }
      assertEquals(3, spliced.annualisedGrowth().aggregate(ANNUAL).at("2005"), 1e-9);
      assertEquals("percent, annual rate", spliced.annualisedGrowth().axisLabel());
    }
  }

  @Test
  void latentMonthsAreAtAnAnnualRateAndLevelsAreUnchanged() {
    assertClose(PLAIN.latent("GDPC1").mean().times(12), ANNUALISED.latent("GDPC1").mean());
    assertClose(PLAIN.latent("GDPC1").levels().mean(), ANNUALISED.latent("GDPC1").levels().mean());
    assertClose(
        PLAIN.forecast(9).get("GDPC1").levels().upper(0.9),
        ANNUALISED.forecast(9).get("GDPC1").levels().upper(0.9));
    assertArrayEquals(GDP.log().diff().times(400).values(), GDP.annualisedGrowth().values());
    assertEquals(BY_CONSTANT.logLikelihood(), ANNUALISED.logLikelihood(), 1e-6);
  }

  @Test
  void aSplicedSeriesIsTheSameModelAsItsPlainGrowth() {
    Series spliced =
        JOBS.between("2000", "2009").aggregate(QUARTERLY).splice(JOBS.between("2010", "2015"));
    Estimate plain = spliced.growth().model(Var.of(1)).withoutMean().fit().latent("PAYEMS");
    Estimate annual =
        spliced.annualisedGrowth().model(Var.of(1)).withoutMean().fit().latent("PAYEMS");
    assertClose(plain.levels().mean(), annual.levels().mean());
    assertClose(plain.mean().times(12), annual.mean());
  }

  @Test
  void aYearHasItsOwnGrowthHoweverItIsAskedFor() {
    double grew = GDP.aggregate(ANNUAL).growth().at("2018");
    assertEquals(grew, GDP.annualisedGrowth().aggregate(ANNUAL).at("2018"), 1e-12);
    assertEquals(grew, ANNUALISED.latent("GDPC1").aggregate(ANNUAL).mean().at("2018"), 0.01);
    assertEquals(grew, ANNUALISED.filled("GDPC1").aggregate(ANNUAL).mean().at("2018"), 0.01);
    News news = News.between(ANNUALISED.asOf("2018-06"), ANNUALISED).on("GDPC1", "2018");
    assertEquals(grew, news.after(), 0.01);
    Forecast scenario = ANNUALISED.forecast(12).given(Series.of("GDPC1", "2019", 2.0));
    assertEquals(
        100 * Math.expm1(0.02),
        scenario.get("GDPC1").percentChange(Change.CALENDAR_YEAR).mean().at("2019"),
        0.01);
    assertEquals(List.of(), news.warnings());
    assertEquals(List.of(), scenario.warnings());
  }

  @Test
  void annualisingByAConstantWarnsAtAnotherFrequency() {
    News news = News.between(BY_CONSTANT.asOf("2018-06"), BY_CONSTANT);
    Forecast forecast = BY_CONSTANT.forecast(12);
    Series year = Series.of("GDPC1", "2019", 2.0);
    for (Object shown :
        List.of(
            news.on("GDPC1", "2018"),
            forecast.given(year).get("PAYEMS"),
            forecast.get("GDPC1").aggregate(ANNUAL),
            JOBS.growth().times(12).aggregate(QUARTERLY))) {
      assertTrue(shown.toString().contains("annualisedGrowth()"), shown.toString());
    }
    assertEquals(List.of(), news.on("GDPC1", "2018Q4").warnings());
    assertEquals(List.of(), forecast.given(Series.of("GDPC1", "2019Q1", 2.0)).warnings());
    assertEquals(List.of(), forecast.givenLevels(Series.of("GDPC1", "2019", 19_000)).warnings());
    assertEquals(List.of(), forecast.get("GDPC1").aggregate(ANNUAL).levels().warnings());
    assertEquals(List.of(), PLAIN.forecast(12).given(year).warnings());
  }

  @Test
  void aFitTakesNewerDataThatAreAnnualisedInTheOtherWay() {
    UnaryOperator<Fit> ahead = fit -> fit.asOf("2019-08");
    Series expected = ahead.apply(ANNUALISED).forecast(6).get("GDPC1").mean();
    assertClose(
        expected,
        ahead.apply(BY_CONSTANT.update(ANNUALISED.data())).forecast(6).get("GDPC1").mean());
    assertClose(
        expected,
        ahead.apply(ANNUALISED.update(BY_CONSTANT.data())).forecast(6).get("GDPC1").mean());
  }

  @Test
  void theNewYorkFedsGrowthKeepsItsLatentScaleAndIsAnnualForAnyPeriod(@TempDir Path folder) {
    Path file = folder.resolve("fit.json");
    fit(NyFed.transformed(Panel.of(GDP)).get("GDPC1")).save(file);
    Fit fit = Fit.load(file);
    Estimate months = fit.latent("GDPC1");
    Estimate annual = ANNUALISED.latent("GDPC1");
    assertClose(BY_CONSTANT.latent("GDPC1").mean(), months.mean());
    assertEquals("4 × percent a month", months.plot().getYAxisTitle());
    assertEquals("percent, annual rate", annual.plot().getYAxisTitle());
    assertClose(annual.levels().mean(), months.levels().mean());
    assertClose(annual.mean(), months.aggregate(Frequency.MONTHLY).mean());
    assertClose(
        annual.aggregate(ANNUAL).mean(),
        months.aggregate(Frequency.MONTHLY).aggregate(ANNUAL).mean());
    News news = News.between(fit.asOf("2018-06"), fit).on("GDPC1", "2018");
    assertEquals(GDP.aggregate(ANNUAL).growth().at("2018"), news.after(), 0.01);
  }

  @Test
  void survivesSavingAndSimulation(@TempDir Path folder) {
    Path file = folder.resolve("fit.json");
    ANNUALISED.save(file);
    assertClose(ANNUALISED.latent("GDPC1").mean(), Fit.load(file).latent("GDPC1").mean());
    Series drawn = ANNUALISED.simulate(1).get("GDPC1");
    assertClose(drawn, drawn.with(drawn.stages().replayedOn(drawn.stages().values().get(0))));
  }
}
