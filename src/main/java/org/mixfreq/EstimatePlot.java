package org.mixfreq;

import java.util.List;
import java.util.function.UnaryOperator;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.plot.Figure;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Period;

/** Draws an estimate. It reads the estimate through its public methods alone. */
final class EstimatePlot {
  /** The most weeks or days that lead up to a short fan, which three years of them would dwarf. */
  private static final int LONGEST_HISTORY = 78;

  private static final double[] FAN = {0.9, 0.7, 0.5};

  private final Estimate estimate;
  private final Estimate.Labels labels;

  EstimatePlot(Estimate estimate, Estimate.Labels labels) {
    this.estimate = estimate;
    this.labels = labels;
  }

  XYChart standard() {
    Backdrop backdrop = labels.backdrop();
    List<Period> periods = estimate.mean().periods();
    if (backdrop == null
        || backdrop.role() != Backdrop.Role.FORECAST
        || backdrop.base() != null
        || periods.isEmpty()) {
      return with(0.9);
    }
    Values history =
        backdrop.inLevels()
            ? backdrop.series().stages().values().get(0)
            : backdrop.series().current();
    Figure figure = Figure.overTime(labels.title(), labels.axis());

    Period first = periods.get(0);
    int shown = Math.min(LONGEST_HISTORY, 3 * first.frequency().perYear());
    Period since = first.plus(-Math.max(shown, 2 * periods.size()));
    Values recent = history.keep(period -> period.endsAfter(since) && first.endsAfter(period));
    Period joint = first.plus(-1);
    UnaryOperator<Values> joined = ahead -> recent.keep(joint::equals).overlaidWith(ahead);
    Values path = joined.apply(estimate.mean().current());
    for (int k = 0; k < FAN.length; k++) {
      figure.band(
          Math.round(100 * FAN[k]) + "%",
          Figure.middles(path.periods()),
          joined.apply(estimate.lower(FAN[k]).current()).numbers(),
          joined.apply(estimate.upper(FAN[k]).current()).numbers(),
          0,
          0.12 + 0.07 * k);
    }
    return figure
        .line(labels.name(), path.periods(), path.numbers(), 0)
        .line("published", recent.periods(), recent.numbers(), Figure.DATA)
        .build();
  }

  XYChart with(double coverage, Series... others) {
    Figure figure = Figure.overTime(labels.title(), labels.axis());
    Series mean = estimate.mean();
    if (mean.size() > 0) {
      figure
          .band(
              Math.round(100 * coverage) + "% interval",
              Figure.middles(mean.periods()),
              estimate.lower(coverage).values(),
              estimate.upper(coverage).values(),
              0,
              0.25)
          .line(labels.name(), mean.periods(), mean.values(), 0);
    }
    for (int i = 0; i < others.length; i++) {
      figure.line(others[i].name(), SeriesPlot.periods(others[i]), others[i].values(), i + 1);
    }
    return figure.build();
  }

  XYChart difference(double coverage, Series other) {
    Series mean = estimate.mean();
    Values gap =
        Values.of(mean.periods(), i -> mean.current().number(i) - other.at(mean.periods().get(i)));
    return Figure.overTime(labels.title(), labels.axis())
        .line(labels.name() + " less " + other.name(), gap.periods(), gap.numbers(), 0)
        .build();
  }
}
