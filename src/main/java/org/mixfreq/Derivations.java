package org.mixfreq;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mixfreq.internal.distribution.Marginals;
import org.mixfreq.internal.distribution.Marginals.Ratio;
import org.mixfreq.internal.distribution.Marginals.Sum;
import org.mixfreq.internal.series.Calendar;
import org.mixfreq.internal.series.Weights;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Takes an estimate to longer periods and to percent changes, which also need earlier values. */
final class Derivations {
  private Derivations() {}

  /** The values behind an estimate, which include the published ones that lead up to a forecast. */
  @FunctionalInterface
  interface Source {
    /** Returns the distribution of as many of the periods as there are values of. */
    Marginals at(Set<Period> wanted);
  }

  /**
   * Returns the values of longer periods, where all their parts are at hand.
   *
   * @param weights gives a longer period's weights on those of the source's frequency
   */
  static Source aggregated(Source source, Frequency own, Function<Period, Weights> weights) {
    return wanted -> {
      Set<Period> needed = new TreeSet<>();
      wanted.forEach(period -> needed.addAll(parts(period, own, weights.apply(period))));
      Marginals parts = source.at(needed);
      Map<Period, Integer> positions = positions(parts);
      List<Sum> sums = new ArrayList<>();
      for (Period period : new TreeSet<>(wanted)) {
        Weights on = weights.apply(period);
        int[] terms =
            parts(period, own, on).stream()
                .mapToInt(part -> positions.getOrDefault(part, -1))
                .toArray();
        if (IntStream.of(terms).allMatch(term -> term >= 0)) {
          sums.add(new Sum(period, on.offset(), terms, on.lags()));
        }
      }
      return parts.sums(sums);
    };
  }

  private static List<Period> parts(Period period, Frequency own, Weights weights) {
    return IntStream.range(0, weights.lags().length)
        .mapToObj(lag -> period.last(own).plus(-lag))
        .toList();
  }

  /** Returns the percent changes of some levels, where the earlier level is at hand. */
  static Source percentChanges(Source levels, Change change, String name) {
    return wanted -> {
      Set<Period> needed = new TreeSet<>(wanted);
      wanted.forEach(period -> needed.add(earlier(period, change)));
      Marginals all = levels.at(needed);
      Map<Period, Integer> positions = positions(all);
      List<Ratio> ratios = new ArrayList<>();
      for (Period period : new TreeSet<>(wanted)) {
        Integer now = positions.get(period);
        Integer then = positions.get(earlier(period, change));
        if (now != null && then != null) {
          requirePositive(all, then, name);
          ratios.add(
              new Ratio(now, then, change == Change.ANNUALISED ? period.frequency().perYear() : 1));
        }
      }
      return all.percentChanges(ratios);
    };
  }

  private static void requirePositive(Marginals levels, int index, String name) {
    if (levels.quantile(index, 0.5) <= 0) {
      throw new IllegalArgumentException(
          "The level of "
              + name
              + " is not positive in "
              + levels.periods().get(index)
              + ", so it has no percent change. If it is a growth rate already, use the estimate"
              + " as it is, or fit the .growth() of the published levels.");
    }
  }

  private static Period earlier(Period period, Change change) {
    return period.plus(change == Change.YEAR_ON_YEAR ? -Calendar.yearLag(period.frequency()) : -1);
  }

  /** Returns the longer periods in which some periods lie, up to the last that they complete. */
  static Set<Period> covering(Collection<Period> periods, Frequency lower) {
    Set<Period> longer = new TreeSet<>();
    periods.forEach(period -> longer.addAll(List.of(period.first(lower), period.last(lower))));
    periods.stream()
        .max(Period::compareTo)
        .ifPresent(
            last -> longer.removeIf(period -> period.last(last.frequency()).endsAfter(last)));
    return longer;
  }

  private static Map<Period, Integer> positions(Marginals values) {
    Map<Period, Integer> positions = new HashMap<>();
    IntStream.range(0, values.periods().size())
        .forEach(i -> positions.put(values.periods().get(i), i));
    return positions;
  }
}
