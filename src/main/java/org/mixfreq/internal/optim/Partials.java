package org.mixfreq.internal.optim;

import java.util.Arrays;

/**
 * A stationary autoregression in terms of unrestricted angles, one for each partial
 * autocorrelation.
 */
public final class Partials {
  /**
   * The largest partial autocorrelation. With the sine, a peak on this bound is an ordinary one.
   */
  public static final double LIMIT = 0.9999;

  private Partials() {}

  /** Returns the coefficients at lags 1, 2, ..., by the Durbin-Levinson recursion. */
  public static Real[] coefficients(Real[] angles) {
    Real[] result = new Real[angles.length];
    for (int k = 0; k < angles.length; k++) {
      double angle = angles[k].value();
      Real partial =
          Real.of(LIMIT * Math.sin(angle)).dependingOn(angles[k], LIMIT * Math.cos(angle));
      Real[] before = result.clone();
      for (int j = 0; j < k; j++) {
        result[j] = before[j].minus(partial.times(before[k - 1 - j]));
      }
      result[k] = partial;
    }
    return result;
  }

  /**
   * Returns the angles of an autoregression. Those of a non-stationary one are cut off at the
   * bound.
   */
  public static double[] angles(double[] coefficients) {
    double[] current = coefficients.clone();
    double[] angles = new double[current.length];
    for (int k = current.length - 1; k >= 0; k--) {
      double partial = Math.max(-LIMIT, Math.min(LIMIT, current[k]));
      angles[k] = Math.asin(partial / LIMIT);
      double[] before = current.clone();
      for (int j = 0; j < k; j++) {
        current[j] = (before[j] + partial * before[k - 1 - j]) / (1 - partial * partial);
      }
    }
    return angles;
  }

  /** Returns the share of the process's variance that its shocks have. */
  public static double shockShare(double[] angles) {
    return Arrays.stream(angles)
        .map(angle -> 1 - Math.pow(LIMIT * Math.sin(angle), 2))
        .reduce(1, (a, b) -> a * b);
  }
}
