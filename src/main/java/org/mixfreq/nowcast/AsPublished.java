package org.mixfreq.nowcast;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mixfreq.Change;
import org.mixfreq.Estimate;
import org.mixfreq.Series;
import org.mixfreq.internal.series.AnnualRates;
import org.mixfreq.internal.series.Backed.Inside;
import org.mixfreq.internal.series.Calendar;
import org.mixfreq.internal.series.Published;
import org.mixfreq.internal.series.Stages;
import org.mixfreq.internal.series.Transformation;
import org.mixfreq.internal.series.Transformation.Annualised;
import org.mixfreq.internal.series.Transformation.BoxCox;
import org.mixfreq.internal.series.Transformation.Difference;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Period;
import tech.tablesaw.api.DoubleColumn;

/**
 * Restates a series' modelled values as an office would publish them.
 *
 * @param change the percent change to state, or null for the level
 */
record AsPublished(Series series, @Nullable Change change) {
  /**
   * States a series in logs as a percent change, of the kind that its transformations suggest, and
   * any other as its level.
   */
  static AsPublished of(Series series) {
    List<Transformation> steps = Inside.of(series).published().stages().steps();
    if (steps.stream().noneMatch(BoxCox.class::isInstance)) {
      return new AsPublished(series, null);
    }
    if (steps.contains(new Difference(true))) {
      return new AsPublished(series, Change.YEAR_ON_YEAR);
    }
    int perYear = series.size() == 0 ? 1 : series.last().frequency().perYear();
    boolean annual =
        steps.stream().anyMatch(Annualised.class::isInstance)
            || Math.abs(AnnualRates.factor(steps) - 100.0 * perYear) < 1e-6;
    return new AsPublished(series, annual && perYear > 1 ? Change.ANNUALISED : Change.PERIOD);
  }

  private Stages stages() {
    return Inside.of(series).published().stages();
  }

  /** Returns the series before its transformations, with its description and units. */
  Series levels() {
    return Inside.of(series)
        .with()
        .apply(Published.of(Stages.of(series.name(), stages().values().get(0))));
  }

  /** Returns the description, with the name if that adds to it. */
  String subject() {
    String words = levels().title();
    return words.contains(series.name()) ? words : words + " (" + series.name() + ")";
  }

  /** Returns whether the published values are themselves changes or balances, of either sign. */
  boolean isSigned() {
    return change == null
        && !stages().isDifferenced()
        && Arrays.stream(levels().values()).anyMatch(value -> value < 0);
  }

  /** Returns whether a published figure follows from its own period's modelled value alone. */
  boolean isPointwise() {
    List<Transformation> steps =
        stages().steps().stream().filter(step -> !step.isScaling()).toList();
    return change == null
        ? !stages().isDifferenced()
        : steps.equals(List.of(new BoxCox(0), new Difference(change == Change.YEAR_ON_YEAR)));
  }

  /** Returns a column of percentages with so many decimals, or of levels with digits to match. */
  DoubleColumn column(String heading, int decimals, double... values) {
    double size =
        change != null ? 10 : Arrays.stream(levels().values()).map(Math::abs).average().orElse(1);
    double scale = Math.pow(10, Math.max(0, decimals + 1 - Math.floor(Math.log10(size))));
    return DoubleColumn.create(
        heading, Arrays.stream(values).map(value -> Math.rint(value * scale) / scale + 0.0));
  }

  Estimate of(Estimate modelled) {
    return change == null ? modelled.levels() : modelled.percentChange(change);
  }

  /** Returns the published figure that goes with a modelled value, given the values before it. */
  double value(Period period, double modelled) {
    double level =
        stages().withCurrent(Values.of(Map.of(period, modelled))).values().get(0).at(period);
    if (change == null) {
      return level;
    }
    int lag = change == Change.YEAR_ON_YEAR ? Calendar.yearLag(period.frequency()) : 1;
    double ratio = level / stages().values().get(0).at(period.plus(-lag));
    int power = change == Change.ANNUALISED ? period.frequency().perYear() : 1;
    return 100 * (Math.pow(ratio, power) - 1);
  }

  /** Returns the published figure's change for each unit of a move between two modelled values. */
  double slope(Period period, double from, double to) {
    double least = 1e-7 * Math.max(1e-3, Math.abs(from));
    double step = Math.abs(to - from) < least ? least : to - from;
    return (value(period, from + step) - value(period, from)) / step;
  }

  /** Returns a release as it is reported: for a differenced level, that is its change. */
  double release(Period period, double modelled) {
    return value(period, modelled) - (isStep() ? level(period.plus(-1)) : 0);
  }

  private boolean isStep() {
    return change == null && stages().isDifferenced();
  }

  /** Returns the level that was published for a period. */
  double level(Period period) {
    return stages().values().get(0).at(period);
  }

  String releaseUnits() {
    if (change == Change.PERIOD) {
      return "percent change";
    }
    return !isStep() ? units() : units().isEmpty() ? "change" : "change in " + units();
  }

  /** Returns the units of {@link #value}, or nothing if they are not known. */
  String units() {
    if (change == null) {
      Series levels = levels();
      return levels.axisLabel().equals(levels.title()) ? "" : levels.axisLabel();
    }
    return switch (change) {
      case PERIOD ->
          "percent change on the "
              + (series.size() == 0 ? "period" : series.last().frequency().unit())
              + " before";
      case ANNUALISED -> "percent change, annual rate";
      case YEAR_ON_YEAR -> "percent change on a year earlier";
      case CALENDAR_YEAR -> "percent change, calendar year";
    };
  }

  /** Returns the units of a difference between two published figures. */
  String unitsOfImpact() {
    return change != null ? "percentage points" : units().isEmpty() ? "its own units" : units();
  }
}
