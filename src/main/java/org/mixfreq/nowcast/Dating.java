package org.mixfreq.nowcast;

import java.time.LocalDate;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.time.Period;

/** What is known of the days on which values came out, beyond the dates of their vintages. */
@FunctionalInterface
interface Dating {
  /** Takes the date of a vintage for that of its releases. */
  Dating BY_VINTAGE = (name, period, vintage) -> Optional.empty();

  /** The day of a release if it is exact, and else the earliest on which it can have been. */
  record Day(LocalDate date, boolean exact) {}

  /** Dates a period that first appears in a vintage, unless that vintage's own date will do. */
  Optional<Day> of(String name, Period period, LocalDate vintage);

  /**
   * Follows the series through a change of the panel. One with a new name takes after the series
   * whose place it took, or else after any that was released with it.
   */
  default Dating through(Supplier<List<String>> before, Supplier<List<String>> after) {
    Lazy<List<String>> oldNames = new Lazy<>(before);
    Lazy<List<String>> newNames = new Lazy<>(after);
    return (name, period, vintage) -> {
      List<String> old = oldNames.get();
      if (old.contains(name)) {
        return of(name, period, vintage);
      }
      List<String> now = newNames.get();
      int place = now.indexOf(name);
      boolean renamed = old.size() == now.size() && place >= 0 && !now.contains(old.get(place));
      return (renamed ? List.of(old.get(place)) : old)
          .stream()
              .flatMap(source -> of(source, period, vintage).stream())
              .min(Comparator.comparing(Day::date));
    };
  }
}
