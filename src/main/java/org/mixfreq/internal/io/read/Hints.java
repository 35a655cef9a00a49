package org.mixfreq.internal.io.read;

import java.nio.charset.Charset;
import java.time.ZoneId;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mixfreq.time.Collapse;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** The user's options, filled in afresh for one reading. Null leaves the matter to the file. */
public final class Hints {
  public @Nullable String sheet;
  public @Nullable Charset encoding;
  public @Nullable NumberStyle numbers;
  public @Nullable DateOrder order;
  public @Nullable Integer firstYear;
  public @Nullable ZoneId zone;
  public @Nullable Frequency frequency;
  public @Nullable Collapse collapse;
  public @Nullable Period start;
  public @Nullable String periods;
  public @Nullable List<String> keys;
  public boolean negativeBrackets;
  public final Set<String> missing = new HashSet<>();
  public final Set<String> zero = new HashSet<>();
  public final Set<String> ignored = new HashSet<>();

  /** Returns how a message spells the call that sets an option. */
  static String call(String option) {
    return "Panel.read(file, ReadOptions.defaults()." + option + ")";
  }

  /** Returns a cell's text in quotes, cut short if it is long. */
  static String quote(String text) {
    return "\"" + clip(text) + "\"";
  }

  static String clip(String text) {
    return (text.length() > 80 ? text.substring(0, 77) + "..." : text).replace('\n', ' ');
  }
}
