package org.mixfreq.internal.io.read;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What the reader tells the user: what it skipped, and what it decided. */
final class FileNotes {
  private static final int SHOWN = 12;

  private final Set<String> decisions = new LinkedHashSet<>();
  private final List<String> skipped = new ArrayList<>();
  private int unlisted;

  void add(String note) {
    if (decisions.size() < 4 * SHOWN) {
      decisions.add(note);
    }
  }

  /**
   * Records something that was left out, such as "line 3: Source". Only the first few are listed.
   */
  void skip(String what) {
    if (skipped.size() < SHOWN) {
      skipped.add("Skipped " + what);
    } else {
      unlisted++;
    }
  }

  List<String> list() {
    List<String> all = new ArrayList<>(decisions);
    all.addAll(skipped);
    if (unlisted > 0) {
      all.add("Skipped " + unlisted + " more lines or columns that hold no series.");
    }
    return all;
  }
}
