package org.mixfreq.internal.io.read;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.mixfreq.time.internal.StampSyntax;

/** Finds what separates the cells of a text file. */
final class Delimiters {
  private static final Pattern DECLARED = Pattern.compile("(?i)\"?sep=(.)\"?[,;\\s]*");
  private static final String CANDIDATES = ";\t|, ";
  private static final int LONGEST = 600;
  private static final int ENOUGH = 50;

  private Delimiters() {}

  /**
   * Takes the delimiter that leaves the most digits in cells that are numbers or periods. So the
   * comma in "2000;1,5" loses, and so do the spaces of a footnote.
   */
  static char find(List<String> lines) {
    Matcher declared = DECLARED.matcher(lines.isEmpty() ? "" : lines.get(0));
    if (declared.matches()) {
      return declared.group(1).charAt(0);
    }
    long[] digits = new long[CANDIDATES.length()];
    int tabular = 0;
    for (int i = 0; i < lines.size() && tabular < ENOUGH; i++) {
      boolean separated = false;
      for (int k = 0; k < digits.length; k++) {
        long found = digits(lines.get(i), CANDIDATES.charAt(k));
        digits[k] += found;
        separated |= found > 0 && CANDIDATES.charAt(k) != ' ';
      }
      tabular += separated ? 1 : 0;
    }
    char best = ',';
    long most = 0;
    for (int k = 0; k < digits.length; k++) {
      boolean spaces = CANDIDATES.charAt(k) == ' ';
      if (spaces ? digits[k] > most + most / 2 && !dividesHeader(lines, best) : digits[k] > most) {
        best = CANDIDATES.charAt(k);
        most = digits[k];
      }
    }
    return best;
  }

  /**
   * Returns whether a delimiter cuts a line of words into as many cells as each of the next ones.
   */
  private static boolean dividesHeader(List<String> lines, char delimiter) {
    int[] cells = lines.stream().mapToInt(line -> split(line, delimiter).size()).toArray();
    return IntStream.range(0, cells.length - 1)
        .anyMatch(
            i ->
                cells[i] > 1
                    && digits(lines.get(i), ' ') == 0
                    && digits(lines.get(i + 1), delimiter) > 0
                    && IntStream.range(i, Math.min(cells.length, i + 4))
                        .allMatch(next -> cells[next] == cells[i]));
  }

  private static long digits(String line, char delimiter) {
    if (line.indexOf(delimiter) < 0) {
      return 0;
    }
    List<String> cells = split(line.substring(0, Math.min(line.length(), LONGEST)), delimiter);
    List<String> data =
        cells.stream()
            .map(cell -> cell.replace('\u00a0', ' ').replace('\u202f', ' ').strip())
            .filter(cell -> CellKind.of(cell) != CellKind.TEXT || StampSyntax.parse(cell) != null)
            .toList();
    boolean prose = delimiter == ' ' && 2 * data.size() < cells.size();
    return cells.size() < 2 || prose
        ? 0
        : data.stream().flatMapToInt(String::chars).filter(Character::isDigit).count();
  }

  /**
   * Splits one line outside quotes. With a space for the delimiter, a run of blanks counts once.
   */
  static List<String> split(String line, char delimiter) {
    List<String> cells = new ArrayList<>();
    StringBuilder cell = new StringBuilder();
    boolean quoted = false;
    boolean begun = false;
    for (int i = 0; i <= line.length(); i++) {
      char c = i < line.length() ? line.charAt(i) : delimiter;
      if (i == line.length() || (!quoted && (c == delimiter || (delimiter == ' ' && c == '\t')))) {
        if (begun || delimiter != ' ') {
          cells.add(cell.toString());
        }
        cell.setLength(0);
        begun = false;
      } else {
        begun = true;
        quoted ^= c == '"';
        if (c != '"') {
          cell.append(c);
        }
      }
    }
    return cells;
  }
}
