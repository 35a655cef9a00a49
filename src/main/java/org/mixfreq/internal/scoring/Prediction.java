package org.mixfreq.internal.scoring;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.mixfreq.internal.distribution.Drawn;
import org.mixfreq.internal.distribution.Marginals;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.series.Backed;
import org.mixfreq.internal.series.Curve;
import org.mixfreq.internal.series.Projected;
import org.mixfreq.internal.series.Quantity;
import org.mixfreq.time.Period;

/**
 * The predictive distribution of one value, which keeps no hold on the fit that gave it.
 *
 * @param distribution makes the whole distribution, in which the value has position 0
 */
public record Prediction(double mean, double deviation, Supplier<Marginals> distribution) {
  /** Copies one period's distribution out of an estimate, if it has that period. */
  public static Optional<Prediction> of(Backed<Marginals> estimate, Period period) {
    Marginals all = Backed.Inside.of(estimate);
    int i = all.periods().indexOf(period);
    if (i < 0) {
      return Optional.empty();
    }
    if (!(all instanceof Drawn) && !all.isSkewed()) {
      return Optional.of(normal(period, all.mean(i), all.deviation(i)));
    }
    int count = all.drawn().count();
    double[][] sorted = {
      IntStream.range(0, count).mapToDouble(k -> all.quantile(i, (k + 0.5) / count)).toArray()
    };
    return Optional.of(
        new Prediction(
            all.mean(i), all.deviation(i), () -> Drawn.of(List.of(period), sorted, false, "")));
  }

  static Prediction normal(Period period, double mean, double deviation) {
    return new Prediction(
        mean,
        deviation,
        () -> {
          List<Quantity> value = List.of(Quantity.of(mean, Combination.of(0, 0, 1)));
          Shock shock = new Shock(deviation);
          return Marginals.of(new Projected(List.of(period), value, shock, null), Curve.IDENTITY);
        });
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
