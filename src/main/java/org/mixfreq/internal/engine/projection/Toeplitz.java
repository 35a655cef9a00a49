package org.mixfreq.internal.engine.projection;

import java.util.Arrays;
import java.util.Optional;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;

/**
 * The covariance of consecutive values, whose structure makes a factor cost its size times its
 * bandwidth.
 */
final class Toeplitz {
  private Toeplitz() {}

  /**
   * Returns the Cholesky factor by Schur's algorithm, unless the matrix is not positive definite.
   */
  static Optional<Skyline> factor(double[] autocovariances, int size) {
    int band = Math.min(autocovariances.length, size);
    int[] first = new int[size];
    Arrays.setAll(first, i -> Math.max(0, i - band + 1));
    Skyline factor = new Skyline(first);
    double[] column =
        Vectors.times(1 / Math.sqrt(autocovariances[0]), Arrays.copyOf(autocovariances, band));
    double[] lagging = Arrays.copyOf(column, band + 1);
    for (int j = 0; j < size; j++) {
      if (!(column[0] * column[0] > 1e-13 * autocovariances[0])) {
        return Optional.empty();
      }
      if (band > 200) {
        Job.checkpoint();
      }
      int length = Math.min(band, size - j);
      double reflection = lagging[1] / column[0];
      double shrink = Math.sqrt((1 - reflection) * (1 + reflection));
      double stretch = 1 / shrink;
      for (int k = 0; k < length; k++) {
        factor.rows[j + k][j - first[j + k]] = column[k];
        column[k] = (column[k] - reflection * lagging[k + 1]) * stretch;
        lagging[k] = shrink * lagging[k + 1] - reflection * column[k];
      }
    }
    return Optional.of(factor);
  }

  /**
   * Returns the sums along the first diagonals of the inverse, by the formula of Gohberg and
   * Semencul.
   */
  static double[] inverseDiagonalSums(Skyline factor, int count) {
    int n = factor.rows.length;
    double[] last = new double[n];
    last[n - 1] = 1;
    // The weights of the last value's standardised innovation, from the oldest value on.
    double[] predictor = factor.solveTransposed(last);
    double[] weighted = new double[n];
    Arrays.setAll(weighted, j -> (2.0 * j + 2 - n) * predictor[j]);
    double[] sums = new double[count];
    for (int k = 0; k < Math.min(count, n); k++) {
      sums[k] =
          Vectors.dot(weighted, 0, predictor, k, n - k)
              + k * Vectors.dot(predictor, 0, predictor, k, n - k);
    }
    return sums;
  }
}
