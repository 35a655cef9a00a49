package org.mixfreq.internal.engine.spectral;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mixfreq.internal.work.Job;

/**
 * A model in which each index is one of the series, whose own variance is then zero. It has a
 * closed form, so many such models can be screened for starting points.
 *
 * @param series the series that are indexes
 * @param rest the cross-spectrum given those series
 */
record Anchors(BitSet series, ComplexMatrix rest, double criterion) {
  private record Step(Anchors from, int next, double criterion) {}

  static Anchors none(ComplexMatrix spectrum) {
    return new Anchors(new BitSet(), spectrum, 0);
  }

  /** Returns the best few sets of so many series, growing the best few of each smaller size. */
  static List<Anchors> best(ComplexMatrix spectrum, int size, int count) {
    List<Anchors> beam = List.of(none(spectrum));
    for (int chosen = 1; chosen <= size; chosen++) {
      Job.checkpoint();
      Map<BitSet, Step> steps = new LinkedHashMap<>();
      for (Anchors from : beam) {
        for (int next = 0; next < spectrum.rows; next++) {
          BitSet larger = from.with(next);
          if (!from.series.get(next) && !steps.containsKey(larger)) {
            steps.put(larger, new Step(from, next, from.criterion + from.change(next)));
          }
        }
      }
      beam =
          steps.values().stream()
              .sorted(Comparator.comparingDouble(Step::criterion))
              .limit(chosen == size ? count : Math.max(count, 40))
              .map(Anchors::taken)
              .toList();
    }
    return beam;
  }

  /** Returns each series' own variance. */
  double[] own() {
    double[] own = new double[rest.rows];
    Arrays.setAll(own, i -> rest.re[i][i]);
    return own;
  }

  Anchors plus(int next) {
    return taken(new Step(this, next, criterion + change(next)));
  }

  /**
   * Returns the series to add that gains most, but for some and one more, or -1 if none is left.
   */
  int strongest(boolean[] barred, int reserved) {
    return IntStream.range(0, rest.rows)
        .filter(i -> !barred[i] && i != reserved && !series.get(i))
        .boxed()
        .min(Comparator.comparingDouble(this::change))
        .orElse(-1);
  }

  private BitSet with(int next) {
    BitSet larger = (BitSet) series.clone();
    larger.set(next);
    return larger;
  }

  /** Returns how the criterion changes: by ln(1 - partial coherence) for each other series. */
  private double change(int next) {
    double left = 1;
    for (int i = 0; i < rest.rows; i++) {
      if (i != next && !series.get(i)) {
        left *= 1 - rest.power(next, i) / (rest.re[i][i] * rest.re[next][next]);
      }
    }
    return Math.log(left);
  }

  private static Anchors taken(Step step) {
    ComplexMatrix before = step.from().rest;
    int next = step.next();
    ComplexMatrix after = new ComplexMatrix(before.rows, before.rows);
    for (int i = 0; i < before.rows; i++) {
      double re = before.re[i][next] / before.re[next][next];
      double im = before.im[i][next] / before.re[next][next];
      for (int j = 0; j < before.rows && i != next; j++) {
        after.re[i][j] = before.re[i][j] - re * before.re[next][j] + im * before.im[next][j];
        after.im[i][j] = before.im[i][j] - re * before.im[next][j] - im * before.re[next][j];
      }
    }
    return new Anchors(step.from().with(next), after, step.criterion());
  }
}
