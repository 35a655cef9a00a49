package org.mixfreq.internal.engine.spectral;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mixfreq.internal.linalg.Vectors;

/**
 * The criterion of a model with zero loadings. A point holds the n own variances, and then the real
 * and imaginary part of each free loading.
 */
final class Confirmatory implements Criterion {
  /**
   * One real coordinate. It moves Σ by c e(row) v* and its adjoint, where v is a column of [I Λ].
   */
  private record Coordinate(int row, int column, double re, double im) {}

  private final int n;
  private final int indexes;
  private final ComplexMatrix spectrum;
  private final double floor;
  private final List<Coordinate> coordinates = new ArrayList<>();
  private ComplexMatrix loadings;
  private ComplexMatrix inverse;

  Confirmatory(ComplexMatrix spectrum, Zeros zeros, boolean real) {
    this.spectrum = spectrum;
    n = spectrum.rows;
    indexes = zeros.indexes();
    floor = spectrum.cholesky().logDeterminantOfSquare() + n;
    loadings = new ComplexMatrix(n, indexes);
    inverse = new ComplexMatrix(n, n);
    for (int i = 0; i < n; i++) {
      coordinates.add(new Coordinate(i, i, 0.5, 0));
    }
    for (int index = 0; index < indexes; index++) {
      for (int i = 0; i < n; i++) {
        if (!zeros.at(i, index)) {
          coordinates.add(new Coordinate(i, n + index, 1, 0));
          if (!real) {
            coordinates.add(new Coordinate(i, n + index, 0, 1));
          }
        }
      }
    }
  }

  int size() {
    return coordinates.size();
  }

  /** Returns the point with these own variances and the free ones among these loadings. */
  double[] point(double[] own, ComplexMatrix given) {
    double[] point = Arrays.copyOf(own, size());
    for (int a = n; a < point.length; a++) {
      Coordinate c = coordinates.get(a);
      point[a] = (c.re() == 0 ? given.im : given.re)[c.row()][c.column() - n];
    }
    return point;
  }

  ComplexMatrix loadings(double[] point) {
    ComplexMatrix result = new ComplexMatrix(n, indexes);
    for (int a = n; a < point.length; a++) {
      Coordinate c = coordinates.get(a);
      (c.re() == 0 ? result.im : result.re)[c.row()][c.column() - n] = point[a];
    }
    return result;
  }

  @Override
  public double value(double[] point) {
    loadings = loadings(point);
    ComplexMatrix lower = new Factors(loadings, Arrays.copyOf(point, n)).spectrum().cholesky();
    double value = lower.logDeterminantOfSquare() - floor;
    if (!Double.isFinite(value)) {
      return Double.POSITIVE_INFINITY;
    }
    ComplexMatrix whitener = lower.inverseOfLower();
    inverse = whitener.adjoint().times(whitener);
    for (int i = 0; i < n; i++) {
      value += Vectors.dot(inverse.re[i], spectrum.re[i]);
      value += Vectors.dot(inverse.im[i], spectrum.im[i]);
    }
    return value;
  }

  /** With P = Σ⁻¹ and Q = P S P, the differential is tr (P - Q) dΣ. */
  @Override
  public void differentiate(double[] gradient, double[][] hessian, double[][] information) {
    ComplexMatrix span = new ComplexMatrix(n, n + indexes);
    for (int i = 0; i < n; i++) {
      span.re[i][i] = 1;
      System.arraycopy(loadings.re[i], 0, span.re[i], n, indexes);
      System.arraycopy(loadings.im[i], 0, span.im[i], n, indexes);
    }
    ComplexMatrix solved = inverse.times(span);
    ComplexMatrix p = span.adjoint().times(solved);
    ComplexMatrix q = solved.adjoint().times(spectrum.times(solved));
    for (int a = 0; a < gradient.length; a++) {
      Coordinate x = coordinates.get(a);
      gradient[a] = 2 * residual(p, q, x.column(), x.row(), x.re(), x.im());
      for (int b = 0; b <= a; b++) {
        Coordinate y = coordinates.get(b);
        information[a][b] = trace(p, p, x, y);
        hessian[a][b] = 2 * trace(p, q, x, y) - information[a][b];
        if (b >= n && x.column() == y.column()) {
          double re = x.re() * y.re() + x.im() * y.im();
          double im = x.im() * y.re() - x.re() * y.im();
          hessian[a][b] += 2 * residual(p, q, y.row(), x.row(), re, im);
          // Turning an index's phase changes nothing, so that direction is given a curvature.
          double turn = turn(x, p) * turn(y, p);
          hessian[a][b] += turn;
          information[a][b] += turn;
        }
      }
    }
  }

  /** Returns a coordinate's part in the direction iΛ, in the metric of P. */
  private static double turn(Coordinate c, ComplexMatrix p) {
    return c.im() * p.re[c.row()][c.column()] - c.re() * p.im[c.row()][c.column()];
  }

  /** Returns the real part of an element of P - Q times a complex number. */
  private static double residual(
      ComplexMatrix p, ComplexMatrix q, int i, int j, double re, double im) {
    return re * (p.re[i][j] - q.re[i][j]) - im * (p.im[i][j] - q.im[i][j]);
  }

  /** Returns the real part of tr(P dΣ(x) Q dΣ(y)). */
  private static double trace(ComplexMatrix p, ComplexMatrix q, Coordinate x, Coordinate y) {
    double sameRe = x.re() * y.re() - x.im() * y.im();
    double sameIm = x.re() * y.im() + x.im() * y.re();
    double mixedRe = x.re() * y.re() + x.im() * y.im();
    double mixedIm = x.im() * y.re() - x.re() * y.im();
    return product(p, y.column(), x.row(), q, x.column(), y.row(), sameRe, sameIm)
        + product(p, y.row(), x.column(), q, x.row(), y.column(), sameRe, -sameIm)
        + product(p, y.row(), x.row(), q, x.column(), y.column(), mixedRe, mixedIm)
        + product(p, y.column(), x.column(), q, x.row(), y.row(), mixedRe, -mixedIm);
  }

  private static double product(
      ComplexMatrix p, int i, int j, ComplexMatrix q, int k, int l, double re, double im) {
    return re * (p.re[i][j] * q.re[k][l] - p.im[i][j] * q.im[k][l])
        - im * (p.re[i][j] * q.im[k][l] + p.im[i][j] * q.re[k][l]);
  }
}
