package org.mixfreq.arima;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mixfreq.Estimation;
import org.mixfreq.internal.lags.Orders;
import org.mixfreq.internal.linalg.Polynomials;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.time.Frequency;

/** Chooses D by the strength of the seasonal pattern, and then d by KPSS tests at the 5% level. */
final class DifferenceChoice {
  /**
   * The share of the detrended variance above which seasonality is differenced away (Wang, Smith
   * and Hyndman 2006).
   */
  private static final double STRONG = 0.64;

  private static final double KPSS_CRITICAL = 0.463;

  /** The number of years on each side from which a season's effect is averaged. */
  private static final int YEARS = 4;

  private DifferenceChoice() {}

  static UnivariateOptions of(
      Estimation<UnivariateFit> estimation, Sample sample, UnivariateOptions options) {
    int period = sample.origin().frequency().perYear();
    double[] values;
    boolean seasonal =
        period > 1
            && period <= Frequency.WEEKLY.perYear()
            && sample.length() - sample.lead() >= 3 * period;
    if (options.effects().isEmpty() && sample.completeValues().length > 0) {
      values = sample.completeValues()[0];
    } else {
      Optional<double[]> airline = seasonal ? attempt(estimation, options) : Optional.empty();
      seasonal = airline.isPresent();
      values = airline.orElseGet(() -> filled(estimation, options, 0));
    }
    int seasonalD = seasonal && seasonalStrength(values, period) > STRONG ? 1 : 0;
    values = seasonalD == 1 ? changes(values, period) : values;
    int d = 0;
    for (; d + seasonalD < 2 && values.length > 3 && kpss(values) > KPSS_CRITICAL; d++) {
      values = changes(values, 1);
    }
    return options.differenced(d, seasonalD);
  }

  /** The airline model fails on a sample that does not show every season apart. */
  private static Optional<double[]> attempt(
      Estimation<UnivariateFit> estimation, UnivariateOptions options) {
    try {
      return Optional.of(filled(estimation, options, 1));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  /** Fills the gaps and removes the effects by a provisional model. */
  private static double[] filled(
      Estimation<UnivariateFit> estimation, UnivariateOptions options, int seasonal) {
    Sarima model =
        new Sarima(Orders.of(0, 1).seasonal(0, seasonal), options.differenced(1, seasonal));
    return estimation.model(model).fit().latentWithoutEffects().mean().values();
  }

  private static double[] changes(double[] values, int lag) {
    return IntStream.range(lag, values.length)
        .mapToDouble(t -> values[t] - values[t - lag])
        .toArray();
  }

  /**
   * Returns 1 less the irregular's variance over the detrended series', with a centred yearly
   * average as the trend.
   */
  static double seasonalStrength(double[] values, int period) {
    double[] detrended = new double[values.length - period];
    Arrays.setAll(
        detrended,
        t ->
            values[t + period / 2]
                - (Arrays.stream(values, t, t + period + 1).sum()
                        - (values[t] + values[t + period]) / 2)
                    / period);
    double[] irregular = new double[detrended.length];
    Arrays.setAll(
        irregular,
        t -> {
          var years =
              IntStream.rangeClosed(-YEARS, YEARS)
                  .map(k -> t + k * period)
                  .filter(s -> s >= 0 && s < detrended.length)
                  .mapToDouble(s -> detrended[s])
                  .summaryStatistics();
          // A value is part of its own average, which makes the deviation too small by this factor.
          return (detrended[t] - years.getAverage())
              * Math.sqrt(years.getCount() / (years.getCount() - 1.0));
        });
    double[] total = centred(detrended);
    return 1 - Vectors.dot(irregular, irregular) / Vectors.dot(total, total);
  }

  /**
   * Returns the statistic of Kwiatkowski, Phillips, Schmidt and Shin (1992) for a stationary level,
   * with 3√n/13 lags.
   */
  static double kpss(double[] values) {
    int n = values.length;
    double[] errors = centred(values);
    int lags = (int) (3 * Math.sqrt(n) / 13);
    double longRun = 0;
    for (int lag = 0; lag <= lags; lag++) {
      longRun +=
          (lag == 0 ? 1 : 2)
              * (1 - lag / (lags + 1.0))
              * Vectors.dot(Arrays.copyOf(errors, n - lag), Arrays.copyOfRange(errors, lag, n));
    }
    double[] sums = Polynomials.divide(errors, new double[] {1, -1}, n - 1);
    return Vectors.dot(sums, sums) / (n * longRun);
  }

  private static double[] centred(double[] values) {
    double mean = Vectors.sum(values) / values.length;
    return Arrays.stream(values).map(value -> value - mean).toArray();
  }
}
