package org.mixfreq.internal.scoring;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mixfreq.testing.Examples.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.hipparchus.distribution.continuous.NormalDistribution;
import org.junit.jupiter.api.Test;
import org.mixfreq.Estimate;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import org.mixfreq.data.FredMd;
import org.mixfreq.evaluation.Accuracy;
import org.mixfreq.evaluation.Backtest;
import org.mixfreq.evaluation.Benchmark;
import org.mixfreq.internal.distribution.Drawn;
import org.mixfreq.internal.distribution.Marginals;
import org.mixfreq.internal.series.Backed;
import org.mixfreq.nowcast.NowcastAccuracy;
import org.mixfreq.nowcast.NowcastBenchmark;
import org.mixfreq.nowcast.Replay;
import org.mixfreq.nowcast.Vintages;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Var;
import tech.tablesaw.api.Table;

class ScoresTest {
  private static final NormalDistribution NORMAL = new NormalDistribution(0, 1);
  private static final Panel DATA =
      Datasets.panel("PAYEMS", "INDPRO").map(Series::growth).between("2000", "2012");

  /** The CRPS of a normal distribution, in closed form. */
  private static double crps(double error, double deviation) {
    double z = error / deviation;
    return deviation
        * (z * (2 * NORMAL.cumulativeProbability(z) - 1)
            + 2 * NORMAL.density(z)
            - 1 / Math.sqrt(Math.PI));
  }

  private static double logDensity(double error, double deviation) {
    return NORMAL.logDensity(error / deviation) - Math.log(deviation);
  }

  private static void assertNormal(Accuracy scores, String name, int horizon, double deviation) {
    double[] errors = scores.errors(name, horizon).values();
    double reach = NORMAL.inverseCumulativeProbability(0.8) * deviation;
    assertEquals(
        Arrays.stream(errors).map(e -> crps(e, deviation)).average().orElseThrow(),
        scores.crps(name, horizon),
        1e-9);
    assertEquals(
        Arrays.stream(errors).map(e -> logDensity(e, deviation)).average().orElseThrow(),
        scores.logScore(name, horizon),
        1e-9);
    assertEquals(
        Arrays.stream(errors).filter(e -> Math.abs(e) <= reach).count() / (double) errors.length,
        scores.coverage(name, horizon, 0.6),
        1e-12);
  }

  @Test
  void aBacktestScoresWhatWillBePublishedWithItsObservationError() {
    Fit fit = DATA.get("INDPRO").errorVariance(0.1).model(Var.of(1)).sample("2000", "2010").fit();
    Estimate ahead = fit.forecast(2).get("INDPRO");
    Accuracy scores = Backtest.of(fit).horizon(2).lastOrigin("2010-12").run();
    assertNormal(scores, "INDPRO", 2, Math.sqrt(ahead.variance().at("2011-02") + 0.1));
    assertRefused(() -> scores.coverage("INDPRO", 2, 90), "between 0 and 1");
    assertRefused(() -> scores.crps("INDPRO", 3), "Its horizons are [1, 2]");
  }

  @Test
  void theBenchmarkVarHasTheTextbookVariance() {
    SimpleMatrix all =
        new SimpleMatrix(new double[][] {DATA.get("PAYEMS").values(), DATA.get("INDPRO").values()})
            .transpose();
    SimpleMatrix past = all.rows(0, 131).concatColumns(SimpleMatrix.ones(131, 1));
    SimpleMatrix slopes = past.pseudoInverse().mult(all.rows(1, 132));
    SimpleMatrix residuals = all.rows(1, 132).minus(past.mult(slopes));
    SimpleMatrix shocks = residuals.transpose().mult(residuals).divide(131 - 3);
    SimpleMatrix lag = slopes.rows(0, 2);
    SimpleMatrix twoAhead = shocks.plus(lag.transpose().mult(shocks).mult(lag));
    Fit fit = DATA.model(Var.of(1)).sample("2000", "2010").fit();
    Accuracy scores = Backtest.of(fit).horizon(2).run(Benchmark.var(1));
    assertNormal(scores, "PAYEMS", 1, Math.sqrt(shocks.get(0, 0)));
    assertNormal(scores, "INDPRO", 2, Math.sqrt(twoAhead.get(1, 1)));
  }

  @Test
  void aReplayScoresEachNowcastByItsOwnDistribution() {
    Panel data = DATA.with(Datasets.series("GDPC1").flow().growth().between("2000", "2012"));
    Replay replay =
        Replay.of(Vintages.lagged(data, FredMd.publicationLags()), "GDPC1", "2011Q1", "2011Q4")
            .daysToRelease(45);
    for (NowcastAccuracy scores :
        List.of(replay.run(Var.of(1)), replay.run(NowcastBenchmark.bridge("INDPRO")))) {
      Table history = scores.history();
      double crps = 0;
      double logScore = 0;
      for (int row = 0; row < 4; row++) {
        double error = scores.errors(45).values()[row];
        double deviation = history.doubleColumn("standard error").getDouble(row);
        crps += crps(error, deviation) / 4;
        logScore += logDensity(error, deviation) / 4;
      }
      assertEquals(crps, scores.crps(45), 1e-12);
      assertEquals(logScore, scores.logScore(45), 1e-12);
    }
  }

  @Test
  void drawsAreNeverTakenForANormalCurve() {
    Period period = Period.parse("2020Q2");
    double[] exponential =
        IntStream.range(0, 4000).mapToDouble(k -> -Math.log((k + 0.5) / 4000)).toArray();
    Backed<Marginals> estimate =
        new Backed<>() {
          @Override
          protected Marginals inside() {
            return Drawn.of(List.of(period), new double[][] {exponential}, false, "");
          }
        };
    Prediction prediction = Prediction.of(estimate, period).orElseThrow();
    for (double actual : new double[] {-0.3, 1, 2.9}) {
      Scored one = new Scored(new Origin.Target("x", period, 1, actual), period, prediction, 1, 0);
      assertEquals(-Math.log(0.05), one.quantile(0.95), 1e-4);
      assertEquals(1000, one.prediction().distribution().get().drawn().count());
      assertEquals(Math.max(0, 1 - Math.exp(-actual)), one.pit(), 3e-4);
      // A normal interval of the same mean and variance would hold -0.3 and miss 2.9.
      assertEquals(actual > 0 ? 1 : 0, one.covered(0.9));
      if (actual > 0) {
        assertEquals(actual + 2 * Math.exp(-actual) - 1.5, one.crps(), 1e-3);
        assertEquals(-actual, one.logDensity(), 0.03);
      }
    }
  }
}
