package org.mixfreq.internal.series;

import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** What the lengths of periods, and the way they meet, mean for a grid of base periods. */
public final class Calendar {
  private static final int DAYS_IN_52_WEEKS = 364;

  private Calendar() {}

  /** Returns whether longer periods hold a varying number of this frequency's. */
  public static boolean isUneven(Frequency base) {
    return base.isHigherThan(Frequency.MONTHLY);
  }

  /** Throws if a method that needs the same periods in every year is given weeks or days. */
  public static void requireEven(Frequency frequency, String method, String remedy) {
    if (isUneven(frequency)) {
      throw new IllegalArgumentException(
          method
              + " needs months or longer periods, since the number of "
              + frequency.unit()
              + "s in a year varies. "
              + remedy);
    }
  }

  /** Returns the lag of a year-on-year change. For weeks and days it is 52 weeks. */
  public static int yearLag(Frequency frequency) {
    return frequency == Frequency.DAILY ? DAYS_IN_52_WEEKS : frequency.perYear();
  }

  /** Returns the day before a period. */
  public static Period eve(Period period) {
    return period.first(Frequency.DAILY).plus(-1);
  }

  /** Returns the last period of a frequency that does not end after a given one. */
  public static Period wholeUntil(Period end, Frequency frequency) {
    Period last = end.last(frequency);
    return last.endsAfter(end) ? last.plus(-1) : last;
  }

  /** Returns the number of days that two periods, which must meet, have in common. */
  static int sharedDays(Period one, Period other) {
    Period end = (one.endsAfter(other) ? other : one).last(Frequency.DAILY);
    return Math.min(end.since(eve(one)), end.since(eve(other)));
  }

  /** Returns whether both are weeks, but end on different days. */
  static boolean areStaggered(Frequency one, Frequency other) {
    return one != other && one.isWeekly() && other.isWeekly();
  }

  static IllegalArgumentException staggered(String name, Frequency own, Frequency wanted) {
    return new IllegalArgumentException(
        name
            + " is "
            + own
            + ", and its weeks end on another day than those of "
            + wanted
            + ". Model it with .base(Frequency.DAILY), or count each of its weeks as the one that"
            + " it ends in, with .covering(Frequency."
            + wanted
            + ", from, to).");
  }
}
