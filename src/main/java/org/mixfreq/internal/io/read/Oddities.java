package org.mixfreq.internal.io.read;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Frequency;

/** Patterns in a series which suggest that it has another frequency than its periods say. */
final class Oddities {
  /** So many values in a row at a wider spacing suggest a change of frequency, not gaps. */
  private static final int RUN = 8;

  private Oddities() {}

  /** Returns the warnings about a series that has values, all of one frequency. */
  static List<String> of(String name, Values values) {
    return Stream.concat(Repetition.warning(name, values).stream(), thinning(name, values).stream())
        .toList();
  }

  private static Optional<String> thinning(String name, Values values) {
    Frequency own = values.period(0).frequency();
    for (Frequency lower : List.of(Frequency.QUARTERLY, Frequency.HALF_YEARLY, Frequency.ANNUAL)) {
      int length = own.isHigherThan(Frequency.MONTHLY) ? 1 : own.perYear() / lower.perYear();
      int start = 0;
      for (int i = 1; length > 1 && i <= values.size(); i++) {
        if (i == values.size() || values.period(i).since(values.period(i - 1)) != length) {
          if (i - start >= RUN) {
            return Optional.of(
                name
                    + " has one value a "
                    + lower.unit()
                    + " from "
                    + values.period(start)
                    + " to "
                    + values.period(i - 1)
                    + ". They were read as single "
                    + own.unit()
                    + "s, which is right for a stock. If each covers its whole "
                    + lower.unit()
                    + ", use .covering(Frequency."
                    + lower
                    + ", from, to).");
          }
          start = i;
        }
      }
    }
    return Optional.empty();
  }
}
