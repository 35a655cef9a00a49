package org.mixfreq.internal.engine.precision;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The form of x = Λ f + u. The factors fall into consecutive blocks, which are independent VARs.
 *
 * @param blocks the number of factors in each block
 * @param factorsOf for each latent series, the factors on which it loads, in order
 * @param p the order of the factors' VARs
 * @param q the order of each own term
 */
@SuppressWarnings("ArrayRecordComponent")
public record PanelForm(int[] blocks, int[][] factorsOf, int p, int q) {
  /** Returns the form in which each series loads on all factors, which are one block. */
  public static PanelForm unrestricted(int series, int factors, int p, int q) {
    int[][] all = new int[series][];
    Arrays.fill(all, IntStream.range(0, factors).toArray());
    return new PanelForm(new int[] {factors}, all, p, q);
  }

  public int series() {
    return factorsOf.length;
  }

  public int factors() {
    return firstOf(blocks.length);
  }

  /** Returns a block's first factor. */
  public int firstOf(int block) {
    int first = 0;
    for (int b = 0; b < block; b++) {
      first += blocks[b];
    }
    return first;
  }

  public boolean loads(int series, int factor) {
    return Arrays.binarySearch(factorsOf[series], factor) >= 0;
  }

  /** Returns the number of consecutive periods that one equation can join. */
  int window() {
    return Math.max(p, q) + 1;
  }
}
