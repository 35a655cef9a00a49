package org.mixfreq.internal.optim;

/**
 * Where a search ended.
 *
 * @param peaks the value that each start reached, the best first
 */
@SuppressWarnings("ArrayRecordComponent")
public record Maximum(double[] point, double value, Stop stop, int iterations, double[] peaks) {
  /** Returns the same result at an equivalent point. */
  public Maximum movedTo(double[] equivalent) {
    return new Maximum(equivalent, value, stop, iterations, peaks);
  }
}
