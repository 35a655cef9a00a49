package org.mixfreq.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mixfreq.internal.linalg.Vectors;

/**
 * How the coefficients of an indicator's lags are tied together. A restricted shape has weights
 * that add up to 1 and are proportional to exp(a f(j) + b g(j)) at lag j.
 */
enum LagShape {
  /** Unrestricted for a few lags, and exponential Almon for more. */
  AUTOMATIC(""),
  UNRESTRICTED(", unrestricted"),
  ALMON(", exponential Almon"),
  BETA(", beta");

  private static final int MOST_UNRESTRICTED = 6;

  /** The bound on a and b, at which the weights are as good as one spike. */
  private static final double BOUND = 300;

  final String suffix;

  LagShape(String suffix) {
    this.suffix = suffix;
  }

  /** Returns the shape for so many lags. Three parameters restrict nothing in three lags. */
  LagShape over(int lags) {
    if (this == AUTOMATIC) {
      return lags > MOST_UNRESTRICTED ? ALMON : UNRESTRICTED;
    }
    return lags > 3 ? this : UNRESTRICTED;
  }

  /** Returns f(j) if {@code which} is 0, and else g(j). */
  double feature(int which, int lag, int lags) {
    if (this == ALMON) {
      return Math.pow((double) lag / lags, which + 1.0);
    }
    double place = (lag + 0.5) / lags;
    return Math.log(which == 0 ? place : 1 - place);
  }

  double[] weights(double[] shape, int lags) {
    double[] logs = new double[lags];
    Arrays.setAll(logs, j -> shape[0] * feature(0, j, lags) + shape[1] * feature(1, j, lags));
    double largest = Arrays.stream(logs).max().orElseThrow();
    double[] weights = Arrays.stream(logs).map(one -> Math.exp(one - largest)).toArray();
    return Vectors.times(1 / Vectors.sum(weights), weights);
  }

  double bounded(double value) {
    return Math.max(this == BETA ? -0.99 : -BOUND, Math.min(BOUND, value));
  }

  /** Returns flat, falling, rising and humped shapes to start a search from. */
  List<double[]> starts() {
    List<double[]> all = new ArrayList<>(List.of(new double[] {0, 0}));
    for (double peak : new double[] {0, 0.1, 0.25, 0.4, 0.6, 0.8, 1}) {
      for (double sharpness : new double[] {3, 12, 60}) {
        all.add(
            this == ALMON
                ? new double[] {4 * sharpness * peak, -2 * sharpness}
                : new double[] {sharpness * peak, sharpness * (1 - peak)});
      }
    }
    return all;
  }

  /** Returns the derivative of a textbook parameter by a or b. */
  double unit(int which, int lags) {
    return this == ALMON ? Math.pow(lags, -which - 1.0) : 1;
  }

  /** Returns a textbook parameter: a coefficient on j or j², or one of the beta density's two. */
  double reported(int which, double value, int lags) {
    return this == ALMON ? value * unit(which, lags) : value + 1;
  }
}
