package org.mixfreq.internal.text;

import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Looks up what a user names, and says what there is when the name is unknown. */
public final class Names {
  private static final int LISTED = 12;

  private Names() {}

  /**
   * Returns the position of a name, or throws.
   *
   * @param what what the names are, such as "series"
   */
  public static int indexOf(String name, List<String> names, String what) {
    int index = names.indexOf(name);
    if (index >= 0) {
      return index;
    }
    String problem = "There is no " + what + " named \"" + name + "\".";
    if (names.isEmpty()) {
      throw new IllegalArgumentException(problem + " There are none.");
    }
    List<String> nearest =
        names.stream()
            .distinct()
            .sorted(Comparator.comparingInt(other -> distance(name, other)))
            .limit(LISTED)
            .toList();
    throw new IllegalArgumentException(
        problem
            + (names.size() > LISTED
                ? " The nearest of " + names.size() + " are "
                : " Choose from ")
            + String.join(", ", nearest)
            + ".");
  }

  /** Returns the edit distance, ignoring case. */
  private static int distance(String one, String other) {
    String a = one.toLowerCase(Locale.ROOT);
    String b = other.toLowerCase(Locale.ROOT);
    int[] row = IntStream.rangeClosed(0, b.length()).toArray();
    for (int i = 1; i <= a.length(); i++) {
      int diagonal = row[0]++;
      for (int j = 1; j <= b.length(); j++) {
        int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
        diagonal = row[j];
        row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
      }
    }
    return row[b.length()];
  }
}
