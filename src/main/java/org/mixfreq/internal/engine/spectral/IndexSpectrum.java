package org.mixfreq.internal.engine.spectral;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.mixfreq.internal.linalg.Fourier;
import org.mixfreq.internal.work.Job;

/** An index model in bands that cover 0 to π, with the filter whose output it describes. */
public record IndexSpectrum(Prefilter filter, List<Band> bands, List<Factors> factors) {
  /** Covariances by lag, from minus a horizon to plus it. */
  @SuppressWarnings("ArrayRecordComponent")
  record Covariogram(double[][][] values, int horizon) {
    /** Returns E x(i, t) x(j, t - lag). */
    double at(int i, int j, int lag) {
      return i >= j ? values[i][j][horizon + lag] : values[j][i][horizon - lag];
    }
  }

  public int series() {
    return filter.lags().length;
  }

  public int indexes() {
    return factors.get(0).loadings().columns;
  }

  /** Returns the autoregression of so many lags for the prewhitened series, times their filter. */
  public ImpliedVar recolouredInTime(int lags) {
    List<ComplexMatrix> spectra = factors.stream().map(Factors::spectrum).toList();
    return ImpliedVar.of(bands, spectra, lags).recoloured(filter);
  }

  /**
   * Returns the autoregression of the same order from spectra recoloured at the bands' centres.
   *
   * @param summed whether each spectrum holds at its band's centre alone, or across the band
   */
  public ImpliedVar recolouredInFrequency(int lags, boolean summed) {
    List<ComplexMatrix> spectra =
        IntStream.range(0, bands.size())
            .mapToObj(b -> filter.recoloured(factors.get(b).spectrum(), bands.get(b).centre()))
            .toList();
    int order = lags + filter.form().order();
    return summed ? ImpliedVar.ofSum(bands, spectra, order) : ImpliedVar.of(bands, spectra, order);
  }

  /**
   * Returns the covariances of some part of the series. The filter is undone on a grid fine enough
   * for its sharpest peak, whatever the number of bands.
   */
  Covariogram covariogram(Function<Factors, ComplexMatrix> part, int horizon) {
    int n = series();
    double root = IntStream.range(0, n).mapToDouble(filter::largestRoot).max().orElseThrow();
    int grid = Fourier.padded(Math.max(4096, 8 * horizon + (int) (30 / (1 - root))));
    double[][][] colours = new double[n][grid / 2 + 1][];
    for (int i = 0; i < n; i++) {
      for (int g = 0; g <= grid / 2; g++) {
        colours[i][g] = filter.colour(i, 2 * Math.PI * g / grid);
      }
    }
    List<ComplexMatrix> spectra = factors.stream().map(part).toList();
    DoubleFFT_1D fourier = Fourier.of(grid);
    double[][][] values = new double[n][n][];
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        Job.checkpoint();
        double[] circle = onGrid(spectra, i, j, colours[i], colours[j]);
        fourier.complexInverse(circle, true);
        values[i][j] = new double[2 * horizon + 1];
        Arrays.setAll(values[i][j], at -> circle[2 * Math.floorMod(at - horizon, grid)]);
      }
    }
    return new Covariogram(values, horizon);
  }

  /** Returns numbers whose inverse transform has one cross-covariogram as its real part. */
  private double[] onGrid(
      List<ComplexMatrix> spectra, int i, int j, double[][] left, double[][] right) {
    int top = left.length - 1;
    double[] circle = new double[4 * top];
    for (int b = 0; b < bands.size(); b++) {
      int from = (int) Math.round(top * bands.get(b).from() / Math.PI);
      int to = (int) Math.round(top * bands.get(b).to() / Math.PI);
      double re = spectra.get(b).re[i][j];
      double im = spectra.get(b).im[i][j];
      for (int g = from; g <= to; g++) {
        // The trapezoid rule, doubled for the negative frequencies.
        double weight = g == from || g == to ? 1 : 2;
        double gainRe = left[g][0] * right[g][0] + left[g][1] * right[g][1];
        double gainIm = left[g][1] * right[g][0] - left[g][0] * right[g][1];
        circle[2 * g] += weight * (re * gainRe - im * gainIm);
        circle[2 * g + 1] += weight * (re * gainIm + im * gainRe);
      }
    }
    return circle;
  }
}
