package org.mixfreq.internal.lags;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;

/**
 * Derives the ARMA model that one series of a vector process follows on its own.
 *
 * <p>Multiplying the process by the adjugate of Φ(B) gives each series the AR side det Φ(B), and a
 * sum of moving averages of all the shocks. One moving average has the same autocovariances as that
 * sum.
 */
public final class Marginal {
  /** A coefficient below this size, where the leading one is 1, is rounding error. */
  private static final double ROUNDING = 1e-13;

  /** Newton's method needs few steps, but only halves its error if a root is on the unit circle. */
  private static final int MOST_STEPS = 60;

  private Marginal() {}

  /** Returns the process of one series, in terms of the errors of forecasts from its own past. */
  public static VectorArma of(VectorArma process, int series) {
    List<Integer> drivers = drivers(process, series);
    double[] ar = determinant(process.ar().stream().map(lag -> block(lag, drivers)).toList());
    int order = (drivers.size() - 1) * (process.ar().size() - 1) + process.ma().size() - 1;
    List<SimpleMatrix> psi = VectorArma.divide(process.ar(), process.ma(), order);
    List<SimpleMatrix> loadings = new ArrayList<>();
    for (int lag = 0; lag <= order; lag++) {
      SimpleMatrix sum = new SimpleMatrix(1, process.size());
      for (int k = 0; k <= Math.min(lag, ar.length - 1); k++) {
        sum = sum.plus(ar[k], psi.get(lag - k).getRow(series));
      }
      loadings.add(sum);
    }
    double[] covariances = new double[order + 1];
    for (int early = 0; early <= order; early++) {
      SimpleMatrix weighted = loadings.get(early).mult(process.covariance());
      for (int late = early; late <= order; late++) {
        covariances[late - early] += weighted.dot(loadings.get(late));
      }
    }
    double[] ma = movingAverage(cleaned(Vectors.times(1 / covariances[0], covariances)));
    return new VectorArma(
        matrices(ar),
        matrices(cleaned(Vectors.times(1 / ma[0], ma))),
        SimpleMatrix.diag(covariances[0] * ma[0] * ma[0]),
        List.of(process.differencing().get(series)));
  }

  /** Lists the series itself and all that reach it through the AR side. The others would cancel. */
  private static List<Integer> drivers(VectorArma process, int series) {
    List<Integer> found = new ArrayList<>(List.of(series));
    for (int k = 0; k < found.size(); k++) {
      for (int other = 0; other < process.size(); other++) {
        if (!found.contains(other)
            && Vectors.maxAbs(VectorArma.element(process.ar(), found.get(k), other)) > 0) {
          found.add(other);
        }
      }
    }
    return found;
  }

  private static SimpleMatrix block(SimpleMatrix matrix, List<Integer> kept) {
    return new SimpleMatrix(kept.size(), kept.size())
        .elementOp((int i, int j, double zero) -> matrix.get(kept.get(i), kept.get(j)));
  }

  /** Returns d(B) = det Φ(B), term by term from Jacobi's formula B d' = d trace(Φ⁻¹ B Φ'). */
  private static double[] determinant(List<SimpleMatrix> ar) {
    int degree = ar.get(0).getNumRows() * (ar.size() - 1);
    List<SimpleMatrix> slope =
        IntStream.range(0, ar.size()).mapToObj(lag -> ar.get(lag).scale(lag)).toList();
    List<SimpleMatrix> ratio = VectorArma.divide(ar, slope, degree);
    double[] terms = new double[degree + 1];
    terms[0] = 1;
    for (int lag = 1; lag <= degree; lag++) {
      for (int k = 1; k <= lag; k++) {
        terms[lag] += ratio.get(k).trace() * terms[lag - k] / lag;
      }
    }
    return cleaned(terms);
  }

  /**
   * Returns the invertible weights on shocks of unit variance that have the given autocorrelations.
   * Newton's method finds them from white noise (Wilson 1969).
   */
  private static double[] movingAverage(double[] correlations) {
    int n = correlations.length;
    double[] weights = new double[n];
    weights[0] = 1;
    for (int step = 0; step < MOST_STEPS; step++) {
      Job.checkpoint();
      SimpleMatrix jacobian = new SimpleMatrix(n, n);
      double[] gaps = correlations.clone();
      for (int lag = 0; lag < n; lag++) {
        gaps[lag] -= Vectors.dot(weights, 0, weights, lag, n - lag);
        for (int k = 0; k < n; k++) {
          jacobian.set(
              lag, k, (k + lag < n ? weights[k + lag] : 0) + (k >= lag ? weights[k - lag] : 0));
        }
      }
      if (Vectors.maxAbs(gaps) < ROUNDING / 10) {
        break;
      }
      Vectors.addScaled(1, jacobian.solve(new SimpleMatrix(gaps)).getDDRM().data, weights);
    }
    return weights;
  }

  /** Puts zeros in place of rounding errors, and drops those at the end. */
  private static double[] cleaned(double[] terms) {
    double[] kept = Arrays.stream(terms).map(one -> Math.abs(one) < ROUNDING ? 0 : one).toArray();
    kept[0] = 1;
    int length = kept.length;
    while (kept[length - 1] == 0) {
      length--;
    }
    return Arrays.copyOf(kept, length);
  }

  private static List<SimpleMatrix> matrices(double[] polynomial) {
    return VectorArma.byLag(new double[][][] {{polynomial}});
  }
}
