package org.mixfreq.internal.work;

import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/** Refuses work that cannot fit in the heap, if possible before it is allocated. */
public final class Memory {
  /**
   * The share of the heap that one piece of work may plan for. The rest holds the data, and room to
   * collect garbage.
   */
  private static final double SHARE = 0.6;

  private Memory() {}

  /** The refusal. */
  public static final class Shortage extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    Shortage(String message) {
      super(message);
    }

    /** Returns the same refusal, after a sentence on what led to it. */
    public Shortage after(String cause) {
      return new Shortage(cause + " " + getMessage());
    }
  }

  public static boolean fits(double bytes) {
    return bytes < SHARE * Runtime.getRuntime().maxMemory();
  }

  /** Throws unless so many bytes fit. */
  public static void require(double bytes, String work, String remedy) {
    if (!fits(bytes)) {
      throw shortage(bytes / SHARE, work, remedy);
    }
  }

  /**
   * Throws unless a tenth of the heap would stay free. It guards what grows as it goes, on several
   * threads.
   */
  public static void requireFree(double bytes, String work, String remedy) {
    Runtime runtime = Runtime.getRuntime();
    DoubleSupplier wanted = () -> (runtime.totalMemory() - runtime.freeMemory() + bytes) / 0.9;
    if (wanted.getAsDouble() > runtime.maxMemory()) {
      System.gc();
      if (wanted.getAsDouble() > 0.9 * runtime.maxMemory()) {
        throw shortage(2.0 * runtime.maxMemory(), work, remedy);
      }
    }
  }

  /**
   * Runs work whose need cannot be told beforehand. If it fills the heap, all that it held is free
   * again by the time it is refused.
   */
  public static <T> T guarded(String work, Supplier<T> task) {
    try {
      return task.get();
    } catch (OutOfMemoryError e) {
      throw exhausted(work);
    }
  }

  /** Returns the refusal of work that has filled the heap. */
  public static Shortage exhausted(String work) {
    return shortage(
        2.0 * Runtime.getRuntime().maxMemory(),
        work,
        "Ask for fewer periods, series or lags, or let go of large results.");
  }

  /** Throws unless so many simulated series fit, beside the variables that drive them. */
  public static void requireSimulation(int periods, int series, int variables) {
    require(
        periods * (80.0 * series + 8.0 * variables),
        "Simulating " + series + " series over " + periods + " periods",
        "Simulate a shorter span, or a lower frequency.");
  }

  private static Shortage shortage(double heap, String work, String remedy) {
    return new Shortage(
        work
            + " needs a heap of about "
            + megabytes(heap)
            + " MB or more, and Java has "
            + megabytes((double) Runtime.getRuntime().maxMemory())
            + " MB. "
            + remedy
            + " Java's option -Xmx sets the heap.");
  }

  private static long megabytes(double bytes) {
    return (long) Math.ceil(bytes / (1 << 20));
  }
}
