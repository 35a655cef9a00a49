package org.mixfreq.time;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The spellings of a period that {@link Period#parse} accepts. */
final class PeriodSyntax {
  private static final String GAP = "[-/:._ ]?";
  private static final Pattern YEAR = Pattern.compile("\\d{4}");
  private static final Pattern YEAR_FIRST =
      Pattern.compile("(\\d{4})" + GAP + "([QHSM])(\\d{1,2})");
  private static final Pattern YEAR_LAST = Pattern.compile("([QHSM])(\\d{1,2})" + GAP + "(\\d{4})");
  private static final Pattern MONTH = Pattern.compile("(\\d{4})[-/](\\d{1,2})");
  private static final Pattern MONTH_FIRST = Pattern.compile("(\\d{1,2})[-/](\\d{4})");
  private static final Pattern COLON = Pattern.compile("(\\d{4}):(\\d{1,2})");
  private static final Pattern DAY =
      Pattern.compile("(\\d{4})[-/.](\\d{1,2})[-/.](\\d{1,2})(?:[T ]\\d{1,2}:\\d\\d.*)?");
  private static final Pattern NAME_FIRST = Pattern.compile("([A-Z]{3,9})\\.?" + GAP + "(\\d{4})");
  private static final Pattern NAME_LAST = Pattern.compile("(\\d{4})" + GAP + "([A-Z]{3,9})");

  private PeriodSyntax() {}

  static Period parse(String typed, @Nullable Frequency ifUnstated) {
    String text = typed.strip().toUpperCase(Locale.ROOT);
    Matcher match = DAY.matcher(text);
    if (match.matches()) {
      try {
        LocalDate day = LocalDate.of(group(match, 1), group(match, 2), group(match, 3));
        return Period.containing(day, ifUnstated == null ? Frequency.MONTHLY : ifUnstated);
      } catch (DateTimeException e) {
        throw new IllegalArgumentException(
            "The calendar has no day \"" + typed + "\". Write year-month-day.", e);
      }
    }
    if (match.usePattern(MONTH).matches()) {
      return Period.of(Frequency.MONTHLY, group(match, 1), group(match, 2));
    }
    if (match.usePattern(MONTH_FIRST).matches()) {
      return Period.of(Frequency.MONTHLY, group(match, 2), group(match, 1));
    }
    if (match.usePattern(YEAR).matches()) {
      return Period.of(Frequency.ANNUAL, group(match, 0), 1);
    }
    if (match.usePattern(YEAR_FIRST).matches()) {
      return Period.of(frequency(match.group(2)), group(match, 1), group(match, 3));
    }
    if (match.usePattern(YEAR_LAST).matches()) {
      return Period.of(frequency(match.group(1)), group(match, 3), group(match, 2));
    }
    if (match.usePattern(COLON).matches()) {
      boolean quarter = match.group(2).length() == 1 && group(match, 2) <= 4;
      Frequency byShape = quarter ? Frequency.QUARTERLY : Frequency.MONTHLY;
      return Period.of(ifUnstated == null ? byShape : ifUnstated, group(match, 1), group(match, 2));
    }
    if (match.usePattern(NAME_FIRST).matches()) {
      return Period.of(Frequency.MONTHLY, group(match, 2), month(match.group(1), typed));
    }
    if (match.usePattern(NAME_LAST).matches()) {
      return Period.of(Frequency.MONTHLY, group(match, 1), month(match.group(2), typed));
    }
    throw unknown(typed);
  }

  private static int group(Matcher match, int group) {
    return Integer.parseInt(match.group(group));
  }

  private static Frequency frequency(String letter) {
    return switch (letter) {
      case "Q" -> Frequency.QUARTERLY;
      case "M" -> Frequency.MONTHLY;
      default -> Frequency.HALF_YEARLY;
    };
  }

  private static int month(String name, String typed) {
    for (java.time.Month month : java.time.Month.values()) {
      if (month.name().startsWith(name)) {
        return month.getValue();
      }
    }
    throw unknown(typed);
  }

  private static IllegalArgumentException unknown(String typed) {
    return new IllegalArgumentException(
        "\""
            + typed
            + "\" is not a period. Write it like 1979, 1979H1, 1979Q1, 1979-03 or 1979-03-31.");
  }
}
