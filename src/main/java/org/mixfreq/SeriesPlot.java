package org.mixfreq;

import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.plot.Figure;
import org.mixfreq.internal.series.Aggregation;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Draws published series. */
final class SeriesPlot {
  private SeriesPlot() {}

  static XYChart of(List<Series> series) {
    List<String> names = series.stream().map(Series::name).toList();
    Set<String> labels =
        series.stream()
            .map(one -> one.named("\0").label().replaceAll("\0(, )?", "").strip())
            .collect(Collectors.toSet());
    Figure figure =
        Figure.overTime(
            String.join(", ", names), labels.size() == 1 ? labels.iterator().next() : "");
    for (int i = 0; i < series.size(); i++) {
      figure.line(names.get(i), periods(series.get(i)), series.get(i).values(), i);
    }
    return figure.build();
  }

  /**
   * Returns where to draw each value. Among months, a quarterly stock is a point in its last one.
   */
  static List<Period> periods(Series series) {
    List<Frequency> all = series.current().frequencies();
    return series.stages().aggregation() == Aggregation.STOCK && all.size() > 1
        ? series.periods().stream().map(period -> period.last(all.get(all.size() - 1))).toList()
        : series.periods();
  }
}
