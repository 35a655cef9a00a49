package org.mixfreq.internal.io.read;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

/** Finds how bytes encode text, and names the formats that are not text. */
final class Decoding {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final Pattern MARKUP =
      Pattern.compile("(?is)\\W{0,3}\\s*<(?:!doctype|html|\\?xml|table|head|body).*");
  private static final Pattern JSON = Pattern.compile("(?s)\\W{0,3}\\s*(?:\\[\\s*)?\\{\\s*\".*");

  private Decoding() {}

  static Charset charset(String source, byte[] bytes, Hints hints, FileNotes notes) {
    String head = new String(bytes, 0, Math.min(bytes.length, 1000), StandardCharsets.ISO_8859_1);
    if (head.startsWith("\u00ff\u00fe\0\0")) {
      return Charset.forName("UTF-32LE");
    }
    if (head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff")) {
      return StandardCharsets.UTF_16;
    }
    if (head.matches("(?s)(?:[^\0]\0){3}.*")) {
      return StandardCharsets.UTF_16LE;
    }
    if (head.matches("(?s)(?:\0[^\0]){3}.*")) {
      return StandardCharsets.UTF_16BE;
    }
    requireText(source, head);
    boolean marked = head.startsWith("\u00ef\u00bb\u00bf");
    if (hints.encoding != null) {
      return marked ? StandardCharsets.UTF_8 : hints.encoding;
    }

    if (isUtf8(bytes)) {
      return StandardCharsets.UTF_8;
    }
    requireWestern(source, bytes, marked);
    notes.add(
        source
            + " is not UTF-8, and was read as Windows-1252. If names look wrong, use "
            + Hints.call("encoding(charset)")
            + ".");
    return WESTERN;
  }

  private static void requireText(String source, String head) {
    String format = null;
    if (head.startsWith("\u00d0\u00cf\u0011\u00e0")) {
      format =
          "an old (.xls) or password-protected workbook. Save it as .xlsx, without a password, or"
              + " as CSV";
    } else if (head.startsWith("<stata_dta>")) {
      format = "a Stata data set. Write it as CSV with export delimited";
    } else if (MARKUP.matcher(head).matches()) {
      format = "a web page or XML, not a table. Download the data again, as CSV or xlsx";
    } else if (JSON.matcher(head).matches()) {
      format = "JSON, not a table. Download the data as CSV or xlsx";
    } else if (head.startsWith("%PDF") || head.chars().anyMatch(c -> c < 9)) {
      format = "not text, an xlsx workbook, or a gzip or zip archive. Save the data as CSV or xlsx";
    }
    if (format != null) {
      throw new NoTable(source + " is " + format + ".");
    }
  }

  /**
   * Western text has its accents one or two at a time, and hardly ever as UTF-8 would have them.
   */
  private static void requireWestern(String source, byte[] bytes, boolean marked) {
    int high = 0;
    int inRuns = 0;
    int inUtf8 = 0;
    int line = 1;
    int firstStray = 0;
    for (int i = 0; i < bytes.length; i++) {
      line += bytes[i] == '\n' ? 1 : 0;
      int end = i;
      while (end < bytes.length && bytes[end] < 0) {
        end++;
      }
      if (end > i) {
        boolean valid = new String(bytes, i, end - i, StandardCharsets.UTF_8).indexOf('\ufffd') < 0;
        high += end - i;
        inRuns += end - i > 2 ? end - i : 0;
        inUtf8 += valid ? end - i : 0;
        firstStray = firstStray == 0 && !valid ? line : firstStray;
        i = end - 1;
      }
    }
    boolean mostlyUtf8 = marked || 2L * inUtf8 >= high;
    if (mostlyUtf8 || 2L * inRuns > high) {
      throw new IllegalArgumentException(
          source
              + ", line "
              + firstStray
              + ": this is not UTF-8, and the file does not look like Windows-1252 either. Name its"
              + " encoding, as in "
              + Hints.call(
                  "encoding(java.nio.charset.Charset.forName(\""
                      + (mostlyUtf8 ? "UTF-8" : "windows-1251")
                      + "\"))")
              + ".");
    }
  }

  private static boolean isUtf8(byte[] bytes) {
    try (Reader reader =
        new InputStreamReader(
            new ByteArrayInputStream(bytes), StandardCharsets.UTF_8.newDecoder())) {
      reader.transferTo(java.io.Writer.nullWriter());
      return true;
    } catch (IOException e) {
      return false;
    }
  }
}
