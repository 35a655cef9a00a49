package org.mixfreq;

import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.time.Frequency;

/**
 * A fixed weighted sum of neighbouring periods, such as a moving average or a seasonal adjustment.
 * A univariate fit estimates its output with {@code signal(filter)}. A filter is immutable.
 */
public abstract class LinearFilter {
  /** What a filter's output stands for, which decides the regression effects that belong in it. */
  public enum Target {
    /** The filter applies to the series with all its effects. */
    FILTERED,
    /** It applies to the series without them, and all but the calendar effects are put back. */
    ADJUSTED,
    /** It applies to the series without them, and level shifts are put back. */
    TREND,
    /** It applies to the series without them, and none is put back. */
    SEASONAL
  }

  /** For the library's own filters. */
  protected LinearFilter() {}

  /**
   * Returns the filter with an odd number of weights, from the earliest period to the latest, and
   * the middle one on the current period. Pad a one-sided filter with zeros.
   */
  public static LinearFilter of(double... weights) {
    if (weights.length % 2 == 0 || !Double.isFinite(Vectors.sum(weights))) {
      throw new IllegalArgumentException(
          "A filter needs an odd number of finite weights, so that one is in the middle, and got "
              + weights.length
              + ". Add a zero at one end.");
    }
    double[] kept = weights.clone();
    return new LinearFilter() {
      @Override
      public double[] weights(Frequency frequency) {
        return kept.clone();
      }

      @Override
      public Target target() {
        return Target.FILTERED;
      }

      @Override
      public String toString() {
        return "filtered";
      }
    };
  }

  /**
   * Returns the weights at a frequency, from the earliest period to the latest. The middle one is
   * on the current period.
   */
  public abstract double[] weights(Frequency frequency);

  /** Returns what the output stands for. */
  public abstract Target target();
}
