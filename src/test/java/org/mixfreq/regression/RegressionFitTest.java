package org.mixfreq.regression;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mixfreq.Change;
import org.mixfreq.Estimate;
import org.mixfreq.Fit;
import org.mixfreq.Forecast;
import org.mixfreq.Model;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import org.mixfreq.nowcast.News;
import org.mixfreq.nowcast.Replay;
import org.mixfreq.nowcast.Vintages;

/** What both regressions must do as ordinary fits. */
class RegressionFitTest {
  private static final Panel ALL =
      Datasets.panel("GDPC1", "PAYEMS", "INDPRO", "RSAFS").map(one -> one.average().growth());

  static Stream<Model<RegressionFit>> models() {
    return Stream.of(
        BridgeEquation.of("GDPC1"),
        Midas.of("GDPC1"),
        Midas.of("GDPC1").beta().lags("INDPRO", 9).ownLags(2).screened(2));
  }

  private static Panel until(String month) {
    return ALL.between("1985", month).with(ALL.get("GDPC1").between("1985", "2015Q4"));
  }

  private static double[] path(Fit fit) {
    return fit.forecast(9).get("GDPC1").mean().values();
  }

  static void refused(String words, Executable call) {
    String message =
        String.valueOf(assertThrows(IllegalArgumentException.class, call).getMessage());
    assertTrue(message.contains(words), message);
  }

  @ParameterizedTest
  @MethodSource("models")
  void unitsAndOrderDoNotMatter(Model<RegressionFit> model) {
    Panel data = until("2016-02");
    List<Series> other =
        new ArrayList<>(
            data.map(one -> one.times(one.name().equals("GDPC1") ? 1e6 : 1e-6)).series());
    Collections.reverse(other);
    assertArrayEquals(
        path(data.model(model).fit()),
        Arrays.stream(path(Panel.of(other).model(model).fit())).map(one -> one / 1e6).toArray(),
        1e-4);
  }

  @ParameterizedTest
  @MethodSource("models")
  void levelsAndRatesFollowFromTheGrowth(Model<RegressionFit> model) {
    Estimate growth = until("2016-02").model(model).fit().forecast(9).get("GDPC1");
    double[] means = growth.mean().values();
    assertEquals(
        Datasets.series("GDPC1").at("2015Q4") * Math.exp((means[0] + means[1]) / 100),
        growth.levels().quantile(0.5).at("2016Q2"),
        0.01);
    assertEquals(
        100 * Math.expm1(means[0] / 25),
        growth.percentChange(Change.ANNUALISED).quantile(0.5).at("2016Q1"),
        1e-4);
  }

  @ParameterizedTest
  @MethodSource("models")
  void aReplayGivesTheNowcastOfTheDay(Model<RegressionFit> model) {
    Vintages known =
        Vintages.lagged(
            ALL.between("1993", "2015"),
            Map.of("GDPC1", 29, "PAYEMS", 7, "INDPRO", 16, "RSAFS", 15));
    double nowcast =
        path(
            ALL.between("1993", "2015-09")
                .with(ALL.get("GDPC1").between("1993", "2015Q2"))
                .model(model)
                .fit())[0];
    assertEquals(
        Math.abs(nowcast - ALL.get("GDPC1").at("2015Q3")),
        Replay.of(known, "GDPC1", "2015Q3", "2015Q3").daysToRelease(7).run(model).rmse(7),
        1e-9);
  }

  @ParameterizedTest
  @MethodSource("models")
  void newsAddsUp(Model<RegressionFit> model) {
    RegressionFit fit = until("2016-01").model(model).fit();
    Panel newer =
        ALL.between("1985", "2016-04")
            .with(ALL.get("RSAFS").between("1985", "2016-02").times(1.01));
    News news = News.between(fit, fit.update(newer)).on("GDPC1", "2016Q2");
    assertEquals(path(fit)[1], news.before(), 1e-10);
    assertEquals(path(fit.update(newer))[0], news.after(), 1e-10);
    assertEquals(news.releases(), news.table().doubleColumn("impact").sum(), 1e-9);
    assertEquals(
        news.after() - news.before() - news.reestimation(),
        news.bySeries().doubleColumn("total").sum(),
        1e-9);
    assertEquals(model instanceof Midas, Math.abs(news.reestimation()) > 1e-9);
  }

  @ParameterizedTest
  @MethodSource("models")
  void aScenarioIsAsGoodAsData(Model<RegressionFit> model) {
    RegressionFit fit = until("2016-01").model(model).fit();
    Forecast forecast = fit.forecast(11);
    Series assumed = ALL.get("INDPRO").between("2016-02", "2016-03");
    double asData =
        path(fit.update(until("2016-01").with(ALL.get("INDPRO").between("1985", "2016-03"))))[0];
    assertEquals(asData, forecast.given(assumed).get("GDPC1").mean().at("2016Q1"), 1e-9);
    Series level = Datasets.series("INDPRO").between("2016-02", "2016-03");
    assertEquals(asData, forecast.givenLevels(level).get("GDPC1").mean().at("2016Q1"), 1e-7);
    Estimate pinned = forecast.givenLevels(Series.of("GDPC1", "2016Q3", 17000)).get("GDPC1");
    assertEquals(17000, pinned.levels().quantile(0.05).at("2016Q3"), 1e-4);
    assertTrue(pinned.mean().at("2016Q1") < forecast.get("GDPC1").mean().at("2016Q1"));
  }

  @ParameterizedTest
  @MethodSource("models")
  void opensAsItWasSaved(Model<RegressionFit> model, @TempDir Path folder) {
    RegressionFit fit =
        until("2016-01").model(model).fit().update(until("2016-03")).asOf("2016-02");
    fit.save(folder.resolve("fit.json"));
    Fit opened = Fit.load(folder.resolve("fit.json"));
    assertArrayEquals(path(fit), path(opened), 1e-12);
    assertEquals(fit.toString(), opened.toString());
  }

  @ParameterizedTest
  @MethodSource("models")
  void saysWhatItCannotDo(Model<RegressionFit> model) {
    RegressionFit fit = until("2016-01").model(model).fit();
    refused("no latent months", () -> fit.latent("GDPC1"));
    refused("no latent months", () -> fit.forecast(3).given(Series.of("GDPC1", "2016-02", 1)));
    refused("no impulse responses", () -> fit.impulseResponses(4));
    refused("a regression needs 12", () -> ALL.between("2005", "2006").model(model).fit());
  }
}
