package org.mixfreq.internal.display.tables;

import java.time.DayOfWeek;
import java.util.List;
import java.util.Map;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Lays values out as Tablesaw tables with one row for each period. */
public final class PeriodTables {
  public static final String PERIOD = "period";

  private PeriodTables() {}

  /** Returns a table with a text column of periods and a column for each series. */
  public static Table of(String title, Map<String, Values> series) {
    List<Period> periods =
        series.values().stream()
            .flatMap(values -> values.periods().stream())
            .map(PeriodTables::row)
            .distinct()
            .sorted()
            .toList();
    Table table =
        Table.create(
            title, StringColumn.create(PERIOD, periods.stream().map(Period::toString).toList()));
    series.forEach(
        (name, values) ->
            add(table, name, periods.stream().mapToDouble(row -> valueIn(row, values)).toArray()));

    return table;
  }

  /** Returns the row that a period stands in. A business day shares that of its plain date. */
  public static Period row(Period period) {
    return period.frequency() == Frequency.BUSINESS_DAILY ? period.last(Frequency.DAILY) : period;
  }

  /** Returns a series' value in a {@link #row}, or NaN. */
  public static double valueIn(Period row, Values values) {
    double value = values.at(row);
    return Double.isNaN(value)
            && row.frequency() == Frequency.DAILY
            && row.lastDay().getDayOfWeek().compareTo(DayOfWeek.SATURDAY) < 0
        ? values.at(row.last(Frequency.BUSINESS_DAILY))
        : value;
  }

  /**
   * Adds a column of numbers. Tablesaw's names ignore case, so one that would clash gets an
   * underscore.
   */
  public static void add(Table table, String name, double[] values) {
    String distinct = name;
    while (table.containsColumn(distinct)) {
      distinct += "_";
    }
    table.addColumns(DoubleColumn.create(distinct, values));
  }
}
