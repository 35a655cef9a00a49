package org.mixfreq.internal.statespace;

import java.util.Arrays;

/**
 * The filter's inner loops, four columns at a time.
 *
 * <p>States have about ten elements, so plain loops spend most of their time starting and stopping.
 * These keep four columns in registers and run down the rows. They may read up to three elements
 * past a width, so every array is {@link #padded}, and a vector that is added or summed must hold
 * zeros there.
 */
final class Kernels {
  private Kernels() {}

  static int padded(int length) {
    return length + 3;
  }

  /** Zeros the elements that the kernels read past a width. */
  static void clearTail(double[] vector, int width) {
    vector[width] = 0;
    vector[width + 1] = 0;
    vector[width + 2] = 0;
  }

  /** Sets the result to a weighted sum of some of a matrix's rows. */
  static void combineRows(
      double[] matrix,
      int stride,
      int width,
      int[] rows,
      double[] weights,
      int weightsAt,
      double[] result) {
    for (int c = 0; c < width; c += 4) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      for (int j = 0; j < rows.length; j++) {
        double weight = weights[weightsAt + j];
        int at = rows[j] * stride + c;
        s0 += weight * matrix[at];
        s1 += weight * matrix[at + 1];
        s2 += weight * matrix[at + 2];
        s3 += weight * matrix[at + 3];
      }
      result[c] = s0;
      result[c + 1] = s1;
      result[c + 2] = s2;
      result[c + 3] = s3;
    }
    clearTail(result, width);
  }

  /** Adds a multiple of x x' to a matrix, which stays exactly symmetric. */
  static void addOuter(double[] matrix, int stride, int width, double factor, double[] x) {
    for (int c = 0; c < width; c += 4) {
      double x0 = x[c];
      double x1 = x[c + 1];
      double x2 = x[c + 2];
      double x3 = x[c + 3];
      for (int i = 0; i < width; i++) {
        double row = x[i];
        int at = i * stride + c;
        matrix[at] += factor * (row * x0);
        matrix[at + 1] += factor * (row * x1);
        matrix[at + 2] += factor * (row * x2);
        matrix[at + 3] += factor * (row * x3);
      }
    }
  }

  /** Sets the result to (M + M') x. */
  static void multiplyBothWays(
      double[] matrix, int stride, int width, double[] x, double[] result) {
    Arrays.fill(result, 0, padded(width), 0);
    for (int c = 0; c < width; c += 4) {
      double s0 = 0;
      double s1 = 0;
      double s2 = 0;
      double s3 = 0;
      double x0 = x[c];
      double x1 = x[c + 1];
      double x2 = x[c + 2];
      double x3 = x[c + 3];
      for (int i = 0; i < width; i++) {
        int at = i * stride + c;
        double m0 = matrix[at];
        double m1 = matrix[at + 1];
        double m2 = matrix[at + 2];
        double m3 = matrix[at + 3];
        double row = x[i];
        s0 += row * m0;
        s1 += row * m1;
        s2 += row * m2;
        s3 += row * m3;
        result[i] += (m0 * x0 + m1 * x1) + (m2 * x2 + m3 * x3);
      }
      result[c] += s0;
      result[c + 1] += s1;
      result[c + 2] += s2;
      result[c + 3] += s3;
    }
  }

  /**
   * Reverses {@link #combineRows}: adds what the result's gradient implies to the matrix's and the
   * weights'.
   */
  static void reverseCombineRows(
      double[] matrix,
      double[] matrixGradient,
      int stride,
      Step.Operation operation,
      double[] weights,
      double[] weightGradient,
      double[] resultGradient) {
    int[] rows = operation.slots;
    for (int c = 0; c < operation.width; c += 4) {
      double g0 = resultGradient[c];
      double g1 = resultGradient[c + 1];
      double g2 = resultGradient[c + 2];
      double g3 = resultGradient[c + 3];
      for (int j = 0; j < rows.length; j++) {
        double weight = weights[operation.weightsAt + j];
        int at = rows[j] * stride + c;
        weightGradient[operation.weightsAt + j] +=
            (g0 * matrix[at] + g1 * matrix[at + 1]) + (g2 * matrix[at + 2] + g3 * matrix[at + 3]);
        matrixGradient[at] += weight * g0;
        matrixGradient[at + 1] += weight * g1;
        matrixGradient[at + 2] += weight * g2;
        matrixGradient[at + 3] += weight * g3;
      }
    }
  }

  /** Adds a multiple of x to y. */
  static void addScaled(double factor, double[] x, double[] y, int width) {
    for (int c = 0; c < width; c += 4) {
      y[c] += factor * x[c];
      y[c + 1] += factor * x[c + 1];
      y[c + 2] += factor * x[c + 2];
      y[c + 3] += factor * x[c + 3];
    }
  }

  static double dot(double[] x, double[] y, int width) {
    double sum = 0;
    for (int c = 0; c < width; c += 4) {
      sum += (x[c] * y[c] + x[c + 1] * y[c + 1]) + (x[c + 2] * y[c + 2] + x[c + 3] * y[c + 3]);
    }
    return sum;
  }
}
