package org.mixfreq.internal.engine.kalman;

import java.util.Arrays;
import org.mixfreq.internal.linalg.Vectors;

/**
 * Least squares for the diffuse values, one observation at a time, by Givens rotations.
 *
 * <p>A row holds a standardised innovation's slope in each diffuse value, and then the innovation
 * when they are all zero. The estimate makes the innovations as small as it can.
 */
final class DiffuseRegression {
  /** The slope below which a row says nothing new. No row's slopes are larger than one. */
  private static final double NEGLIGIBLE = 1e-9;

  /** The share of a sum's slopes that may lie outside what the rows fix, as rounding. */
  private static final double OPEN = 1e-7;

  private final int size;

  /** The rotated rows. Each has zeros in the pivot columns of those before it. */
  private final double[][] rows;

  private final int[] pivots;
  private int rank;

  DiffuseRegression(int size) {
    this.size = size;
    rows = new double[size][];
    pivots = new int[size];
  }

  /**
   * Adds a row, and leaves in its last place the standardised error of predicting it from the
   * earlier rows.
   *
   * @return the share of its precision that the uncertainty of the estimate leaves, which is zero
   *     if the row fixes a new direction and so could not be predicted
   */
  double add(double[] row) {
    double share = 1;
    for (int i = 0; i < rank; i++) {
      double[] own = rows[i];
      double ratio = row[pivots[i]] / own[pivots[i]];
      if (ratio != 0) {
        double cos = 1 / Math.sqrt(1 + ratio * ratio);
        double sin = ratio * cos;
        for (int j = 0; j <= size; j++) {
          double before = own[j];
          own[j] = cos * before + sin * row[j];
          row[j] = cos * row[j] - sin * before;
        }
        row[pivots[i]] = 0;
        share *= cos * cos;
      }
    }
    int largest = 0;
    for (int j = 1; j < size; j++) {
      largest = Math.abs(row[j]) > Math.abs(row[largest]) ? j : largest;
    }
    if (!(Math.abs(row[largest]) > NEGLIGIBLE)) {
      return share;
    }
    pivots[rank] = largest;
    rows[rank++] = row.clone();
    row[size] = 0;
    return 0;
  }

  /** Returns the smallest pivot, which is zero while a direction is open. */
  double weakest() {
    double weakest = rank < size ? 0 : Double.POSITIVE_INFINITY;
    for (int i = 0; i < rank; i++) {
      weakest = Math.min(weakest, Math.abs(rows[i][pivots[i]]));
    }
    return weakest;
  }

  /**
   * Returns the estimate so far. Making the rows orthonormal gives their pseudo-inverse, so the
   * directions that they leave open stay at zero and add nothing to the determinant.
   */
  Estimate estimate() {
    double[][] basis = new double[rank][];
    double logDeterminant = 0;
    double[][] lower = new double[rank][rank];
    for (int i = 0; i < rank; i++) {
      double[] rest = Arrays.copyOf(rows[i], size);
      for (int j = 0; j < i; j++) {
        lower[i][j] = Vectors.dot(basis[j], rest);
        Vectors.addScaled(-lower[i][j], basis[j], rest);
      }
      lower[i][i] = Math.sqrt(Vectors.dot(rest, rest));
      basis[i] = Vectors.times(1 / lower[i][i], rest);
      logDeterminant += 2 * Math.log(lower[i][i]);
    }
    double[][] spread = new double[rank][];
    double[] mean = new double[size];
    for (int i = rank - 1; i >= 0; i--) {
      double[] rest = basis[i].clone();
      for (int j = i + 1; j < rank; j++) {
        Vectors.addScaled(-lower[j][i], spread[j], rest);
      }
      spread[i] = Vectors.times(1 / lower[i][i], rest);
      Vectors.addScaled(-rows[i][size], spread[i], mean);
    }
    return new Estimate(mean, spread, basis, logDeterminant);
  }

  /**
   * What some observations say of the diffuse values.
   *
   * @param spread the effects on the estimate's error of as many independent unit normals as there
   *     are fixed directions
   * @param basis orthonormal rows that span those directions
   * @param logDeterminant that of the information within them
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Estimate(double[] mean, double[][] spread, double[][] basis, double logDeterminant) {
    /** The estimate for a model with no diffuse value. */
    static final Estimate NONE = new DiffuseRegression(0).estimate();

    boolean fixesAll() {
      return basis.length == mean.length;
    }

    /** Returns whether a sum with these slopes, and weights of a given size, is fixed. */
    boolean fixes(double[] slopes, double size) {
      if (fixesAll()) {
        return true;
      }
      double[] rest = slopes.clone();
      for (double[] direction : basis) {
        Vectors.addScaled(-Vectors.dot(direction, rest), direction, rest);
      }
      return Vectors.maxAbs(rest) <= OPEN * (size + Vectors.maxAbs(slopes));
    }

    /** Returns what the estimate's error adds to the variance of a sum with these slopes. */
    double variance(double[] slopes) {
      double variance = 0;
      for (double[] effect : spread) {
        double loading = Vectors.dot(effect, slopes);
        variance += loading * loading;
      }
      return variance;
    }
  }
}
