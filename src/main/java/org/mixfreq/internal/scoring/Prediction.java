package org.mixfreq.internal.scoring;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.distribution.Drawn;
import org.mixfreq.internal.distribution.Marginals;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.series.Backed;
import org.mixfreq.internal.series.Curve;
import org.mixfreq.internal.series.Quantity;
import org.mixfreq.internal.series.QuantityPath;
import org.mixfreq.time.Period;

/**
 * The predictive distribution of one value.
 *
 * @param deviation is NaN for a bare number
 * @param distribution makes the whole distribution, in which the value has position 0
 * @param verdict the scores of the actual value, once the distribution has been thinned
 */
public record Prediction(
    double mean,
    double deviation,
    Supplier<Marginals> distribution,
    boolean sampled,
    @Nullable Verdict verdict) {
  /** The most numbers that are kept of a distribution. */
  private static final int KEPT = 1000;

  /** What a distribution makes of an outcome. */
  record Verdict(double crps, double logDensity, double pit) {}

  /** Takes one period's distribution from an estimate, if it has that period. */
  public static Optional<Prediction> of(Backed<Marginals> estimate, Period period) {
    Marginals all = Backed.Inside.of(estimate);
    int i = all.periods().indexOf(period);
    if (i < 0) {
      return Optional.empty();
    }
    return Optional.of(
        all instanceof Drawn || all.isSkewed()
            ? of(all.keep(period::equals))
            : normal(period, all.mean(i), all.deviation(i)));
  }

  private static Prediction of(Marginals one) {
    return new Prediction(one.mean(0), one.deviation(0), () -> one, true, null);
  }

  public static Prediction drawn(Period period, double[] draws) {
    return of(sample(period, draws));
  }

  private static Marginals sample(Period period, double... draws) {
    return Drawn.of(List.of(period), new double[][] {draws}, false, "");
  }

  public static Prediction point(Period period, double value) {
    return new Prediction(value, Double.NaN, () -> sample(period, value), false, null);
  }

  public boolean isPoint() {
    return !sampled && Double.isNaN(deviation);
  }

  /** Scores an outcome. After thinning, it must be the one that was given then. */
  Verdict at(double actual) {
    if (verdict != null) {
      return verdict;
    }
    if (isPoint()) {
      return new Verdict(Math.abs(actual - mean), Double.NaN, Double.NaN);
    }
    Marginals whole = distribution.get();
    return new Verdict(
        whole.crps(0, actual), whole.logDensity(0, actual), whole.probabilityBelow(0, actual));
  }

  /** Scores an outcome, and then keeps only some quantiles, with no hold on the fit. */
  Prediction thinned(double actual) {
    if (!sampled || verdict != null) {
      return this;
    }
    Marginals whole = distribution.get();
    Period period = whole.periods().get(0);
    int count = whole instanceof Drawn drawn ? Math.min(KEPT, drawn.count()) : KEPT;
    double[] kept =
        IntStream.range(0, count).mapToDouble(k -> whole.quantile(0, (k + 0.5) / count)).toArray();
    return new Prediction(mean, deviation, () -> sample(period, kept), true, at(actual));
  }

  static Prediction normal(Period period, double mean, double deviation) {
    return new Prediction(
        mean,
        deviation,
        () -> {
          List<Quantity> value = List.of(Quantity.of(mean, Combination.of(0, 0, 1)));
          Shock shock = new Shock(deviation);
          return Marginals.of(
              new QuantityPath(List.of(period), value, shock, null), Curve.IDENTITY);
        },
        false,
        null);
  }

  /** A single normal variable with mean zero. */
  private record Shock(double deviation) implements Posterior {
    @Override
    public double mean(Combination target) {
      return 0;
    }

    @Override
    public double variance(Combination target) {
      return deviation * deviation;
    }

    @Override
    public Posterior asOf(int time) {
      return this;
    }
  }
}
