package org.mixfreq;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.mixfreq.time.Period;

/**
 * The published series behind an estimate, from which its plot takes words and published values.
 *
 * @param until the end of the sample, after which the estimate knows nothing of the series
 * @param inLevels whether the estimate has undone the series' transformations
 * @param units the units of an estimate that has left the series' own, and else null
 * @param base the estimate's levels in the period that is 100, if it is an index
 */
record Backdrop(
    Series series,
    Period until,
    Role role,
    boolean inLevels,
    @Nullable String units,
    @Nullable Supplier<Series> base) {

  /** How an estimate relates to the published values. */
  enum Role {
    /** It continues them. */
    FORECAST,
    /** It runs through them. */
    PATH,
    /** It is a part of the series, which may or may not lie near them. */
    COMPONENT,
    /** It is in their units, but cannot be compared with them period by period. */
    APART
  }

  Backdrop(Series series, Period until, Role role, boolean inLevels) {
    this(series, until, role, inLevels, null, null);
  }

  /** Returns the backdrop of an index, given the levels of its base period. */
  Backdrop rebased(String period, Supplier<Series> levels) {
    return base == null
        ? new Backdrop(series, until, role, inLevels, period + " = 100", levels)
        : inUnits(period + " = 100");
  }

  /** Returns the backdrop of an estimate in other units, which shows no published values. */
  Backdrop inUnits(String other) {
    return new Backdrop(series, until, Role.APART, inLevels, other, null);
  }
}
