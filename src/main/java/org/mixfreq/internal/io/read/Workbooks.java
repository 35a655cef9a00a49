package org.mixfreq.internal.io.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.CellType;
import org.dhatim.fastexcel.reader.ExcelReaderException;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/** Turns the sheets of an xlsx workbook into cells. */
final class Workbooks {
  private static final Pattern LITERALS =
      Pattern.compile("\"[^\"]*\"|\\[[^]]*]|[\\\\_*].|(?i:general|standard)");
  private static final int LAST_SERIAL = 2_958_465;

  /** How a number is shown. */
  private enum Look {
    NUMBER,
    DATE,
    PERCENT
  }

  private final ReadableWorkbook book;
  private final Hints hints;
  private final FileNotes notes;
  private final Map<Integer, Look> looks = new HashMap<>();

  private Workbooks(ReadableWorkbook book, Hints hints, FileNotes notes) {
    this.book = book;
    this.hints = hints;
    this.notes = notes;
  }

  /** Returns the sheets, each of which is parsed when it is asked for. */
  static List<Part> parts(String source, String name, byte[] bytes, Hints hints, FileNotes notes) {
    ReadableWorkbook book = guarded(source, () -> open(bytes));
    Workbooks reader = new Workbooks(book, hints, notes);
    return book.getSheets()
        .map(
            sheet -> {
              String title = Objects.toString(sheet.getName(), "");
              String place = source + ", sheet " + Hints.quote(title);
              String series =
                  title.isBlank() || title.matches("(?i)(?:sheet|tabelle|feuil|hoja|data) ?\\d*")
                      ? name
                      : title;
              return new Part(
                  title,
                  sheet.getVisibility() != SheetVisibility.VISIBLE,
                  () ->
                      new Sheet(
                          new Sheet.Origin(place, series),
                          guarded(place, () -> reader.cells(place, sheet))));
            })
        .toList();
  }

  private static ReadableWorkbook open(byte[] bytes) throws IOException {
    try {
      return new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(true, true));
    } catch (ExcelReaderException e) {
      // A workbook need not have any styles.
      return new ReadableWorkbook(new ByteArrayInputStream(bytes), new ReadingOptions(false, true));
    }
  }

  private interface Step<T> {
    T run() throws IOException;
  }

  /** The library reports damage by many kinds of exception, so all but our own become one. */
  private static <T> T guarded(String source, Step<T> step) {
    try {
      return step.run();
    } catch (Limits.Exceeded | CancellationException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      throw new IllegalArgumentException(
          source
              + " is damaged, or is not a usual xlsx workbook. Download it again, or save it afresh"
              + " as xlsx or CSV.",
          e);
    }
  }

  private Cells cells(String source, org.dhatim.fastexcel.reader.Sheet sheet) throws IOException {
    Cells cells = new Cells(source, hints, 0, 0);
    try (Stream<Row> rows = sheet.openStream()) {
      rows.forEach(
          row -> {
            int length = row.getCellCount();
            while (length > 0 && isEmpty(row.getCell(length - 1))) {
              length--;
            }
            for (int c = 0; c < length; c++) {
              add(row.getCell(c), cells);
            }
            cells.endRow(row.getRowNum());
          });
    }
    return cells;
  }

  private static boolean isEmpty(@Nullable Cell cell) {
    return cell == null || cell.getType() == CellType.EMPTY;
  }

  private void add(@Nullable Cell cell, Cells cells) {
    Object value = cell == null ? null : cell.getValue();
    if (cell != null && value instanceof BigDecimal number) {
      add(number, cell, cells);
    } else if (value != null) {
      cells.add(Escapes.WORKBOOK.read(value.toString()));
    } else if (cell != null && cell.getFormula() != null && !"".equals(cell.getRawValue())) {
      notes.add(
          "Some formulas have no stored result. Open the workbook in a spreadsheet and save it, to"
              + " have them computed.");
      cells.add("=" + cell.getFormula());
    } else {
      cells.add(null);
    }
  }

  private void add(BigDecimal number, Cell cell, Cells cells) {
    Integer format = cell.getDataFormatId();
    Look look =
        format == null
            ? Look.NUMBER
            : looks.computeIfAbsent(format, id -> look(id, cell.getDataFormatString()));
    double value = number.doubleValue();
    if (look == Look.DATE && Math.abs(value) <= LAST_SERIAL) {
      LocalDateTime time =
          serialDay(0, book.isDate1904()).atStartOfDay().plusSeconds(Math.round(86_400 * value));
      // Excel counts a 29 February 1900, which never was.
      time = !book.isDate1904() && value >= 1 && value < 60 ? time.plusDays(1) : time;
      cells.add(
          time.toLocalTime().toSecondOfDay() == 0
              ? time.toLocalDate().toString()
              : time.toString());
      return;
    }
    if (look == Look.PERCENT) {
      notes.add("Cells shown as percentages were read as shown: 5% is 5.");
      value = number.scaleByPowerOfTen(2).doubleValue();
    }
    cells.addExact(SheetTables.text(value));
  }

  /** Returns the day that a spreadsheet's serial number from March 1900 on stands for. */
  static LocalDate serialDay(long serial, boolean from1904) {
    return (from1904 ? LocalDate.of(1904, 1, 1) : LocalDate.of(1899, 12, 30)).plusDays(serial);
  }

  private static Look look(int id, @Nullable String format) {
    if (format == null) {
      // These are built in, and differ by country.
      return (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? Look.DATE : Look.NUMBER;
    }
    String code = LITERALS.matcher(format).replaceAll("").toLowerCase(Locale.ROOT);
    if (code.matches("[^#?]*(?:yy|d|mmm)[^#?]*")) {
      return Look.DATE;
    }
    return code.contains("%") ? Look.PERCENT : Look.NUMBER;
  }
}
