package org.mixfreq.internal.scoring;

import java.util.Arrays;
import org.hipparchus.special.Beta;
import org.mixfreq.internal.linalg.Vectors;

/**
 * The test of equal mean squared errors, as Harvey, Leybourne and Newbold (1997) correct it.
 *
 * @param tapered whether the variance fell back on Bartlett's weights
 */
public record DieboldMariano(double statistic, double pValue, boolean tapered) {
  /** The note of a table's row whose test fell back. */
  public static final String TAPERED = "tested with Bartlett's weights";

  /** Names the test of two models, and says if it fell back. */
  public String title(String model, String rival) {
    return "Diebold-Mariano, "
        + model
        + " against "
        + rival
        + (tapered ? ", with Bartlett's weights, since equal ones give no positive variance" : "");
  }

  /**
   * Tests two rows of errors. The result is NaN if they are too few.
   *
   * @param steps how far ahead the forecasts look, which bounds the errors' autocorrelation
   */
  public static DieboldMariano of(double[] errors, double[] rivals, int steps) {
    int n = errors.length;
    if (n <= steps) {
      return new DieboldMariano(Double.NaN, Double.NaN, false);
    }
    double[] losses = new double[n];
    Arrays.setAll(losses, t -> errors[t] * errors[t] - rivals[t] * rivals[t]);
    double mean = Vectors.sum(losses) / n;
    Arrays.setAll(losses, t -> losses[t] - mean);
    double plain = 0;
    double tapered = 0;
    for (int lag = 0; lag < steps; lag++) {
      double term = (lag == 0 ? 1 : 2) * Vectors.dot(losses, 0, losses, lag, n - lag) / n;
      plain += term;
      tapered += term * (steps - lag) / steps;
    }
    // The plain sum of autocovariances can be negative, and Bartlett's cannot.
    double variance = (plain > 0 ? plain : tapered) / n;
    double correction = (n + 1 - 2.0 * steps + steps * (steps - 1.0) / n) / n;
    double statistic = mean == 0 ? 0 : mean * Math.sqrt(correction / variance);
    double freedom = n - 1.0;
    return new DieboldMariano(
        statistic,
        Beta.regularizedBeta(freedom / (freedom + statistic * statistic), freedom / 2, 0.5),
        plain <= 0 && tapered > 0);
  }
}
