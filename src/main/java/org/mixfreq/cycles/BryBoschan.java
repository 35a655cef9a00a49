package org.mixfreq.cycles;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.internal.linalg.Vectors;

/**
 * The dating procedure of Bry and Boschan (1971). Turns are found in a heavily smoothed curve, and
 * then moved, through ever less smoothed ones, to the series itself.
 */
final class BryBoschan {
  private static final double[] SPENCER =
      Vectors.times(
          1 / 320.0, new double[] {-3, -6, -5, 3, 21, 46, 67, 74, 67, 46, 21, 3, -5, -6, -3});
  private static final double OUTLIER = 3.5;

  /** A peak or a trough at a position in the series. */
  record Turn(int time, boolean peak) {
    /** Returns the curve's value here, with the sign that makes more extreme larger. */
    double height(double[] curve) {
      return peak ? curve[time] : -curve[time];
    }
  }

  private BryBoschan() {}

  static List<Turn> monthly(double[] values) {
    double[] corrected = withoutOutliers(values);
    double[] spencer = smoothed(corrected, SPENCER);
    double[] yearly = smoothed(corrected, centred(12));
    List<Turn> turns = alternating(extremes(yearly, 5), yearly);
    turns = withoutShortCycles(moved(turns, spencer, 5), spencer, 15);
    int dominance = monthsForCyclicalDominance(values, spencer);
    turns = moved(turns, smoothed(values, centred(dominance)), 5);
    return censored(moved(turns, values, Math.max(4, dominance)), values, 6, 15, 5);
  }

  /** The quarterly version of Harding and Pagan (2002), which does not smooth. */
  static List<Turn> quarterly(double[] values) {
    return censored(alternating(extremes(values, 2), values), values, 2, 5, 2);
  }

  private static double[] withoutOutliers(double[] values) {
    double[] curve = smoothed(values, SPENCER);
    double[] irregular =
        IntStream.range(0, values.length).mapToDouble(t -> values[t] - curve[t]).toArray();
    double deviation = Math.sqrt(Vectors.dot(irregular, irregular) / values.length);
    return IntStream.range(0, values.length)
        .mapToDouble(t -> Math.abs(irregular[t]) > OUTLIER * deviation ? curve[t] : values[t])
        .toArray();
  }

  /**
   * Returns the shortest span, from 3 to 6 months, over which the cycle changes more than the
   * irregular.
   */
  private static int monthsForCyclicalDominance(double[] values, double[] cycle) {
    for (int span = 3; span < 6; span++) {
      double excess = 0;
      for (int t = span; t < values.length; t++) {
        double change = cycle[t] - cycle[t - span];
        excess += Math.abs(change) - Math.abs(values[t] - values[t - span] - change);
      }
      if (excess > 0) {
        return span;
      }
    }
    return 6;
  }

  /** Returns the weights of a centred mean, which for an even span halves the two ends. */
  private static double[] centred(int span) {
    double[] weights = Vectors.filled(span | 1, 1.0 / span);
    if (span % 2 == 0) {
      weights[0] /= 2;
      weights[span] /= 2;
    }
    return weights;
  }

  /**
   * Applies symmetric weights, with the series continued at each end by its mean change over four
   * periods.
   */
  private static double[] smoothed(double[] values, double[] weights) {
    int last = values.length - 1;
    IntToDoubleFunction extended =
        t ->
            t < 0
                ? values[0] + t * (values[4] - values[0]) / 4
                : t > last
                    ? values[last] + (t - last) * (values[last] - values[last - 4]) / 4
                    : values[t];
    return IntStream.rangeClosed(0, last)
        .mapToDouble(
            t ->
                IntStream.range(0, weights.length)
                    .mapToDouble(
                        j -> weights[j] * extended.applyAsDouble(t + j - weights.length / 2))
                    .sum())
        .toArray();
  }

  private static List<Turn> extremes(double[] curve, int reach) {
    return IntStream.range(1, curve.length - 1)
        .boxed()
        .flatMap(t -> Stream.of(new Turn(t, true), new Turn(t, false)))
        .filter(turn -> mostExtreme(turn, curve, reach).equals(turn))
        .toList();
  }

  /** Returns the most extreme point near a turn, and the latest of equal ones. */
  private static Turn mostExtreme(Turn turn, double[] curve, int reach) {
    return IntStream.rangeClosed(
            Math.max(0, turn.time() - reach), Math.min(curve.length - 1, turn.time() + reach))
        .mapToObj(t -> new Turn(t, turn.peak()))
        .reduce((one, later) -> later.height(curve) >= one.height(curve) ? later : one)
        .orElseThrow();
  }

  private static List<Turn> moved(List<Turn> turns, double[] curve, int reach) {
    return alternating(
        turns.stream()
            .map(turn -> mostExtreme(turn, curve, reach))
            .sorted(Comparator.comparingInt(Turn::time))
            .toList(),
        curve);
  }

  /**
   * Keeps the most extreme of each run of peaks or troughs, and drops a turn that does not reverse
   * the last.
   */
  private static List<Turn> alternating(List<Turn> turns, double[] curve) {
    Deque<Turn> kept = new ArrayDeque<>();
    for (Turn turn : turns) {
      Turn last = kept.peekLast();
      if (last != null && last.peak() == turn.peak()) {
        if (turn.height(curve) >= last.height(curve)) {
          kept.removeLast();
          kept.add(turn);
        }
      } else if (last == null || turn.height(curve) + last.height(curve) > 0) {
        kept.add(turn);
      }
    }
    return List.copyOf(kept);
  }

  private static List<Turn> without(List<Turn> turns, int index, double[] curve) {
    return alternating(
        IntStream.range(0, turns.size()).filter(i -> i != index).mapToObj(turns::get).toList(),
        curve);
  }

  private static List<Turn> withoutShortCycles(List<Turn> turns, double[] curve, int cycle) {
    for (int i = 2; i < turns.size(); i++) {
      if (turns.get(i).time() - turns.get(i - 2).time() < cycle) {
        int weaker = turns.get(i).height(curve) >= turns.get(i - 2).height(curve) ? i - 2 : i;
        return withoutShortCycles(without(turns, weaker, curve), curve, cycle);
      }
    }
    return turns;
  }

  /**
   * Drops turns near the ends or outdone by them, and then cycles and phases that are too short.
   */
  private static List<Turn> censored(
      List<Turn> found, double[] values, int margin, int cycle, int phase) {
    List<Turn> turns =
        withoutShortCycles(
            found.stream()
                .filter(turn -> turn.time() >= margin && turn.time() < values.length - margin)
                .toList(),
            values,
            cycle);
    for (int i = 0; i < turns.size(); i++) {
      Turn turn = turns.get(i);
      boolean outdone =
          (i == 0 && new Turn(0, turn.peak()).height(values) > turn.height(values))
              || (i == turns.size() - 1
                  && new Turn(values.length - 1, turn.peak()).height(values) > turn.height(values));
      if (outdone || (i > 0 && turn.time() - turns.get(i - 1).time() < phase)) {
        return censored(without(turns, i, values), values, margin, cycle, phase);
      }
    }
    return turns;
  }
}
