package org.mixfreq.internal.io.read;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.StringReader;
import java.nio.charset.Charset;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.time.internal.StampSyntax;

/** Splits a text file into cells. */
final class TextSheets {
  private static final int SAMPLED_LINES = 300;

  /** Follows the text as a line of its own, unless a quotation mark is left open. */
  private static final String END = "\uffff";

  /** A header that lacks so many cells at its start. */
  private record Indent(int row, int cells) {
    static final Indent NONE = new Indent(-1, 0);
  }

  private TextSheets() {}

  static Sheet parse(String source, String name, byte[] bytes, Hints hints, FileNotes notes) {
    Charset charset = Decoding.charset(source, bytes, hints, notes);
    List<String> sample =
        lines(bytes, charset)
            .filter(line -> !line.isBlank())
            .limit(SAMPLED_LINES)
            .map(line -> line.substring(0, Math.min(line.length(), 2000)))
            .toList();
    char delimiter = Delimiters.find(sample);
    int separators = 0;
    for (byte b : bytes) {
      separators += b == delimiter || b == '\n' || b == '\r' ? 1 : 0;
    }
    Cells cells = new Cells(source, hints, bytes.length, delimiter == ' ' ? 0 : separators);
    if (delimiter == ' ') {
      int number = 0;
      for (Iterator<String> lines = lines(bytes, charset).iterator(); lines.hasNext(); ) {
        Delimiters.split(lines.next(), ' ').forEach(cells::add);
        cells.endRow(++number);
        Limits.require(source, cells.width(), Limits.COLUMNS, "cells in a line");
      }
    } else {
      split(
          source,
          new Normalised(bytes, charset, "\n" + END + "\n"),
          settings(delimiter, separators),
          cells);
    }
    boolean quoted = sample.stream().limit(2).allMatch(line -> line.startsWith("\""));
    Indent indent = quoted || delimiter != ',' ? indent(cells, delimiter) : Indent.NONE;
    return new Sheet(
        new Sheet.Origin(source, name, delimiter, indent.row(), indent.cells()), cells);
  }

  private static Stream<String> lines(byte[] bytes, Charset charset) {
    return new BufferedReader(new Normalised(bytes, charset, "")).lines();
  }

  private static CsvParserSettings settings(char delimiter, int separators) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setSkipEmptyLines(false);
    settings.setMaxColumns(Math.min(Limits.COLUMNS, separators + 2));
    settings.setMaxCharsPerColumn(-1);
    settings.setErrorContentLength(0);
    settings.setInputBufferSize(1 << 14);
    settings.setReadInputOnSeparateThread(false);
    return settings;
  }

  private static void split(String source, Reader text, CsvParserSettings settings, Cells cells) {
    CsvParser parser = new CsvParser(settings);
    int line = 1;
    int previous = 1;
    try {
      parser.beginParsing(text);
      for (String[] row = parser.parseNext(); row != null; row = parser.parseNext()) {
        if (row.length == 1 && END.equals(row[0])) {
          if (parser.parseNext() == null) {
            return;
          }
          throw new NoTable(
              source + ", line " + line + ": this is not text. Save the data as CSV or xlsx.");
        }
        for (String cell : row) {
          cells.add(cell == null ? null : Formulas.unguard(Escapes.CSV.read(cell)));
        }
        cells.endRow(line);
        previous = line;
        line = (int) parser.getContext().currentLine() + 1;
      }
    } catch (TextParsingException e) {
      throw new IllegalArgumentException(
          source
              + ", line "
              + line
              + ": there are more than "
              + String.format(Locale.ROOT, "%,d", Limits.COLUMNS)
              + " cells in a line, which is the limit. Split the file, or download less.",
          e);
    }
    int last = cells.height() - 1;
    throw new IllegalArgumentException(
        source
            + ", line "
            + previous
            + ", column "
            + (last < 0 ? 1 : cells.length(last))
            + ": a quotation mark opens here and never closes. Close or remove it, or download the"
            + " file again if it was cut short.");
  }

  /** Finds a header that has no cell above the row names, as R and pandas write it. */
  private static Indent indent(Cells cells, char delimiter) {
    int first = 1;
    while (first < cells.height() && !startsData(cells, first)) {
      first++;
    }
    if (first >= cells.height()) {
      return Indent.NONE;
    }
    int widest =
        IntStream.range(first, Math.min(cells.height(), first + 5))
            .boxed()
            .max(Comparator.comparingInt(cells::length))
            .orElseThrow();
    boolean spaces = delimiter == ' ';
    // pandas prints the name of its index on a line of its own.
    boolean indexName =
        spaces
            && first > 1
            && cells.length(first - 1) == 1
            && Headings.isTime(cells.text(first - 1, 0));
    int header = first - (indexName ? 2 : 1);
    int lacking = cells.length(widest) - cells.length(header);
    if (lacking < 1
        || cells.kind(widest, cells.length(widest) - 1) == CellKind.BLANK
        || cells.kind(header, 0) == CellKind.BLANK) {
      return Indent.NONE;
    }
    // Under a heading such as "date", the first cell is a row number or half of a period.
    boolean numbered = cells.text(first, 0).matches("\\d{1,3}");
    boolean halved =
        spaces
            && (cells.kind(first, 1) == CellKind.TEXT
                || cells.text(first, 0).matches("\\p{L}+\\d?\\.?"));
    boolean timed = Headings.isTime(cells.text(header, 0));
    boolean fits = lacking == 1 ? numbered || halved || !timed : lacking == 2 && halved && !timed;
    return fits && (spaces || cells.length(first) == cells.length(widest))
        ? new Indent(header, lacking)
        : Indent.NONE;
  }

  private static boolean startsData(Cells cells, int row) {
    String first = cells.text(row, 0);
    boolean label = first.chars().anyMatch(Character::isDigit) || StampSyntax.parse(first) != null;
    return label
        && IntStream.range(1, cells.length(row))
            .anyMatch(c -> cells.kind(row, c).isNumber() || cells.kind(row, c) == CellKind.MISSING);
  }

  /** Text with one kind of line end, without byte-order and end-of-file marks, and with a tail. */
  private static final class Normalised extends Reader {
    private final Reader text;
    private final Reader tail;
    private boolean afterReturn;

    Normalised(byte[] bytes, Charset charset, String tail) {
      text = new InputStreamReader(new ByteArrayInputStream(bytes), charset);
      this.tail = new StringReader(tail);
    }

    @Override
    public int read(char[] buffer, int offset, int length) throws IOException {
      int kept = 0;
      while (kept == 0 && length > 0) {
        int count = text.read(buffer, offset, length);
        if (count < 0) {
          return tail.read(buffer, offset, length);
        }
        for (int i = offset; i < offset + count; i++) {
          char c = buffer[i];
          if (c != '\ufeff' && c != '\u001a' && !(afterReturn && c == '\n')) {
            buffer[offset + kept++] = c == '\r' ? '\n' : c;
          }
          afterReturn = c == '\r';
        }
      }
      return kept;
    }

    @Override
    public void close() throws IOException {
      text.close();
    }
  }
}
