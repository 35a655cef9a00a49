package org.mixfreq;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.internal.display.plot.Figure;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.series.Aggregation;
import org.mixfreq.internal.series.Published;
import org.mixfreq.internal.series.Stages;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.series.Weights;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * The published values that go with an estimated path, on the path's scale. A value of a longer
 * period stands at the constant height that would give it, so a quarter's total stands at a third.
 */
final class PublishedValues {
  private final Backdrop backdrop;
  private final Values path;
  private final Stages stages;

  /** The values up to the end of the sample, before or after the transformations. */
  private final Values known;

  PublishedValues(Backdrop backdrop, Values path) {
    this.backdrop = backdrop;
    this.path = path;
    Stages all = backdrop.series().stages().until(backdrop.until());
    stages =
        backdrop.inLevels()
            ? new Stages(all.name(), all.aggregation(), List.of(), all.values().subList(0, 1), null)
            : all;
    known = stages.current();
  }

  Values known() {
    return known;
  }

  private Frequency base() {
    return path.frequencies().get(path.frequencies().size() - 1);
  }

  private boolean isLonger(Period period) {
    return !path.has(period) && base().isHigherThan(period.frequency());
  }

  private Weights weights(Period period) {
    return Published.of(stages).weights(period, base());
  }

  private boolean hasWeights() {
    return stages.aggregation() != null || stages.given() != null;
  }

  /** Returns by how much a latent change is scaled beyond the published one, period for period. */
  double multiple() {
    if (known.size() == 0 || !hasWeights() || !isLonger(known.period(known.size() - 1))) {
      return 1;
    }
    Period last = known.period(known.size() - 1);
    return stages.given() == null ? 1 : last.length(base()) / Vectors.sum(weights(last).lags());
  }

  /** Returns whether the path splits totals whose units are those of a longer period. */
  boolean splitsTotals() {
    return stages.aggregation() == Aggregation.FLOW
        && stages.steps().isEmpty()
        && known.size() > 0
        && known.frequencies().stream().allMatch(base()::isHigherThan);
  }

  /** Returns the values that lie within the path's span, on its scale. */
  private Values scaled() {
    Published series = backdrop.series().published();
    boolean direct =
        series.delay() == 0
            && series.components().isEmpty()
            && backdrop.role() != Backdrop.Role.APART;
    Period eve = path.period(0).plus(-1);
    Period last = path.period(path.size() - 1);
    Values within = known.keep(one -> direct && one.endsAfter(eve) && !one.endsAfter(last));
    return indexed(Values.of(within.periods(), i -> height(within.period(i), within.number(i))));
  }

  /** Puts values on the scale of the estimate, if that is an index. */
  Values indexed(Values values) {
    if (backdrop.base() == null) {
      return values;
    }
    double level = Arrays.stream(backdrop.base().get().values()).average().orElse(Double.NaN);
    return Values.of(values.periods(), i -> 100 * values.number(i) / level);
  }

  private double height(Period period, double value) {
    if (!isLonger(period)) {
      return value;
    }
    if (!hasWeights()) {
      return Double.NaN;
    }
    Weights weights = weights(period);
    double sum = Vectors.sum(weights.lags());
    return Math.abs(sum) < 1e-9 * Vectors.maxAbs(weights.lags())
        ? Double.NaN
        : (value - weights.offset()) / sum;
  }

  /** Returns whether the path lies wholly apart from the values, as a seasonal factor does. */
  boolean isElsewhere() {
    DoubleSummaryStatistics own = Arrays.stream(path.numbers()).summaryStatistics();
    DoubleSummaryStatistics theirs = Arrays.stream(scaled().numbers()).summaryStatistics();
    return theirs.getCount() > 0
        && (theirs.getMin() > own.getMax() || own.getMin() > theirs.getMax());
  }

  /** Draws the values of each frequency, except those that a given series already shows. */
  void draw(Figure figure, List<Series> others) {
    if (backdrop.role() == Backdrop.Role.COMPONENT && isElsewhere()) {
      return;
    }
    Values scaled = scaled();
    Values all =
        scaled.keep(
            period -> others.stream().noneMatch(one -> one.at(period) == scaled.at(period)));
    for (Frequency frequency : all.frequencies()) {
      Values own = all.keep(period -> period.frequency() == frequency);
      String name = "published " + frequency.adjective();
      if (!isLonger(own.period(0))) {
        drawAtBase(figure, name, own);
      } else if (stages.aggregation() == Aggregation.STOCK
          && weights(own.period(0)).lags().length == 1) {
        List<Period> ends = own.periods().stream().map(period -> period.last(base())).toList();
        figure.points("published", Figure.middles(ends), own.numbers(), Figure.DATA);
      } else {
        boolean rescaled = backdrop.base() == null && Math.abs(height(own.period(0), 1) - 1) > 1e-9;
        figure.dashes(
            name + (rescaled ? ", per " + base().unit() : ""), own.periods(), own.numbers());
      }
    }
  }

  /**
   * Values on the path are points. Those that it leaves, as an adjusted series does, are a line.
   */
  private void drawAtBase(Figure figure, String name, Values own) {
    double tolerance = 1e-6 * Vectors.maxAbs(own.numbers());
    boolean onLine =
        IntStream.range(0, own.size())
            .allMatch(i -> Math.abs(own.number(i) - path.at(own.period(i))) <= tolerance);
    if (!onLine) {
      figure.line(name, own.periods(), own.numbers(), Figure.FAINT);
    } else if (own.size() < path.size()) {
      figure.points("published", Figure.middles(own.periods()), own.numbers(), Figure.DATA);
    }
  }
}
