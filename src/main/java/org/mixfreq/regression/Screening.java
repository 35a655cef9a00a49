package org.mixfreq.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;
import org.mixfreq.regression.Shrinkage.Bulk;

/**
 * Ranks indicators by forward selection, on the estimation sample alone. Each step takes the one
 * that explains most of what the target's last value and the earlier choices leave, so a
 * near-duplicate of a chosen indicator falls to the end.
 */
final class Screening {
  private Screening() {}

  /**
   * An indicator's turn.
   *
   * @param alone its correlation with the target, given the target's last value
   * @param partial the same, given the earlier choices too
   * @param isClear whether it adds more than the best of so many irrelevant series would
   */
  record Step(int series, double alone, double partial, boolean isClear) {}

  static List<Step> of(Known known) {
    OwnPeriods periods = known.periods;
    int target = periods.target;
    Design design = Design.of(known, target, RegressionSolution.others(periods));
    int[] indexes = design.indexes();
    Bulk bulk = Bulk.of(design.outcome());
    int k = design.columns().length;
    double[][] z = new double[k + 3][];
    for (int j = 0; j < k; j++) {
      int s = design.indicators().get(j);
      // A series that is no faster than the target and not ahead of it will be a period late.
      int late =
          periods.isFaster(s)
                  || known.has(s, periods.index(s, periods.period(target, known.last(target) + 1)))
              ? 0
              : 1;
      double[] column =
          late == 0
              ? design.columns()[j]
              : Arrays.stream(indexes).mapToDouble(t -> known.mean(s, t - 1)).toArray();
      z[j] = withoutGaps(Bulk.of(column).standardised(column));
    }
    z[k] =
        withoutGaps(
            Arrays.stream(indexes)
                .mapToDouble(t -> bulk.standardised(known.at(target, t - 1)))
                .toArray());
    z[k + 1] = bulk.standardised(design.outcome());
    double[] weights = Shrinkage.leverageWeights(Arrays.copyOf(z, k + 2), indexes.length);
    z[k + 2] = Vectors.filled(indexes.length, 1);
    for (double[] column : z) {
      Arrays.setAll(column, t -> column[t] * Math.sqrt(weights[t]));
    }
    sweep(z, k + 2);
    sweep(z, k);
    double[] alone = IntStream.range(0, k).mapToDouble(j -> correlation(z[j], z[k + 1])).toArray();
    List<Integer> left = new ArrayList<>(IntStream.range(0, k).boxed().toList());
    left.sort(Comparator.comparing(j -> periods.names.get(design.indicators().get(j))));
    List<Step> steps = new ArrayList<>();
    double cases = Vectors.sum(weights);
    while (!left.isEmpty()) {
      Job.checkpoint();
      Integer best =
          Collections.max(
              left,
              Comparator.comparingLong(
                  j -> Math.round(1e9 * Math.abs(correlation(z[j], z[k + 1])))));
      double partial = correlation(z[best], z[k + 1]);
      // This is the extended BIC of Chen and Chen (2008), with their parameter at one half.
      boolean clear =
          -(cases - steps.size() - 3) * Math.log1p(-partial * partial) > Math.log(cases * k);
      steps.add(new Step(design.indicators().get(best), alone[best], partial, clear));
      left.remove(best);
      sweep(z, best);
    }
    return steps;
  }

  /** Returns so many of the best indicators, in the panel's order. */
  static List<Integer> best(Known known, int count) {
    return of(known).stream().limit(count).map(Step::series).sorted().toList();
  }

  static int requireCount(int count) {
    if (count < 1) {
      throw new IllegalArgumentException(
          "Screening must keep 1 indicator or more, not " + count + ".");
    }
    return count;
  }

  private static double[] withoutGaps(double[] standardised) {
    return Arrays.stream(standardised).map(value -> Double.isNaN(value) ? 0 : value).toArray();
  }

  private static double correlation(double[] x, double[] y) {
    double first = Vectors.dot(x, x);
    double second = Vectors.dot(y, y);
    return Math.min(first, second) < 1e-9
        ? 0
        : Math.max(-1, Math.min(1, Vectors.dot(x, y) / Math.sqrt(first * second)));
  }

  /** Takes one column's part out of all the columns. */
  private static void sweep(double[][] columns, int chosen) {
    double[] own = columns[chosen].clone();
    double size = Vectors.dot(own, own);
    for (int j = 0; size > 1e-9 && j < columns.length; j++) {
      Vectors.addScaled(-Vectors.dot(own, columns[j]) / size, own, columns[j]);
    }
  }
}
