package org.mixfreq.internal.regression;

import java.util.function.ToDoubleFunction;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.time.Period;

/**
 * One regression variable at the base frequency.
 *
 * @param kind the component of a seasonal adjustment that it belongs to
 */
public record Regressor(String name, Kind kind, ToDoubleFunction<Period> value) {
  /** What follows the name of a regressor that is named like one of the model's parameters. */
  public static final String QUALIFIER = " (effect)";

  /** Where an effect goes in a seasonal adjustment. */
  public enum Kind {
    TREND,
    CALENDAR,
    IRREGULAR,
    /** The mean of the differenced series, which is part of the process and is filtered with it. */
    CONSTANT
  }

  /** Returns its weighted sum over the terms of the first latent series in a combination. */
  public double over(Combination sum, Period origin) {
    return over(sum, 0, origin);
  }

  double over(Combination sum, int latent, Period origin) {
    double total = 0;
    for (int k = 0; k < sum.size(); k++) {
      total +=
          sum.variable(k) == latent
              ? sum.weight(k) * value.applyAsDouble(origin.plus(sum.time(k)))
              : 0;
    }
    return total;
  }
}
