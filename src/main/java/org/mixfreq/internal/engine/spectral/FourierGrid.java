package org.mixfreq.internal.engine.spectral;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Fourier;
import org.mixfreq.internal.linalg.Vectors;

/**
 * The Fourier frequencies of a prewhitened sample, and the two ways to group them into bands.
 *
 * @param length the number of periods from the first prewhitened value to the last
 * @param values how many of those periods are not left out
 * @param seasons the number of seasonal means that were removed
 */
public record FourierGrid(int length, int values, int seasons) {
  /** The height of the tent at its centre, where that at its ends is one (Appendix B). */
  private static final double PEAK = 1.5;

  /** Describes the periods that are left of a series with NaN in its gaps, once it is filtered. */
  public static FourierGrid of(double[] series, Prefilter.Form form) {
    int first = -1;
    int last = -1;
    int values = 0;
    int run = 0;
    for (int t = 0; t < series.length; t++) {
      run = Double.isNaN(series[t]) ? 0 : run + 1;
      if (run > form.order()) {
        first = values++ == 0 ? t : first;
        last = t;
      }
    }
    return new FourierGrid(values == 0 ? 0 : last - first + 1, values, form.seasons());
  }

  /** Returns the length of the transform for overlapping bands: the next power of two. */
  public int padded() {
    return Fourier.padded(length);
  }

  /** Returns what so many ordinates of a transform are worth in independent ones. */
  public double independent(int ordinates, int transform) {
    return (double) ordinates * values / transform;
  }

  /**
   * Returns the unpadded ordinates strictly between 0 and π, without the one nearest each seasonal
   * frequency, which the seasonal means have emptied.
   */
  public int[] usable() {
    boolean[] emptied = new boolean[length + 1];
    for (int harmonic = 1; 2 * harmonic < seasons; harmonic++) {
      emptied[(int) Math.round((double) harmonic * length / seasons)] = true;
    }
    return IntStream.rangeClosed(1, (length - 1) / 2).filter(j -> !emptied[j]).toArray();
  }

  /** Returns the default number of disjoint bands: each holds √T ordinates, and two a series. */
  public int defaultDisjoint(int series) {
    double wanted = Math.max(2 * series, Math.sqrt(values));
    return Math.max(1, (int) (independent(usable().length, Math.max(1, length)) / wanted));
  }

  /** Splits the usable ordinates into bands of nearly equal size. There must be enough of them. */
  public List<Band> disjoint(int count) {
    int[] usable = usable();
    double[] edges = new double[count + 1];
    for (int b = 1; b < count; b++) {
      int next = (int) ((long) b * usable.length / count);
      edges[b] = Math.PI * (usable[next - 1] + usable[next]) / length;
    }
    edges[count] = Math.PI;
    return between(edges);
  }

  /** Returns the bands that run from just above one edge up to the next. Some may be empty. */
  public List<Band> between(double[] edges) {
    int[] usable = usable();
    List<Band> bands = new ArrayList<>();
    for (int b = 1; b < edges.length; b++) {
      double low = edges[b - 1] * length / (2 * Math.PI) + 1e-9;
      double high = edges[b] * length / (2 * Math.PI) + 1e-9;
      int[] own = Arrays.stream(usable).filter(j -> j > low && j <= high).toArray();
      double centre = 2 * Math.PI * Arrays.stream(own).average().orElse(Double.NaN) / length;
      bands.add(
          new Band(
              centre, edges[b - 1], edges[b], own, Vectors.filled(own.length, 1.0 / own.length)));
    }
    return bands;
  }

  /**
   * Returns the default width of the tent. It spans 2.2 √T independent ordinates, and two a series,
   * which is Appendix B's 29 on its first sample.
   */
  public int defaultWindow(int series) {
    return window(Math.max(2 * series, 2.2 * Math.sqrt(values)));
  }

  /** Returns the odd width of a tent that is worth about so many independent ordinates. */
  public int window(double worth) {
    return Math.min((int) (worth * padded() / values) | 1, padded() - 1);
  }

  /** Throws if a tent would reach all the way round the circle of frequencies. */
  public void requireRoomFor(int window) {
    if (window >= padded()) {
      throw new IllegalArgumentException(
          "A window of "
              + window
              + " is wider than the "
              + padded()
              + " ordinates of the padded sample. Use .window("
              + (padded() - 1)
              + ") or less.");
    }
  }

  /** Returns the default number of overlapping bands, about a third of a window apart. */
  public int defaultOverlapping(int window) {
    return Math.min(padded() / 2, Math.max(2, (int) Math.round(1.6 * padded() / window))) + 1;
  }

  /**
   * Returns tents of an odd width on the padded ordinates nearest to an even grid from 0 to π. Each
   * stands for the frequencies that are closer to it than to its neighbours.
   */
  public List<Band> overlapping(int count, int window) {
    int half = window / 2;
    double[] heights = new double[window];
    Arrays.setAll(heights, j -> PEAK - (PEAK - 1) * Math.abs(j - half) / Math.max(1, half));
    double[] weights = Vectors.times(1 / Vectors.sum(heights), heights);
    int top = padded() / 2;
    int[] centres = new int[count];
    Arrays.setAll(centres, b -> (int) Math.round((double) b * top / (count - 1)));
    List<Band> bands = new ArrayList<>();
    for (int b = 0; b < count; b++) {
      bands.add(
          new Band(
              Math.PI * centres[b] / top,
              Math.PI * (centres[Math.max(0, b - 1)] + centres[b]) / (2 * top),
              Math.PI * (centres[Math.min(count - 1, b + 1)] + centres[b]) / (2 * top),
              IntStream.rangeClosed(centres[b] - half, centres[b] + half).toArray(),
              weights));
    }
    return bands;
  }
}
