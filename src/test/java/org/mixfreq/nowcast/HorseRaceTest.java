package org.mixfreq.nowcast;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.XYChart;
import org.mixfreq.Change;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import org.mixfreq.data.FredMd;
import org.mixfreq.evaluation.Accuracy;
import org.mixfreq.evaluation.Backtest;
import org.mixfreq.evaluation.Benchmark;
import org.mixfreq.evaluation.Forecaster;
import org.mixfreq.testing.Shared;
import org.mixfreq.varma.Var;
import tech.tablesaw.api.Table;

/** Tests what a backtest and a replay share, on both. */
class HorseRaceTest {
  private static final Series GDP = Datasets.series("GDPC1").flow().between("1990", "2012");
  private static final Panel DATA =
      Panel.of(GDP.annualisedGrowth(), Datasets.series("INDPRO").growth().between("1990", "2012"));
  private static final Vintages KNOWN = Vintages.lagged(DATA, FredMd.publicationLags());
  private static final Replay REPLAY =
      Replay.of(KNOWN, "GDPC1", "2008", "2011").daysToRelease(60, 7);
  private static final Fit FIT = DATA.select("GDPC1").model(Var.of(1)).sample("1991", "2007").fit();
  private static final Backtest BACKTEST = Backtest.of(FIT).horizon(2).until("2011");
  private static final Forecaster MEAN =
      Forecaster.of("mean", (known, name, period) -> mean(known.get(name)));

  private static double mean(Series series) {
    return Arrays.stream(series.values()).average().orElseThrow();
  }

  @Test
  void aRuleSeesOnlyWhatWasKnown() {
    Forecaster last =
        Forecaster.of("last", (known, name, period) -> known.get(name).at(known.get(name).last()));
    assertEquals(1, BACKTEST.run(last).theilU("GDPC1", 2), 1e-12);
    assertEquals(DATA.get("GDPC1").at("2009Q1"), REPLAY.run(last).nowcasts(7).at("2009Q2"));
    Forecaster peek = Forecaster.of("peek", (known, name, period) -> known.get(name).at(period));
    assertRefused(() -> BACKTEST.run(peek), "must return a finite number");
    assertRefused(() -> REPLAY.run(peek), "must return a finite number");
  }

  @Test
  void aRuleThatGivesEstimatesScoresAsItsModelDoes() {
    Forecaster refitted =
        Forecaster.ofEstimates(
            "own", (known, name, period) -> known.model(Var.of(1)).fit().forecast(2).get(name));
    Backtest few = BACKTEST.until("2008").reestimatedEvery(1);
    assertEquals(few.run().logScore("GDPC1", 2), few.run(refitted).logScore("GDPC1", 2), 1e-6);
  }

  @Test
  void aWindowRollsForModelsBenchmarksAndRules() {
    Series growth = DATA.get("GDPC1");
    Backtest backtest = BACKTEST.until("2009").rollingWindow(20);
    Fit byHand = growth.model(Var.of(1)).sample("2004Q2", "2009Q1").fit();
    assertEquals(
        growth.at("2009Q2") - byHand.forecast(1).mean().at("2009Q2"),
        backtest.run().errors("GDPC1", 1).at("2009Q2"),
        1e-9);
    double mean = mean(growth.between("2004Q2", "2009Q1"));
    assertEquals(
        growth.at("2009Q2") - mean, backtest.run(MEAN).errors("GDPC1", 1).at("2009Q2"), 1e-12);
    assertEquals(
        Backtest.of(byHand).run(Benchmark.ar(2)).errors("GDPC1", 1).at("2009Q2"),
        backtest.run(Benchmark.ar(2)).errors("GDPC1", 1).at("2009Q2"),
        1e-12);
    assertRefused(() -> BACKTEST.rollingWindow(69), "which has 68");

    // The nowcast of 2009Q2 is made in July 2009, so its window starts in April 2004.
    Replay replay =
        Replay.of(KNOWN, "GDPC1", "2009Q1", "2009Q2").daysToRelease(7).rollingWindow(63);
    assertEquals(mean, replay.run(MEAN).nowcasts(7).at("2009Q2"), 1e-12);
    assertEquals(mean, replay.run(NowcastBenchmark.ar(0)).nowcasts(7).at("2009Q2"), 1e-12);
    assertEquals(
        growth
            .between("2004Q2", "2009Q1")
            .model(Var.of(1))
            .sample("2004Q2", "2009Q2")
            .fit()
            .forecast(0)
            .mean()
            .at("2009Q2"),
        replay.run(data -> data.select("GDPC1").model(Var.of(1))).nowcasts(7).at("2009Q2"),
        1e-9);
  }

  @Test
  void publishedRatesAreConvertedToTheModelledScale() {
    Series ratio = GDP.dividedBy(GDP.lag(1));
    for (Change units : List.of(Change.PERIOD, Change.ANNUALISED)) {
      Series perfect = ratio.map(r -> 100 * Math.pow(r, units == Change.PERIOD ? 1 : 4) - 100);
      assertEquals(0, REPLAY.run(Forecaster.published("GDPC1", perfect, 30, units)).rmse(30), 1e-9);
      assertEquals(
          0, BACKTEST.run(Forecaster.published("GDPC1", perfect, 3, units)).rmse("GDPC1", 3), 1e-9);
      assertTrue(
          REPLAY
              .run(Forecaster.published("GDPC1", perfect, 30))
              .warnings()
              .get(0)
              .contains("Change.ANNUALISED"));
    }
    assertRefused(
        () -> REPLAY.run(Forecaster.published("GDPC1", ratio, 7, Change.YEAR_ON_YEAR)),
        "does not determine");
    assertRefused(() -> REPLAY.run(Forecaster.published("INDPRO", ratio, 7)), "this replay is of");
    assertRefused(
        () -> REPLAY.run(Forecaster.published("GDPC1", ratio.between("1995", "1999"), 7)),
        "has no forecast of GDPC1");
  }

  @Test
  void aRaceIsOnThePeriodsThatAllHave() {
    Series survey = Series.of("survey", "2009Q1", -3, 0, 2, 3, 3, 3, 2, 2);
    NowcastAccuracy ar = REPLAY.run(NowcastBenchmark.ar(1));
    NowcastAccuracy outside = REPLAY.run(Forecaster.published("GDPC1", survey, 7));
    NowcastAccuracy cut = ar.without("2008", "2008").without("2011", "2011");
    Table table = ar.tableWith(REPLAY.run(NowcastBenchmark.ar(1)), outside);
    assertEquals(
        List.of("AR(1)", "AR(1) (2)", "AR(1)", "AR(1) (2)", "survey"),
        table.stringColumn("model").asList());
    assertEquals(cut.rmse(60), table.doubleColumn("RMSE").get(0));
    assertEquals(cut.logScore(7), table.doubleColumn("log score").get(2));
    assertEquals(outside.rmse(7) / cut.rmse(7), table.doubleColumn("over the first's").get(4));
    assertEquals(cut.dieboldMariano(outside, 7).pValue(), table.doubleColumn("p-value").get(4));
    assertEquals(mean(outside.errors(7).map(Math::abs)), table.doubleColumn("CRPS").get(4), 1e-12);
    assertTrue(table.doubleColumn("in 90% interval").isMissing(4));
    assertEquals(
        cut.rmse(7) / outside.rmse(7), ar.relativeTo(outside).doubleColumn("ratio").get(0));
    assertArrayEquals(
        new double[] {outside.rmse(7)},
        ar.plotWith(outside).getSeriesMap().get("survey").getYData());
    assertRefused(() -> outside.coverage(7, 0.9), "bare numbers");
    assertRefused(
        () -> ar.tableWith(REPLAY.daysToRelease(7).run(MEAN)), "did not nowcast the same");

    Accuracy model = BACKTEST.run().named("ours");
    Accuracy theirs = BACKTEST.run(Forecaster.published("GDPC1", survey, 2));
    double ours = model.without("2008", "2008").without("2011", "2011").rmse("GDPC1", 2);
    assertEquals(ours, model.tableWith("GDPC1", theirs).doubleColumn("RMSE").get(1));
    assertEquals(ours, model.plotWith(theirs).getSeriesMap().get("ours").getYData()[1]);
    assertEquals(
        ours / theirs.rmse("GDPC1", 2), model.relativeTo(theirs).doubleColumn("h = 2").get(0));
  }

  /** Losses that alternate have a negative sum of autocovariances at two steps. */
  @Test
  void aTestSaysWhenItFallsBackOnBartlettsWeights() {
    Series truth = DATA.get("GDPC1");
    Forecaster steady = Forecaster.of("steady", (known, name, period) -> truth.at(period) + 1);
    Forecaster jumpy =
        Forecaster.of(
            "jumpy", (known, name, period) -> truth.at(period) + 2 * (period.number() % 2));
    Accuracy one = BACKTEST.run(steady);
    Accuracy other = BACKTEST.run(jumpy);
    assertFalse(one.dieboldMariano(other, "GDPC1", 1).name().contains("Bartlett"));
    assertTrue(one.dieboldMariano(other, "GDPC1", 2).name().contains("Bartlett"));
    assertTrue(one.tableWith("GDPC1", other).getString(3, "note").contains("Bartlett"));
    Replay early = REPLAY.daysToRelease(120);
    assertTrue(
        early.run(steady).relativeTo(early.run(jumpy)).getString(0, "note").contains("Bartlett"));
  }

  @Test
  void thePitIsFlatOnlyForTheTrueDistribution() {
    Random random = new Random(5);
    Series noise =
        Series.of(
            "x",
            "1900-01",
            IntStream.range(0, 700).mapToDouble(t -> random.nextGaussian()).toArray());
    double[] draws = IntStream.range(0, 1500).mapToDouble(t -> random.nextGaussian()).toArray();
    Backtest backtest = Backtest.of(noise.model(Var.of(1)).sample("1900", "1919").fit()).horizon(1);
    double[] honest = heights(backtest.run().plotPit("x", 1));
    assertEquals(10, honest.length);
    Arrays.stream(honest).forEach(share -> assertEquals(10, share, 4.5));
    Forecaster bold =
        Forecaster.ofDraws(
            "bold", (known, name, period) -> Arrays.stream(draws).map(x -> x / 2).toArray());
    // Its lowest tenth ends at -0.64, below which a standard normal has 26 percent.
    double[] narrow = heights(backtest.run(bold).plotPit("x", 1));
    assertEquals(26, narrow[0], 5);
    assertEquals(26, narrow[9], 5);
    assertRefused(() -> REPLAY.run(MEAN).plotPit(7), "bare numbers");
  }

  private static double[] heights(XYChart chart) {
    double[] outline = chart.getSeriesMap().get("forecasts").getYData();
    return IntStream.range(0, outline.length / 4).mapToDouble(k -> outline[4 * k + 1]).toArray();
  }

  @Test
  void daysWithTheSameDataGiveWhatTheirOwnUpdatesWould() {
    NowcastAccuracy all =
        Replay.of(KNOWN, "GDPC1", "2009Q1", "2009Q1").daysToRelease(40, 35, 9, 5).run(Var.of(1));
    Fit fit = KNOWN.asOf("2009-03-19").model(Var.of(1)).fit();
    Table history = all.history();
    for (int row = 0; row < 4; row++) {
      Panel day = KNOWN.asOf(history.dateColumn("date").get(row));
      assertEquals(
          fit.update(day).forecast(1).get("GDPC1").mean().at("2009Q1"),
          history.doubleColumn("nowcast").get(row),
          1e-10);
    }
  }

  @Test
  void theSurveyAndGdpNowScoreAsTheyDidInRealTime() {
    Vintages gdp =
        Vintages.read(Shared.file("data/realtime/us/GDPC1.csv"))
            .map(data -> data.map(Series::annualisedGrowth));
    Panel outside = Panel.read(Shared.file("data/realtime/published_nowcasts.csv"));
    Replay replay = Replay.of(gdp, "GDPC1", "2017Q1", "2025Q1");
    assertEquals(
        1.79,
        replay
            .run(Forecaster.published("GDPC1", outside.get("spf_median"), 77, Change.ANNUALISED))
            .without("2020", "2020")
            .rmse(77),
        0.01);
    assertEquals(
        0.83,
        replay
            .run(Forecaster.published("GDPC1", outside.get("gdpnow_final"), 1, Change.ANNUALISED))
            .without("2020", "2020")
            .rmse(1),
        0.01);
  }
}
