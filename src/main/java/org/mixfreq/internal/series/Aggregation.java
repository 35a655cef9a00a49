package org.mixfreq.internal.series;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** How a value relates to the shorter periods within its own. */
public enum Aggregation {
  STOCK,
  FLOW,
  AVERAGE;

  /** Returns the weights on so many shorter periods, the latest first. */
  double[] weights(int count) {
    return this == STOCK ? new double[] {1} : Vectors.filled(count, this == FLOW ? 1 : 1.0 / count);
  }

  /** Returns what the values at a higher frequency make for a period, or NaN if one is missing. */
  double over(Period period, Frequency higher, Values values) {
    double[] weights = weights(period.length(higher));
    double total = 0;
    for (int j = 0; j < weights.length; j++) {
      total += values.at(period.last(higher).plus(-j));
    }
    return this == AVERAGE ? total / weights.length : total;
  }

  /** Returns the value of a period from whichever shorter periods cover it, or NaN. */
  double fromParts(Period period, Values values) {
    Frequency[] all = Frequency.values();
    Optional<Frequency> next =
        Arrays.stream(all).filter(other -> other.isHigherThan(period.frequency())).findFirst();
    if (next.isEmpty()) {
      return Double.NaN;
    }
    List<Period> parts =
        IntStream.range(0, period.length(next.get()))
            .mapToObj(period.first(next.get())::plus)
            .toList();
    return over(period, next.get(), Values.of(parts, i -> valueOf(parts.get(i), values)));
  }

  /** Returns a period's own value, or else the one that shorter periods make, or NaN. */
  double valueOf(Period period, Values values) {
    return values.has(period) ? values.at(period) : fromParts(period, values);
  }

  static IllegalArgumentException undeclared(String name, String why) {
    return new IllegalArgumentException(
        name
            + " "
            + why
            + ", so it must be declared a stock, a flow or an average. Add .flow() if each value is"
            + " the total over its period, .average() if it is the mean, or .stock() if it is the"
            + " value at the end, as in panel.get(\""
            + name
            + "\").flow().");
  }
}
