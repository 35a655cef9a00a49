package org.mixfreq.tables;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.mixfreq.internal.display.tables.PeriodTables;
import org.mixfreq.internal.display.text.Grid;
import org.mixfreq.internal.display.text.Numbers;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * One column of a table.
 *
 * @param name what a user calls it, and its heading in a file
 * @param group the heading that it shares with its neighbours, if any
 * @param heading its own heading under that one
 * @param lower what the figures in brackets are, if there are any
 */
record Field(String name, String group, String heading, String lower, List<Cell> cells) {
  static Field of(String name, int rows, IntFunction<Cell> cell) {
    return new Field(name, "", name, "", IntStream.range(0, rows).mapToObj(cell).toList());
  }

  static Field of(Column<?> column) {
    return of(
        column.name(),
        column.size(),
        row -> column.isMissing(row) ? Cell.EMPTY : Cell.from(column.get(row)));
  }

  Cell at(int row) {
    return row < 0 ? Cell.EMPTY : cells.get(row);
  }

  Field with(int rows, IntFunction<Cell> cell) {
    return new Field(name, group, heading, lower, IntStream.range(0, rows).mapToObj(cell).toList());
  }

  Field with(IntFunction<Cell> cell) {
    return with(cells.size(), cell);
  }

  /** Returns the given rows, with an empty cell for each index below zero. */
  Field rows(int[] rows) {
    return with(rows.length, row -> at(rows[row]));
  }

  Field headed(String newName, String newGroup, String newHeading) {
    return new Field(newName, newGroup, newHeading, lower, cells);
  }

  Field over(Field other) {
    return new Field(
        name, group, heading, other.name, with(row -> at(row).over(other.at(row))).cells);
  }

  /** Chooses the digits of every number that has none yet. */
  Field formatted() {
    if (!lower.isEmpty()) {
      return with(row -> at(row).asEstimate());
    }
    List<String> digits =
        Numbers.column(
            Grid.holdsEstimates(name),
            cells.stream()
                .mapToDouble(cell -> cell.text().isEmpty() ? cell.number() : Double.NaN)
                .toArray());
    return with(row -> at(row).text().isEmpty() ? at(row).shownAs(digits.get(row)) : at(row));
  }

  /** Lays the cells out, with a second line for each of the given rows. */
  Grid.Strip strip(BitSet tall) {
    List<String> lines = new ArrayList<>();
    BitSet marked = new BitSet();
    Field shown = formatted();
    for (int row = 0; row < cells.size(); row++) {
      Cell cell = shown.at(row);
      marked.set(lines.size(), cell.marked());
      lines.add(cell.text());
      if (tall.get(row)) {
        Cell below = cell.below();
        lines.add(below == null ? "" : "(" + below.text() + ")");
      }
    }
    return new Grid.Strip(group, heading, cells.stream().anyMatch(Cell::isNumber), lines, marked);
  }

  /** Adds the values to a plain table, where those in brackets get a column of their own. */
  void addTo(Table table) {
    if (cells.stream().allMatch(cell -> cell.isNumber() || cell.isEmpty())) {
      PeriodTables.add(table, name, cells.stream().mapToDouble(Cell::number).toArray());
    } else {
      String distinct = name;
      while (table.containsColumn(distinct)) {
        distinct += "_";
      }
      table.addColumns(
          StringColumn.create(
              distinct,
              cells.stream()
                  .map(cell -> cell.isNumber() ? Numbers.exact(cell.number()) : cell.text())
                  .toList()));
    }
    if (!lower.isEmpty()) {
      of(
              name + " " + lower,
              cells.size(),
              row -> Objects.requireNonNullElse(at(row).below(), Cell.EMPTY))
          .addTo(table);
    }
  }
}
