package org.mixfreq.nowcast;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.mixfreq.Series;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Parallel;
import org.mixfreq.time.Period;

/** Finds the first vintage that has each period of a series. */
final class Releases {
  /**
   * The first release of a period. Its value is NaN if the series passed the period over.
   *
   * @param exact is false if the date is only the earliest that it can have been
   */
  record Release(Period period, LocalDate date, double value, boolean exact) {}

  private final Vintages vintages;
  private final List<LocalDate> dates;
  private final String name;
  private final Period period;
  private final Map<Integer, Optional<Series>> seen = new HashMap<>();

  private Releases(Vintages vintages, String name, Period period) {
    this.vintages = vintages;
    this.dates = vintages.dates();
    this.name = name;
    this.period = period;
  }

  /** Returns the releases on their own days, where those are not the dates of their vintages. */
  static List<Release> dated(Vintages vintages, String name, List<Period> periods) {
    return of(vintages, name, periods).stream()
        .map(
            first ->
                vintages
                    .dating()
                    .of(name, first.period(), first.date())
                    .map(day -> new Release(first.period(), day.date(), first.value(), day.exact()))
                    .orElse(first))
        .toList();
  }

  /** Returns the first vintages of those periods that have one, in order. */
  static List<Release> of(Vintages vintages, String name, List<Period> periods) {
    // Making a vintage can be costly, so each search starts from the first period's delay.
    long delay =
        new Releases(vintages, name, periods.get(0))
            .search(0)
            .map(first -> ChronoUnit.DAYS.between(first.period().lastDay(), first.date()))
            .orElse(0L);
    return Parallel.map(
            periods.size(), k -> new Releases(vintages, name, periods.get(k)).search(delay))
        .stream()
        .flatMap(Optional::stream)
        .toList();
  }

  /** Brackets the release by doubling steps from a guess, and then bisects. */
  private Optional<Release> search(long delay) {
    int guess = Collections.binarySearch(dates, period.lastDay().plusDays(delay));
    int after = Math.min(guess < 0 ? -guess - 1 : guess, dates.size() - 1);
    int before = after - 1;
    for (int step = 1; !isOut(after); step *= 2) {
      before = after;
      after = Math.min(dates.size(), after + step);
    }
    for (int step = 1; isOut(before); step *= 2) {
      after = before;
      before = Math.max(-1, before - step);
    }
    while (after - before > 1) {
      int middle = (before + after) >>> 1;
      if (isOut(middle)) {
        after = middle;
      } else {
        before = middle;
      }
    }
    return after == dates.size()
        ? Optional.empty()
        : Optional.of(
            new Release(period, dates.get(after), series(after).orElseThrow().at(period), true));
  }

  private boolean isOut(int vintage) {
    return vintage == dates.size()
        || (vintage >= 0
            && series(vintage)
                .filter(one -> one.size() > 0 && !period.endsAfter(one.last()))
                .isPresent());
  }

  private Optional<Series> series(int vintage) {
    Job.checkpoint();
    return seen.computeIfAbsent(
        vintage,
        index ->
            Optional.of(vintages.asOf(dates.get(index)))
                .filter(panel -> panel.names().contains(name))
                .map(panel -> panel.get(name)));
  }
}
