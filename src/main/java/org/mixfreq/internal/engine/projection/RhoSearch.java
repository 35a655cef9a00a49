package org.mixfreq.internal.engine.projection;

import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.optim.Stop;

/**
 * Maximises a likelihood over an autocorrelation from 0 to 0.999. It may have several peaks, so a
 * grid comes first and golden sections then.
 */
final class RhoSearch {
  static final double LARGEST = 0.999;

  private static final double[] GRID = {
    0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.94, 0.97, 0.99, LARGEST
  };
  private static final double GOLDEN = (Math.sqrt(5) - 1) / 2;
  private static final double TOLERANCE = 1e-7;

  /**
   * A gain in log-likelihood that may be rounding, and does not move an estimate off the grid's
   * end.
   */
  private static final double ROUNDING = 1e-9;

  private RhoSearch() {}

  static Maximum maximise(DoubleUnaryOperator likelihood, int iterationLimit) {
    double[] values = Arrays.stream(GRID).map(likelihood).toArray();
    int best = 0;
    for (int k = 1; k < GRID.length; k++) {
      best = values[k] > values[best] + ROUNDING ? k : best;
    }
    // The bracket runs from one end to the other in either direction, with its best point nearer
    // the first.
    double near = GRID[Math.max(0, best - 1)];
    double far = GRID[Math.min(GRID.length - 1, best + 1)];
    double inner = far + GOLDEN * (near - far);
    double value = likelihood.applyAsDouble(inner);
    int iterations = 0;
    for (; Math.abs(far - near) > TOLERANCE && iterations < iterationLimit; iterations++) {
      double trial = near + GOLDEN * (far - near);
      double there = likelihood.applyAsDouble(trial);
      if (there > value) {
        near = inner;
        inner = trial;
        value = there;
      } else {
        far = near;
        near = trial;
      }
    }
    if (!(value > values[best] + ROUNDING)) {
      inner = GRID[best];
      value = values[best];
    }
    Stop stop = Math.abs(far - near) > TOLERANCE ? Stop.ITERATION_LIMIT : Stop.CONVERGED;
    return new Maximum(new double[] {inner}, value, stop, iterations, new double[] {value});
  }
}
