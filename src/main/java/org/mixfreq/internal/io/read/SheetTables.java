package org.mixfreq.internal.io.read;

import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/** Turns the reader's sheets into Tablesaw tables, and back. */
public final class SheetTables {

  private static final Pattern WHOLE = Pattern.compile("-?\\d{1,9}");

  private SheetTables() {}

  /** Returns a sheet as a table, whose columns are numeric where every cell allows it. */
  public static Table of(Sheet sheet) {
    Table table = Table.create(sheet.source());
    List<Sheet.Row> rows = sheet.rows();
    List<String> header = rows.get(0).cells();
    for (int c = 0; c < header.size(); c++) {
      int column = c;
      List<String> cells = rows.stream().skip(1).map(row -> row.cell(column)).toList();
      if (cells.stream().allMatch(cell -> WHOLE.matcher(cell).matches())) {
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

  /** Returns a table's names and cells, with its numbers exact. */
  static Sheet sheet(Table table, Hints hints) {
    String name = Objects.toString(table.name(), "");
    String source = name.isBlank() ? "The table" : "The table " + Hints.quote(name);
    long count = (table.rowCount() + 1L) * table.columnCount();
    Limits.requireBytes(source, count);
    Limits.requireRoom(source, 8 * count, count, table.rowCount());
    Cells cells = new Cells(source, hints, 0, (int) count);
    table.columnNames().forEach(cells::add);
    cells.endRow(1);
    for (int r = 0; r < table.rowCount(); r++) {
      for (Column<?> column : table.columns()) {
        if (column.isMissing(r)) {
          cells.add(null);
        } else if (column instanceof NumericColumn<?> numbers) {
          cells.addExact(text(numbers.getDouble(r)));
        } else {
          cells.add(String.valueOf(column.get(r)));
        }
      }
      cells.endRow(r + 2);
    }
    return new Sheet(new Sheet.Origin(source, name.isBlank() ? "series" : name), cells);
  }

  /** Returns text that reads back as the same number, with no point or exponent in a whole one. */
  static String text(double value) {
    return value == Math.rint(value) && Math.abs(value) < 1e15
        ? Long.toString((long) value)
        : Double.toString(value);
  }
}
