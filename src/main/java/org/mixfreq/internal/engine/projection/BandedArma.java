package org.mixfreq.internal.engine.projection;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Polynomials;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Sample;

/**
 * An ARMA likelihood on an unbroken run of differences. Applying the AR polynomial to the data
 * leaves a band as wide as the MA polynomial, so the cost is linear in the length at any root.
 *
 * <p>The exact likelihood keeps the first p differences as they are (Ansley 1979). The conditional
 * one takes them as given, with no shock pending (Ledolter 1977, equation A.3), and the zero start
 * puts zeros before them.
 */
final class BandedArma {
  private final ContrastSample data;
  private final SecondOrder process;
  private final double[] point;
  private final double[] ar;
  private final double[] ma;

  BandedArma(ContrastSample data, SecondOrder process, double[] point) {
    this.data = data;
    this.process = process;
    this.point = point;
    List<double[]> polynomials = process.polynomials(point);
    ar = polynomials.get(0);
    ma = polynomials.get(1);
  }

  /** Returns whether to use this form, and throws if the start needs it but it does not apply. */
  static boolean serves(SecondOrder process, ContrastSample data) {
    List<double[]> polynomials = process.polynomials(new double[process.names().size()]);
    OptionalInt broken =
        IntStream.range(0, data.data.length).filter(i -> breaksRun(data, i)).findFirst();
    if (data.sample.presample() == Sample.Presample.STATIONARY) {
      // A moving average is a band already, and has its analytic gradient in the general form.
      return !polynomials.isEmpty() && polynomials.get(0).length > 1 && broken.isEmpty();
    }
    if (polynomials.isEmpty()) {
      throw new IllegalArgumentException(
          "This model has only the exact likelihood. Drop .start(...), or use a Sarima.");
    }
    if (broken.isPresent()) {
      throw new IllegalArgumentException(
          "The conditional likelihood and the zero start need "
              + data.sample.series().get(0)
              + " without error in every "
              + data.sample.origin().frequency().unit()
              + ", which fails by "
              + data.contrasts.observations.get(data.contrasts.counted[broken.getAsInt()]).period()
              + ". Drop .start(...): the exact likelihood takes any sample.");
    }
    return true;
  }

  private static boolean breaksRun(ContrastSample data, int row) {
    return !data.isToeplitz(0, row);
  }

  /** Returns the number of differences that the likelihood takes as given. */
  static int given(SecondOrder process, ContrastSample data) {
    return data.sample.presample() == Sample.Presample.CONDITIONAL && serves(process, data)
        ? new BandedArma(data, process, new double[process.names().size()]).opening()
        : 0;
  }

  private int opening() {
    return Math.min(ar.length - 1, data.data.length);
  }

  /** Estimates the regression coefficients and the variance. */
  Optional<Gls> fit() {
    return factor(1)
        .flatMap(
            factor ->
                Gls.regress(
                    factor,
                    autoregressed(data.data),
                    Arrays.stream(data.design).map(this::autoregressed).toArray(double[][]::new),
                    true));
  }

  /** Evaluates the data at a given variance and regression coefficients. */
  Optional<Gls> at(double variance, double[] coefficients) {
    return factor(variance)
        .map(
            factor ->
                new Gls(
                    factor,
                    coefficients,
                    new double[0][],
                    factor.whiten(autoregressed(data.less(coefficients))),
                    1));
  }

  private double[] autoregressed(double[] series) {
    double[] filtered = Polynomials.multiply(ar, series);
    if (data.sample.presample() == Sample.Presample.STATIONARY) {
      System.arraycopy(series, 0, filtered, 0, opening());
    }
    return Arrays.copyOfRange(
        filtered,
        data.sample.presample() == Sample.Presample.CONDITIONAL ? opening() : 0,
        series.length);
  }

  private Optional<Skyline> factor(double variance) {
    double[] opening = process.autocovariances(point, 0);
    if (opening.length == 0) {
      return Optional.empty();
    }
    int q = ma.length - 1;
    if (data.sample.presample() != Sample.Presample.STATIONARY) {
      // With no shock pending, the MA polynomial is itself the Cholesky factor.
      int length =
          data.data.length
              - (data.sample.presample() == Sample.Presample.CONDITIONAL ? opening() : 0);
      Skyline factor =
          new Skyline(IntStream.range(0, length).map(i -> Math.max(0, i - q)).toArray());
      double[] column = Vectors.times(Math.sqrt(variance), ma);
      for (double[] row : factor.rows) {
        Arrays.setAll(row, k -> column[row.length - 1 - k]);
      }
      return Optional.of(factor);
    }
    int p = opening();
    double[] withOpening = lagged(Polynomials.divide(ma, ar, q));
    double[] withOthers = lagged(ma);
    int[] first = new int[data.data.length];
    Arrays.setAll(first, i -> i < p ? 0 : Math.max(0, i - q));
    Skyline matrix = new Skyline(first);
    for (int i = 0; i < first.length; i++) {
      for (int j = first[i]; j <= i; j++) {
        matrix.rows[i][j - first[i]] =
            variance * (i < p ? opening : j < p ? withOpening : withOthers)[i - j];
      }
    }
    return matrix.factorise() ? Optional.of(matrix) : Optional.empty();
  }

  /** Returns the covariances of the MA part with earlier values of a sum of the shocks. */
  private double[] lagged(double[] weights) {
    double[] result = new double[ma.length];
    for (int lag = 0; lag < ma.length; lag++) {
      for (int j = lag; j < ma.length; j++) {
        result[lag] += ma[j] * weights[j - lag];
      }
    }
    return result;
  }
}
