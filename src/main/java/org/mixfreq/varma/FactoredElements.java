package org.mixfreq.varma;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.lags.Cancellation;
import org.mixfreq.internal.lags.LagFactor;
import org.mixfreq.internal.model.Parameter;
import org.mixfreq.internal.optim.Real;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.time.Period;

/**
 * A model whose parameters are the matrices of its factors, with Box and Jenkins' signs, and the
 * Cholesky factor of the shocks' covariance (Ledolter 1977, equation 3.13).
 */
final class FactoredElements extends VarmaDynamics {
  final List<LagFactor> factors;

  /** The factors' matrices, one after the other, stored as if they were the lags of a VAR. */
  final FreeElements stored;

  private final boolean[] zero;

  FactoredElements(List<LagFactor> factors, Scaling scaling, Restrictions restrictions) {
    super(
        new Shape(scaling.names().size(), degree(factors, true), degree(factors, false)), scaling);
    this.factors = factors;
    List<String> labels = factors.stream().flatMap(factor -> factor.names().stream()).toList();
    stored =
        FreeElements.of(
            new Shape(shape.series(), labels.size(), 0, labels), scaling, restrictions, true);
    double[] generic =
        Real.values(
            expand(Real.of(stored.elements(new Random(1).doubles(stored.size(), 1, 2).toArray()))));
    zero = new boolean[generic.length];
    IntStream.range(0, zero.length).forEach(e -> zero[e] = generic[e] == 0);
  }

  private static int degree(List<LagFactor> factors, boolean autoregressive) {
    return factors.stream()
        .filter(factor -> factor.autoregressive() == autoregressive)
        .mapToInt(LagFactor::degree)
        .sum();
  }

  /** Returns where an element of a factor's k-th matrix is stored. */
  int position(int factor, int k, int row, int column) {
    int before = 0;
    for (int f = 0; f < factor; f++) {
      before += factors.get(f).size();
    }
    return stored.shape.ar(before + k + 1, row, column);
  }

  /** Returns a factor's matrices out of all stored elements. */
  List<SimpleMatrix> matrices(int factor, double[] elements) {
    int n = shape.series();
    return IntStream.range(0, factors.get(factor).size())
        .map(k -> position(factor, k, 0, 0))
        .mapToObj(at -> new SimpleMatrix(n, n, true, Arrays.copyOfRange(elements, at, at + n * n)))
        .toList();
  }

  @Override
  Real[] elements(Real[] parameters, Period period) {
    return expand(stored.elements(parameters, period));
  }

  /** Multiplies the factors out, from the right, into A1 to Ap and B0 to Bq. */
  private Real[] expand(Real[] given) {
    int n = shape.series();
    Real[] ar = Real.of(SimpleMatrix.identity(n).getDDRM().data);
    Real[] ma = Arrays.copyOfRange(given, given.length - n * n, given.length);
    for (int f = factors.size() - 1; f >= 0; f--) {
      if (factors.get(f).autoregressive()) {
        ar = times(f, given, ar);
      } else {
        ma = times(f, given, ma);
      }
    }
    return Stream.concat(
            Arrays.stream(ar).skip((long) n * n).map(one -> one.times(-1)), Arrays.stream(ma))
        .toArray(Real[]::new);
  }

  private Real[] times(int factor, Real[] given, Real[] right) {
    int n = shape.series();
    List<Integer> lags = factors.get(factor).lags();
    Real[] product = Arrays.copyOf(right, right.length + n * n * factors.get(factor).degree());
    Arrays.fill(product, right.length, product.length, Real.ZERO);
    for (int k = 0; k < lags.size(); k++) {
      int matrix = position(factor, k, 0, 0);
      for (int e = 0; e < right.length; e++) {
        int inner = e / n % n;
        for (int i = 0; i < n && (right[e].value() != 0 || right[e].isRecorded()); i++) {
          int at = e + (lags.get(k) * n + i - inner) * n;
          product[at] = product[at].minus(given[matrix + i * n + inner].times(right[e]));
        }
      }
    }
    return product;
  }

  @Override
  double[] pointNamed(Map<String, Double> estimates) {
    return stored.pointNamed(estimates);
  }

  @Override
  boolean isZero(int element) {
    return zero[element];
  }

  @Override
  public List<Parameter> parameters() {
    return stored.parameters();
  }

  @Override
  public double[] report(double[] parameters) {
    return stored.report(parameters);
  }

  @Override
  double largestRoot(double[] point, Period period, boolean autoregressive) {
    double[] elements = stored.elements(point);
    return IntStream.range(0, factors.size())
        .filter(f -> factors.get(f).autoregressive() == autoregressive)
        .mapToDouble(f -> factors.get(f).largestRoot(matrices(f, elements)))
        .max()
        .orElse(0);
  }

  @Override
  List<String> cancellations(double[] point, Period period) {
    return Cancellation.warnings(factors, f -> matrices(f, stored.elements(point)));
  }

  /**
   * Reflects the last MA factor's roots into the unit circle if it is unrestricted, which keeps the
   * exact likelihood.
   */
  double[] reflected(double[] point) {
    int f =
        IntStream.range(0, factors.size())
            .filter(k -> !factors.get(k).autoregressive())
            .max()
            .orElse(-1);
    double[] elements = stored.elements(point);
    if (f < 0
        || !factors.get(f).isFull()
        || !stored.isUnrestricted(
            e ->
                !stored.shape.isAr(e)
                    || (e >= position(f, 0, 0, 0) && e < position(f + 1, 0, 0, 0)))
        || factors.get(f).largestRoot(matrices(f, elements)) <= 1) {
      return point;
    }
    Shape own = new Shape(shape.series(), 0, factors.get(f).size());
    SimpleMatrix impact = new SimpleMatrix(stored.shape.coefficients(elements).ma(0));
    double[] impacts =
        Stream.concat(
                Stream.of(impact),
                matrices(f, elements).stream().map(theta -> theta.mult(impact).negative()))
            .flatMapToDouble(matrix -> Arrays.stream(matrix.getDDRM().data))
            .toArray();
    put(f, own.coefficients(Invertibility.reflect(own, impacts)), elements);
    return stored.point(elements);
  }

  /** Stores a plain model's AR or MA matrices as one factor's, and its B0. */
  void put(int factor, Coefficients plain, double[] elements) {
    List<SimpleMatrix> lags =
        factors.get(factor).autoregressive() ? plain.arLags() : plain.thetas().orElse(List.of());
    int size = shape.series() * shape.series();
    for (int k = 0; k < Math.min(lags.size(), factors.get(factor).size()); k++) {
      System.arraycopy(lags.get(k).getDDRM().data, 0, elements, position(factor, k, 0, 0), size);
    }
    System.arraycopy(
        new SimpleMatrix(plain.ma(0)).getDDRM().data, 0, elements, elements.length - size, size);
  }
}
