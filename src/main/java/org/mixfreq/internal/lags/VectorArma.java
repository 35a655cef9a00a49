package org.mixfreq.internal.lags;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Autoregressions;
import org.mixfreq.internal.linalg.Polynomials;
import org.mixfreq.internal.work.Job;

/**
 * The process Φ(B) δ(B) x = Θ(B) a. Each polynomial lists its matrices from lag 0, where it is the
 * identity, with the signs that they have in the sum.
 *
 * @param differencing each series' own δ
 */
public record VectorArma(
    List<SimpleMatrix> ar,
    List<SimpleMatrix> ma,
    SimpleMatrix covariance,
    List<double[]> differencing) {

  /**
   * Normalises a model whose polynomials have any matrices at lag 0, and whose shocks have unit
   * variance.
   */
  public static VectorArma reduced(
      List<SimpleMatrix> ar, List<SimpleMatrix> impacts, List<double[]> differencing) {
    if (!(Math.abs(impacts.get(0).determinant()) > 0)) {
      throw new IllegalArgumentException(
          "The one-step errors have a singular covariance, so the model has no such weights. Give"
              + " each series a shock of its own.");
    }
    SimpleMatrix left = ar.get(0).invert();
    SimpleMatrix impact = left.mult(impacts.get(0));
    SimpleMatrix right = impact.invert();
    SimpleMatrix identity = SimpleMatrix.identity(left.getNumRows());
    return new VectorArma(
        Stream.concat(Stream.of(identity), ar.stream().skip(1).map(left::mult)).toList(),
        Stream.concat(
                Stream.of(identity),
                impacts.stream().skip(1).map(one -> product(left.mult(one), right)))
            .toList(),
        impact.mult(impact.transpose()),
        differencing);
  }

  /** Normalises x(t) = A1 x(t-1) + ... + B0 e(t) + ..., for series that share one δ. */
  public static VectorArma ofLags(
      Stream<double[][]> ar, Stream<double[][]> impacts, double[] differencing) {
    List<SimpleMatrix> ma = impacts.map(SimpleMatrix::new).toList();
    int n = ma.get(0).getNumRows();
    return reduced(
        Stream.concat(
                Stream.of(SimpleMatrix.identity(n)),
                ar.map(lag -> new SimpleMatrix(lag).negative()))
            .toList(),
        ma,
        Collections.nCopies(n, differencing));
  }

  /** Multiplies, and puts an exact zero where the terms cancel to within rounding. */
  private static SimpleMatrix product(SimpleMatrix a, SimpleMatrix b) {
    UnaryOperator<SimpleMatrix> size =
        matrix -> matrix.elementOp((int i, int j, double value) -> Math.abs(value));
    SimpleMatrix gross = size.apply(a).mult(size.apply(b));
    return a.mult(b)
        .elementOp(
            (int i, int j, double value) -> Math.abs(value) <= 1e-13 * gross.get(i, j) ? 0 : value);
  }

  /** Turns polynomials by row and column into matrices by lag. */
  public static List<SimpleMatrix> byLag(double[][][] polynomials) {
    int n = polynomials.length;
    int length =
        Arrays.stream(polynomials)
            .flatMap(Arrays::stream)
            .mapToInt(one -> one.length)
            .max()
            .orElseThrow();
    return IntStream.range(0, length)
        .mapToObj(
            lag ->
                new SimpleMatrix(n, n)
                    .elementOp(
                        (int i, int j, double zero) ->
                            lag < polynomials[i][j].length ? polynomials[i][j][lag] : 0))
        .toList();
  }

  public int size() {
    return covariance.getNumRows();
  }

  /** Returns Φ(B) δ(B). */
  private List<SimpleMatrix> integrated() {
    double[][][] product = new double[size()][size()][];
    for (int i = 0; i < size(); i++) {
      for (int j = 0; j < size(); j++) {
        product[i][j] = Polynomials.multiply(element(ar, i, j), differencing.get(j));
      }
    }
    return byLag(product);
  }

  public static double[] element(List<SimpleMatrix> polynomial, int row, int column) {
    return polynomial.stream().mapToDouble(matrix -> matrix.get(row, column)).toArray();
  }

  /** Returns left(B)⁻¹ right(B) from lag 0 to a given one. */
  static List<SimpleMatrix> divide(List<SimpleMatrix> left, List<SimpleMatrix> right, int lags) {
    List<SimpleMatrix> result = new ArrayList<>();
    for (int lag = 0; lag <= lags; lag++) {
      Job.checkpoint();
      SimpleMatrix next = lag < right.size() ? right.get(lag) : right.get(0).createLike();
      for (int k = 1; k <= Math.min(lag, left.size() - 1); k++) {
        next = next.minus(left.get(k).mult(result.get(lag - k)));
      }
      result.add(next);
    }
    return result;
  }

  /** Returns the weights on the shocks at lags from 0. */
  public List<SimpleMatrix> psi(int lags) {
    return divide(integrated(), ma, lags);
  }

  /**
   * Returns the weights of a forecast so many steps ahead on the latest values (Ledolter 1977,
   * equation 3.14).
   */
  public List<SimpleMatrix> pi(int count, int steps) {
    List<SimpleMatrix> inverted = divide(ma, integrated(), count + steps - 1);
    List<SimpleMatrix> psi = psi(steps - 1);
    // The paper's recursion over the steps sums to the ψ weights.
    return IntStream.rangeClosed(1, count)
        .mapToObj(
            j ->
                IntStream.range(0, steps)
                    .mapToObj(k -> psi.get(k).mult(inverted.get(j + steps - 1 - k)))
                    .reduce(covariance.createLike(), SimpleMatrix::minus))
        .toList();
  }

  /** Returns the covariance of the errors of forecasts from an endless past. */
  public SimpleMatrix errorCovariance(int steps) {
    return psi(steps - 1).stream()
        .map(psi -> psi.mult(covariance).mult(psi.transpose()))
        .reduce(covariance.createLike(), SimpleMatrix::plus);
  }

  /** Returns E w(t) w(t - k)' of the differenced series for k from 0. */
  public List<SimpleMatrix> autocovariances(int lags) {
    int n = size();
    int blocks = Math.max(ar.size() - 1, ma.size());
    SimpleMatrix transition = new SimpleMatrix(n * blocks, n * blocks);
    SimpleMatrix loading = new SimpleMatrix(n * blocks, n);
    IntStream.range(1, ar.size())
        .forEach(k -> transition.insertIntoThis(n * (k - 1), 0, ar.get(k).negative()));
    IntStream.range(n, n * blocks).forEach(i -> transition.set(i - n, i, 1));
    IntStream.range(0, ma.size()).forEach(k -> loading.insertIntoThis(n * k, 0, ma.get(k)));
    SimpleMatrix first =
        Autoregressions.covariance(
                List.of(transition), loading.mult(covariance).mult(loading.transpose()))
            .cols(0, n);
    return Stream.iterate(first, transition::mult)
        .limit(lags + 1L)
        .map(state -> state.rows(0, n))
        .toList();
  }
}
