package org.mixfreq.internal.engine.spectral;

import java.util.Arrays;
import org.mixfreq.internal.linalg.Vectors;

/**
 * Eigenvalues and vectors of Hermitian matrices of one size, which EJML lacks. Reflections make the
 * matrix real and tridiagonal, and shifted QR steps finish it. A real matrix gets real vectors.
 */
final class HermitianEigen {
  private static final double NEGLIGIBLE = 1e-14;

  /** The eigenvalues, from the smallest. */
  final double[] values;

  /** The eigenvectors, each as its n real parts followed by its n imaginary parts. */
  final double[][] vectors;

  private final int n;
  private final double[] beside;
  private final double[] normalRe;
  private final double[] normalIm;
  private final double[] imageRe;
  private final double[] imageIm;
  private final double[] mixture;

  HermitianEigen(int n) {
    this.n = n;
    values = new double[n];
    vectors = new double[n][2 * n];
    beside = new double[n];
    normalRe = new double[n];
    normalIm = new double[n];
    imageRe = new double[n];
    imageIm = new double[n];
    mixture = new double[2 * n];
  }

  /**
   * Decomposes the matrix whose lower triangle is given, and overwrites it.
   *
   * @param basis a matrix B: each eigenvector u is reported as B* u
   */
  void decompose(ComplexMatrix matrix, ComplexMatrix basis) {
    for (int m = 0; m < n; m++) {
      for (int i = 0; i < n; i++) {
        vectors[m][i] = basis.re[m][i];
        vectors[m][n + i] = -basis.im[m][i];
      }
    }
    for (int j = 0; j < n - 2; j++) {
      reflect(matrix.re, matrix.im, j);
    }
    makeReal(matrix.re, matrix.im);
    double tolerance = NEGLIGIBLE * Vectors.maxAbs(values);
    int last = n - 1;
    for (int steps = 0; last > 0 && steps < 60 * n; steps++) {
      int first = last;
      while (first > 0 && Math.abs(beside[first - 1]) > tolerance) {
        first--;
      }
      if (first == last) {
        last--;
      } else {
        chase(first, last);
      }
    }
    sort();
  }

  /** Clears a column below the subdiagonal by the reflection I - u u*. */
  private void reflect(double[][] re, double[][] im, int column) {
    int top = column + 1;
    double squares = 0;
    for (int i = top; i < n; i++) {
      squares += re[i][column] * re[i][column] + im[i][column] * im[i][column];
    }
    if (squares < 1e-200) {
      return;
    }
    double length = Math.sqrt(squares);
    double head = Math.sqrt(re[top][column] * re[top][column] + im[top][column] * im[top][column]);
    double shiftRe = head == 0 ? length : re[top][column] * length / head;
    double shiftIm = head == 0 ? 0 : im[top][column] * length / head;
    double scale = 1 / Math.sqrt(length * (length + head));
    re[top][column] += shiftRe;
    im[top][column] += shiftIm;
    for (int i = top; i < n; i++) {
      normalRe[i] = scale * re[i][column];
      normalIm[i] = scale * im[i][column];
    }
    re[top][column] = -shiftRe;
    im[top][column] = -shiftIm;
    reflectMatrix(re, im, top);
    reflectVectors(top);
  }

  private void reflectMatrix(double[][] re, double[][] im, int top) {
    for (int i = top; i < n; i++) {
      double a = re[i][i] * normalRe[i];
      double b = re[i][i] * normalIm[i];
      for (int j = top; j < i; j++) {
        a += re[i][j] * normalRe[j] - im[i][j] * normalIm[j];
        b += re[i][j] * normalIm[j] + im[i][j] * normalRe[j];
        imageRe[j] += re[i][j] * normalRe[i] + im[i][j] * normalIm[i];
        imageIm[j] += re[i][j] * normalIm[i] - im[i][j] * normalRe[i];
      }
      imageRe[i] = a;
      imageIm[i] = b;
    }
    double half = 0;
    for (int i = top; i < n; i++) {
      half += (normalRe[i] * imageRe[i] + normalIm[i] * imageIm[i]) / 2;
    }
    for (int i = top; i < n; i++) {
      double a = normalRe[i];
      double b = normalIm[i];
      imageRe[i] -= half * a;
      imageIm[i] -= half * b;
      double c = imageRe[i];
      double d = imageIm[i];
      for (int j = top; j <= i; j++) {
        re[i][j] -= a * imageRe[j] + b * imageIm[j] + c * normalRe[j] + d * normalIm[j];
        im[i][j] -= b * imageRe[j] - a * imageIm[j] + d * normalRe[j] - c * normalIm[j];
      }
    }
  }

  private void reflectVectors(int top) {
    Arrays.fill(mixture, 0);
    for (int m = top; m < n; m++) {
      addMultiple(normalRe[m], normalIm[m], vectors[m], mixture);
    }
    for (int m = top; m < n; m++) {
      addMultiple(-normalRe[m], normalIm[m], mixture, vectors[m]);
    }
  }

  private void addMultiple(double a, double b, double[] from, double[] to) {
    for (int i = 0; i < n; i++) {
      double x = from[i];
      double y = from[n + i];
      to[i] += a * x - b * y;
      to[n + i] += a * y + b * x;
    }
  }

  /** Moves the phases of the subdiagonal into the vectors. */
  private void makeReal(double[][] re, double[][] im) {
    double cos = 1;
    double sin = 0;
    values[0] = re[0][0];
    for (int m = 1; m < n; m++) {
      values[m] = re[m][m];
      double a = re[m][m - 1];
      double b = im[m][m - 1];
      double modulus = Math.sqrt(a * a + b * b);
      beside[m - 1] = modulus;
      if (modulus > 1e-100) {
        double turned = (cos * a - sin * b) / modulus;
        sin = (cos * b + sin * a) / modulus;
        cos = turned;
      }
      double[] vector = vectors[m];
      for (int i = 0; i < n; i++) {
        double x = vector[i];
        vector[i] = cos * x - sin * vector[n + i];
        vector[n + i] = cos * vector[n + i] + sin * x;
      }
    }
  }

  /** Takes one QR step with Wilkinson's shift on an unreduced block. */
  private void chase(int first, int last) {
    double gap = (values[last - 1] - values[last]) / 2;
    double corner = beside[last - 1] * beside[last - 1];
    double shift =
        values[last] - corner / (gap + Math.copySign(Math.sqrt(gap * gap + corner), gap));
    double x = values[first] - shift;
    double bulge = beside[first];
    for (int m = first; m < last; m++) {
      double radius = Math.sqrt(x * x + bulge * bulge);
      double cos = radius == 0 ? 1 : x / radius;
      double sin = radius == 0 ? 0 : bulge / radius;
      if (m > first) {
        beside[m - 1] = radius;
      }
      double turn = sin * (values[m + 1] - values[m]) + 2 * cos * beside[m];
      values[m] += sin * turn;
      values[m + 1] -= sin * turn;
      x = cos * turn - beside[m];
      beside[m] = x;
      if (m + 1 < last) {
        bulge = sin * beside[m + 1];
        beside[m + 1] *= cos;
      }
      double[] upper = vectors[m];
      double[] lower = vectors[m + 1];
      for (int i = 0; i < upper.length; i++) {
        double kept = upper[i];
        upper[i] = cos * kept + sin * lower[i];
        lower[i] = cos * lower[i] - sin * kept;
      }
    }
  }

  private void sort() {
    for (int m = 1; m < n; m++) {
      double value = values[m];
      double[] vector = vectors[m];
      int place = m;
      for (; place > 0 && values[place - 1] > value; place--) {
        values[place] = values[place - 1];
        vectors[place] = vectors[place - 1];
      }
      values[place] = value;
      vectors[place] = vector;
    }
  }
}
