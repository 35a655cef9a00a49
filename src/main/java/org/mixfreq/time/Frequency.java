package org.mixfreq.time;

import java.util.Locale;

/** How often a series is published, from the lowest frequency to the highest. */
public enum Frequency {
  /** One value per calendar year. */
  ANNUAL(1, "year"),
  /** One value per half-year. */
  HALF_YEARLY(2, "half-year"),
  /** One value per calendar quarter. */
  QUARTERLY(4, "quarter"),
  /** One value per month. */
  MONTHLY(12, "month");

  private final int perYear;
  private final String unit;

  Frequency(int perYear, String unit) {
    this.perYear = perYear;
    this.unit = unit;
  }

  /** Returns the number of periods in a year. */
  public int perYear() {
    return perYear;
  }

  /** Returns the word for one period, such as "quarter". */
  public String unit() {
    return unit;
  }

  /** Returns the adjective for this frequency, such as "half-yearly". */
  public String adjective() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** Returns whether this frequency has more periods in a year than the other. */
  public boolean isHigherThan(Frequency other) {
    return perYear > other.perYear;
  }
}
