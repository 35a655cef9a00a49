package org.mixfreq.internal.io.read;

import java.time.DayOfWeek;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Collapse;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Turns values on days into one value for each period. */
final class Collapsing {
  /** Business days can leave so many days at the edge of a period without a value. */
  private static final int LONG_WEEKEND = 4;

  private Collapsing() {}

  /**
   * Returns one value for each period that the entries, which are in order, cover.
   *
   * @param own the frequency of entries that stand for whole periods, or null if they are days
   */
  static Values of(
      List<Entry> entries,
      @Nullable Frequency own,
      Frequency frequency,
      Collapse how,
      Consumer<Period> leftOut) {
    if (how == Collapse.IN_FORCE_AT_END || how == Collapse.MEAN_IN_FORCE) {
      return inForce(entries, frequency, how == Collapse.MEAN_IN_FORCE, leftOut);
    }
    NavigableMap<Period, List<Entry>> byPeriod =
        entries.stream()
            .collect(
                Collectors.groupingBy(
                    entry -> entry.moment().in(frequency), TreeMap::new, Collectors.toList()));
    long step = Spacing.usualStep(entries.stream().map(entry -> entry.moment().day()).toList());
    long slack = step == 1 ? (hasWeekends(entries) ? 0 : LONG_WEEKEND - 1) : step - 1;
    Map<Period, Double> values = new HashMap<>();
    byPeriod.forEach(
        (period, inside) -> {
          Moment first = inside.get(0).moment();
          Moment last = inside.get(inside.size() - 1).moment();
          boolean late =
              period.equals(byPeriod.firstKey())
                  && ChronoUnit.DAYS.between(period.firstDay(), first.day()) > slack;
          boolean early =
              period.equals(byPeriod.lastKey())
                  && ChronoUnit.DAYS.between(last.day(), period.lastDay()) > slack;
          if (step == 1 && slack > 0 && frequency.isHigherThan(Frequency.MONTHLY)) {
            // A long weekend is most of a week, so every business day at the edge counts.
            Frequency days = Frequency.BUSINESS_DAILY;
            late =
                period.equals(byPeriod.firstKey()) && first.in(days).endsAfter(period.first(days));
            early = period.equals(byPeriod.lastKey()) && period.last(days).endsAfter(last.in(days));
          }
          if (own != null) {
            late = inside.size() < period.length(own);
            early = period.endsAfter(last.period().last(own));
          }
          double sum = inside.stream().mapToDouble(Entry::value).sum();
          if (early || (late && how != Collapse.LAST)) {
            leftOut.accept(period);
          } else {
            values.put(
                period,
                how == Collapse.LAST
                    ? inside.get(inside.size() - 1).value()
                    : how == Collapse.SUM ? sum : sum / inside.size());
          }
        });
    return Values.of(values);
  }

  private static boolean hasWeekends(List<Entry> entries) {
    return entries.stream()
        .anyMatch(entry -> entry.moment().day().getDayOfWeek() == DayOfWeek.SUNDAY);
  }

  /** Each value holds from its day until the next one's, and the last to the end of its period. */
  private static Values inForce(
      List<Entry> entries, Frequency frequency, boolean mean, Consumer<Period> leftOut) {
    Map<Period, Double> values = new HashMap<>();
    Period end =
        Period.containing(entries.get(entries.size() - 1).moment().day(), Frequency.DAILY)
            .first(frequency);
    double current = Double.NaN;
    int next = 0;
    for (Period period =
            Period.containing(entries.get(0).moment().day(), Frequency.DAILY).first(frequency);
        !period.endsAfter(end);
        period = period.plus(1)) {
      long from = period.firstDay().toEpochDay();
      long until = period.lastDay().toEpochDay() + 1;
      double length = (double) (until - from);
      double average = 0;
      while (next < entries.size() && entries.get(next).moment().day().toEpochDay() < until) {
        long change = Math.max(from, entries.get(next).moment().day().toEpochDay());
        average += change > from ? current * ((change - from) / length) : 0;
        from = change;
        current = entries.get(next++).value();
      }
      average += current * ((until - from) / length);
      if (mean && Double.isNaN(average)) {
        leftOut.accept(period);
      }
      values.put(period, mean ? average : current);
    }
    return Values.of(values);
  }
}
