package org.mixfreq.internal.engine.spectral;

import java.util.Arrays;

/** One band's model of the cross-spectrum: Λ Λ* plus the own variances on the diagonal. */
@SuppressWarnings("ArrayRecordComponent")
public record Factors(ComplexMatrix loadings, double[] own) {
  /** Reads the numbers that {@link #packed()} wrote. */
  public static Factors unpacked(double[] numbers, int series) {
    ComplexMatrix loadings = new ComplexMatrix(series, (numbers.length / series - 1) / 2);
    for (int at = series; at < numbers.length; at += 2) {
      int place = (at - series) / 2;
      loadings.re[place % series][place / series] = numbers[at];
      loadings.im[place % series][place / series] = numbers[at + 1];
    }
    return new Factors(loadings, Arrays.copyOf(numbers, series));
  }

  /** Returns the own variances, then each index's loadings as real and imaginary pairs. */
  public double[] packed() {
    int n = own.length;
    double[] numbers = Arrays.copyOf(own, n * (1 + 2 * loadings.columns));
    for (int place = 0; place < n * loadings.columns; place++) {
      numbers[n + 2 * place] = loadings.re[place % n][place / n];
      numbers[n + 2 * place + 1] = loadings.im[place % n][place / n];
    }
    return numbers;
  }

  public ComplexMatrix spectrum() {
    ComplexMatrix result = common(0, loadings.columns);
    for (int i = 0; i < own.length; i++) {
      result.re[i][i] += own[i];
    }
    return result;
  }

  /** Returns the cross-spectrum of the effects of some consecutive indexes, counted from 0. */
  public ComplexMatrix common(int from, int to) {
    ComplexMatrix some = loadings.columns(from, to);
    return some.times(some.adjoint());
  }

  /** Returns the variance of a series that some consecutive indexes account for. */
  public double explained(int series, int from, int to) {
    double sum = 0;
    for (int index = from; index < to; index++) {
      sum += loadings.power(series, index);
    }
    return sum;
  }

  /** Returns the model of the series after each is multiplied by its own complex number. */
  public Factors filtered(ComplexMatrix diagonal) {
    double[] scaled = new double[own.length];
    Arrays.setAll(scaled, i -> own[i] * diagonal.power(i, i));
    return new Factors(diagonal.times(loadings), scaled);
  }

  /** Turns each index so that its last non-zero loading is real and positive (section 2B). */
  public Factors normalised() {
    ComplexMatrix turns = ComplexMatrix.identity(loadings.columns);
    int[] anchors = new int[loadings.columns];
    for (int index = 0; index < anchors.length; index++) {
      int last = own.length - 1;
      while (last > 0 && loadings.power(last, index) == 0) {
        last--;
      }
      anchors[index] = last;
      double modulus = Math.sqrt(loadings.power(last, index));
      if (modulus > 0) {
        turns.re[index][index] = loadings.re[last][index] / modulus;
        turns.im[index][index] = -loadings.im[last][index] / modulus;
      }
    }
    ComplexMatrix turned = loadings.times(turns);
    for (int index = 0; index < anchors.length; index++) {
      turned.im[anchors[index]][index] = 0;
    }
    return new Factors(turned, own);
  }
}
