package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;
import static org.mixfreq.testing.Family.Trait.FORECASTS;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.mixfreq.arima.Sarima;
import org.mixfreq.data.Datasets;
import org.mixfreq.internal.distribution.Marginals;
import org.mixfreq.testing.Examples;
import org.mixfreq.testing.Families;
import org.mixfreq.testing.Family;
import org.mixfreq.time.Frequency;
import org.mixfreq.varma.Var;

/** Quantiles, probabilities, draws and percent changes, against a simulation written out here. */
class BriefingTest {
  private static final Series GDP = Datasets.series("GDPC1").flow().between("1985", "2019Q2");
  private static final int PATHS = 60_000;

  /** The published quarters that lead each simulated path, from 2018Q1 on. */
  private static final int KNOWN = 6;

  private static final int AHEAD = 6;

  /** Continues the levels by an AR(1) in their changes on some scale. */
  private static List<double[]> paths(Fit fit, boolean logs) {
    Series changes = fit.data().get("GDPC1");
    double mean = Arrays.stream(changes.values()).average().orElseThrow();
    double phi = fit.parameters().get("phi1");
    double sigma = Math.sqrt(fit.parameters().get("variance"));
    Random random = new Random(1);
    double[] published = GDP.between("2018", "2019").values();
    return Stream.generate(
            () -> {
              double[] path = Arrays.copyOf(published, KNOWN + AHEAD);
              double change = changes.at("2019Q2");
              for (int t = KNOWN; t < path.length; t++) {
                change = mean + phi * (change - mean) + sigma * random.nextGaussian();
                path[t] = logs ? path[t - 1] * Math.exp(change / 100) : path[t - 1] + change;
              }
              return path;
            })
        .limit(PATHS)
        .toList();
  }

  private static void assertSimulated(
      Estimate estimate, String period, List<double[]> paths, ToDoubleFunction<double[]> value) {
    double[] sorted = paths.stream().mapToDouble(value).sorted().toArray();
    double mean = Arrays.stream(sorted).average().orElseThrow();
    double deviation =
        Math.sqrt(Arrays.stream(sorted).map(x -> (x - mean) * (x - mean)).sum() / PATHS);
    assertEquals(deviation, estimate.standardError().at(period), 0.015 * deviation, period);
    assertEquals(mean, estimate.levels(Estimate.Centre.MEAN).mean().at(period), 0.015 * deviation);
    for (double p : new double[] {0.05, 0.5, 0.8}) {
      double quantile = sorted[(int) (p * PATHS)];
      assertEquals(quantile, estimate.quantile(p).at(period), 0.035 * deviation, period);
      assertEquals(p, estimate.probabilityBelow(quantile).at(period), 0.008, period);
    }
  }

  private static double year(double[] path, int first) {
    return Arrays.stream(path, first, first + 4).sum();
  }

  @Test
  void percentChangesAndYearsJoinThePublishedQuarters() {
    for (UnaryOperator<Series> scale :
        List.<UnaryOperator<Series>>of(Series::growth, Series::diff)) {
      Fit fit = scale.apply(GDP).model(Sarima.of(1, 0, 0)).fit();
      List<double[]> paths = paths(fit, fit.data().get("GDPC1").formula().contains("log"));
      Estimate forecast = fit.forecast(AHEAD).get("GDPC1");
      assertSimulated(forecast.levels(), "2020Q4", paths, x -> x[11]);
      assertSimulated(
          forecast.percentChange(Change.PERIOD), "2019Q3", paths, x -> 100 * x[6] / x[5] - 100);
      assertSimulated(
          forecast.percentChange(Change.ANNUALISED),
          "2020Q1",
          paths,
          x -> 100 * Math.pow(x[8] / x[7], 4) - 100);
      Estimate yearOnYear = forecast.percentChange(Change.YEAR_ON_YEAR);
      assertSimulated(yearOnYear, "2019Q4", paths, x -> 100 * x[7] / x[3] - 100);
      assertSimulated(yearOnYear, "2020Q4", paths, x -> 100 * x[11] / x[7] - 100);
      Estimate years = forecast.percentChange(Change.CALENDAR_YEAR);
      assertEquals("[2019, 2020]", years.mean().periods().toString());
      assertSimulated(years, "2019", paths, x -> 100 * year(x, 4) / year(x, 0) - 100);
      assertSimulated(years, "2020", paths, x -> 100 * year(x, 8) / year(x, 4) - 100);
      assertSimulated(
          forecast.aggregate(Frequency.ANNUAL).levels(), "2019", paths, x -> year(x, 4));
      assertEquals(
          years.mean().at("2020"),
          forecast.aggregate(Frequency.ANNUAL).percentChange(Change.PERIOD).mean().at("2020"),
          0.02);
      assertEquals(
          yearOnYear.mean().at("2020Q4"),
          forecast
              .between("2020Q4", "2020Q4")
              .percentChange(Change.YEAR_ON_YEAR)
              .mean()
              .at("2020Q4"),
          0.02);
      assertTrue(years.plot().getSeriesMap().containsKey("published"));
    }
  }

  @Test
  void theGrowthOfAYearIsTheChangeFromTheYearBefore() {
    Fit fit = GDP.growth().model(Sarima.of(1, 0, 0)).fit();
    Estimate years = fit.forecast(AHEAD).get("GDPC1").aggregate(Frequency.ANNUAL);
    double[] simulated =
        paths(fit, true).stream()
            .mapToDouble(x -> 100 * Math.log(year(x, 8) / year(x, 4)))
            .sorted()
            .toArray();
    assertEquals(simulated[PATHS / 2], years.mean().at("2020"), 0.02);
    assertEquals(simulated[PATHS / 20], years.lower(0.9).at("2020"), 0.04);
  }

  @Test
  void eventsOverAPathHaveTheirSimulatedProbability() {
    Fit fit = GDP.growth().model(Sarima.of(1, 0, 0)).fit();
    List<double[]> paths = paths(fit, true);
    Estimate growth = fit.forecast(AHEAD).get("GDPC1");
    double twoFalls =
        paths.stream()
                .filter(
                    x ->
                        IntStream.range(KNOWN + 1, x.length)
                            .anyMatch(t -> x[t] < x[t - 1] && x[t - 1] < x[t - 2]))
                .count()
            / (double) PATHS;
    assertEquals(twoFalls, growth.probabilityBelow(0, 2), 0.006);
    assertEquals(twoFalls, growth.percentChange(Change.ANNUALISED).probabilityBelow(0, 2), 0.006);
    assertEquals(
        paths.stream().filter(x -> x[11] < 1.01 * x[7]).count() / (double) PATHS,
        growth.levels().probability(path -> path.at("2020Q4") < 1.01 * path.at("2019Q4")),
        0.006);
  }

  @Families(FORECASTS)
  void drawsAreJointAndSeeded(Family family) {
    Estimate forecast =
        family.on(family.growth("2005", "2019")).fit().forecast(9).get("GDPC1").levels();
    int count = 20_000;
    double[][] draws = forecast.draws(count, 3);
    assertArrayEquals(draws[0], forecast.draws(count, 3)[0]);
    assertNotEquals(draws[0][0], forecast.draws(count, 4)[0][0]);
    double[] means = forecast.levels(Estimate.Centre.MEAN).mean().values();
    double[][] covariance = forecast.covariance();
    int last = means.length - 1;
    double product =
        Arrays.stream(draws).mapToDouble(x -> (x[0] - means[0]) * (x[last] - means[last])).sum()
            / count;
    assertEquals(
        covariance[0][last], product, 0.05 * Math.sqrt(covariance[0][0] * covariance[last][last]));
  }

  @Test
  void drawsOfLatentMonthsMeetThePublishedQuarters() {
    Panel data = Examples.growth().between("2010", "2019");
    Estimate months = data.model(Var.of(1)).fit().latent("GDPC1");
    for (double[] draw : months.draws(3, 1)) {
      int t = 59;
      double quarter =
          (draw[t] + 2 * draw[t - 1] + 3 * draw[t - 2] + 2 * draw[t - 3] + draw[t - 4]) / 3;
      assertEquals(data.get("GDPC1").at("2014Q4"), quarter, 1e-5);
    }
    Estimate quarters = months.aggregate(Frequency.QUARTERLY);
    assertEquals(data.get("GDPC1").at("2014Q4"), quarters.mean().at("2014Q4"), 1e-9);
    assertEquals(0, quarters.standardError().at("2014Q4"), 1e-6);
    assertEquals(1, quarters.probabilityBelow(9).at("2014Q4"));
  }

  @Test
  void aFallingCurveKeepsItsQuantilesInOrder() {
    Series debts = Series.of("y", "1985Q1", GDP.times(-1).values());
    Estimate negative =
        debts.times(-1).growth().model(Sarima.of(0, 0, 0)).fit().forecast(1).get("y").levels();
    Estimate positive =
        GDP.growth().model(Sarima.of(0, 0, 0)).fit().forecast(1).get("GDPC1").levels();
    double limit = positive.quantile(0.9).at("2019Q3");
    assertEquals(-limit, negative.quantile(0.1).at("2019Q3"), 1e-6);
    assertEquals(0.1, negative.probabilityBelow(-limit).at("2019Q3"), 1e-9);
    assertEquals(1, negative.probabilityBelow(5).at("2019Q3"));
  }

  @Test
  void scoresFromDrawsEqualTheClosedForms() {
    Fit fit = GDP.growth().model(Sarima.of(1, 0, 0)).fit();
    Estimate growth = fit.forecast(1).get("GDPC1");
    for (Estimate estimate : List.of(growth, growth.percentChange(Change.ANNUALISED))) {
      Marginals exact = estimate.inside();
      double outcome = exact.quantile(0, 0.85);
      assertEquals(
          exact.crps(0, outcome), exact.drawn().crps(0, outcome), 0.01 * exact.deviation(0));
      assertEquals(exact.logDensity(0, outcome), exact.drawn().logDensity(0, outcome), 0.04);
    }
  }

  @Test
  void badRequestsAreExplained() {
    Fit fit = GDP.growth().model(Sarima.of(1, 0, 0)).fit();
    Estimate next = fit.forecast(1).get("GDPC1");
    assertRefused(() -> next.quantile(5), "0.05 for 5%");
    assertRefused(() -> next.probabilityBelow(Double.NaN), "not a number");
    assertRefused(() -> next.draws(0, 1), "1 or more");
    assertRefused(() -> next.probabilityBelow(0, 2), "forecast further");
    assertRefused(
        () -> next.percentChange(Change.CALENDAR_YEAR), "two whole years", "Forecast further");
    assertRefused(() -> next.aggregate(Frequency.MONTHLY), "only goes down");
    assertRefused(() -> fit.filtered("GDPC1").draws(1, 1), "latent(name)");
    Series rates = Series.of("g", "2000Q1", GDP.growth().between("2000", "2008").values());
    Estimate ofRates = rates.model(Sarima.of(1, 0, 0)).fit().forecast(4).get("g");
    assertRefused(
        () -> ofRates.percentChange(Change.PERIOD),
        "not positive in 2008Q4",
        "growth rate already");
    assertRefused(() -> ofRates.aggregate(Frequency.ANNUAL), ".flow()");
    assertMentions(next.percentChange(Change.ANNUALISED), "annual rate");
  }
}
