package org.mixfreq.internal.read;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.text.Numbers;
import org.mixfreq.time.Period;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Converts between series and Tablesaw tables or CSV text. */
public final class Tables {
  public static final String PERIOD = "period";

  private Tables() {}

  /** Returns a table with a text column of periods and a column for each series. */
  public static Table of(String title, Map<String, Values> series) {
    List<Period> periods =
        series.values().stream()
            .flatMap(values -> values.periods().stream())
            .distinct()
            .sorted()
            .toList();
    Table table =
        Table.create(
            title, StringColumn.create(PERIOD, periods.stream().map(Period::toString).toList()));
    series.forEach(
        (name, values) -> add(table, name, periods.stream().mapToDouble(values::at).toArray()));

    return table;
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

  /** Returns a sheet as a table, whose columns are numeric where every cell allows it. */
  public static Table of(Sheet sheet) {
    Table table = Table.create(sheet.source());
    List<String> header = sheet.rows().get(0).cells();
    for (int c = 0; c < header.size(); c++) {
      int column = c;
      List<String> cells = sheet.rows().stream().skip(1).map(row -> row.cell(column)).toList();
      if (cells.stream().allMatch(cell -> cell.matches("-?\\d{1,9}"))) {
        table.addColumns(
            IntColumn.create(header.get(c), cells.stream().mapToInt(Integer::parseInt)));
      } else if (cells.stream().allMatch(cell -> cell.isEmpty() || NumberStyle.POINT.reads(cell))) {
        table.addColumns(
            DoubleColumn.create(
                header.get(c),
                cells.stream()
                    .mapToDouble(
                        cell -> cell.isEmpty() ? Double.NaN : NumberStyle.POINT.parse(cell))));
      } else {
        table.addColumns(StringColumn.create(header.get(c), cells));
      }
    }
    return table;
  }

  /** Returns a table's cells as text that reads back to the same numbers. */
  public static Sheet sheet(Table table) {
    List<Sheet.Row> rows = new ArrayList<>(List.of(new Sheet.Row(1, table.columnNames())));
    for (int r = 0; r < table.rowCount(); r++) {
      int row = r;
      rows.add(
          new Sheet.Row(
              r + 2L, table.columns().stream().map(column -> cell(column, row)).toList()));
    }
    return new Sheet(
        "The table" + (table.name() == null ? "" : " \"" + table.name() + "\""), rows, ',');
  }

  private static String cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return "";
    }
    return column instanceof NumericColumn<?> numbers
        ? Numbers.exact(numbers.getDouble(row))
        : String.valueOf(column.get(row)).strip();
  }

  /** Returns a table as CSV, with every number in full. */
  public static String csv(Table table) {
    return sheet(table).rows().stream()
        .map(
            row ->
                row.cells().stream().map(Tables::quote).collect(Collectors.joining(",", "", "\n")))
        .collect(Collectors.joining());
  }

  private static String quote(String cell) {
    return cell.chars().anyMatch(c -> ",;|\t\"\n\r".indexOf(c) >= 0)
        ? '"' + cell.replace("\"", "\"\"") + '"'
        : cell;
  }
}
