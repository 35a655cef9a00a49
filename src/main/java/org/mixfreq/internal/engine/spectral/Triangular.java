package org.mixfreq.internal.engine.spectral;

/** Cholesky factors kept as rows of growing length, for the normal equations of a projection. */
final class Triangular {
  private Triangular() {}

  /** Turns a covariance matrix's next row, up to its diagonal, into the factor's next row. */
  static void append(double[][] lower, double[] row) {
    int last = row.length - 1;
    double variance = row[last];
    solve(lower, row, last);
    for (int b = 0; b < last; b++) {
      row[last] -= row[b] * row[b];
    }
    // A variable that the others determine to within rounding is given that much variance.
    row[last] = Math.sqrt(Math.max(row[last], 1e-15 * variance));
    lower[last] = row;
  }

  /** Solves L x = b in place, for so many leading elements. */
  static void solve(double[][] lower, double[] vector, int count) {
    for (int a = 0; a < count; a++) {
      double[] row = lower[a];
      double rest = vector[a];
      for (int b = 0; b < a; b++) {
        rest -= row[b] * vector[b];
      }
      vector[a] = rest / row[a];
    }
  }

  /** Solves L' x = b in place, with as many leading rows of L as b has elements. */
  static void solveTransposed(double[][] lower, double[] vector) {
    for (int a = vector.length - 1; a >= 0; a--) {
      double[] row = lower[a];
      double value = vector[a] / row[a];
      vector[a] = value;
      for (int b = 0; b < a; b++) {
        vector[b] -= row[b] * value;
      }
    }
  }
}
