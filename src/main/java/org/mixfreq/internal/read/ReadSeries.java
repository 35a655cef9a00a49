package org.mixfreq.internal.read;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** One column of a sheet, at the frequency that its values show, with what looks wrong about it. */
public record ReadSeries(String name, Values values, List<String> warnings) {
  /** So many values in a row at a wider spacing suggest a change of frequency, not gaps. */
  private static final int RUN = 8;

  /**
   * Finds the frequency of a column. Values in a monthly sheet that all stand in the same month of
   * their quarter are quarterly, and likewise for half-years and years. Where the rows mix
   * frequencies, each stamp is taken at its word.
   */
  public static ReadSeries of(String name, Values stamped, List<Period> rows) {
    if (stamped.size() == 0 || rows.stream().map(Period::frequency).distinct().count() > 1) {
      return new ReadSeries(name, stamped, List.of());
    }
    List<Period> periods = stamped.periods();
    // A pair of values says little about their spacing, so the rows then decide.
    Frequency frequency = spacing(stamped.size() > 2 ? periods : rows);
    Values values =
        Values.of(periods.stream().map(period -> period.last(frequency)).toList(), stamped::number);
    return new ReadSeries(
        name,
        values,
        Stream.concat(repetition(name, values).stream(), thinning(name, values).stream()).toList());
  }

  private static Frequency spacing(List<Period> periods) {
    Period any = periods.get(0);
    for (Frequency frequency : Frequency.values()) {
      int length = Math.max(1, any.frequency().perYear() / frequency.perYear());
      if (periods.stream().distinct().count() > 1
          && periods.stream().allMatch(period -> period.since(any) % length == 0)) {
        return frequency;
      }
    }
    return any.frequency();
  }

  private static Optional<String> repetition(String name, Values values) {
    Frequency own = values.period(0).frequency();
    for (Frequency lower : List.of(Frequency.ANNUAL, Frequency.QUARTERLY)) {
      Map<Period, Double> seen = new HashMap<>();
      boolean repeats = own.isHigherThan(lower);
      for (int i = 0; repeats && i < values.size(); i++) {
        Double earlier = seen.put(values.period(i).last(lower), values.number(i));
        repeats = earlier == null || earlier == values.number(i);
      }
      if (repeats && values.size() > 2 * seen.size() && new HashSet<>(seen.values()).size() > 1) {
        return Optional.of(
            name
                + " repeats one value through each "
                + lower.unit()
                + ", so it is probably "
                + lower.adjective()
                + ". If so, use .stock().aggregate(Frequency."
                + lower
                + "), then declare what it is.");
      }
    }
    return Optional.empty();
  }

  private static Optional<String> thinning(String name, Values values) {
    Frequency own = values.period(0).frequency();
    for (Frequency lower : List.of(Frequency.QUARTERLY, Frequency.ANNUAL)) {
      int length = own.perYear() / lower.perYear();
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
