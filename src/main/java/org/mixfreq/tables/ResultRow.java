package org.mixfreq.tables;

import java.util.stream.Collectors;

/** One row of a {@link ResultTable}. */
public final class ResultRow {
  private final ResultTable table;
  private final int index;

  ResultRow(ResultTable table, int index) {
    this.table = table;
    this.index = index;
  }

  /** Returns the number in a column, or NaN if the cell is empty. */
  public double number(String column) {
    Cell cell = table.field(column).at(index);
    if (!cell.isNumber() && !cell.isEmpty()) {
      throw new IllegalArgumentException(
          "The column \""
              + column
              + "\" holds the words \""
              + cell.text()
              + "\", not a number. Read them with text(...).");
    }
    return cell.number();
  }

  /** Returns the words in a column, or its number as text. */
  public String text(String column) {
    return table.field(column).at(index).label();
  }

  @Override
  public String toString() {
    return table.names().stream()
        .map(name -> name + ": " + text(name))
        .collect(Collectors.joining(", "));
  }
}
