package org.mixfreq.nowcast;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.mixfreq.Estimate;
import org.mixfreq.Estimation;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.arima.Sarima;
import org.mixfreq.data.Datasets;
import org.mixfreq.data.FredMd;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.scoring.DieboldMariano;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Var;
import tech.tablesaw.api.Table;

class ReplayTest {
  private static final Map<String, Integer> LAGS = Map.of("GDPC1", 28, "PAYEMS", 5, "INDPRO", 16);
  private static final Panel LEVELS =
      Datasets.panel("PAYEMS", "INDPRO")
          .with(Datasets.series("GDPC1").flow())
          .between("1995", "2012");
  private static final Vintages GROWTH = growth(Vintages.lagged(LEVELS, LAGS));
  private static final Function<Panel, Estimation<?>> SMALL =
      data -> data.select("GDPC1", "INDPRO").model(Var.of(1));

  private static Vintages growth(Vintages levels) {
    return levels.map(data -> FredMd.withoutOutliers(data.map(Series::growth)));
  }

  private static Series changed(Series series, ToDoubleFunction<Period> factor) {
    return Series.of(
        series.name(),
        series.periods().stream()
            .collect(
                Collectors.toMap(
                    period -> period, period -> series.at(period) * factor.applyAsDouble(period))));
  }

  /**
   * Combines lagged indicators with vintages of GDP that revise its history. All that comes out
   * after a day is spoilt.
   */
  private static Vintages spoiltAfter(LocalDate day) {
    ToDoubleFunction<Period> poison =
        period -> 1.005 + 0.004 * Math.sin(period.lastDay().toEpochDay());
    Panel indicators =
        LEVELS
            .select("PAYEMS", "INDPRO")
            .map(
                one ->
                    changed(
                        one,
                        period ->
                            period.lastDay().plusDays(LAGS.get(one.name())).isAfter(day)
                                ? poison.applyAsDouble(period)
                                : 1));
    Map<String, Panel> gdp = new HashMap<>();
    for (Period last : LEVELS.get("GDPC1").between("2004", "2012").periods()) {
      LocalDate release = last.lastDay().plusDays(28);
      ToDoubleFunction<Period> revision =
          period ->
              (1 + 0.001 * Math.sin(last.since(period)))
                  * (release.isAfter(day) ? poison.applyAsDouble(period) : 1);
      gdp.put(
          release.toString(),
          Panel.of(changed(LEVELS.get("GDPC1").between("1995", last.toString()), revision).flow()));
    }
    return growth(Vintages.lagged(indicators, LAGS).with(Vintages.of(gdp)));
  }

  @Test
  void noLaterValueLeaksIn() {
    // The day before a release of GDP, and a week after the second estimation.
    LocalDate day = LocalDate.of(2006, 7, 27);
    List<Function<Replay, NowcastAccuracy>> runs =
        List.of(
            replay -> replay.run(SMALL),
            replay -> replay.run(NowcastBenchmark.ar(2)),
            replay -> replay.run(NowcastBenchmark.bridge("PAYEMS", "INDPRO")));
    for (Function<Replay, NowcastAccuracy> run : runs) {
      List<Table> histories =
          Stream.of(LocalDate.MAX, day)
              .map(
                  last ->
                      run.apply(
                              Replay.of(spoiltAfter(last), "GDPC1", "2006Q1", "2006Q4")
                                  .daysToRelease(100, 45, 1)
                                  .reestimatedEvery(6))
                          .history())
              .toList();
      assertTrue(histories.get(0).dateColumn("date").contains(day));
      for (int row = 0; row < histories.get(0).rowCount(); row++) {
        boolean before = !histories.get(0).dateColumn("date").get(row).isAfter(day);
        int at = row;
        List<List<Double>> both =
            histories.stream()
                .map(
                    one ->
                        List.of(
                            one.doubleColumn("nowcast").get(at),
                            one.doubleColumn("standard error").get(at)))
                .toList();
        assertEquals(before, both.get(0).equals(both.get(1)), "row " + row);
      }
    }
  }

  @Test
  void aNowcastIsThatOfTheLastFitOnTheDaysVintageWithAllOptions() {
    NowcastAccuracy replayed =
        Replay.of(GROWTH, "GDPC1", "2010Q1", "2010Q4")
            .daysToRelease(30)
            .reestimatedEvery(6)
            .sampleFrom("1998")
            .exclude("2008", "2009")
            .run(SMALL.andThen(Estimation::withoutMean));
    Fit fit =
        SMALL
            .apply(GROWTH.asOf("2010-09-28"))
            .withoutMean()
            .sample("1998", "2010-08")
            .exclude("2008", "2009")
            .fit();
    Estimate expected = fit.update(GROWTH.asOf("2010-12-29")).forecast(1).get("GDPC1");
    assertEquals(expected.mean().at("2010Q4"), replayed.nowcasts(30).at("2010Q4"));
    assertEquals(
        expected.standardError().at("2010Q4"),
        replayed.history().doubleColumn("standard error").get(3));
    assertEquals(
        LEVELS.get("GDPC1").growth().at("2010Q4") - expected.mean().at("2010Q4"),
        replayed.errors(30).at("2010Q4"));
  }

  @Test
  void errorsAreAgainstFirstReleasesOrTheLatestValues() {
    Vintages revised = spoiltAfter(LocalDate.MAX);
    Replay replay = Replay.of(revised, "GDPC1", "2006Q1", "2006Q1").daysToRelease(1);
    Function<Replay, Double> actual =
        one -> one.run(NowcastBenchmark.ar(1)).history().doubleColumn("actual").get(0);
    assertEquals(revised.asOf("2006-04-28").get("GDPC1").at("2006Q1"), actual.apply(replay));
    assertEquals(revised.latest().get("GDPC1").at("2006Q1"), actual.apply(replay.againstLatest()));
  }

  @Test
  void revisedDataAreNotCalledFirstReleases() {
    Function<Vintages, String> summary =
        known ->
            Replay.of(known, "GDPC1", "2006Q1", "2006Q4")
                .daysToRelease(1)
                .run(NowcastBenchmark.ar(1))
                .toString();
    assertTrue(summary.apply(GROWTH).contains("against the latest values"));
    assertTrue(summary.apply(spoiltAfter(LocalDate.MAX)).contains("against the first releases"));
  }

  @Test
  void theMeanBenchmarkHonoursTheSampleAndTheExcludedWindow() {
    NowcastAccuracy mean =
        Replay.of(GROWTH, "GDPC1", "2011", "2013")
            .sampleFrom("2000")
            .exclude("2008", "2009")
            .daysToRelease(1)
            .run(NowcastBenchmark.ar(0));
    Series used = LEVELS.get("GDPC1").growth().between("2000", "2010").without("2008", "2009");
    assertEquals(Vectors.sum(used.values()) / used.size(), mean.nowcasts(1).at("2012Q4"), 1e-12);
    assertTrue(mean.warnings().get(0).contains("[2013Q1, 2013Q2, 2013Q3, 2013Q4]"));
    assertEquals(4, mean.without("2011", "2011").errors(1).size());
  }

  /**
   * The target is the growth of the indicator's quarterly mean, plus noise of standard deviation
   * 0.5.
   */
  @Test
  void theBridgeFindsAKnownRelationAndItsIntervalsCover() {
    Series level = Sarima.of(1, 1, 0).fix("phi1", 0.5).simulate("1850-01", "1999-12", 1, "x");
    Series exact = level.average().aggregate(Frequency.QUARTERLY).diff();
    Random random = new Random(2);
    double[] noisy =
        Arrays.stream(exact.values()).map(value -> value + 0.5 * random.nextGaussian()).toArray();
    Panel data = Panel.of(level.diff(), Series.of("y", exact.first().toString(), noisy));
    Replay replay =
        Replay.of(Vintages.lagged(data, Map.of("x", 5, "y", 28)), "y", "1925", "1999")
            .daysToRelease(100, 60, 1);
    NowcastAccuracy bridge = replay.run(NowcastBenchmark.bridge("x"));
    NowcastAccuracy ar = replay.run(NowcastBenchmark.ar(2));
    assertEquals(0.5, bridge.rmse(1), 0.06);
    for (int days : new int[] {100, 60, 1}) {
      assertEquals(0.9, bridge.coverage(days, 0.9), 0.06);
      assertEquals(0.9, ar.coverage(days, 0.9), 0.06);
    }
    assertTrue(bridge.dieboldMariano(ar, 60).statistic() < -3);
    assertEquals(bridge.rmse(60) / ar.rmse(60), bridge.relativeTo(ar).doubleColumn("ratio").get(1));
    assertEquals(1, ar.dieboldMariano(ar, 1).pValue());
    assertTrue(bridge.plotWith(ar).getSeriesMap().containsKey("AR(2)"));
    assertTrue(bridge.plot(60).getSeriesMap().containsKey("actual"));
  }

  /** The figures are from R: t.test on the squared errors, and the corrected statistic from acf. */
  @Test
  void dieboldMarianoMatchesR() {
    double[] errors = IntStream.rangeClosed(1, 20).mapToDouble(t -> Math.sin(t / 3.0)).toArray();
    double[] rivals =
        IntStream.rangeClosed(1, 20).mapToDouble(t -> 1.3 * Math.cos(t / 2.0)).toArray();
    DieboldMariano one = DieboldMariano.of(errors, rivals, 1);
    DieboldMariano two = DieboldMariano.of(errors, rivals, 2);
    assertArrayEquals(
        new double[] {-2.4294614273, 0.02520865936, -1.57637780999, 0.13144325921},
        new double[] {one.statistic(), one.pValue(), two.statistic(), two.pValue()},
        1e-9);
  }

  @Test
  void resultsDoNotDependOnThreads() {
    Replay replay = Replay.of(GROWTH, "GDPC1", "2006Q1", "2006Q3").reestimatedEvery(6);
    List<double[]> nowcasts = new ArrayList<>();
    for (String threads : List.of("1", "4")) {
      System.setProperty("mixfreq.threads", threads);
      try {
        nowcasts.add(replay.run(SMALL).history().doubleColumn("nowcast").asDoubleArray());
      } finally {
        System.clearProperty("mixfreq.threads");
      }
    }
    assertArrayEquals(nowcasts.get(0), nowcasts.get(1));
  }

  @Test
  void anInterruptStopsTheReplay() {
    Thread.currentThread().interrupt();
    assertThrows(
        CancellationException.class, () -> Replay.of(GROWTH, "GDPC1", "2006", "2007").run(SMALL));
    assertTrue(Thread.interrupted());
  }

  @Test
  void mistakesAreNamed() {
    Replay replay = Replay.of(GROWTH, "GDPC1", "2006Q1", "2006Q2").daysToRelease(1);
    NowcastBenchmark ar = NowcastBenchmark.ar(1);
    Map.<String, Executable>of(
            "no series named \"GDP\"", () -> Replay.of(GROWTH, "GDP", "2006", "2007").run(ar),
            "no release of GDPC1", () -> Replay.of(GROWTH, "GDPC1", "2020", "2021").run(ar),
            "before the first vintage",
                () -> Replay.of(spoiltAfter(LocalDate.MAX), "GDPC1", "2000", "2007").run(ar),
            "must be 1 or more", () -> replay.daysToRelease(0),
            "is not that of the vintage", () -> replay.run(data -> SMALL.apply(GROWTH.latest())),
            "With the data of 2006-04-27", () -> replay.sampleFrom("2005Q3").run(ar),
            "Choose from [1]", () -> replay.run(ar).rmse(2),
            "did not nowcast the same values",
                () -> replay.run(ar).relativeTo(replay.daysToRelease(2).run(ar)))
        .forEach(
            (words, call) ->
                assertTrue(
                    assertThrows(IllegalArgumentException.class, call).getMessage().contains(words),
                    words));
  }

  @Test
  void aBridgePassesOverHolidays() {
    Random random = new Random(3);
    Map<Period, Double> all = new HashMap<>();
    Period first = Period.containing(LocalDate.of(2000, 1, 3), Frequency.BUSINESS_DAILY);
    IntStream.range(0, 2700)
        .filter(day -> day % 37 != 20)
        .forEach(day -> all.put(first.plus(day), random.nextGaussian()));
    Series daily = Series.of("rate", all).average();
    Series means = daily.aggregate(Frequency.QUARTERLY);
    Series target =
        Series.of(
            "y",
            means.first().toString(),
            Arrays.stream(means.values())
                .map(mean -> 10 * mean + 0.05 * random.nextGaussian())
                .toArray());
    Replay replay =
        Replay.of(
                Vintages.lagged(Panel.of(target, daily), Map.of("y", 28, "rate", 1)),
                "y",
                "2007Q1",
                "2009Q4")
            .daysToRelease(1);
    assertTrue(
        replay.run(NowcastBenchmark.bridge("rate")).rmse(1)
            < 0.2 * replay.run(NowcastBenchmark.ar(1)).rmse(1));
  }
}
