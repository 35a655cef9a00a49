package org.mixfreq.internal.read;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Cells of text in rows, each with the line that it came from. Empty rows are left out. */
public record Sheet(String source, List<Row> rows, char delimiter) {
  private static final int MAX_COLUMNS = 20_000;

  /** One row of trimmed cells. */
  public record Row(long line, List<String> cells) {
    /** Returns a cell, or nothing past the end of a short row. */
    String cell(int column) {
      return column < cells.size() ? cells.get(column) : "";
    }
  }

  /** Decodes and splits a text file. */
  public static Sheet parse(String source, byte[] bytes) {
    String text = decode(source, bytes).replace("\r\n", "\n").replace('\r', '\n');
    char delimiter = delimiter(text);
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setSkipEmptyLines(false);
    settings.setMaxColumns(MAX_COLUMNS);
    settings.setMaxCharsPerColumn(-1);
    settings.setReadInputOnSeparateThread(false);
    CsvParser parser = new CsvParser(settings);
    List<Row> rows = new ArrayList<>();
    long line = 1;
    try {
      parser.beginParsing(new StringReader(text));
      for (String[] cells = parser.parseNext(); cells != null; cells = parser.parseNext()) {
        List<String> trimmed = Arrays.stream(cells).map(Sheet::trim).toList();
        if (trimmed.stream().anyMatch(cell -> !cell.isEmpty())) {
          rows.add(new Row(line, trimmed));
        }
        line = parser.getContext().currentLine() + 1;
      }
    } catch (TextParsingException e) {
      throw new IllegalArgumentException(
          source
              + ", line "
              + line
              + ": cannot split this into at most "
              + MAX_COLUMNS
              + " columns. Save the file as CSV.",
          e);
    }
    return new Sheet(source, rows, delimiter);
  }

  private static String trim(@Nullable String cell) {
    return cell == null
        ? ""
        : cell.replace('\u00a0', ' ')
            .replace('\u202f', ' ')
            .replace("\u200b", "")
            .replace("\ufeff", "")
            .strip();
  }

  private static String decode(String source, byte[] bytes) {
    int first = bytes.length > 1 ? bytes[0] & 0xff : 1;
    int second = bytes.length > 1 ? bytes[1] & 0xff : 1;
    if ((first == 'P' && second == 'K' && bytes.length > 2 && bytes[2] < 9)
        || (first == 0x1f && second == 0x8b)
        || (first == 0xd0 && second == 0xcf)) {
      throw new IllegalArgumentException(
          source + " is a workbook or an archive, not text. Save or unpack it as CSV.");
    }
    String text;
    if ((first == 0xff && second == 0xfe) || (first != 0 && second == 0)) {
      text = new String(bytes, StandardCharsets.UTF_16LE);
    } else if ((first == 0xfe && second == 0xff) || first == 0) {
      text = new String(bytes, StandardCharsets.UTF_16BE);
    } else {
      try {
        text = StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      } catch (CharacterCodingException e) {
        text = new String(bytes, Charset.forName("windows-1252"));
      }
    }
    return text.replace("\ufeff", "").replace("\u001a", "");
  }

  /** Takes the first of tab, semicolon, bar and comma that most lines contain outside quotes. */
  private static char delimiter(String text) {
    List<String> lines =
        text.lines()
            .filter(line -> !line.isBlank())
            .limit(200)
            .map(line -> line.replaceAll("\"[^\"]*\"", "_").strip())
            .toList();
    for (char candidate : new char[] {';', '\t', '|', ','}) {
      if (2 * lines.stream().filter(line -> line.indexOf(candidate) >= 0).count() > lines.size()) {
        return candidate;
      }
    }
    return lines.stream().anyMatch(line -> line.contains("\t")) ? '\t' : ',';
  }

  /** Returns an error about one cell. */
  IllegalArgumentException problem(Row row, int column, String what) {
    return new IllegalArgumentException(
        source + ", line " + row.line() + ", column " + (column + 1) + ": " + what);
  }
}
