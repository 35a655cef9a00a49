package org.mixfreq.internal.io.read;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.mixfreq.time.internal.Stamp;
import org.mixfreq.time.internal.Stamp.Form;

/** Chooses between day first, month first and year first, from all the dates of a column. */
final class OrderChoice {
  private final Dating dating;
  private final List<Stamp> stamps;
  private final Hints hints;

  OrderChoice(Dating dating, List<Stamp> stamps, Hints hints) {
    this.dating = dating;
    this.stamps = stamps;
    this.hints = hints;
  }

  DateOrder likeliest() {
    Map<DateOrder, Long> faults = new java.util.EnumMap<>(DateOrder.class);
    for (DateOrder order : DateOrder.values()) {
      if (order != DateOrder.YEAR_FIRST
          || dating.first(stamp -> stamp.isUnordered() && !stamp.shortYear()) < 0) {
        faults.put(order, stamps.stream().filter(stamp -> !order.apply(stamp).exists()).count());
      }
    }
    long fewest = Collections.min(faults.values());
    List<DateOrder> possible =
        new ArrayList<>(
            faults.keySet().stream()
                .filter(order -> Objects.equals(faults.get(order), fewest))
                .toList());
    if (fewest > 0 || possible.size() == 1) {
      return possible.get(0);
    }
    possible.removeIf(order -> order == DateOrder.YEAR_FIRST && regularity(order) < 3);
    if (possible.size() == 1
        || (possible.get(0) == DateOrder.DAY_FIRST
            && dating.first(stamp -> stamp.form() == Form.SLASHED) < 0)) {
      return possible.get(0);
    }
    int differs =
        dating.first(
            stamp -> possible.stream().map(order -> order.apply(stamp)).distinct().count() > 1);
    boolean yearly =
        stamps.size() > 1
            && hints.frequency == null
            && !possible.contains(DateOrder.YEAR_FIRST)
            && stamps.stream().map(stamp -> stamp.inYear(0, false)).distinct().count() == 1;
    if (differs < 0 || yearly) {
      return possible.get(0);
    }
    Map<DateOrder, Integer> scores =
        possible.stream().collect(Collectors.toMap(order -> order, this::regularity));
    possible.sort(
        Comparator.comparing((DateOrder order) -> scores.getOrDefault(order, 0)).reversed());
    int best = scores.getOrDefault(possible.get(0), 0);
    // The first few days of one month are as likely as the first days of a few months.
    boolean daily =
        possible.get(1) != DateOrder.YEAR_FIRST
            && stamps.size() < 12
            && days(possible.get(1))
                .get(0)
                .plusDays(2L * stamps.size() - 1)
                .isAfter(Collections.max(days(possible.get(1))));
    if (best >= 2 && best > scores.getOrDefault(possible.get(1), 0) && !daily) {
      return possible.get(0);
    }
    throw dating.problem(
        differs,
        "could have its day or its month first, and no other date settles it. Use "
            + Hints.call("dayFirst()")
            + (possible.contains(DateOrder.YEAR_FIRST) ? ", yearFirst()" : "")
            + " or monthFirst().");
  }

  /**
   * Scores an order by whether it gives one date a month at most: 2 at a month's edge, 1 if even.
   */
  private int regularity(DateOrder order) {
    List<LocalDate> days = days(order);
    if (Spacing.crowded(days) >= 0) {
      return 0;
    }
    boolean even = Spacing.areEven(days);
    boolean edge =
        days.stream().allMatch(day -> day.getDayOfMonth() == 1)
            || (days.size() > 3 && Spacing.areAnchored(days))
            || (even && days.size() > 12);
    return (edge ? 2 : 0) + (even ? 1 : 0);
  }

  private List<LocalDate> days(DateOrder order) {
    // Any century will do for the spacing, as long as 99 comes just before 00.
    return stamps.stream()
        .filter(Stamp::isUnordered)
        .map(order::apply)
        .map(
            day ->
                day.shortYear()
                    ? day.inYear(day.year() + (day.year() < 50 ? 2000 : 1900), false)
                    : day)
        .map(Stamp::date)
        .distinct()
        .sorted()
        .toList();
  }
}
