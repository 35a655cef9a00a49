package org.mixfreq.internal.io.read;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Tells from dates, which are in order, whether they are days, business days or weeks. */
final class Days {
  /** A holiday moves a week's date by at most so many days. */
  private static final int MOVED = 3;

  private Days() {}

  static boolean isWeekend(LocalDate day) {
    return day.getDayOfWeek().compareTo(DayOfWeek.FRIDAY) > 0;
  }

  /** Returns the frequency, or null if the dates are irregular or two fall on one day. */
  static @Nullable Frequency frequency(List<LocalDate> days) {
    if (days.size() < 2 || steps(days, Frequency.DAILY, 0) > 0) {
      return null;
    }
    Frequency daily =
        days.stream().anyMatch(Days::isWeekend) ? Frequency.DAILY : Frequency.BUSINESS_DAILY;
    if (mostly(steps(days, daily, 1), days)) {
      return daily;
    }
    return days.size() > 2 && mostly(steps(days, Frequency.DAILY, 7), days) ? weeks(days) : null;
  }

  private static boolean mostly(long steps, List<LocalDate> days) {
    return 2 * steps > days.size() - 1;
  }

  /** Counts the neighbours that are so many periods apart. */
  private static long steps(List<LocalDate> days, Frequency frequency, int apart) {
    List<Period> periods = days.stream().map(day -> Period.containing(day, frequency)).toList();
    return IntStream.range(1, days.size())
        .filter(i -> periods.get(i).since(periods.get(i - 1)) == apart)
        .count();
  }

  /** Returns the weeks that each hold one date at most, and end soonest after them. */
  private static @Nullable Frequency weeks(List<LocalDate> days) {
    return Arrays.stream(DayOfWeek.values())
        .map(Frequency::weeksEnding)
        .filter(weeks -> waits(days, weeks).max().orElse(0) <= MOVED && steps(days, weeks, 0) == 0)
        .min(Comparator.comparingLong(weeks -> waits(days, weeks).sum()))
        .orElse(null);
  }

  private static LongStream waits(List<LocalDate> days, Frequency weeks) {
    return days.stream()
        .mapToLong(day -> ChronoUnit.DAYS.between(day, Period.containing(day, weeks).lastDay()));
  }

  /** Says what was decided about plain dates, where they could have meant something else. */
  static Optional<String> note(Frequency frequency, LocalDate example) {
    if (frequency == Frequency.BUSINESS_DAILY) {
      return Optional.of(
          "Series with no value on a weekend were read as business days, with holidays as gaps.");
    }
    return frequency.isWeekly()
        ? Optional.of(
            "Weekly dates such as "
                + example
                + " were read as the week "
                + Period.containing(example, frequency)
                + ". If they start their weeks, use "
                + Hints.call(
                    "frequency(Frequency."
                        + Frequency.weeksEnding(example.getDayOfWeek().minus(1))
                        + ")")
                + ".")
        : Optional.empty();
  }
}
