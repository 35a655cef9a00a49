package org.mixfreq.internal.engine.spectral;

import java.util.Arrays;
import org.mixfreq.internal.linalg.Vectors;

/** A small dense complex matrix, with its real and imaginary parts in arrays of rows. */
public final class ComplexMatrix {
  public final double[][] re;
  public final double[][] im;
  public final int rows;
  public final int columns;

  public ComplexMatrix(int rows, int columns) {
    this.rows = rows;
    this.columns = columns;
    re = new double[rows][columns];
    im = new double[rows][columns];
  }

  static ComplexMatrix identity(int size) {
    ComplexMatrix result = new ComplexMatrix(size, size);
    for (int i = 0; i < size; i++) {
      result.re[i][i] = 1;
    }
    return result;
  }

  /** Returns the squared modulus of an element. */
  public double power(int i, int j) {
    return re[i][j] * re[i][j] + im[i][j] * im[i][j];
  }

  /** Returns the argument of an element, from -π to π. */
  public double phase(int i, int j) {
    return power(i, j) == 0 ? 0 : Math.atan2(im[i][j] + 0.0, re[i][j]);
  }

  ComplexMatrix times(ComplexMatrix other) {
    ComplexMatrix result = new ComplexMatrix(rows, other.columns);
    for (int i = 0; i < rows; i++) {
      for (int m = 0; m < columns; m++) {
        double a = re[i][m];
        double b = im[i][m];
        for (int j = 0; j < other.columns; j++) {
          result.re[i][j] += a * other.re[m][j] - b * other.im[m][j];
          result.im[i][j] += a * other.im[m][j] + b * other.re[m][j];
        }
      }
    }
    return result;
  }

  /** Returns the conjugate transpose. */
  ComplexMatrix adjoint() {
    ComplexMatrix result = new ComplexMatrix(/* rows= */ columns, /* columns= */ rows);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j < columns; j++) {
        result.re[j][i] = re[i][j];
        result.im[j][i] = -im[i][j];
      }
    }
    return result;
  }

  /** Returns the matrix with each row multiplied by its own real number. */
  ComplexMatrix scaledRows(double[] factors) {
    ComplexMatrix result = new ComplexMatrix(rows, columns);
    for (int i = 0; i < rows; i++) {
      result.re[i] = Vectors.times(factors[i], re[i]);
      result.im[i] = Vectors.times(factors[i], im[i]);
    }
    return result;
  }

  /** Returns some consecutive columns. */
  ComplexMatrix columns(int from, int to) {
    ComplexMatrix result = new ComplexMatrix(rows, to - from);
    for (int i = 0; i < rows; i++) {
      result.re[i] = Arrays.copyOfRange(re[i], from, to);
      result.im[i] = Arrays.copyOfRange(im[i], from, to);
    }
    return result;
  }

  /**
   * Returns the lower Cholesky factor of a Hermitian matrix. At the first row that is a combination
   * of the earlier ones it stops, leaving zeros on the rest of the diagonal.
   */
  ComplexMatrix cholesky() {
    ComplexMatrix lower = new ComplexMatrix(rows, rows);
    for (int i = 0; i < rows; i++) {
      for (int j = 0; j <= i; j++) {
        double a = re[i][j];
        double b = im[i][j];
        for (int m = 0; m < j; m++) {
          a -= lower.re[i][m] * lower.re[j][m] + lower.im[i][m] * lower.im[j][m];
          b -= lower.im[i][m] * lower.re[j][m] - lower.re[i][m] * lower.im[j][m];
        }
        if (j < i) {
          lower.re[i][j] = a / lower.re[j][j];
          lower.im[i][j] = b / lower.re[j][j];
        } else if (a > 1e-12 * re[i][i]) {
          lower.re[i][i] = Math.sqrt(a);
        } else {
          return lower;
        }
      }
    }
    return lower;
  }

  /** Returns ln det(L L*) of a Cholesky factor L, which is minus infinity if it stopped early. */
  double logDeterminantOfSquare() {
    double sum = 0;
    for (int i = 0; i < rows; i++) {
      sum += 2 * Math.log(re[i][i]);
    }
    return sum;
  }

  /** Returns the inverse of a complete Cholesky factor. */
  ComplexMatrix inverseOfLower() {
    ComplexMatrix inverse = new ComplexMatrix(rows, rows);
    for (int i = 0; i < rows; i++) {
      inverse.re[i][i] = 1 / re[i][i];
      for (int m = 0; m < i; m++) {
        double a = re[i][m] / re[i][i];
        double b = im[i][m] / re[i][i];
        for (int j = 0; j <= m; j++) {
          inverse.re[i][j] -= a * inverse.re[m][j] - b * inverse.im[m][j];
          inverse.im[i][j] -= a * inverse.im[m][j] + b * inverse.re[m][j];
        }
      }
    }
    return inverse;
  }
}
