package org.mixfreq.internal.read;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mixfreq.internal.read.Sheet.Row;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.text.Numbers;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Reads a sheet with one row per period and one column per series. */
public final class WideReader {
  private static final Pattern DAY =
      Pattern.compile("(\\d{1,2})([-/.])(\\d{1,2})\\2(\\d{4})(?: \\d{1,2}:\\d\\d.*)?");
  private static final Pattern YEAR_AND_NUMBER = Pattern.compile("\\d{4}:\\d{1,2}");

  /** What was understood: the series in order, and what was skipped. */
  public record Result(List<ReadSeries> series, List<String> notes) {}

  private final Sheet sheet;
  private final List<String> notes = new ArrayList<>();

  private WideReader(Sheet sheet) {
    this.sheet = sheet;
  }

  public static Result read(Sheet sheet) {
    return new WideReader(sheet).read();
  }

  private Result read() {
    List<Row> rows = sheet.rows();
    int dates = dateColumn();
    int[] dated =
        IntStream.range(0, rows.size()).filter(r -> isStamp(rows.get(r).cell(dates))).toArray();
    int top = dated[0];
    int bottom = dated[dated.length - 1] + 1;
    int header = headerRow(top, dates);
    List<Row> body = new ArrayList<>();
    for (int r = 0; r < rows.size(); r++) {
      Row row = rows.get(r);
      if (r >= top && r < bottom && isStamp(row.cell(dates))) {
        body.add(row);
      } else if (r > header && holdsNumbers(row, dates) && !row.cell(0).startsWith("#")) {
        throw sheet.problem(
            row,
            dates,
            "\""
                + row.cell(dates)
                + "\" is not a period. Write it like 1979Q1, 1979-03 or 1979-03-31, or remove the"
                + " row.");
      } else if (r != header) {
        notes.add("Skipped line " + row.line() + ": " + String.join(" ", row.cells()).strip());
      }
    }
    List<Period> periods = periods(body, dates);
    Map<Integer, String> columns = columns(rows.get(header), body, dates);
    NumberStyle style = numberStyle(body, columns.keySet());
    List<ReadSeries> series = new ArrayList<>();
    columns.forEach(
        (column, name) ->
            series.add(ReadSeries.of(name, values(body, periods, column, style), periods)));
    return new Result(series, notes);
  }

  private static boolean isStamp(String cell) {
    if (cell.length() < 4) {
      return false;
    }
    try {
      return DAY.matcher(cell).matches() || Period.parse(cell).year() > 0;
    } catch (IllegalArgumentException e) {
      return false;
    }
  }

  private static boolean isNumber(String cell) {
    return NumberStyle.POINT.reads(cell) || NumberStyle.COMMA.reads(cell);
  }

  private static boolean holdsNumbers(Row row, int dates) {
    return IntStream.range(0, row.cells().size())
        .anyMatch(c -> c != dates && isNumber(row.cell(c)));
  }

  /** Takes the first column of dates. Plain years count last, since values can look like them. */
  private int dateColumn() {
    List<Row> rows = sheet.rows().stream().limit(200).toList();
    int width = rows.stream().mapToInt(row -> row.cells().size()).max().orElse(0);
    long filled =
        rows.stream().filter(row -> row.cells().stream().anyMatch(WideReader::isNumber)).count();
    for (boolean years : new boolean[] {false, true}) {
      for (int c = 0; c < width; c++) {
        int column = c;
        long stamps =
            rows.stream()
                .map(row -> row.cell(column))
                .filter(cell -> (years || !isNumber(cell)) && isStamp(cell))
                .count();
        boolean leading =
            rows.stream()
                .allMatch(
                    row -> IntStream.range(0, column).allMatch(left -> !isNumber(row.cell(left))));
        if (2 * stamps > filled && (!years || leading)) {
          return c;
        }
      }
    }
    throw new IllegalArgumentException(
        sheet.source()
            + " has no column of periods. It needs one row per period, stamped like 1979, 1979Q1,"
            + " 1979-03 or 1979-03-31, and one column per series, separated by commas, semicolons"
            + " or tabs.");
  }

  /**
   * Takes the first of the fullest rows above the data, so that titles and a row of units are
   * passed over.
   */
  private int headerRow(int top, int dates) {
    int best = -1;
    long most = 0;
    for (int r = 0; r < top; r++) {
      Row row = sheet.rows().get(r);
      long names =
          IntStream.range(0, row.cells().size())
              .filter(c -> c != dates && !row.cell(c).isEmpty())
              .count();
      boolean labelsDates =
          row.cell(dates)
              .toLowerCase(Locale.ROOT)
              .matches("(\\w*[_ ])?(date|period|time|year|quarter|month)");
      if (names > most || (names == most && labelsDates)) {
        best = r;
        most = names;
      }
    }
    if (best < 0) {
      throw sheet.problem(
          sheet.rows().get(top),
          dates,
          "the data start with no header above them. Add a row that names each series.");
    }
    return best;
  }

  private Map<Integer, String> columns(Row header, List<Row> body, int dates) {
    Map<Integer, String> columns = new LinkedHashMap<>();
    int width =
        Math.max(
            header.cells().size(),
            body.stream().mapToInt(row -> row.cells().size()).max().orElse(0));
    for (int c = 0; c < width; c++) {
      int column = c;
      String name = header.cell(c).replaceAll("\\s+", " ");
      List<Row> filled =
          body.stream().filter(row -> !NumberStyle.isMissing(row.cell(column))).toList();
      if (c == dates || (name.isEmpty() && filled.isEmpty())) {
        continue;
      }
      if (name.isEmpty() && c < dates) {
        notes.add("Skipped column " + (c + 1) + ", which has no name.");
      } else if (!filled.isEmpty()
          && filled.stream()
              .noneMatch(row -> row.cell(column).chars().anyMatch(Character::isDigit))) {
        notes.add("Skipped column " + (c + 1) + " (" + name + "), which holds text.");
      } else if (name.isEmpty()) {
        throw sheet.problem(
            filled.get(0),
            c,
            "\""
                + filled.get(0).cell(c)
                + "\" has no name above it. Name the column, or quote values that contain the"
                + " separator.");
      } else if (columns.containsValue(name)) {
        throw sheet.problem(header, c, "two columns are named \"" + name + "\". Rename one.");
      } else {
        columns.put(c, name);
      }
    }
    if (columns.isEmpty()) {
      throw new IllegalArgumentException(
          sheet.source() + " has no column of numbers beside its periods.");
    }
    return columns;
  }

  private List<Period> periods(List<Row> body, int dates) {
    List<String> stamps = body.stream().map(row -> row.cell(dates)).toList();
    boolean months =
        stamps.stream()
            .anyMatch(
                stamp ->
                    YEAR_AND_NUMBER.matcher(stamp).matches()
                        && Period.parse(stamp).frequency() == Frequency.MONTHLY);
    boolean dayFirst = dayComesFirst(body, dates);
    Map<Period, String> seen = new HashMap<>();
    List<Period> periods = new ArrayList<>();
    for (Row row : body) {
      String stamp = row.cell(dates);
      Matcher day = DAY.matcher(stamp);
      try {
        periods.add(
            day.matches()
                ? Period.parse(
                    day.group(4)
                        + "-"
                        + day.group(dayFirst ? 3 : 1)
                        + "-"
                        + day.group(dayFirst ? 1 : 3))
                : months ? Period.parse(stamp, Frequency.MONTHLY) : Period.parse(stamp));
      } catch (IllegalArgumentException e) {
        throw sheet.problem(
            row,
            dates,
            "\"" + stamp + "\" is not a day of the calendar. Write dates as year-month-day.");
      }
      String earlier = seen.putIfAbsent(periods.get(periods.size() - 1), stamp);
      if (earlier != null && !earlier.equals(stamp)) {
        throw sheet.problem(
            row,
            dates,
            earlier
                + " and "
                + stamp
                + " fall in one month, and months are the shortest periods. Reduce the data to one"
                + " row a month.");
      }
    }
    return periods;
  }

  /**
   * Decides from the whole column: a part above 12 is the day, and so is a part that is always 1.
   */
  private boolean dayComesFirst(List<Row> body, int dates) {
    int[] largest = new int[2];
    Row example = null;
    for (Row row : body) {
      Matcher day = DAY.matcher(row.cell(dates));
      if (day.matches()) {
        largest[0] = Math.max(largest[0], Integer.parseInt(day.group(1)));
        largest[1] = Math.max(largest[1], Integer.parseInt(day.group(3)));
        example = day.group(1).equals(day.group(3)) && example != null ? example : row;
      }
    }
    if (largest[0] > 12 || largest[1] > 12) {
      return largest[0] > 12;
    }
    if (example != null && largest[0] > 1 && largest[1] > 1) {
      throw sheet.problem(
          example,
          dates,
          "\""
              + example.cell(dates)
              + "\" could have its day or its month first. Write dates as year-month-day.");
    }
    return largest[0] == 1;
  }

  /**
   * Decides from the whole sheet. Where 1,234 or 1.234 could be read both ways, only a
   * comma-separated file settles it.
   */
  private NumberStyle numberStyle(List<Row> body, Set<Integer> columns) {
    int points = 0;
    int commas = 0;
    IllegalArgumentException ambiguity = null;
    for (Row row : body) {
      for (int column : columns) {
        String cell = row.cell(column);
        boolean point = NumberStyle.POINT.reads(cell);
        boolean comma = NumberStyle.COMMA.reads(cell);
        points += point && !comma ? 1 : 0;
        commas += comma && !point ? 1 : 0;
        if (ambiguity == null
            && point
            && comma
            && (cell.contains(",") || (cell.contains(".") && sheet.delimiter() == ';'))) {
          ambiguity =
              sheet.problem(
                  row,
                  column,
                  "\""
                      + cell
                      + "\" could have a decimal mark or a thousands separator. Save the file with"
                      + " decimal points, commas between columns and no thousands separators.");
        }
      }
    }
    if (points == 0 && commas == 0 && ambiguity != null) {
      throw ambiguity;
    }
    return commas > points ? NumberStyle.COMMA : NumberStyle.POINT;
  }

  private Values values(List<Row> body, List<Period> periods, int column, NumberStyle style) {
    Map<Period, Double> values = new HashMap<>();
    for (int r = 0; r < body.size(); r++) {
      String cell = body.get(r).cell(column);
      if (NumberStyle.isMissing(cell)) {
        continue;
      }
      double value = style.reads(cell) ? style.parse(cell) : Double.NaN;
      if (!Double.isFinite(value)) {
        throw sheet.problem(
            body.get(r),
            column,
            "\""
                + cell
                + "\" is not a number like the others. Correct it, or leave the cell empty.");
      }
      Double earlier = values.put(periods.get(r), value);
      if (earlier != null && earlier != value) {
        throw sheet.problem(
            body.get(r),
            column,
            periods.get(r)
                + " already has the value "
                + Numbers.plain(earlier)
                + ". Keep one row per period.");
      }
    }
    return Values.of(values);
  }
}
