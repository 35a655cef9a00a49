package org.mixfreq.internal.display.plot;

import org.jspecify.annotations.Nullable;

/** The values that an axis covers, evenly or in logs. */
record Range(double min, double max, boolean log) {
  static Range empty(boolean log) {
    return new Range(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY, log);
  }

  /** Returns whether a value has a place on an axis of this kind. */
  boolean admits(double value) {
    return Double.isFinite(value) && (!log || value > 0);
  }

  boolean holds(double value) {
    return value >= min && value <= max;
  }

  Range with(double... values) {
    double low = min;
    double high = max;
    for (double value : values) {
      if (admits(value)) {
        low = Math.min(low, value);
        high = Math.max(high, value);
      }
    }
    return new Range(low, high, log);
  }

  Range with(Range other) {
    return with(other.min, other.max);
  }

  /** Adds a share of the length at each end. A single value gets a range around it. */
  Range padded(double share) {
    if (min > max) {
      return new Range(1, 10, log);
    }
    if (max - min <= 1e-11 * Math.abs(max)) {
      double reach = max == 0 ? 1 : Math.abs(max) / 10;
      return new Range(min - reach, max + reach, log);
    }
    return new Range(at(-share), at(1 + share), log);
  }

  /** Takes the limits that a user has set, where there are any. */
  Range limited(@Nullable Double low, @Nullable Double high) {
    Range set =
        new Range(
            low != null && admits(low) ? low : min, high != null && admits(high) ? high : max, log);
    return set.min < set.max ? set : empty(log).with(set).padded(0);
  }

  /** Returns how far along a value lies, from 0 to 1. In logs, zero lies beyond the start. */
  double share(double value) {
    if (log) {
      return value <= 0 ? -1 : Math.log(value / min) / Math.log(max / min);
    }
    return (value - min) / (max - min);
  }

  double at(double share) {
    return log ? min * Math.pow(max / min, share) : min + share * (max - min);
  }
}
