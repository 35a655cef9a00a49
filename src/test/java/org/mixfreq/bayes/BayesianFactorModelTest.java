package org.mixfreq.bayes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.mixfreq.Estimate;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import org.mixfreq.factor.FactorCoefficients;
import org.mixfreq.factor.FactorModel;
import org.mixfreq.nowcast.News;

class BayesianFactorModelTest {
  private static final String GDP = "GDPC1";
  private static final BayesianFactorModel QUICK = BayesianFactorModel.of(1).draws(100);
  private static final Panel FRED = Datasets.collection("fred-md");
  private static final Panel LEVELS =
      FRED.select(GDP, "PAYEMS", "W875RX1", "INDPRO", "CMRMTSPLx")
          .with(FRED.get(GDP).flow())
          .between("2012", "2021");
  private static final Panel GROWTH = LEVELS.map(Series::growth);
  private static final Panel CALM = GROWTH.between("2012", "2019");
  private static final BayesianFactorFit FIT = CALM.model(QUICK).fit();

  @Test
  void aCrisisFallsInItsOwnMonths() {
    BayesianFactorFit fit = GROWTH.model(QUICK).fit();
    Series months = fit.latent(GDP).mean();
    assertTrue(months.at("2020-03") < -1 && months.at("2020-04") < -6, months.toString());
    for (double month : months.between("2019-01", "2020-02").values()) {
      assertEquals(0, month, 1.5);
    }
    assertTrue(fit.factor(1).mean().at("2020-04") < -10);
    assertTrue(fit.extremes().stringColumn("period").contains("2020-04"));
  }

  @Test
  void anUpdateWidensItsBandsInACrisisAndItsNewsAddsUp() {
    Fit before = FIT.update(GROWTH.between("2012", "2020-02"));
    Fit after = FIT.update(GROWTH.between("2012", "2020-04"));
    Estimate nowcast = after.forecast(2).get(GDP);
    assertTrue(nowcast.mean().at("2020Q2") < -3);
    double calm = FIT.forecast(3).get(GDP).standardError().at("2020Q1");
    assertTrue(nowcast.standardError().at("2020Q2") > 2 * calm);
    News news = News.between(before, after).on(GDP, "2020Q2");
    assertEquals(nowcast.mean().at("2020Q2"), news.after(), 1e-10);
    double releases = news.table().doubleColumn("impact").sum();
    assertEquals(news.after() - news.before(), releases + news.scales(), 1e-9);
  }

  @Test
  void unitsOrderAndThreadsDoNotMatter() {
    Panel other =
        CALM.select("INDPRO", "CMRMTSPLx", GDP, "W875RX1", "PAYEMS")
            .map(one -> one.times(one.name().equals(GDP) ? 1e-3 : 1e6));
    String before = System.setProperty("mixfreq.threads", "1");
    try {
      BayesianFactorFit fit = other.model(QUICK).fit();
      assertArrayEquals(
          FIT.latent(GDP).mean().values(), fit.latent(GDP).mean().times(1e3).values(), 1e-6);
      assertArrayEquals(FIT.factor(1).upper(0.9).values(), fit.factor(1).upper(0.9).values(), 1e-6);
    } finally {
      System.getProperties().compute("mixfreq.threads", (key, now) -> before);
    }
  }

  @Test
  void logLevelsGiveWhatGrowthRatesGive() {
    Panel logs = LEVELS.select(GDP, "PAYEMS", "W875RX1").map(Series::log).between("2012", "2019");
    Fit fit = logs.model(QUICK).fit();
    Fit rates = CALM.select(GDP, "PAYEMS", "W875RX1").model(QUICK).fit();
    assertArrayEquals(
        rates.latent(GDP).mean().between("2013", "2019").values(),
        fit.latent(GDP).mean().diff().times(100).between("2013", "2019").values(),
        0.25);
    assertTrue(fit.summary().toString().contains("the changes, not the levels"));
  }

  @Test
  void findsKnownLoadingsAndADriftingMean() {
    double[][] loadings = {{1}, {0.8}, {-0.6}, {0.7}};
    FactorCoefficients truth =
        FactorCoefficients.of(loadings, new double[][] {{1}}, new double[] {.5, .5, .5, .5});
    Panel plain =
        FactorModel.of(1)
            .factorLags(0)
            .errorLags(0)
            .at(truth)
            .simulate("1990-01", "2019-12", 1, "a", "b", "c", "d");
    double[] fall = IntStream.range(0, 360).mapToDouble(t -> 1 - t / 360.0).toArray();
    Panel data = plain.with(plain.get("d").plus(Series.of("fall", "1990-01", fall)).named("d"));
    BayesianFactorModel gaussian = QUICK.withoutOwnTails().withoutCommonTails().withoutVolatility();
    BayesianFactorFit fit = data.model(gaussian.errorLags(0).factorLags(0).driftingMean("d")).fit();
    assertArrayEquals(
        new double[] {1, 0.8, -0.6, 0.7}, fit.loadings().doubleColumn("F1").asDoubleArray(), 0.15);
    Series mean = fit.driftingMean("d").mean();
    assertEquals(0.9, mean.at("1993-01"), 0.3);
    assertEquals(0.1, mean.at("2017-01"), 0.3);
    assertEquals(mean.at("2019-12"), fit.forecast(24).get("d").mean().at("2021-12"), 0.05);
    double impact = fit.impulseResponses(1).table("c", "c").doubleColumn(1).get(0);
    assertEquals(Math.sqrt(0.5), impact, 0.1);
  }

  @Test
  void aSavedFitWithEveryOptionGivesTheVerySameAnswers(@TempDir Path folder) throws IOException {
    BayesianFactorModel model =
        QUICK
            .blocks(Map.of("goods", List.of("INDPRO", "CMRMTSPLx")))
            .loadingLags(1)
            .errorLags(1)
            .driftingMean(GDP)
            .seed(3);
    BayesianFactorFit fit = CALM.between("2016", "2019").model(model).fit().asOf("2019-05");
    Path file = folder.resolve("fit.json");
    fit.save(file);
    BayesianFactorFit loaded = Fit.load(file, BayesianFactorFit.class);
    assertArrayEquals(
        fit.forecast(6).get(GDP).lower(0.9).values(),
        loaded.forecast(6).get(GDP).lower(0.9).values());
    assertArrayEquals(fit.factor("goods").mean().values(), loaded.factor(2).mean().values());
    assertEquals(fit.toString(), loaded.toString());
    assertEquals(0, fit.loadings().doubleColumn("goods").get(fit.data().names().indexOf(GDP)));
    assertTrue(Files.size(file) < 100_000);
  }

  @Test
  void mistakesAreNamed() {
    refused("at least 1 factor", () -> BayesianFactorModel.of(0));
    refused("not -1", () -> QUICK.loadingLags(-1));
    refused("the panel has 5", () -> CALM.model(BayesianFactorModel.of(5)).fit());
    refused("GNP", () -> CALM.model(QUICK.driftingMean("GNP")).fit());
    refused(".driftingMean(\"GDPC1\")", () -> FIT.driftingMean(GDP));
    refused("no factor 2", () -> FIT.factor(2));
  }

  private static void refused(String words, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).toString();
    assertTrue(message.contains(words), message);
  }
}
