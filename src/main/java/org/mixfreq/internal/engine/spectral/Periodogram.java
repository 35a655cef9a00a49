package org.mixfreq.internal.engine.spectral;

import java.util.List;
import java.util.stream.IntStream;
import org.jtransforms.fft.DoubleFFT_1D;
import org.mixfreq.internal.linalg.Fourier;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;

/**
 * The ordinates X X* / T of several series, where X(ω) is the sum of x(t) exp(-iωt). On this scale
 * white noise has a spectrum equal to its variance.
 */
public final class Periodogram {
  private final int length;
  private final int values;

  /** By series, the real and imaginary part of X at each frequency 2πj/length. */
  private final double[][] transforms;

  /** Transforms the series from their first value on, with zeros in their gaps and as padding. */
  public Periodogram(double[][] series, int length) {
    this.length = length;
    int[] times =
        IntStream.range(0, series[0].length).filter(t -> !Double.isNaN(series[0][t])).toArray();
    values = times.length;
    transforms = new double[series.length][2 * length];
    DoubleFFT_1D fourier = Fourier.of(length);
    for (int i = 0; i < series.length; i++) {
      for (int t : times) {
        transforms[i][2 * (t - times[0])] = series[i][t];
      }
      fourier.complexForward(transforms[i]);
    }
  }

  /** Returns a band's estimate of the cross-spectrum. */
  public ComplexMatrix average(Band band) {
    Job.checkpoint();

    int n = transforms.length;
    int count = band.ordinates().length;
    double[][] re = new double[n][count];
    double[][] im = new double[n][count];
    for (int m = 0; m < count; m++) {
      int at = 2 * Math.floorMod(band.ordinates()[m], length);
      double root = Math.sqrt(band.weights()[m] / values);
      for (int i = 0; i < n; i++) {
        re[i][m] = root * transforms[i][at];
        im[i][m] = root * transforms[i][at + 1];
      }
    }
    ComplexMatrix mean = new ComplexMatrix(n, n);
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        mean.re[i][j] = Vectors.dot(re[i], re[j]) + Vectors.dot(im[i], im[j]);
        mean.re[j][i] = mean.re[i][j];
        if (j < i && !band.isReal()) {
          mean.im[i][j] = Vectors.dot(im[i], re[j]) - Vectors.dot(re[i], im[j]);
          mean.im[j][i] = -mean.im[i][j];
        }
      }
    }
    return mean;
  }

  /** Returns a band's estimate, once it is seen to have full rank. */
  public ComplexMatrix regularAverage(Band band, List<String> names) {
    ComplexMatrix mean = average(band);
    ComplexMatrix lower = mean.cholesky();
    for (int i = 0; i < names.size(); i++) {
      if (lower.power(i, i) <= 1e-10 * mean.re[i][i]) {
        throw new IllegalArgumentException(
            names.get(i)
                + (i == 0 ? " has no variance" : " is collinear with ")
                + String.join(", ", names.subList(0, i))
                + " at the frequencies from "
                + band.label()
                + ", once trends and seasonal means are removed. Leave a series out, or use wider"
                + " bands.");
      }
    }
    return mean;
  }
}
