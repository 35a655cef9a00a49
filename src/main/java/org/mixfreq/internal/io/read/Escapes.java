package org.mixfreq.internal.io.read;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Writes the characters that a file cannot hold as a workbook does: U+0001 becomes {@code _x0001_}.
 * Text that already looks like an escape has its first underscore escaped.
 */
public final class Escapes {
  /** The escapes of control characters but the tab and the line feed, and of two non-characters. */
  private static final String CONTROL = "x(?:000[0-8B-F]|001[0-9A-F]|FFF[EF])_";

  /** What would close an escape: an underscore, or a character whose own escape begins with one. */
  private static final String CLOSE = "[_\\x00-\\x1f\\ufffe\\uffff]";

  /** XML cannot hold these characters, and a workbook may have an escape for any character. */
  public static final Escapes WORKBOOK =
      new Escapes(
          "[\\x00-\\x08\\x0b\\x0c\\x0e-\\x1f\\ufffe\\uffff]|_(?=x\\p{XDigit}{4}" + CLOSE + ")",
          "_x\\p{XDigit}{4}_");

  /** CSV has no escapes of its own, so only those that export writes are read as such. */
  public static final Escapes CSV =
      new Escapes(
          "[\\x00-\\x08\\x0b-\\x1f\\ufffe\\uffff]|_(?=x(?:00[01][0-9A-F]|005F|FFF[EF])"
              + CLOSE
              + ")",
          "_x005F_|_" + CONTROL);

  private final Pattern unsafe;
  private final Pattern escape;

  private Escapes(String unsafe, String escape) {
    this.unsafe = Pattern.compile(unsafe);
    this.escape = Pattern.compile(escape);
  }

  public String write(String text) {
    return unsafe
        .matcher(text)
        .replaceAll(match -> String.format(Locale.ROOT, "_x%04X_", (int) match.group().charAt(0)));
  }

  String read(String text) {
    return text.contains("_x")
        ? escape
            .matcher(text)
            .replaceAll(
                match ->
                    Matcher.quoteReplacement(
                        Character.toString(Integer.parseInt(match.group(), 2, 6, 16))))
        : text;
  }
}
