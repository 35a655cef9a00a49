package org.mixfreq.bench;

import java.util.Arrays;
import java.util.Locale;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.bayes.BayesianVar;
import org.mixfreq.data.Datasets;
import org.mixfreq.evaluation.Accuracy;
import org.mixfreq.evaluation.Backtest;
import org.mixfreq.evaluation.Benchmark;

/** Fits a Bayesian VAR(6) of ten series to 2009, and forecasts each of them over 2010 to 2019. */
public final class TenSeries {
  private static final String NAMES =
      "GDPC1 PAYEMS INDPRO W875RX1 CMRMTSPLx DPCERA3M086SBEA CPIAUCSL HOUST AWHMAN CLAIMSx";

  private TenSeries() {}

  /** Prints root mean squared errors one month ahead, relative to the two benchmarks'. */
  public static void main(String[] arguments) {
    Panel data =
        Datasets.collection("fred-md")
            .select(NAMES.split(" ", -1))
            .map(one -> one.average().growth())
            .between("1985", "2019");
    Backtest test =
        Backtest.of(data.model(BayesianVar.of(6).draws(200)).sample("1985", "2009").fit())
            .horizon(1);
    Accuracy ours = test.run();
    Accuracy ar = test.run(Benchmark.ar(2));
    System.out.println("| series | to the mean | to the AR(2) | bands cover |\n|---|---|---|---|");
    for (Series one : data.series()) {
      double mean = Arrays.stream(one.between("1985", "2009").values()).average().orElseThrow();
      double squares =
          Arrays.stream(one.between("2010", "2019").values())
              .map(value -> (value - mean) * (value - mean))
              .average()
              .orElseThrow();
      double error = ours.rmse(one.name(), 1);
      System.out.printf(
          Locale.ROOT,
          "| %s | %.2f | %.2f | %.0f%% |%n",
          one.name(),
          error / Math.sqrt(squares),
          error / ar.rmse(one.name(), 1),
          100 * ours.coverage(one.name(), 1, 0.9));
    }
  }
}
