package org.mixfreq.arima;

import java.util.Arrays;
import java.util.Random;
import java.util.SplittableRandom;
import org.mixfreq.Estimation;
import org.mixfreq.Model;
import org.mixfreq.Series;
import org.mixfreq.internal.projection.Draws;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Search;
import org.mixfreq.internal.series.Selection;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * The seasonal ARIMA model φ(B) Φ(B<sup>s</sup>) (1 - B)<sup>d</sup> (1 -
 * B<sup>s</sup>)<sup>D</sup> x = θ(B) Θ(B<sup>s</sup>) a at the base frequency, by exact maximum
 * likelihood. The season s is the base frequency's.
 *
 * <p>Signs are Box and Jenkins': θ(B) = 1 - θ1 B - .... Parameters are named {@code phi1}, {@code
 * theta1}, {@code Phi1}, {@code Theta1} and {@code variance}.
 */
public final class Sarima extends Model<UnivariateFit> {
  /** The orders p, q, P and Q. */
  private final int[] orders;

  private final Options options;

  private Sarima(int[] orders, Options options) {
    if (Arrays.stream(orders).anyMatch(order -> order < 0)) {
      throw new IllegalArgumentException(
          "The AR and MA orders must be 0 or more, not " + Arrays.toString(orders) + ".");
    }
    this.orders = orders;
    this.options = options;
  }

  /** Returns the model with p AR lags, d differences and q MA lags. */
  public static Sarima of(int p, int d, int q) {
    return new Sarima(new int[] {p, q, 0, 0}, Options.NONE.differenced(d, 0));
  }

  /** Sets the seasonal orders P, D and Q. */
  public Sarima seasonal(int p, int d, int q) {
    return new Sarima(
        new int[] {orders[0], orders[1], p, q}, options.differenced(options.regular(), d));
  }

  /** Adds regression effects. */
  public Sarima with(Effect... effects) {
    return new Sarima(orders, options.with(effects));
  }

  /** Fixes one coefficient, such as {@code theta1}. The variance is always estimated. */
  public Sarima fix(String coefficient, double value) {
    return new Sarima(orders, options.fix(coefficient, value));
  }

  /**
   * Draws a series with shocks of unit variance and no effects, from initial values of zero. Every
   * coefficient must be fixed.
   */
  public Series simulate(String from, String to, long seed, String name) {
    Period first = Period.parse(from);
    int length =
        new Selection.Window(first, Period.parse(to)).to().last(first.frequency()).since(first) + 1;
    ArmaProcess process = new ArmaProcess(orders, options, first.frequency());
    double[] autocovariances =
        process.names().isEmpty() ? process.autocovariances(new double[0], length) : new double[0];
    if (autocovariances.length == 0) {
      throw new IllegalArgumentException(
          "Cannot simulate "
              + this
              + ". Fix every coefficient with .fix(name, value), at stationary and invertible"
              + " values.");
    }
    int order = process.differencing().length - 1;
    double[] path =
        Draws.draw(
            autocovariances,
            process.differencing(),
            new double[order],
            order + length,
            new Random(new SplittableRandom(seed).nextLong()));
    return Series.of(name, first.toString(), Arrays.copyOfRange(path, order, path.length));
  }

  @Override
  protected boolean isDifferenced() {
    return options.isDifferenced();
  }

  @Override
  protected UnivariateFit estimate(
      Estimation<UnivariateFit> estimation, Sample sample, Search search) {
    Frequency base = sample.origin().frequency();
    if (base == Frequency.ANNUAL && isSeasonal()) {
      throw new IllegalArgumentException("Annual data have no seasons. Drop .seasonal(...).");
    }
    return options.estimate(estimation, sample, search, new ArmaProcess(orders, options, base));
  }

  private boolean isSeasonal() {
    return orders[2] + orders[3] + options.seasonal() > 0;
  }

  @Override
  public String toString() {
    String seasonal =
        isSeasonal() ? "(" + orders[2] + "," + options.seasonal() + "," + orders[3] + ")" : "";
    return "ARIMA("
        + orders[0]
        + ","
        + options.regular()
        + ","
        + orders[1]
        + ")"
        + seasonal
        + options.qualifier();
  }
}
