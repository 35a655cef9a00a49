package org.mixfreq;

/** A way to state growth in percent, for {@link Estimate#percentChange}. */
public enum Change {
  /** The change from the period before. */
  PERIOD,
  /** The change from the period before, compounded over a year, as US GDP is published. */
  ANNUALISED,
  /** The change from the same period a year earlier. For weeks and days that is 52 weeks. */
  YEAR_ON_YEAR,
  /**
   * The change from one calendar year to the next: of the total or the average, and for a stock of
   * the level at the year's end.
   */
  CALENDAR_YEAR
}
