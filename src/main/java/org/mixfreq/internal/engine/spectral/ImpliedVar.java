package org.mixfreq.internal.engine.spectral;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.mixfreq.internal.engine.kalman.Dynamics;
import org.mixfreq.internal.engine.kalman.Equations;
import org.mixfreq.internal.engine.kalman.Structure;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Parameter;
import org.mixfreq.internal.optim.Real;
import org.mixfreq.internal.work.Job;
import org.mixfreq.time.Period;

/**
 * The vector autoregression that a cross-spectrum implies (section 5).
 *
 * @param lags the matrices A from lag 1, each by rows
 * @param impact the lower Cholesky factor of the innovations' covariance
 */
@SuppressWarnings("ArrayRecordComponent")
public record ImpliedVar(double[][][] lags, double[][] impact) {
  /**
   * Solves the Yule-Walker equations (5.2) for a spectrum that is constant over each band. The
   * inversion integral is exact for it, so the result is stationary with any number of bands.
   */
  public static ImpliedVar of(List<Band> bands, List<ComplexMatrix> spectra, int order) {
    return solved(order, lag -> covariance(bands, spectra, lag, false));
  }

  /**
   * Solves them with the integral replaced by a sum over the bands' centres. Since m bands make 2(m
   * - 1) points on the circle of frequencies, the order must be below that.
   */
  static ImpliedVar ofSum(List<Band> bands, List<ComplexMatrix> spectra, int order) {
    return solved(order, lag -> covariance(bands, spectra, lag, true));
  }

  private static ImpliedVar solved(int order, IntFunction<double[][]> covariance) {
    double[][][] covariances = new double[order + 1][][];
    Arrays.setAll(covariances, covariance);
    int n = covariances[0].length;
    int past = n * order;
    double[][] lower = new double[past + n][];
    // The variables run from the oldest lag to the present, so the last rows hold the regression.
    for (int a = 0; a < lower.length; a++) {
      Job.checkpoint();
      double[] row = new double[a + 1];
      for (int b = 0; b <= a; b++) {
        row[b] = covariances[a / n - b / n][a % n][b % n];
      }
      Triangular.append(lower, row);
    }
    double[][][] lags = new double[order][n][];
    double[][] impact = new double[n][];
    for (int i = 0; i < n; i++) {
      double[] slopes = Arrays.copyOf(lower[past + i], past);
      Triangular.solveTransposed(lower, slopes);
      for (int lag = 1; lag <= order; lag++) {
        lags[lag - 1][i] = Arrays.copyOfRange(slopes, past - lag * n, past - lag * n + n);
      }
      impact[i] = Arrays.copyOfRange(lower[past + i], past, past + n);
    }
    return new ImpliedVar(lags, impact);
  }

  /** Returns E x(t) x(t - lag)', the mean over (0, π) of the real part of S(ω) exp(iω lag). */
  private static double[][] covariance(
      List<Band> bands, List<ComplexMatrix> spectra, int lag, boolean summed) {
    int n = spectra.get(0).rows;
    double[][] sum = new double[n][n];
    for (int b = 0; b < bands.size(); b++) {
      double from = bands.get(b).from();
      double to = bands.get(b).to();
      double angle = lag * bands.get(b).centre();
      boolean atCentre = summed || lag == 0;
      double cosine =
          atCentre
              ? (to - from) * Math.cos(angle)
              : (Math.sin(lag * to) - Math.sin(lag * from)) / lag;
      double sine =
          atCentre
              ? (to - from) * Math.sin(angle)
              : (Math.cos(lag * from) - Math.cos(lag * to)) / lag;
      for (int i = 0; i < n; i++) {
        Vectors.addScaled(cosine / Math.PI, spectra.get(b).re[i], sum[i]);
        Vectors.addScaled(-sine / Math.PI, spectra.get(b).im[i], sum[i]);
      }
    }
    return sum;
  }

  /** Returns the autoregression of the series, given this one of the prewhitened series (5.6). */
  public ImpliedVar recoloured(Prefilter filter) {
    int n = size();
    int extra = filter.form().order();
    double[][][] product = new double[lags.length + extra][n][n];
    for (int j = 0; j < n; j++) {
      double[] own = filter.lags()[j];
      for (int d = 0; d < extra; d++) {
        product[d][j][j] += own[d];
      }
      for (int lag = 0; lag < lags.length; lag++) {
        for (int i = 0; i < n; i++) {
          product[lag][i][j] += lags[lag][i][j];
          for (int d = 0; d < extra; d++) {
            product[lag + d + 1][i][j] -= lags[lag][i][j] * own[d];
          }
        }
      }
    }
    return new ImpliedVar(product, impact);
  }

  public int size() {
    return impact.length;
  }

  /**
   * Rewrites a weighted sum of the series as one of the innovations, in place.
   *
   * @param weights by time and then series; the series are taken as known before the first time
   */
  public void toInnovations(double[][] weights) {
    for (int t = weights.length - 1; t > 0; t--) {
      for (int lag = 1; lag <= Math.min(t, lags.length); lag++) {
        for (int i = 0; i < size(); i++) {
          Vectors.addScaled(weights[t][i], lags[lag - 1][i], weights[t - lag]);
        }
      }
    }
  }

  /** Returns the variance of a weighted sum of one period's innovations. */
  double variance(double[] weights) {
    double[] byShock = new double[size()];
    for (int i = 0; i < size(); i++) {
      Vectors.addScaled(weights[i], impact[i], byShock);
    }
    return Vectors.dot(byShock, byShock);
  }

  /** Returns the model as equations for the state-space engine, with nothing left to estimate. */
  Dynamics dynamics(List<String> names) {
    Consumer<Structure.Writer> equations =
        out ->
            Equations.autoregression(
                out,
                0,
                size(),
                lags.length,
                (lag, i, j) -> Real.of(lag == 0 ? impact[i][j] : lags[lag - 1][i][j]));
    Structure structure = Structure.of(equations, lags.length);
    return new Dynamics() {
      @Override
      public Structure structure() {
        return structure;
      }

      @Override
      public void write(Real[] parameters, Period period, Structure.Writer out) {
        equations.accept(out);
      }

      @Override
      public List<Parameter> parameters() {
        return List.of();
      }

      @Override
      public double[] report(double[] parameters) {
        return parameters;
      }

      @Override
      public Map<Integer, String> shocks() {
        Map<Integer, String> shocks = new TreeMap<>();
        IntStream.range(0, size()).forEach(i -> shocks.put(i, names.get(i)));
        return shocks;
      }
    };
  }
}
