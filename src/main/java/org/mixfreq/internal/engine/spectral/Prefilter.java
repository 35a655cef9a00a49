package org.mixfreq.internal.engine.spectral;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.LeastSquares;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.regression.Regression;
import org.mixfreq.internal.sample.Combination;

/**
 * What is removed from each series before its spectrum is taken (section 2C): deterministic terms,
 * and then an autoregression of its own. Data come by series and then time, with NaN in any period
 * that is left out.
 *
 * @param terms by series, the coefficients of the form's regressors
 * @param lags by series, the autoregressive coefficients from lag 1
 */
@SuppressWarnings("ArrayRecordComponent")
public record Prefilter(Form form, double[][] terms, double[][] lags) {
  /** The largest root that a prewhitening filter may have, so that it can be undone. */
  public static final double LARGEST_ROOT = 0.999;

  /**
   * Which terms are removed.
   *
   * @param seasons the number of seasons with a mean of their own: 1 for a constant, 0 for none
   * @param order the number of lags in each autoregression
   */
  public record Form(int seasons, boolean trend, int order) {
    public int regressors() {
      return seasons + (trend ? 1 : 0);
    }
  }

  /** Estimates both steps by least squares. */
  public static Prefilter fit(Form form, List<String> names, double[][] data) {
    Prefilter detrending = detrending(form, data);
    double[][] residuals = detrending.residuals(data);
    double[][] lags = new double[data.length][];
    for (int i = 0; i < data.length; i++) {
      requireVariation(names.get(i), residuals[i], data[i]);
      lags[i] = autoregression(names.get(i), residuals[i], form.order());
    }
    Prefilter filter = new Prefilter(form, detrending.terms, lags);
    double[][] whitened = filter.whitened(data);
    for (int i = 0; i < data.length; i++) {
      requireVariation(names.get(i), whitened[i], data[i]);
    }
    return filter;
  }

  /** Estimates the deterministic terms alone. */
  static Prefilter detrending(Form form, double[][] data) {
    int[] times =
        IntStream.range(0, data[0].length).filter(t -> !Double.isNaN(data[0][t])).toArray();
    double[][] columns = new double[form.regressors()][];
    Arrays.setAll(
        columns,
        k ->
            Arrays.stream(times)
                .mapToDouble(t -> k == form.seasons() ? t : t % form.seasons() == k ? 1 : 0)
                .toArray());
    double[][] terms =
        Arrays.stream(data)
            .map(
                series ->
                    Regression.of(
                            Arrays.stream(times).mapToDouble(t -> series[t]).toArray(), columns)
                        .orElseThrow(
                            () ->
                                new IllegalArgumentException(
                                    "The "
                                        + times.length
                                        + " periods in the sample do not determine "
                                        + form.regressors()
                                        + " seasonal means and trend terms. Use a longer sample, or"
                                        + " .withoutSeasonalDummies()."))
                        .coefficients())
            .toArray(double[][]::new);
    return new Prefilter(form, terms, new double[data.length][0]);
  }

  private static double[] autoregression(String name, double[] series, int order) {
    if (order == 0) {
      return new double[0];
    }
    List<double[]> regressors = new ArrayList<>();
    List<double[]> outcomes = new ArrayList<>();
    for (int t = order; t < series.length; t++) {
      double[] row = new double[order];
      for (int lag = 1; lag <= order; lag++) {
        row[lag - 1] = series[t - lag];
      }
      if (!Double.isNaN(series[t] + Vectors.sum(row))) {
        regressors.add(row);
        outcomes.add(new double[] {series[t]});
      }
    }
    double[] lags = LeastSquares.solve(regressors, outcomes).orElseThrow(() -> exact(name))[0];
    double root = largestRoot(lags);
    for (int lag = 1; lag <= order && root > LARGEST_ROOT; lag++) {
      lags[lag - 1] *= Math.pow(LARGEST_ROOT / root, lag);
    }
    return lags;
  }

  private static double largestRoot(double[] lags) {
    if (lags.length != 2) {
      return Matrices.largestRoot(Arrays.stream(lags).mapToObj(SimpleMatrix::diag).toList());
    }
    double discriminant = lags[0] * lags[0] + 4 * lags[1];
    return discriminant < 0
        ? Math.sqrt(-lags[1])
        : (Math.abs(lags[0]) + Math.sqrt(discriminant)) / 2;
  }

  private static void requireVariation(String name, double[] left, double[] given) {
    double size = 0;
    double rest = 0;
    for (int t = 0; t < left.length; t++) {
      if (!Double.isNaN(left[t])) {
        size = Math.max(size, Math.abs(given[t]));
        rest = Math.max(rest, Math.abs(left[t]));
      }
    }
    if (rest <= 1e-11 * size) {
      throw exact(name);
    }
  }

  private static IllegalArgumentException exact(String name) {
    return new IllegalArgumentException(
        name
            + " is constant, or an exact trend, seasonal pattern or cycle, so it has no spectrum"
            + " to estimate. Leave it out.");
  }

  /** Returns the modulus of the largest root of a series' autoregression. */
  public double largestRoot(int series) {
    return lags[series].length == 0 ? 0 : largestRoot(lags[series]);
  }

  /** Returns a series' deterministic part at any time. */
  public double deterministic(int series, int time) {
    int seasons = form.seasons();
    return (seasons > 0 ? terms[series][Math.floorMod(time, seasons)] : 0)
        + (form.trend() ? terms[series][seasons] * time : 0);
  }

  /** Returns the deterministic part of a weighted sum, in which other variables have none. */
  double deterministic(Combination sum) {
    double total = 0;
    for (int term = 0; term < sum.size(); term++) {
      if (sum.variable(term) >= 0 && sum.variable(term) < terms.length) {
        total += sum.weight(term) * deterministic(sum.variable(term), sum.time(term));
      }
    }
    return total;
  }

  /** Returns the data less their deterministic parts. */
  public double[][] residuals(double[][] data) {
    double[][] residuals = Vectors.copy(data);
    for (int i = 0; i < data.length; i++) {
      for (int t = 0; t < data[i].length; t++) {
        residuals[i][t] -= deterministic(i, t);
      }
    }
    return residuals;
  }

  /** Returns D(L) times the residuals, with NaN wherever a lag is missing. */
  public double[][] whitened(double[][] data) {
    double[][] whitened = residuals(data);
    for (int i = 0; i < data.length; i++) {
      double[] series = whitened[i];
      for (int t = series.length - 1; t >= 0; t--) {
        for (int lag = 1; lag <= lags[i].length; lag++) {
          series[t] -= t < lag ? Double.NaN : lags[i][lag - 1] * series[t - lag];
        }
      }
    }
    return whitened;
  }

  /** Returns the diagonal matrix D(ω)⁻¹, which undoes the prewhitening at a frequency. */
  public ComplexMatrix colour(double radians) {
    ComplexMatrix inverse = new ComplexMatrix(lags.length, lags.length);
    for (int i = 0; i < lags.length; i++) {
      double[] value = colour(i, radians);
      inverse.re[i][i] = value[0];
      inverse.im[i][i] = value[1];
    }
    return inverse;
  }

  /** Returns the real and imaginary parts of one series' 1 / D(ω). */
  public double[] colour(int series, double radians) {
    double re = 1;
    double im = 0;
    for (int lag = 1; lag <= lags[series].length; lag++) {
      re -= lags[series][lag - 1] * Math.cos(lag * radians);
      im += radians == Math.PI ? 0 : lags[series][lag - 1] * Math.sin(lag * radians);
    }
    double power = re * re + im * im;
    return new double[] {re / power, -im / power};
  }

  /** Returns the cross-spectrum of the series, given that of the prewhitened ones. */
  public ComplexMatrix recoloured(ComplexMatrix spectrum, double radians) {
    ComplexMatrix colour = colour(radians);
    return colour.times(spectrum).times(colour.adjoint());
  }
}
