package org.mixfreq.internal.read;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The two ways to write a number: 1,234.5 and 1.234,5. */
enum NumberStyle {
  POINT('.', ','),
  COMMA(',', '.');

  private static final Set<String> MISSING =
      Set.of(
          "", ".", "..", "...", "…", ":", "-", "–", "NA", "N/A", "N.A.", "#N/A", "#NA", "ND", "NAN",
          "NULL", "NONE");

  private final Pattern pattern;
  private final char decimal;
  private final char grouping;

  NumberStyle(char decimal, char grouping) {
    this.decimal = decimal;
    this.grouping = grouping;
    String whole = "(?:\\d+|[1-9]\\d{0,2}(?:[" + grouping + " '’]\\d{3})+)";
    pattern =
        Pattern.compile(
            "[-+−]?(?:"
                + whole
                + "(?:["
                + decimal
                + "]\\d*)?|["
                + decimal
                + "]\\d+)(?:[eE][-+]?\\d+)? ?%?");
  }

  static boolean isMissing(String cell) {
    return cell.length() <= 4 && MISSING.contains(cell.toUpperCase(Locale.ROOT));
  }

  boolean reads(String cell) {
    return pattern.matcher(cell).matches();
  }

  /** Returns the value of a cell that this style reads. A percentage keeps its written size. */
  double parse(String cell) {
    StringBuilder digits = new StringBuilder();
    for (int i = 0; i < cell.length(); i++) {
      char c = cell.charAt(i);
      if (c != grouping && " '’%".indexOf(c) < 0) {
        digits.append(c == decimal ? '.' : c == '−' ? '-' : c);
      }
    }
    return Double.parseDouble(digits.toString());
  }
}
