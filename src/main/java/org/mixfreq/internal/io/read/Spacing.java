package org.mixfreq.internal.io.read;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** What the distances between dates or periods say about their frequency. */
final class Spacing {
  /** A first or last business day is within so many days of its month's edge. */
  private static final int EDGE = 5;

  private Spacing() {}

  /** Returns whether all days are at the start of their months, or all at the end. */
  static boolean areAnchored(List<LocalDate> days) {
    return days.stream().allMatch(day -> day.getDayOfMonth() <= EDGE)
        || days.stream().allMatch(day -> day.lengthOfMonth() - day.getDayOfMonth() < EDGE);
  }

  /** Returns whether days, in order, are nearly always the same number of months apart. */
  static boolean areEven(List<LocalDate> days) {
    Map<Integer, Integer> steps = new HashMap<>();
    for (int i = 1; i < days.size(); i++) {
      steps.merge(month(days.get(i)) - month(days.get(i - 1)), 1, Integer::sum);
    }
    return !steps.containsKey(0)
        && Stream.of(1, 3, 6, 12)
            .anyMatch(step -> 10 * steps.getOrDefault(step, 0) >= 9 * (days.size() - 1));
  }

  /** Returns the position of the first day that shares its month with the one before, or -1. */
  static int crowded(List<LocalDate> days) {
    return IntStream.range(1, days.size())
        .filter(i -> month(days.get(i)) == month(days.get(i - 1)))
        .findFirst()
        .orElse(-1);
  }

  /** Returns whether days, in order, stand for whole months or longer periods. */
  static boolean areRegular(List<LocalDate> days) {
    if (crowded(days) >= 0) {
      return false;
    }
    java.util.IntSummaryStatistics range =
        days.stream().mapToInt(LocalDate::getDayOfMonth).summaryStatistics();
    boolean sameDay = range.getMax() - range.getMin() < (days.size() > 3 ? EDGE + 2 : 1);
    // The 31st and then the 1st could be one edge of the month, and so put a value in the wrong
    // one.
    boolean straddles = range.getMin() <= EDGE && range.getMax() > 31 - EDGE - 3;
    return areAnchored(days)
        || sameDay
        || (days.size() > 3 && areEven(days) && (!straddles || days.size() > 11));
  }

  /** Returns the middle number of days between neighbours in a list, or 1 for a single day. */
  static long usualStep(List<LocalDate> days) {
    long[] steps =
        IntStream.range(1, days.size())
            .mapToLong(i -> ChronoUnit.DAYS.between(days.get(i - 1), days.get(i)))
            .filter(step -> step > 0)
            .sorted()
            .toArray();
    return steps.length == 0 ? 1 : steps[steps.length / 2];
  }

  /**
   * Returns the lowest frequency in whose periods all the given ones, which are distinct and of one
   * frequency, have the same place.
   */
  static Frequency of(List<Period> periods) {
    Period any = periods.get(0);
    for (Frequency frequency : Frequency.values()) {
      int length = any.frequency().perYear() / frequency.perYear();
      if (periods.size() > 1
          && length > 1
          && periods.stream().allMatch(period -> period.since(any) % length == 0)) {
        return frequency;
      }
    }
    return any.frequency();
  }

  private static int month(LocalDate day) {
    return 12 * day.getYear() + day.getMonthValue();
  }
}
