package org.mixfreq.bench;

import java.util.stream.IntStream;
import org.mixfreq.reach.SoundFits;

/** Counts the warnings on fits of the right model to Gaussian data. */
public final class FalseAlarms {
  private static final int FITS = 1000;

  private FalseAlarms() {}

  public static void main(String[] arguments) {
    long warned =
        IntStream.range(FITS, 2 * FITS)
            .filter(seed -> !SoundFits.fit(seed).warnings().isEmpty())
            .count();
    System.out.println(warned + " of " + FITS + " sound fits have a warning.");
  }
}
