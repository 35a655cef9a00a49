package org.mixfreq.internal.series;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Joins values that may cover the same time, using those that agree once. */
public final class Overlaps {
  private Overlaps() {}

  /**
   * Drops each value that shorter periods already determine, after checking that it agrees with
   * them.
   */
  static Values resolve(String name, Aggregation kind, Values values) {
    Map<Frequency, Double> rounding = new HashMap<>();
    for (Frequency frequency : values.frequencies()) {
      rounding.put(frequency, Rounding.of(values.keep(period -> period.frequency() == frequency)));
    }
    Values errors =
        Values.of(values.periods(), i -> rounding.getOrDefault(values.period(i).frequency(), 0.0));
    return values.keep(
        period -> {
          // Shorter periods within this one stand just before it.
          int before = values.ceiling(period) - 1;
          if (before < 0 || !values.period(before).endsWithin(period, period)) {
            return true;
          }
          double implied = kind.fromParts(period, values);
          if (!Double.isNaN(implied)) {
            requireAgreement(
                name,
                period,
                values.at(period),
                implied,
                errors.at(period) + kind.fromParts(period, errors));
          }
          return Double.isNaN(implied);
        });
  }

  private static void requireAgreement(
      String name, Period period, double one, double other, double rounding) {
    if (Math.abs(one - other) > rounding + 1e-9 * Math.max(Math.abs(one), Math.abs(other))) {
      throw new IllegalArgumentException(
          name
              + " has overlapping values that disagree in "
              + period
              + ": "
              + Numbers.plain(one)
              + " against "
              + Numbers.plain(other)
              + ". Check whether it is a stock, flow or average, or drop one side with"
              + " .between(from, to).");
    }
  }

  /** Returns one series from two that have the same transformations. */
  public static Stages splice(Stages earlier, Stages later) {
    String name = earlier.name();
    Aggregation kind = earlier.aggregation() != null ? earlier.aggregation() : later.aggregation();
    if (!earlier.steps().equals(later.steps())
        || (later.aggregation() != null && later.aggregation() != kind)) {
      throw new IllegalArgumentException(
          "Cannot splice "
              + earlier.describe()
              + " and "
              + later.describe()
              + ", which are not declared and transformed alike. Splice the published values, then"
              + " transform the result.");
    }
    if (earlier.given() != null || later.given() != null) {
      throw new IllegalArgumentException(
          "Cannot splice "
              + name
              + " once its weights are set. Call observedAs(...) after splice(...).");
    }
    int compared = earlier.isDifferenced() ? earlier.steps().size() : 0;
    Values first = earlier.values().get(compared);
    Values second = later.values().get(compared);
    double rounding = Math.max(Rounding.of(first), Rounding.of(second));
    for (Period period : first.periods()) {
      if (second.has(period)) {
        requireAgreement(name, period, first.at(period), second.at(period), rounding);
      }
    }
    List<Values> joined =
        IntStream.range(0, earlier.values().size())
            .mapToObj(k -> earlier.values().get(k).overlaidWith(later.values().get(k)))
            .toList();
    Stages result = new Stages(name, kind, earlier.steps(), joined, null);
    return kind == null ? result : result.declared(kind);
  }

  /** Moves each value in a window to the period of a lower frequency that its own ends in. */
  public static Stages covering(Stages series, Frequency lower, Selection.Window window) {
    if (!series.steps().isEmpty()) {
      throw new IllegalArgumentException(
          "Call covering(...) on " + series.name() + " before transforming it.");
    }
    Values values = series.current();
    Map<Period, Double> restamped = new HashMap<>();
    for (Period period : values.periods()) {
      Period own =
          window.holds(period) && !lower.isHigherThan(period.frequency())
              ? period.last(lower)
              : period;
      if (restamped.put(own, values.at(period)) != null) {
        throw new IllegalArgumentException(
            series.name()
                + " has several values in "
                + own
                + ". Narrow the window, or use aggregate(...).");
      }
    }
    return series.replayedOn(Values.of(restamped));
  }

  /** Returns the series at a lower frequency, in whole periods only. */
  public static Stages aggregate(Stages series, Frequency target) {
    Values published = series.values().get(0);
    for (Frequency own : published.frequencies()) {
      if (Calendar.areStaggered(own, target)) {
        throw Calendar.staggered(series.name(), own, target);
      }
    }
    if (published.frequencies().stream().noneMatch(frequency -> frequency.isHigherThan(target))) {
      if (published.frequencies().stream().anyMatch(target::isHigherThan)) {
        throw new IllegalArgumentException(
            series.name()
                + " has values below the "
                + target.adjective()
                + " frequency, and aggregate only goes down. To estimate shorter periods, fit a"
                + " model with .base(Frequency."
                + target
                + ") and use fit.latent(name).");
      }
      return series;
    }
    Aggregation kind = series.aggregation();
    if (kind == null) {
      throw Aggregation.undeclared(series.name(), "is to be aggregated");
    }
    if (series.given() != null) {
      throw new IllegalArgumentException(
          "Cannot aggregate "
              + series.name()
              + " once its weights are set. Call observedAs(...) after aggregate(...).");
    }
    List<Period> periods =
        published.periods().stream()
            .map(period -> target.isHigherThan(period.frequency()) ? period : period.last(target))
            .distinct()
            .sorted()
            .toList();
    requireOneBase(series);
    return series.replayedOn(Values.of(periods, i -> kind.valueOf(periods.get(i), published)));
  }

  /**
   * Growth rates can be spliced across a change of base, but their levels cannot then be added up.
   */
  private static void requireOneBase(Stages series) {
    Values kept = series.current();
    Values replayed = series.replayedOn(series.values().get(0)).current();
    for (Period period : kept.periods()) {
      if (kept.at(period) != replayed.at(period)
          && Math.abs(kept.at(period) - replayed.at(period))
              > 1e-6 * Vectors.maxAbs(kept.numbers())) {
        throw new IllegalArgumentException(
            "The levels of "
                + series.name()
                + " are on different bases around "
                + period
                + ", so they cannot be aggregated. Aggregate each part before splicing.");
      }
    }
  }
}
