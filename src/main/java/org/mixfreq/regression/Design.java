package org.mixfreq.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;
import org.mixfreq.regression.Shrinkage.Bulk;
import org.mixfreq.regression.Shrinkage.Ridge;

/**
 * A series' values beside its indicators' means over the same periods.
 *
 * @param indicators those with enough values that vary
 * @param indexes the periods, by number
 * @param columns by indicator, where a missing mean is estimated from the longer indicators
 */
@SuppressWarnings("ArrayRecordComponent")
record Design(List<Integer> indicators, int[] indexes, double[] outcome, double[][] columns) {
  /** The fewest periods that an indicator must share with the target. */
  static final int FEWEST = 8;

  /** Periods in which most indicators are missing are used only to reach so many. */
  private static final int AMPLE = 60;

  /** The penalty, in periods, of the regressions that fill an indicator's gaps. */
  private static final double FILLING = 10;

  static Design of(Known known, int series, List<Integer> candidates) {
    int[] all =
        IntStream.rangeClosed(0, known.last(series)).filter(k -> known.has(series, k)).toArray();
    List<Integer> usable = new ArrayList<>();
    List<double[]> means = new ArrayList<>();
    for (int s : candidates) {
      Job.checkpoint();
      double[] own = Arrays.stream(all).mapToDouble(k -> known.mean(s, k)).toArray();
      if (count(own) >= FEWEST && Bulk.of(own).deviation() > 0) {
        usable.add(s);
        means.add(own);
      }
    }
    long[] present = new long[all.length];
    Arrays.setAll(present, t -> means.stream().filter(own -> !Double.isNaN(own[t])).count());
    long[] sorted = Arrays.stream(present).sorted().toArray();
    long ample = all.length == 0 ? 0 : sorted[Math.max(0, all.length - AMPLE)];
    long needed = Math.min((usable.size() + 1) / 2, Math.max(1, ample));
    int[] rows = IntStream.range(0, all.length).filter(t -> present[t] >= needed).toArray();
    int[] indexes = Arrays.stream(rows).map(t -> all[t]).toArray();
    return new Design(
        usable,
        indexes,
        Arrays.stream(indexes).mapToDouble(k -> known.at(series, k)).toArray(),
        filled(
            means.stream()
                .map(own -> Arrays.stream(rows).mapToDouble(t -> own[t]).toArray())
                .toArray(double[][]::new),
            rows.length));
  }

  private static long count(double[] values) {
    return Arrays.stream(values).filter(Double::isFinite).count();
  }

  /**
   * Filling a late start with the mean would count the indicator on top of those that stood in for
   * it. So the gaps are filled from the indicators with more values, whatever their order.
   */
  private static double[][] filled(double[][] columns, int cases) {
    long[] counts = Arrays.stream(columns).mapToLong(Design::count).toArray();
    Bulk[] bulks = Arrays.stream(columns).map(Bulk::of).toArray(Bulk[]::new);
    double[][] z = new double[columns.length][];
    Arrays.setAll(z, j -> bulks[j].standardised(columns[j]));
    List<Integer> order =
        IntStream.range(0, z.length)
            .boxed()
            .sorted(Comparator.comparingLong(j -> -counts[j]))
            .toList();
    for (int j : order) {
      if (counts[j] == cases) {
        continue;
      }
      Job.checkpoint();
      double[] own = columns[j];
      double[][] longer =
          order.stream().filter(i -> counts[i] > counts[j]).map(i -> z[i]).toArray(double[][]::new);
      double[] weights = Shrinkage.leverageWeights(longer, cases);
      Arrays.setAll(weights, t -> Double.isNaN(own[t]) ? 0 : weights[t]);
      Arrays.setAll(z[j], t -> Double.isNaN(own[t]) ? 0 : z[j][t]);
      double[][] x = Arrays.copyOf(longer, longer.length + 1);
      x[longer.length] = Vectors.filled(cases, 1);
      double[] b =
          Ridge.of(x, z[j], weights, Vectors.filled(x.length, FILLING + longer.length))
              .coefficients();
      for (int t = 0; t < cases; t++) {
        if (Double.isNaN(own[t])) {
          for (int i = 0; i < x.length; i++) {
            z[j][t] += b[i] * x[i][t];
          }
          own[t] = bulks[j].centre() + bulks[j].deviation() * z[j][t];
        }
      }
    }
    return columns;
  }
}
