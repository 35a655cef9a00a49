package org.mixfreq.internal.io.export;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.io.read.Escapes;

/** Writes a page as a workbook of one sheet, in which numbers are numbers and text is text. */
final class Xlsx {
  private static final int LONGEST_TEXT = 32_767;
  private static final int LONGEST_NAME = 31;
  private static final long LARGEST_EXACT = 1L << 53;

  private Xlsx() {}

  static byte[] bytes(Page page) {
    int width = page.headings().size();
    if (page.height() >= Worksheet.MAX_ROWS || width > Worksheet.MAX_COLS) {
      throw new IllegalArgumentException(
          "A sheet holds "
              + Worksheet.MAX_ROWS
              + " rows and "
              + Worksheet.MAX_COLS
              + " columns, and this needs "
              + (page.height() + 1)
              + " and "
              + width
              + ". Write it as .csv.");
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "mixfreq", null)) {
      Worksheet sheet = book.newWorksheet(name(page.title()));
      sheet.freezePane(0, 1);
      for (int column = 0; column < width; column++) {
        put(sheet, 0, column, page.headings().get(column));
        sheet.style(0, column).bold().format("@").set();
      }
      for (int row = 0; row < page.height(); row++) {
        for (int column = 0; column < width; column++) {
          put(sheet, row + 1, column, page.content().at(row, column));
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException("Cannot build the workbook. Write the table as .csv.", e);
    }
    return bytes.toByteArray();
  }

  private static String name(String title) {
    String name = title.replaceAll("[^\\p{L}\\p{N} ,.()%&+=_-]|[^\\x00-\\uffff]", " ").strip();
    return name.isEmpty() || name.equalsIgnoreCase("History")
        ? "data"
        : name.substring(0, Math.min(name.length(), LONGEST_NAME)).strip();
  }

  private static void put(Worksheet sheet, int row, int column, @Nullable Object value) {
    if (value instanceof Double number && Double.isFinite(number)) {
      sheet.value(row, column, number);
    } else if (value instanceof Long whole && whole <= LARGEST_EXACT && whole >= -LARGEST_EXACT) {
      sheet.value(row, column, whole);
    } else if (value instanceof Boolean truth) {
      sheet.value(row, column, truth);
    } else if (value instanceof LocalDate day && day.getYear() > 1900) {
      sheet.value(row, column, day);
      sheet.style(row, column).format("yyyy-mm-dd").set();
    } else if (value instanceof LocalDateTime time && time.getYear() > 1900) {
      sheet.value(
          row,
          column,
          time.toLocalDate().toEpochDay()
              - LocalDate.of(1899, 12, 30).toEpochDay()
              + time.toLocalTime().toNanoOfDay() / 864e11);
      sheet.style(row, column).format("yyyy-mm-dd hh:mm:ss").set();
    } else if (value != null) {
      String text = value.toString();
      if (text.length() > LONGEST_TEXT) {
        throw new IllegalArgumentException(
            "The text in row "
                + (row + 1)
                + ", column "
                + (column + 1)
                + " is longer than the "
                + LONGEST_TEXT
                + " characters that a sheet's cell holds. Write the table as .csv.");
      }
      sheet.value(row, column, Escapes.WORKBOOK.write(text));
    }
  }
}
