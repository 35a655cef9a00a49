package org.mixfreq.internal.io.read;

import java.util.Locale;

/** The largest input that is read, and the check that the heap has room for it. */
public final class Limits {
  /** The most bytes in a file, both as it is stored and unpacked. */
  public static final long BYTES = 500_000_000;

  /** The most series in a file. */
  public static final int SERIES = 100_000;

  /** The most periods or dates in one series. */
  public static final int PERIODS = 200_000;

  /** The most cells in one line. */
  public static final int COLUMNS = 250_000;

  /** The most sheets in a workbook, or files in an archive. */
  public static final int PARTS = 10_000;

  // Upper bounds, in bytes, of what reading holds at its peak.
  private static final int PER_CHARACTER = 4;
  private static final int PER_CELL = 40;
  private static final int PER_LINE = 200;
  private static final int PER_SERIES = 1000;

  /** Says that the input is too large, which no other reading of it can mend. */
  static final class Exceeded extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    Exceeded(String message) {
      super(message);
    }
  }

  private Limits() {}

  static void requireBytes(String source, long bytes) {
    if (bytes > BYTES) {
      throw new Exceeded(
          source
              + " holds more than "
              + BYTES / 1_000_000
              + " MB, the limit for a file, packed or unpacked. Download fewer series or periods.");
    }
  }

  static void require(String source, long count, int limit, String what) {
    if (count > limit) {
      throw new Exceeded(
          source
              + " has more than "
              + String.format(Locale.ROOT, "%,d", limit)
              + " "
              + what
              + ", which is the limit. Split it, or download less.");
    }
  }

  static void requireSeries(String source, long count) {
    require(source, count, SERIES, "series");
    requireHeap(source, PER_SERIES * count);
  }

  static void requireRoom(String source, long characters, long cells, long lines) {
    requireHeap(source, PER_CHARACTER * characters + PER_CELL * cells + PER_LINE * lines);
  }

  private static void requireHeap(String source, long needed) {
    if (needed > free() && needed < Runtime.getRuntime().maxMemory()) {
      // What looks used may be garbage.
      System.gc();
    }
    if (needed > free()) {
      throw noRoom(
          source,
          "needs about "
              + (needed / 1_000_000 + 1)
              + " MB of memory to read, and Java has "
              + free() / 1_000_000
              + " MB free");
    }
  }

  static IllegalArgumentException noRoom(String source, String why) {
    return new Exceeded(
        source
            + " "
            + why
            + ". Give Java a larger heap, as in JAVA_TOOL_OPTIONS=-Xmx8g, or download fewer series"
            + " or periods.");
  }

  private static long free() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }
}
