package org.mixfreq.internal.io.read;

import java.util.Locale;
import org.mixfreq.time.internal.Stamp;

/** The orders in which three numbers can make a date. */
public enum DateOrder {
  DAY_FIRST,
  MONTH_FIRST,
  YEAR_FIRST;

  /** Returns a stamp's three numbers as a day in this order. Any other stamp is left as it is. */
  Stamp apply(Stamp stamp) {
    if (!stamp.isUnordered()) {
      return stamp;
    }
    return switch (this) {
      case DAY_FIRST -> stamp.onDay(stamp.year(), stamp.day(), stamp.number());
      case MONTH_FIRST -> stamp.onDay(stamp.year(), stamp.number(), stamp.day());
      case YEAR_FIRST -> stamp.onDay(stamp.number(), stamp.day(), stamp.year());
    };
  }

  String words() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
