package org.mixfreq.nowcast;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Moves the vintages of one series to the days on which it was really released. */
final class TrueDates {
  /** A vintage whose date is wrong, with the right one. */
  private record Move(LocalDate from, LocalDate to) {}

  private TrueDates() {}

  static Vintages of(Vintages known, String name, Map<String, String> written) {
    NavigableMap<Period, LocalDate> days = parsed(known.latest().get(name), written);
    LocalDate first = known.dates().get(0);
    List<Move> moves = new ArrayList<>();
    for (Releases.Release release : Releases.of(known, name, List.copyOf(days.keySet()))) {
      LocalDate day = Objects.requireNonNull(days.get(release.period()));
      // A vintage that also brings later periods cannot come forward with this one.
      if (day.isAfter(release.date())
          || known.asOf(release.date()).get(name).last().equals(release.period())) {
        moves.add(new Move(release.date(), day));
      }
    }
    NavigableSet<LocalDate> dates = new TreeSet<>(known.dates());
    if (known.latest().names().size() == 1) {
      moves.forEach(move -> dates.remove(move.from()));
    }
    moves.forEach(move -> dates.add(move.to().isBefore(first) ? first : move.to()));
    LocalDate start =
        dates.stream()
            .filter(date -> !shown(moves, date).isBefore(first))
            .findFirst()
            .orElseThrow();
    return new Vintages(
        dates.tailSet(start),
        date -> replaced(known.asOf(date), name, known.asOf(shown(moves, date))),
        (series, period, vintage) ->
            series.equals(name) && days.containsKey(period)
                ? Optional.of(new Dating.Day(days.get(period), true))
                : known
                    .dating()
                    .of(series, period, series.equals(name) ? shown(moves, vintage) : vintage),
        known.remarks());
  }

  /** Returns the old date whose vintage holds what was known of the series on a day. */
  private static LocalDate shown(List<Move> moves, LocalDate day) {
    LocalDate shown = day;
    for (Move move : moves) {
      if (!move.to().isAfter(day) && move.from().isAfter(shown)) {
        shown = move.from();
      }
    }
    for (Move move : moves) {
      if (move.to().isAfter(day) && !move.from().isAfter(shown)) {
        shown = move.from().minusDays(1);
      }
    }
    return shown;
  }

  private static Panel replaced(Panel panel, String name, Panel source) {
    return source.names().contains(name)
        ? panel.with(source.select(name))
        : panel.select(
            panel.names().stream().filter(other -> !other.equals(name)).toArray(String[]::new));
  }

  private static NavigableMap<Period, LocalDate> parsed(
      Series series, Map<String, String> written) {
    if (written.isEmpty()) {
      throw new IllegalArgumentException(
          "There is no release date. Give some, as in Map.of(\"2008Q4\", \"2009-01-30\").");
    }
    Frequency frequency = series.frequency();
    NavigableMap<Period, LocalDate> days = new TreeMap<>();
    written.forEach(
        (text, day) -> {
          Period period = Period.containing(Period.parse(text, frequency).lastDay(), frequency);
          if (days.put(period, Dates.parse(day)) != null) {
            throw twice(period.toString());
          }
        });
    days.forEach(
        (period, day) -> {
          Map.Entry<Period, LocalDate> before = days.lowerEntry(period);
          boolean early = day.isBefore(period.firstDay());
          if (early || (before != null && day.isBefore(before.getValue()))) {
            throw new IllegalArgumentException(
                series.name()
                    + " for "
                    + period
                    + " cannot have come out on "
                    + day
                    + (early ? ", before it began" : ", before the period before it")
                    + ". Give each period with the day of its own first release.");
          }
        });
    return days;
  }

  static IllegalArgumentException twice(String period) {
    return new IllegalArgumentException(
        period + " has two release dates. Give only the day of its first release.");
  }
}
