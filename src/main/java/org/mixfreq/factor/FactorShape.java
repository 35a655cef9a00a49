package org.mixfreq.factor;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.sample.ModelLimits;

/**
 * The sizes of a factor model, and the layout of its elements in one array: the loadings by rows,
 * the factors' B0 and A1 to Ap by rows, and then for each series its own term's q autoregressive
 * elements and its shock's standard deviation.
 */
record FactorShape(int series, int factors, int p, int q) {
  FactorShape {
    ModelLimits.requireSize(
        (double) series * (factors + 1.0) * (q + 1.0) + (p + 1.0) * factors * factors,
        (double) factors * Math.max(p, q) + (double) series * q);
  }

  int loading(int row, int factor) {
    return row * factors + factor;
  }

  /**
   * Returns the place of an element of B0 at lag 0, or of an autoregressive matrix at a later lag.
   */
  int factor(int lag, int row, int column) {
    return (series + lag * factors + row) * factors + column;
  }

  /** Returns the place of an own term's element at a lag from 1, or of its deviation at lag 0. */
  int own(int row, int lag) {
    return factor(p + 1, 0, 0) + row * (q + 1) + lag;
  }

  int elements() {
    return own(series, 0);
  }

  SimpleMatrix loadings(double[] elements) {
    return new SimpleMatrix(series, factors, true, Arrays.copyOf(elements, series * factors));
  }

  SimpleMatrix matrix(double[] elements, int lag) {
    return new SimpleMatrix(
        factors,
        factors,
        true,
        Arrays.copyOfRange(elements, factor(lag, 0, 0), factor(lag + 1, 0, 0)));
  }

  double[] ownLags(double[] elements, int row) {
    return Arrays.copyOfRange(elements, own(row, 1), own(row + 1, 0));
  }

  void put(double[] elements, int at, SimpleMatrix matrix) {
    System.arraycopy(matrix.getDDRM().data, 0, elements, at, matrix.getNumElements());
  }

  double largestFactorRoot(double[] elements) {
    return Matrices.largestRoot(factorLags(elements));
  }

  List<SimpleMatrix> factorLags(double[] elements) {
    return IntStream.rangeClosed(1, p).mapToObj(lag -> matrix(elements, lag)).toList();
  }

  /** Returns the same model in terms of the factors R f, for an invertible R. */
  double[] rotated(double[] elements, SimpleMatrix rotation) {
    double[] result = elements.clone();
    SimpleMatrix inverse = rotation.invert();
    put(result, 0, loadings(elements).mult(inverse));
    double[][] covariance = Matrices.gram(rotation.mult(matrix(elements, 0)).toArray2()).toArray2();
    put(
        result,
        factor(0, 0, 0),
        new SimpleMatrix(Matrices.cholesky(covariance).orElse(new double[factors][factors])));
    for (int lag = 1; lag <= p; lag++) {
      put(result, factor(lag, 0, 0), rotation.mult(matrix(elements, lag)).mult(inverse));
    }
    return result;
  }

  /** Returns a smaller model's elements in this layout, with zeros for what it lacks. */
  double[] embed(FactorShape small, double[] elements) {
    double[] result = new double[elements()];
    for (int i = 0; i < series; i++) {
      System.arraycopy(elements, small.loading(i, 0), result, loading(i, 0), small.factors);
      System.arraycopy(elements, small.own(i, 0), result, own(i, 0), small.q + 1);
    }
    for (int lag = 0; lag <= small.p; lag++) {
      for (int k = 0; k < small.factors; k++) {
        System.arraycopy(
            elements, small.factor(lag, k, 0), result, factor(lag, k, 0), small.factors);
      }
    }
    return result;
  }

  /** Returns the same model with the series that was at sources[i] in place i. */
  double[] reordered(double[] elements, int[] sources) {
    double[] result = elements.clone();
    for (int i = 0; i < series; i++) {
      System.arraycopy(elements, loading(sources[i], 0), result, loading(i, 0), factors);
      System.arraycopy(elements, own(sources[i], 0), result, own(i, 0), q + 1);
    }
    return result;
  }

  boolean contains(FactorShape small) {
    return series == small.series && factors >= small.factors && p >= small.p && q >= small.q;
  }
}
