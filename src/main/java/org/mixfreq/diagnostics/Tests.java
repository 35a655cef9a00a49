package org.mixfreq.diagnostics;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.mixfreq.Fit;
import org.mixfreq.Series;
import org.mixfreq.internal.linalg.Distributions;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Parameter;
import org.mixfreq.internal.series.Backed.Inside;
import org.mixfreq.varma.VarmaFit;
import tech.tablesaw.api.Table;

/**
 * Tests of residuals and of seasonal adjustments. The Ljung-Box and difference-sign tests read a
 * series as a plain sequence, whatever its periods.
 */
public final class Tests {

  private Tests() {}

  /** Tests for autocorrelation up to a lag, with so many degrees of freedom lost to estimation. */
  public static TestResult ljungBox(Series residuals, int lags, int estimatedParameters) {
    return Correlogram.inOrder(residuals, lags).ljungBox(estimatedParameters);
  }

  /**
   * Tests whether the past of one series helps to forecast another, by the likelihood ratio against
   * {@link VarmaFit#withoutFeedback}. A small p-value says that it does.
   */
  public static TestResult feedback(VarmaFit fit, String from, String to) {
    VarmaFit restricted = fit.withoutFeedback(from, to);
    int freedom = fit.parameters().size() - restricted.parameters().size();
    if (freedom < 1) {
      throw new IllegalArgumentException(
          "The model has no free effect of "
              + from
              + " on "
              + to
              + " to test. Use a model that has one.");
    }
    // The restricted search may have found the foot of a higher peak.
    Fit free =
        restricted.logLikelihood() > fit.logLikelihood()
            ? fit.estimation().startingFrom(restricted).fit()
            : fit;
    double ratio = Math.max(0, 2 * (free.logLikelihood() - restricted.logLikelihood()));
    return new TestResult(
        "Feedback: " + from + " to " + to,
        ratio,
        freedom,
        Distributions.chiSquareTail(ratio, freedom));
  }

  /**
   * Tests for feedback in each direction between all pairs of series, where the model has free
   * effects.
   */
  public static Table feedback(VarmaFit fit) {
    List<String> names = fit.data().names();
    List<Parameter> free = Inside.of(fit).solution().estimates().parameters();
    return TestResult.table(
        names.stream()
            .flatMap(
                from ->
                    names.stream()
                        .filter(
                            to ->
                                !to.equals(from)
                                    && free.stream().anyMatch(one -> one.carries(from, to)))
                        .map(to -> feedback(fit, from, to)))
            .toList());
  }

  /**
   * Tests, on both sides, whether the number of rises is that of independent values: (n - 1)/2,
   * with variance (n + 1)/12.
   */
  public static TestResult differenceSign(Series residuals) {
    double[] values = residuals.values();
    if (values.length < 3) {
      throw new IllegalArgumentException(
          residuals.name() + " has " + values.length + " values, and the test needs at least 3.");
    }
    long rises = IntStream.range(1, values.length).filter(t -> values[t] > values[t - 1]).count();
    double z = (rises - (values.length - 1) / 2.0) / Math.sqrt((values.length + 1) / 12.0);
    return new TestResult(
        "Difference-sign: " + residuals.formula(), z, 0, 2 * Distributions.normalTail(Math.abs(z)));
  }

  /**
   * Returns the {@link #differenceSign} test with the p-value of the one tail in which the
   * statistic lies, as McElroy and Monsell (2015) report it. That is half the two-sided p-value, so
   * it is below 0.05 in one sample of ten when the values are independent.
   */
  public static TestResult differenceSignOneSided(Series residuals) {
    TestResult both = differenceSign(residuals);
    return new TestResult(
        "Difference-sign, one-sided: " + residuals.formula(),
        both.statistic(),
        0,
        both.pValue() / 2);
  }

  /**
   * Tests for a peak in the spectrum at any seasonal frequency below π. Give it a stationary series
   * with no gap, such as the changes of an adjusted one.
   *
   * <p>Within the band around each seasonal frequency, the periodogram is weighted by one full
   * cosine, positive in the middle and negative at the edges, and divided by its total there. That
   * share is standardised by its mean and variance under a flat spectrum. The statistic is the
   * largest of them, and the p-value treats them as independent normals.
   */
  public static TestResult spectralPeak(Series stationary) {
    int period = stationary.frequency().perYear();
    int n = stationary.size();
    if ((period != 4 && period != 12)
        || n < 4 * period
        || stationary.last().since(stationary.first()) != n - 1
        || stationary.first().frequency() != stationary.frequency()) {
      throw new IllegalArgumentException(
          "The peak test needs four years of monthly or quarterly values with no gap, which "
              + stationary.name()
              + " does not have. Use a fit's latent series or signal.");
    }
    double[] values = stationary.values();
    double[] cosines =
        IntStream.range(0, n).mapToDouble(k -> Math.cos(2 * Math.PI * k / n)).toArray();
    double[] sines =
        IntStream.range(0, n).mapToDouble(k -> Math.sin(2 * Math.PI * k / n)).toArray();
    IntToDoubleFunction periodogram =
        k -> {
          double real = 0;
          double imaginary = 0;
          for (int t = 0, angle = 0; t < n; t++, angle += angle + k < n ? k : k - n) {
            real += values[t] * cosines[angle];
            imaginary += values[t] * sines[angle];
          }
          return real * real + imaginary * imaginary;
        };
    int peaks = period / 2 - 1;
    double largest =
        IntStream.rangeClosed(1, peaks)
            .mapToDouble(j -> peak(periodogram, (double) j * n / period, (double) n / period))
            .max()
            .orElseThrow();
    return new TestResult(
        "Seasonal peak: " + stationary.formula(),
        largest,
        0,
        1 - Math.pow(1 - Distributions.normalTail(largest), peaks));
  }

  /**
   * Under a flat spectrum the ordinates' shares of their total are uniform on the simplex, which
   * gives the variance.
   */
  private static double peak(IntToDoubleFunction periodogram, double centre, double width) {
    int[] ordinates =
        IntStream.range((int) Math.ceil(centre - width / 2), (int) Math.ceil(centre + width / 2))
            .toArray();
    double[] weights =
        Arrays.stream(ordinates)
            .mapToDouble(k -> Math.cos(2 * Math.PI * (k - centre) / width))
            .toArray();
    int count = weights.length;
    Vectors.addScaled(-Vectors.sum(weights) / count, Vectors.filled(count, 1), weights);
    double[] powers = Arrays.stream(ordinates).mapToDouble(periodogram).toArray();
    double total = Vectors.sum(powers);
    return total == 0
        ? 0
        : Vectors.dot(weights, powers)
            / total
            / Math.sqrt(Vectors.dot(weights, weights) / (count * (count + 1.0)));
  }
}
