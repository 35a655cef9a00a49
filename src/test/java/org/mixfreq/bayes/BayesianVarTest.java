package org.mixfreq.bayes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.mixfreq.Estimate;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import org.mixfreq.evaluation.Backtest;
import org.mixfreq.nowcast.News;
import org.mixfreq.time.Frequency;
import org.mixfreq.varma.Coefficients;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.VarmaFit;
import tech.tablesaw.api.Table;

class BayesianVarTest {
  private static final String GDP = "GDPC1";
  private static final BayesianVar QUICK = BayesianVar.of(3).draws(200);
  private static final Panel LEVELS =
      Panel.of(Datasets.series(GDP).flow(), Datasets.series("PAYEMS"), Datasets.series("INDPRO"))
          .between("2008", "2021");
  private static final Panel GROWTH = LEVELS.map(Series::growth);
  private static final Panel CALM = GROWTH.between("2008", "2019");
  private static final BayesianVarFit FIT = CALM.model(QUICK).fit();

  private static double[] latent(Fit fit) {
    return fit.latent(GDP).mean().values();
  }

  @Test
  void aCrisisFallsInItsOwnMonthsAndIsNamed() {
    BayesianVarFit fit = GROWTH.model(QUICK).fit();
    Series months = fit.latent(GDP).mean();
    assertTrue(months.at("2020-04") < -6, months.toString());
    for (double month : months.between("2019-01", "2020-02").values()) {
      assertEquals(0, month, 1.5);
    }
    assertTrue(fit.extremes().stringColumn("period").contains("2020-04"));
    Series volatility = fit.volatility().mean();
    assertTrue(volatility.at("2020-05") > 2 * volatility.at("2017-05"));
    assertEquals(0, fit.levelDiscrepancies(GDP).at("2015Q2"), 0.01);
    assertFalse(fit.summary().toString().contains("too extreme"));
  }

  @Test
  void anUpdateKeepsTheParametersAndWidensItsBandsInACrisis() {
    BayesianVarFit crisis = FIT.update(GROWTH.between("2008", "2020-05"));
    assertEquals(FIT.parameters().get("tightness"), crisis.parameters().get("tightness"));
    Estimate nowcast = crisis.forecast(1).get(GDP);
    assertTrue(nowcast.mean().at("2020Q2") < -3);
    double calm = FIT.forecast(3).get(GDP).standardError().at("2020Q1");
    assertTrue(nowcast.standardError().at("2020Q2") > 2 * calm);
  }

  @Test
  void unitsAndOrderDoNotMatter() {
    Panel other =
        Panel.of(CALM.get("INDPRO").times(1e6), CALM.get(GDP).times(1e-3), CALM.get("PAYEMS"));
    Fit fit = other.model(QUICK).fit();
    assertArrayEquals(latent(FIT), fit.latent(GDP).mean().times(1e3).values(), 1e-6);
    assertArrayEquals(
        FIT.forecast(6).get("PAYEMS").upper(0.9).values(),
        fit.forecast(6).get("PAYEMS").upper(0.9).values(),
        1e-6);
  }

  @Test
  void threadsDoNotMatterButTheSeedDoes() {
    String before = System.setProperty("mixfreq.threads", "1");
    try {
      assertArrayEquals(latent(FIT), latent(CALM.model(QUICK).fit()));
    } finally {
      System.getProperties().compute("mixfreq.threads", (key, now) -> before);
    }
    double[] other = latent(CALM.model(QUICK.seed(5)).fit());
    assertArrayEquals(latent(FIT), other, 0.1);
    assertTrue(latent(FIT)[50] != other[50]);
  }

  @Test
  void logLevelsGiveWhatGrowthRatesGive() {
    Fit logs = LEVELS.map(Series::log).between("2008", "2019").model(QUICK).fit();
    Series growth = logs.latent(GDP).mean().diff().times(100).between("2009", "2019");
    assertArrayEquals(
        FIT.latent(GDP).mean().between("2009", "2019").values(), growth.values(), 0.25);
    double level = FIT.forecast(12).get(GDP).levels().mean().at("2020Q4");
    assertEquals(1, logs.forecast(12).get(GDP).levels().mean().at("2020Q4") / level, 0.01);
    assertTrue(logs.summary().toString().contains("random walk with drift"));
  }

  @Test
  void newsAddsUpWithTheScalesApart() {
    Panel first = GROWTH.between("2008", "2020-02");
    Panel revised =
        GROWTH.between("2008", "2020-04").map(s -> s.name().equals("INDPRO") ? revised(s) : s);
    Fit before = FIT.update(first);
    Fit after = FIT.update(revised);
    News news = News.between(before, after).on(GDP, "2020Q2");
    assertEquals(before.forecast(6).get(GDP).mean().at("2020Q2"), news.before(), 1e-10);
    assertEquals(after.forecast(6).get(GDP).mean().at("2020Q2"), news.after(), 1e-10);
    double releases = news.table().doubleColumn("impact").sum();
    double revisions = news.revisionTable().doubleColumn("impact").sum();
    assertEquals(news.revisions(), revisions, 1e-9);
    assertEquals(news.after() - news.before(), releases + revisions + news.scales(), 1e-9);
    assertTrue(Math.abs(news.scales()) < 0.2 * -releases, news.toString());
    assertEquals(0, News.between(before, before).scales(), 1e-12);
  }

  private static Series revised(Series growth) {
    return growth.plus(growth.movingAverage(1).times(0.1)).named(growth.name());
  }

  @Test
  void aScenarioHoldsInEveryDrawAndMovesTheRest() {
    var weak = FIT.forecast(3).given(Series.of("PAYEMS", "2020-01", -0.3, -0.3));
    assertEquals(-0.3, weak.get("PAYEMS").upper(0.9).at("2020-02"), 1e-9);
    assertTrue(weak.get(GDP).mean().at("2020Q1") < FIT.forecast(3).get(GDP).mean().at("2020Q1"));
  }

  @Test
  void aSavedFitGivesTheVerySameAnswers(@TempDir Path folder) throws IOException {
    BayesianVar model = QUICK.seed(Long.MAX_VALUE - 1).tightness(0.3).longRunMean(GDP, 0.6, 0.001);
    Fit fit = CALM.model(model.withoutOwnTails()).fit().asOf("2018-05");
    assertEquals(0.2, fit.parameters().get("mean[GDPC1]"), 0.001);
    assertEquals(0.6, fit.forecast(120).get(GDP).mean().at("2028Q1"), 0.01);
    Path file = folder.resolve("fit.json");
    fit.save(file);
    Fit loaded = Fit.load(file, BayesianVarFit.class);
    assertArrayEquals(
        fit.forecast(6).get(GDP).lower(0.9).values(),
        loaded.forecast(6).get(GDP).lower(0.9).values());
    assertEquals(fit.toString(), loaded.toString());
    assertTrue(Files.size(file) < 100_000);
  }

  @Test
  void aLooseGaussianModelAgreesWithMaximumLikelihood() {
    Coefficients truth =
        Coefficients.ofCovariance(new double[][] {{1, 5}, {5, 100}})
            .withAr(new double[][] {{0.5, 0.02}, {2, 0.2}});
    Panel data = Var.of(1).at(truth).simulate("1950-01", "1999-12", 3, "a", "b");
    VarmaFit exact = data.model(Var.of(1)).fit();
    BayesianVar loose = BayesianVar.of(1).tightness(100).draws(400);
    Fit fit = data.model(loose.withoutOwnTails().withoutCommonTails().withoutVolatility()).fit();
    assertTrue(fit.converged(), fit.status());
    for (String name : exact.parameters().names()) {
      double error = exact.parameters().standardError(name);
      assertEquals(exact.parameters().get(name), fit.parameters().get(name), 0.3 * error, name);
      assertEquals(error, fit.parameters().standardError(name), 0.15 * error, name);
    }
    Table ours = fit.impulseResponses(2).table("b", "a");
    Table theirs = exact.impulseResponses(2).table("b", "a");
    for (int column = 1; column < 4; column++) {
      assertArrayEquals(
          theirs.doubleColumn(column).asDoubleArray(),
          ours.doubleColumn(column).asDoubleArray(),
          0.25);
    }
  }

  @Test
  void weeksAddUpToTheirMonths() {
    Panel weeks =
        Var.of(0)
            .at(Coefficients.ofCovariance(new double[][] {{1, 0.8}, {0.8, 1}}))
            .simulate("2020-W01", "2022-W52", 1, "a", "b");
    Series truth = weeks.get("a");
    Series months = truth.average().aggregate(Frequency.MONTHLY);
    Fit fit = Panel.of(months, weeks.get("b")).model(QUICK).fit();
    assertEquals(months.at("2021-06"), fit.filled("a").mean().at("2021-06"), 1e-9);
    double[] errors = fit.latent("a").mean().minus(truth).values();
    assertTrue(Arrays.stream(errors).map(e -> e * e).average().orElseThrow() < 0.45);
  }

  @Test
  void goesIntoABacktestAndSimulates() {
    Fit early = FIT.estimation().sample("2008", "2019-06").fit();
    assertTrue(Backtest.of(early).horizon(1).run().rmse("PAYEMS", 1) < 0.2);
    assertEquals(CALM.get(GDP).periods(), FIT.simulate(1).get(GDP).periods());
  }

  @Test
  void chainsThatDisagreeSayHowToDrawMore() {
    Fit fit = CALM.model(BayesianVar.of(3).draws(100)).fit();
    assertFalse(fit.converged());
    assertTrue(fit.status().contains(".draws("), fit.status());
    assertEquals(List.of(fit.status()), fit.forecast(1).warnings());
  }

  @Test
  void canBeInterrupted() {
    Thread.currentThread().interrupt();
    try {
      assertThrows(CancellationException.class, () -> CALM.model(QUICK.draws(100_000)).fit());
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  void refusesWhatItCannotDo() {
    refused("from 1", () -> BayesianVar.of(0));
    refused("tightness", () -> QUICK.tightness(Double.NaN));
    refused("draws", () -> QUICK.draws(5));
    refused("positive standard deviation", () -> QUICK.longRunMean(GDP, 0, 0));
    refused(GDP, () -> CALM.model(QUICK.longRunMean("GDP", 0, 1)).fit());
    refused("too few", () -> CALM.model(BayesianVar.of(12)).sample("2019", "2019").fit());
    refused(
        "collinear", () -> Panel.of(CALM.get(GDP), CALM.get(GDP).named("b")).model(QUICK).fit());
    refused("Backtest", FIT::aic);
  }

  private static void refused(String words, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(message.contains(words), message);
  }
}
