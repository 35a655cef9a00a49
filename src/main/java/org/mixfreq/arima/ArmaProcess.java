package org.mixfreq.arima;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Polynomials;
import org.mixfreq.internal.optim.Partials;
import org.mixfreq.internal.optim.Real;
import org.mixfreq.internal.projection.SecondOrder;
import org.mixfreq.time.Frequency;

/**
 * A multiplicative seasonal ARMA process. A polynomial with no fixed coefficient is searched
 * through its partial autocorrelations, which keeps it stationary or invertible. One with some is
 * searched directly.
 */
final class ArmaProcess implements SecondOrder {
  private static final List<String> LETTERS = List.of("phi", "theta", "Phi", "Theta");

  /** The share of the variance below which an autocovariance is lost in rounding. */
  private static final double NEGLIGIBLE = 1e-17;

  /** Where the coefficients of φ, θ, Φ and Θ start, and where the last end. */
  private final int[] offsets = new int[5];

  private final int period;
  private final double[] differencing;
  private final List<String> all = new ArrayList<>();
  private final double[] fixed;
  private final int[] free;
  private final boolean[] direct = new boolean[4];

  /** Makes the process with the orders p, q, P and Q. */
  ArmaProcess(int[] orders, Options options, Frequency base) {
    period = base.perYear();
    differencing = options.differencing(base);
    for (int part = 0; part < 4; part++) {
      for (int lag = 1; lag <= orders[part]; lag++) {
        all.add(LETTERS.get(part) + lag);
        direct[part] |= options.fixed().containsKey(LETTERS.get(part) + lag);
      }
      offsets[part + 1] = all.size();
    }
    fixed = options.resolve(all);
    free = IntStream.range(0, fixed.length).filter(k -> Double.isNaN(fixed[k])).toArray();
  }

  @Override
  public double[] differencing() {
    return differencing;
  }

  @Override
  public List<String> names() {
    return Arrays.stream(free).mapToObj(all::get).toList();
  }

  @Override
  public double[] report(double[] point) {
    double[] coefficients =
        IntStream.range(0, 4)
            .mapToObj(part -> coefficients(point, part))
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return Arrays.stream(free).mapToDouble(k -> coefficients[k]).toArray();
  }

  private double[] coefficients(double[] point, int part) {
    double[] values = fixed.clone();
    for (int k = 0; k < free.length; k++) {
      values[free[k]] = point[k];
    }
    double[] own = Arrays.copyOfRange(values, offsets[part], offsets[part + 1]);
    return direct[part] ? own : Real.values(Partials.coefficients(Real.of(own)));
  }

  /** Returns φ(B) Φ(B^s) for part 0, and θ(B) Θ(B^s) for part 1. */
  private double[] polynomial(double[] point, int part) {
    return Polynomials.multiply(
        Polynomials.oneMinus(1, coefficients(point, part)),
        Polynomials.oneMinus(period, coefficients(point, part + 2)));
  }

  /**
   * Where AR and MA factors could cancel, the likelihood has a peak on each side of that ridge, so
   * both are tried.
   */
  @Override
  public List<double[]> starts() {
    List<double[]> starts = new ArrayList<>(List.of(start(0.1, 0.3, 0.1, 0.5)));
    if (offsets[1] > 0 && offsets[2] > offsets[1]) {
      starts.addAll(
          List.of(
              start(1.1, 0.8, 0.1, 0.5), start(-0.9, -0.7, 0.1, 0.5), start(0.6, -0.2, 0.1, 0.5)));
    }
    if (offsets[3] > offsets[2] && offsets[4] > offsets[3]) {
      starts.add(start(0.1, 0.3, 1.2, 0.7));
    }
    return starts;
  }

  private double[] start(double... firstLags) {
    double[] values = new double[fixed.length];
    for (int part = 0; part < 4; part++) {
      for (int k = offsets[part]; k < offsets[part + 1]; k++) {
        // A start of exactly zero would shorten the autocovariances, and hide their gradient.
        values[k] = k == offsets[part] && !direct[part] ? firstLags[part] : 0.01;
      }
    }
    return Arrays.stream(free).mapToDouble(k -> values[k]).toArray();
  }

  private double largestRoot(double[] point, int part) {
    return Matrices.largestRoot(
        Arrays.stream(coefficients(point, part))
            .mapToObj(value -> SimpleMatrix.diag(value))
            .toList());
  }

  @Override
  public double[] autocovariances(double[] point, int maxLag) {
    for (int part = 0; part < 4; part++) {
      if (direct[part] && largestRoot(point, part) >= (part % 2 == 0 ? 1 : 1 + 1e-9)) {
        return new double[0];
      }
    }
    double[] ar = polynomial(point, 0);
    double[] ma = polynomial(point, 1);
    int p = ar.length - 1;
    double[] psi = ma.clone();
    for (int j = 1; j < psi.length; j++) {
      for (int k = 1; k <= Math.min(j, p); k++) {
        psi[j] -= ar[k] * psi[j - k];
      }
    }
    // The autocovariances satisfy the AR recursion, driven by the MA part's covariance with the
    // past.
    double[] result = new double[p == 0 ? ma.length : Math.max(maxLag, p + ma.length) + 1];
    for (int lag = 0; lag < ma.length; lag++) {
      for (int j = lag; j < ma.length; j++) {
        result[lag] += ma[j] * psi[j - lag];
      }
    }
    return p == 0 ? result : solved(ar, result, ma.length);
  }

  private static double[] solved(double[] ar, double[] result, int driven) {
    int p = ar.length - 1;
    SimpleMatrix system = new SimpleMatrix(p + 1, p + 1);
    for (int lag = 0; lag <= p; lag++) {
      for (int k = 0; k <= p; k++) {
        system.getDDRM().add(lag, Math.abs(lag - k), ar[k]);
      }
    }
    DMatrixRMaj first = new DMatrixRMaj(p + 1, 1);
    if (!CommonOps_DDRM.solve(
            system.getDDRM(), new DMatrixRMaj(Arrays.copyOf(result, p + 1)), first)
        || !(first.get(0) > 0)) {
      return new double[0];
    }
    System.arraycopy(first.data, 0, result, 0, p + 1);
    int significant = Math.max(p, driven);
    for (int lag = p + 1; lag < result.length && lag <= significant + p; lag++) {
      for (int k = 1; k <= p; k++) {
        result[lag] -= ar[k] * result[lag - k];
      }
      significant =
          Math.abs(result[lag]) > NEGLIGIBLE * result[0] ? Math.max(significant, lag) : significant;
    }
    return Arrays.copyOf(result, Math.min(result.length, significant + p + 1));
  }

  @Override
  public double density(double[] point, double frequency) {
    return Polynomials.squaredGain(polynomial(point, 1), frequency)
        / Polynomials.squaredGain(polynomial(point, 0), frequency);
  }

  @Override
  public List<String> warnings(double[] point) {
    return IntStream.range(0, 4)
        .filter(part -> largestRoot(point, part) > 0.998)
        .mapToObj(
            part ->
                LETTERS.get(part)
                    + " has a root at the boundary of "
                    + (part % 2 == 0
                        ? "stationarity. Consider one more difference."
                        : "invertibility, where standard errors are unreliable. The series may be"
                            + " differenced too often."))
        .toList();
  }
}
