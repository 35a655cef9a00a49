package org.mixfreq.internal.engine.spectral;

import org.mixfreq.internal.display.text.Numbers;

/**
 * A weighted average of periodogram ordinates.
 *
 * @param centre its frequency in radians
 * @param from the lowest frequency that it stands for
 * @param to the highest frequency that it stands for
 * @param ordinates the numbers j of the frequencies 2πj/N, which may pass 0 or π
 * @param weights their weights, which add up to one
 */
@SuppressWarnings("ArrayRecordComponent")
public record Band(double centre, double from, double to, int[] ordinates, double[] weights) {
  /** Returns whether the band is symmetric about 0 or π, which makes its cross-spectrum real. */
  public boolean isReal() {
    return centre == 0 || centre == Math.PI;
  }

  /** Returns the span in multiples of π, such as "0.33π to 0.67π". */
  public String label() {
    int decimals = to - from < 0.04 ? 3 : 2;
    return Numbers.fixed(from / Math.PI, decimals)
        + "π to "
        + Numbers.fixed(to / Math.PI, decimals)
        + "π";
  }

  /** Returns the span in cycles per year, such as "0.67 to 1.33 a year". */
  public String label(int periodsPerYear) {
    double scale = periodsPerYear / (2 * Math.PI);
    int decimals = Math.max(2, (int) Math.ceil(-Math.log10((to - from) * scale)));
    return Numbers.fixed(from * scale, decimals)
        + " to "
        + Numbers.fixed(to * scale, decimals)
        + " a year";
  }
}
