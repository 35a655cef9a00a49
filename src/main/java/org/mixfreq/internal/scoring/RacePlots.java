package org.mixfreq.internal.scoring;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.distribution.discrete.BinomialDistribution;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.display.plot.Figure;
import org.mixfreq.internal.display.plot.Mosaic;
import org.mixfreq.internal.linalg.Vectors;

/** Draws the errors and the calibration of several models. */
public final class RacePlots {
  /** From so many forecasts on, a histogram has ten bins and not five. */
  private static final int MANY = 80;

  private RacePlots() {}

  /**
   * Draws each model's RMSE by lead. One that has a single lead is a point.
   *
   * @param sign is -1 for an axis that counts down
   */
  public static XYChart errors(Race race, Figure figure, int sign) {
    for (int k = 0; k < race.entrants().size(); k++) {
      Scores one = race.entrants().get(k);
      int[] x = Arrays.stream(one.leads()).map(lead -> sign * lead).sorted().toArray();
      figure.line(
          one.model(),
          Arrays.stream(x).asDoubleStream().toArray(),
          Arrays.stream(x).mapToDouble(signed -> one.at(sign * signed).rmse()).toArray(),
          k);
    }
    return figure.build();
  }

  /** Draws a histogram of each model's probability integral transforms, all on one scale. */
  public static XYChart pit(String title, List<Scores> models) {
    models.forEach(Scores::requireDistributions);
    int fewest = models.stream().mapToInt(one -> one.all().size()).min().orElseThrow();
    List<double[]> shares =
        models.stream().map(one -> shares(one, fewest < MANY ? 5 : 10)).toList();
    if (models.size() == 1) {
      Scores only = models.get(0);
      return histogram(title + ": " + only.model(), only.all().size(), shares.get(0));
    }
    return Mosaic.of(
        title,
        models.size() == 2 || models.size() == 4 ? 2 : 3,
        IntStream.range(0, models.size())
            .mapToObj(
                k -> histogram(models.get(k).model(), models.get(k).all().size(), shares.get(k)))
            .toList());
  }

  private static double[] shares(Scores scores, int bins) {
    double[] shares = new double[bins];
    for (Scored one : scores.all()) {
      shares[Math.min(bins - 1, (int) (one.pit() * bins))] += 100.0 / scores.all().size();
    }
    return shares;
  }

  private static XYChart histogram(String title, int count, double[] shares) {
    int bins = shares.length;
    BinomialDistribution chance = new BinomialDistribution(count, 1.0 / bins);
    double[] ends = {0, 1};
    return Figure.of(title, "probability below the actual value", "percent of forecasts")
        .band(
            "90% range by chance",
            ends,
            Vectors.filled(2, 100.0 * chance.inverseCumulativeProbability(0.05) / count),
            Vectors.filled(2, 100.0 * chance.inverseCumulativeProbability(0.95) / count),
            1,
            0.18)
        .bars(
            "forecasts",
            IntStream.range(0, bins).mapToDouble(k -> (k + 0.5) / bins).toArray(),
            0.8 / bins,
            new double[bins],
            shares,
            0)
        .line("calibrated", ends, Vectors.filled(2, 100.0 / bins), Figure.GUIDE)
        .build();
  }
}
