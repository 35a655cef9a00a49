package org.mixfreq.internal.io.export;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.display.tables.PeriodTables;
import org.mixfreq.internal.io.read.Literal;
import org.mixfreq.internal.io.write.AtomicFiles;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Period;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Rows of cells under headings, as a file will hold them. A cell is a Double, Long, Boolean,
 * LocalDate, LocalDateTime or String, or null if it is empty.
 */
public record Page(String title, List<String> headings, int height, Content content) {
  /** Gives the cell in a row and column. */
  public interface Content {
    @Nullable Object at(int row, int column);
  }

  public static Page of(Table table) {
    return new Page(
        Objects.toString(table.name(), ""),
        table.columnNames(),
        table.rowCount(),
        (row, column) -> cell(table.column(column), row));
  }

  private static @Nullable Object cell(Column<?> column, int row) {
    if (column.isMissing(row)) {
      return null;
    }
    Object value = column.get(row);
    if (value instanceof Float single) {
      return Double.valueOf(single.toString());
    }
    if (value instanceof Number number && !(value instanceof Double)) {
      return number.longValue();
    }
    return value instanceof Double
            || value instanceof Boolean
            || value instanceof LocalDate
            || value instanceof java.time.LocalDateTime
        ? value
        : String.valueOf(value);
  }

  /** Lays series out by period, with a row more if they would not read back the same without it. */
  public static Page of(List<String> names, List<Values> series) {
    List<Period> periods =
        series.stream().flatMap(values -> values.periods().stream()).distinct().sorted().toList();
    Page plain = of(names, series, periods.stream().map(PeriodTables::row).distinct().toList(), 0);
    return Literal.readsBack(Csv.bytes(plain), names, series)
        ? plain
        : of(names, series, periods, 1);
  }

  private static Page of(List<String> names, List<Values> series, List<Period> periods, int extra) {
    return new Page(
        "",
        Stream.concat(Stream.of(PeriodTables.PERIOD), names.stream()).toList(),
        extra + periods.size(),
        (row, column) -> {
          if (row < extra) {
            return column == 0 ? Literal.LABEL : Literal.MARK;
          }

          Period period = periods.get(row - extra);
          if (column == 0) {
            return period.toString();
          }
          Values own = series.get(column - 1);
          double value = extra == 0 ? PeriodTables.valueIn(period, own) : own.at(period);
          return Double.isNaN(value) ? null : value;
        });
  }

  /** Writes the page atomically, in the format that the file's name ends with. */
  public void write(Path file) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    if (!name.endsWith(".csv") && !name.endsWith(".xlsx")) {
      throw new IllegalArgumentException(
          "Cannot tell which format "
              + file
              + " should have. End its name with .csv or .xlsx, or for a table of results with"
              + " .tex or .html.");
    }
    AtomicFiles.write(file, name.endsWith(".csv") ? Csv.bytes(this) : Xlsx.bytes(this));
  }
}
