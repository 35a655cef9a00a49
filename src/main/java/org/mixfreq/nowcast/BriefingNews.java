package org.mixfreq.nowcast;

import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.Panel;
import org.mixfreq.Summary;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.time.Period;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The part of a briefing that says why the nowcast moved, in published units. */
final class BriefingNews {
  private static final int SHOWN = 20;

  private final News news;
  private final Panel data;
  private final AsPublished target;

  /** The one factor that takes every impact to published units, so that they still add up. */
  private final double slope;

  BriefingNews(News news, Panel data, AsPublished target, Period period) {
    this.news = news;
    this.data = data;
    this.target = target;
    slope = target.slope(period, news.before(), news.after());
  }

  /** Adds the steps from one published nowcast to the other, the releases, and the groups. */
  Summary addTo(
      Summary page,
      String since,
      double before,
      double after,
      @Nullable Map<String, ? extends Collection<String>> groups) {
    Map<String, Double> steps = new LinkedHashMap<>();
    steps.put("before", before);
    steps.put("releases", slope * news.releases());
    steps.put("revisions", slope * news.revisions());
    Map<String, Double> others = new LinkedHashMap<>();
    others.put("new view of the shocks' sizes", slope * news.scales());
    others.put("re-estimation", slope * news.reestimation());
    others.put("other", after - before - slope * (news.after() - news.before()));
    others.values().removeIf(impact -> Math.abs(impact) <= 1e-8 * (1 + Math.abs(after)));
    steps.putAll(others);
    steps.put("now", after);
    Table table = Table.create("Why the nowcast moved since " + since);
    steps.forEach((step, value) -> table.addColumns(figures(step, value)));
    Table releases = news.table();
    Summary all =
        page.table(table)
            .note(
                "The data have "
                    + Numbers.count(releases.rowCount(), "new value")
                    + ". A release's impact is its surprise, the actual less the expected value,"
                    + " times the weight that the model gives it. Impacts are in "
                    + target.unitsOfImpact()
                    + "."
                    + (others.containsKey("other")
                        ? " They explain the mean of the modelled series, and “other” is what"
                            + " that leaves: the gap to the median, and any change in the level"
                            + " from which the nowcast is measured."
                        : ""));
    if (releases.rowCount() > 0) {
      all = all.table(byRelease(releases));
    }
    Table sums = groups == null ? news.bySeries() : news.byGroup(groups);
    return sums.rowCount() == 0 ? all : all.table(inPublishedUnits(sums, groups == null));
  }

  private Table byRelease(Table releases) {
    double[] impacts = releases.doubleColumn("impact").asDoubleArray();
    List<Integer> rows =
        IntStream.range(0, impacts.length)
            .boxed()
            .sorted(Comparator.comparingDouble(row -> -Math.abs(impacts[row])))
            .toList();
    Table table = Table.create("News by release, the largest impact first");
    List.of("release", "period", "actual", "expected", "units", "level")
        .forEach(heading -> table.addColumns(StringColumn.create(heading)));
    for (int row : rows.subList(0, Math.min(SHOWN, rows.size()))) {
      AsPublished one = AsPublished.of(data.get(releases.getString(row, "series")));
      Period period = Period.parse(releases.getString(row, "period"), one.series().frequency());
      append(
          table,
          one.subject(),
          period.toString(),
          figure(one.release(period, releases.doubleColumn("actual").getDouble(row))),
          figure(one.release(period, releases.doubleColumn("expected").getDouble(row))),
          one.releaseUnits(),
          Numbers.plain(one.level(period)));
    }
    if (rows.size() > SHOWN) {
      append(table, Numbers.count(rows.size() - SHOWN, "other release"), "", "", "", "", "");
    }
    table.addColumns(impacts("impact", rows.size(), row -> impacts[rows.get(row)]));
    return Briefing.alignedRight(table, "actual", "expected", "level");
  }

  private static void append(Table table, String... cells) {
    IntStream.range(0, cells.length).forEach(k -> table.stringColumn(k).append(cells[k]));
  }

  private static String figure(double value) {
    return !Double.isFinite(value)
        ? ""
        : Math.abs(value) >= 100 || (Math.abs(value) < 0.005 && Math.abs(value) > 1e-9)
            ? Numbers.brief(value)
            : Numbers.fixed(value, 2);
  }

  private Table inPublishedUnits(Table sums, boolean ofSeries) {
    int count = sums.rowCount();
    String heading = sums.column(0).name();
    StringColumn names = StringColumn.create(heading);
    for (int row = 0; row < Math.min(SHOWN, count); row++) {
      String name = sums.getString(row, heading);
      names.append(
          ofSeries && data.names().contains(name)
              ? AsPublished.of(data.get(name)).subject()
              : name);
    }
    if (count > SHOWN) {
      names.append("the other " + (count - SHOWN));
    }
    Table table = Table.create("News by " + heading, names);
    for (String part : List.of("releases", "revisions", "total")) {
      table.addColumns(impacts(part, count, sums.doubleColumn(part)::getDouble));
    }
    return table;
  }

  /** Returns a column of the first impacts, and then the sum of any that are not shown. */
  private DoubleColumn impacts(String heading, int count, IntFunction<Double> modelled) {
    double[] shown = new double[Math.min(count, SHOWN + 1)];
    for (int row = 0; row < count; row++) {
      shown[Math.min(row, SHOWN)] += slope * modelled.apply(row);
    }
    return figures(heading, shown);
  }

  private DoubleColumn figures(String heading, double... values) {
    return target.column(heading, 3, values);
  }
}
