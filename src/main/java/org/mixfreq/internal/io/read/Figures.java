package org.mixfreq.internal.io.read;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.display.text.Numbers;

/** Reads the cells of the value columns, in the one style of numbers that they all share. */
final class Figures {
  private static final Set<Double> SENTINELS =
      Set.of(-999.0, -9999.0, -99999.0, -99.99, -999.9, -999.99);

  private final Sheet sheet;
  private final NumberStyle style;
  private boolean graded;
  private int flagged;
  private int dashes;
  private String dash = "";
  private @Nullable String sentinel;

  Figures(Sheet sheet, List<Integer> rows, List<Integer> columns, Hints hints) {
    this.sheet = sheet;
    this.style = hints.numbers != null ? hints.numbers : style(sheet, rows, columns);
  }

  /**
   * Decides from the whole table. If every number could be read both ways, only 1.234 between
   * commas or spaces is taken at face value, since no spreadsheet that groups by points writes
   * those.
   */
  private static NumberStyle style(Sheet sheet, List<Integer> rows, List<Integer> columns) {
    BitSet body = new BitSet();
    BitSet values = new BitSet();
    rows.forEach(body::set);
    columns.forEach(values::set);
    // The cells that need a point, that need a comma, and that read both ways with each mark.
    long[] counts = new long[4];
    sheet.scan(
        (r, c) -> {
          if (body.get(r) && values.get(c)) {
            CellKind kind = sheet.kind(r, c);
            if (kind == CellKind.EITHER) {
              counts[sheet.cell(r, c).contains(".") ? 2 : 3]++;
            } else if (kind == CellKind.POINT || kind == CellKind.COMMA) {
              counts[kind == CellKind.POINT ? 0 : 1]++;
            }
          }
        });
    long points = counts[0];
    long commas = counts[1];

    NumberStyle style = commas > points ? NumberStyle.COMMA : NumberStyle.POINT;
    long evidence = Math.max(points, commas);
    long grouped = counts[style == NumberStyle.COMMA ? 2 : 3];
    // One or two cells may be slips, and must not make all the others a thousand times as large.
    if (evidence == 0 || (evidence <= 2 && grouped > 3 * evidence)) {
      boolean pointIsSafe = evidence == 0 && (sheet.delimiter() == ',' || sheet.delimiter() == ' ');
      sheet.scan(
          (r, c) -> {
            if (sheet.kind(r, c) == CellKind.EITHER
                && body.get(r)
                && values.get(c)
                && !(pointIsSafe && sheet.cell(r, c).contains("."))) {
              throw sheet.problemWith(
                  r,
                  c,
                  "could have a decimal mark or a thousands separator, and the other numbers do not"
                      + " settle it. Use "
                      + Hints.call("decimalPoint()")
                      + " or decimalComma().");
            }
          });
    }
    return style;
  }

  /** Returns a cell's number, or NaN if it is missing. */
  double at(int row, int column) {
    CellKind kind = sheet.kind(row, column);
    if (kind == CellKind.BLANK) {
      return Double.NaN;
    }
    String cell = sheet.cell(row, column);
    if (kind == CellKind.MISSING) {
      if (cell.equals("-") || cell.equals("–") || cell.equals("—")) {
        dash = cell;
        dashes++;
      }
      return Double.NaN;
    }
    double value = kind == CellKind.EXACT ? Double.parseDouble(cell) : style.parse(cell);
    if (kind == CellKind.TEXT && cell.matches("\\([$€£]?[\\d., ]+%?\\)")) {
      throw sheet.problemWith(
          row,
          column,
          "could be a negative number, an uncertain one or a footnote. If it is negative, use "
              + Hints.call("negativeBrackets()")
              + ". Otherwise remove the brackets or the cell.");
    }
    if (kind != CellKind.EXACT && cell.endsWith("B") && !isGraded()) {
      value = Double.NaN;
    }
    if (!Double.isFinite(value)) {
      throw sheet.problemWith(
          row,
          column,
          kind == (style == NumberStyle.POINT ? CellKind.COMMA : CellKind.POINT)
              ? "is not a number like the others, which have a decimal "
                  + style.name().toLowerCase(Locale.ROOT)
                  + ". Correct it."
              : "is not a number. Correct it or, if it marks a gap, use "
                  + Hints.call("missing(" + Hints.quote(cell) + ")")
                  + ".");
    }
    flagged += kind != CellKind.EXACT && style.isFlagged(cell) ? 1 : 0;
    sentinel = value < -99 && SENTINELS.contains(value) ? cell : sentinel;
    return value;
  }

  /** Returns whether numbers have grades of quality from A on, so that a B is no billion. */
  private boolean isGraded() {
    if (!graded) {
      sheet.scan((r, c) -> graded |= sheet.kind(r, c).isNumber() && sheet.cell(r, c).endsWith("A"));
    }
    return graded;
  }

  /** Returns what was doubtful about the cells that were read since the last call. */
  List<String> doubts(String name) {
    List<String> doubts = new ArrayList<>();
    if (dashes > 0) {
      doubts.add(
          name
              + " has "
              + Hints.quote(dash)
              + " in "
              + Numbers.count(dashes, "cell")
              + ", read as gaps. Some publishers mean zero by it. Say which with "
              + Hints.call("zero(" + Hints.quote(dash) + ")")
              + " or missing("
              + Hints.quote(dash)
              + ").");
    }
    if (sentinel != null) {
      doubts.add(
          name
              + " has the value "
              + sentinel
              + ". If that marks a gap, use "
              + Hints.call("missing(" + Hints.quote(sentinel) + ")")
              + ".");
    }
    dashes = 0;
    sentinel = null;
    return doubts;
  }

  void report(FileNotes notes) {
    if (style == NumberStyle.COMMA) {
      notes.add("Numbers were read with a decimal comma.");
    }
    if (flagged > 0) {
      notes.add("Dropped the flags of " + Numbers.count(flagged, "value") + ".");
    }
  }
}
