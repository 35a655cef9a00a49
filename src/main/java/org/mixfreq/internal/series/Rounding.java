package org.mixfreq.internal.series;

import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.series.Transformation.BoxCox;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Bounds what the rounding of published figures can have done to a series. */
final class Rounding {
  /** Arithmetic on decimal figures leaves errors of up to this share of the largest. */
  private static final double ARITHMETIC = 1e-14;

  private Rounding() {}

  /** Returns the most that rounding to the values' last decimal place can have changed one. */
  static double of(Values values) {
    double[] numbers = values.numbers();
    double noise = ARITHMETIC * Vectors.maxAbs(numbers);
    double step = 1;
    for (double value : numbers) {
      while (step > noise && Math.abs(value - Math.rint(value / step) * step) > noise) {
        step /= 10;
      }
    }
    return Math.max(step / 2, noise);
  }

  /**
   * Returns the bound for each value on the modelled scale. A value of several base periods may
   * have been added up or averaged from figures that were rounded one by one.
   */
  static Values modelled(Stages series, Frequency base) {
    Values published = series.values().get(0);
    Map<Frequency, Double> bounds = new EnumMap<>(Frequency.class);
    for (Frequency frequency : published.frequencies()) {
      Values own = published.keep(period -> period.frequency() == frequency);
      int parts = series.aggregation() == Aggregation.STOCK ? 1 : own.period(0).length(base);
      bounds.put(
          frequency,
          series.aggregation() == Aggregation.FLOW
              ? parts * of(own)
              : IntStream.rangeClosed(1, Math.max(1, Math.min(12, parts)))
                  .filter(count -> parts % count == 0)
                  .mapToDouble(count -> of(Values.of(own.periods(), i -> count * own.number(i))))
                  .max()
                  .orElseThrow());
    }
    Values errors =
        Values.of(
            published.periods(), i -> bounds.getOrDefault(published.period(i).frequency(), 0.0));
    for (int stage = 0; stage < series.steps().size(); stage++) {
      errors = after(series, stage, errors);
    }
    return errors;
  }

  private static Values after(Stages series, int stage, Values errors) {
    Transformation step = series.steps().get(stage);
    Values output = series.values().get(stage + 1);
    return Values.of(
        output.periods(),
        i -> {
          Period period = output.period(i);
          double error = errors.at(period);
          if (step.isScaling()) {
            error *= Math.abs(series.factor(stage, period));
          } else if (step instanceof BoxCox boxCox) {
            error *= Math.pow(series.values().get(stage).at(period), boxCox.lambda() - 1);
          } else {
            Stages.Link link = series.link(stage, period);
            error += Math.abs(link.ratio()) * errors.at(link.previous());
          }
          return Double.isNaN(error) ? 0 : error;
        });
  }
}
