package org.mixfreq;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.display.plot.Figure;
import org.mixfreq.internal.series.Aggregation;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Draws published series. */
final class SeriesPlot {
  /** The most characters of a title that lists the series. */
  private static final int LONGEST_TITLE = 90;

  private SeriesPlot() {}

  static XYChart of(List<Series> series) {
    List<String> names = names(series);
    String axis = sharedUnits(series);
    boolean mixed = series.stream().map(Series::axisLabel).distinct().count() > 1 && axis.isEmpty();
    Figure figure =
        Figure.overTime(
            title(series, names), series.size() == 1 ? series.get(0).axisLabel() : axis);
    for (int i = 0; i < series.size(); i++) {
      Series one = series.get(i);
      String units = mixed && !units(one).isEmpty() ? " (" + units(one) + ")" : "";
      figure.line(names.get(i) + units, periods(one), one.values(), i).alias(one.name());
    }
    series.forEach(one -> markChanges(figure, one.current()));
    return figure.build();
  }

  /** Draws each series less the first. */
  static XYChart differences(List<Series> series) {
    if (series.size() < 2) {
      throw new IllegalArgumentException(
          "A difference needs two series, as in Panel.of(first, second).plotDifference().");
    }
    List<String> names = names(series);
    Series first = series.get(0);
    String title =
        (series.size() == 2 ? names.get(1) + " minus " : "Differences from ") + names.get(0);
    Figure figure = Figure.overTime(title, differenceIn(sharedUnits(series)));
    for (int i = 1; i < series.size(); i++) {
      Values gap = less(series.get(i), first);
      figure.line(names.get(i), gap.periods(), gap.numbers(), i - 1);
    }
    return figure.level(0).build();
  }

  static String differenceIn(String units) {
    return units.isEmpty() ? "difference" : "difference (" + units + ")";
  }

  /** Returns one series less another, where both have a value. */
  static Values less(Series one, Series other) {
    Values own = one.current();
    Values theirs = Values.of(periods(other), other.current()::number);
    Values gap =
        Values.of(
            own.periods(),
            i ->
                own.number(i)
                    - (other.current().has(own.period(i)) ? other.current() : theirs)
                        .at(own.period(i)));
    if (gap.size() == 0) {
      throw new IllegalArgumentException(
          one.name()
              + " and "
              + other.name()
              + " have no period in common, so they have no difference. Bring them to one frequency"
              + " with aggregate(...), and check their dates.");
    }
    return gap;
  }

  /** Returns what to call each series: its title, with its name if two titles are the same. */
  static List<String> names(List<Series> series) {
    List<String> titles = series.stream().map(Series::title).toList();
    return IntStream.range(0, titles.size())
        .mapToObj(
            i ->
                titles.indexOf(titles.get(i)) == titles.lastIndexOf(titles.get(i))
                    ? titles.get(i)
                    : titles.get(i) + " (" + series.get(i).name() + ")")
        .toList();
  }

  private static String title(List<Series> series, List<String> names) {
    return Stream.of(names, series.stream().map(Series::name).toList())
        .map(SeriesPlot::listed)
        .filter(title -> series.size() == 1 || title.length() <= LONGEST_TITLE)
        .findFirst()
        .orElse(series.size() + " series");
  }

  private static String listed(List<String> names) {
    int last = names.size() - 1;
    return last < 1
        ? String.join("", names)
        : String.join(", ", names.subList(0, last)) + " and " + names.get(last);
  }

  static String units(Series series) {
    String units = Wording.of(series).units(series.current().frequencies());
    boolean totals =
        series.stages().aggregation() == Aggregation.FLOW
            && series.stages().steps().isEmpty()
            && series.current().frequencies().size() > 1;
    return totals && !units.isEmpty() ? units + ", total of each period" : units;
  }

  private static String sharedUnits(List<Series> series) {
    List<String> all = series.stream().map(SeriesPlot::units).distinct().toList();
    return all.size() == 1 ? all.get(0) : "";
  }

  /** Marks each date from which values come at another frequency, unless that happens often. */
  static void markChanges(Figure figure, Values values) {
    List<Period> firsts =
        IntStream.range(1, values.size())
            .filter(i -> values.period(i).frequency() != values.period(i - 1).frequency())
            .mapToObj(values::period)
            .toList();
    if (firsts.size() <= 3) {
      firsts.forEach(first -> figure.mark(first.frequency().adjective() + " from " + first, first));
    }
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
