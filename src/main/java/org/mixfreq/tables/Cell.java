package org.mixfreq.tables;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.display.text.Numbers;

/**
 * One entry of a table.
 *
 * @param number its value, which is NaN for words and for an empty cell
 * @param text its words, or the digits chosen for its number, or nothing if they are still open
 * @param below what stands in brackets beneath it
 * @param marked whether it is a winner
 */
record Cell(double number, String text, @Nullable Cell below, boolean marked) {
  static final Cell EMPTY = of(Double.NaN);

  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?");

  static Cell of(double number) {
    return new Cell(number, "", null, false);
  }

  static Cell from(@Nullable Object value) {
    if (value == null) {
      return EMPTY;
    }
    return value instanceof Number number
        ? of(number instanceof Float ? Double.parseDouble(number.toString()) : number.doubleValue())
        : EMPTY.shownAs(value.toString());
  }

  /** Reads a figure and keeps its digits, but gives it the leading zero that ours have. */
  static Cell printed(String text) {
    return NUMBER.matcher(text).matches()
        ? of(Double.parseDouble(text)).shownAs(text.replaceFirst("^(-?)\\.", "$10."))
        : from(text);
  }

  boolean isNumber() {
    return !Double.isNaN(number);
  }

  boolean isEmpty() {
    return !isNumber() && text.isEmpty();
  }

  /** Returns the content in words, whatever digits were chosen. */
  String label() {
    return isNumber() ? Numbers.plain(number) : text;
  }

  /** Returns what rows are matched by, which is the same for the number 4 and the text "4". */
  String key() {
    return printed(label()).label();
  }

  Cell shownAs(String digits) {
    return new Cell(number, digits, below, marked);
  }

  Cell rounded(int decimals) {
    return isNumber()
        ? new Cell(
            number,
            Numbers.fixed(number, decimals),
            below == null ? null : below.rounded(decimals),
            marked)
        : this;
  }

  Cell over(Cell other) {
    return new Cell(number, text, other.isEmpty() ? null : other, marked);
  }

  Cell asWinner() {
    return new Cell(number, text, below, true);
  }

  /**
   * Chooses the open digits of an estimate and of what is beneath it. They get three decimals, or
   * more if either would keep fewer than two digits, and fewer if both are large.
   */
  Cell asEstimate() {
    double size = Math.abs(number);
    if (below != null && below.text.isEmpty() && below.number != 0) {
      double error = Math.abs(below.number);
      // An estimate that is far smaller than its error needs no digits of its own.
      size = size < 0.01 && error > size ? error : Math.min(size, error);
    }
    int order = size > 0 && Double.isFinite(size) ? (int) Math.floor(Math.log10(size)) : 0;
    int decimals = order < 0 ? Math.max(3, 1 - order) : Math.max(0, 3 - order);
    return new Cell(
        number,
        digits(decimals),
        below == null ? null : below.shownAs(below.digits(decimals)),
        marked);
  }

  private String digits(int decimals) {
    if (!isNumber() || !text.isEmpty()) {
      return text;
    }
    return decimals > 7 ? Numbers.brief(number) : Numbers.fixed(number, decimals);
  }
}
