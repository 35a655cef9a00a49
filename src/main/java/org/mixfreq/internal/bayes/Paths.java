package org.mixfreq.internal.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Memory;

/**
 * One path of all variables for each draw: either a random one, or the mean given the draw's
 * parameters and scales. Paths run on into the future as far as they are asked for.
 */
final class Paths {
  /** The fewest periods by which the future grows, since each growth rebuilds every system. */
  private static final int GROWTH = 12;

  private final Revisit revisit;
  private final Unknowns unknowns;

  /** The unknown values, by number and then by draw. */
  private final double[][] values;

  /** The future, by period, variable and draw. */
  private final List<double[][]> future = new ArrayList<>();

  /** Starts each draw's future shocks, the same in every call, unless the paths are means. */
  private final @Nullable IntFunction<FutureShocks> shocks;

  Paths(Revisit revisit, Unknowns unknowns, @Nullable IntFunction<FutureShocks> shocks) {
    this.revisit = revisit;
    this.unknowns = unknowns;
    this.shocks = shocks;
    Memory.require(
        2.0 * Double.BYTES * unknowns.pattern.size() * revisit.count,
        "Keeping " + revisit.count + " draws of " + unknowns.pattern.size() + " unknown values",
        "Ask for fewer draws with draws(...), or use a shorter sample.");
    values = new double[unknowns.pattern.size()][revisit.count];
  }

  void put(int draw, double[] solution) {
    for (int k = 0; k < solution.length; k++) {
      values[k][draw] = solution[k];
    }
  }

  /** Returns a sum in each draw. It is in the model's numbers. */
  double[] of(Combination target) {
    double[] sums = new double[revisit.count];
    double known = 0;
    for (int k = 0; k < target.size(); k++) {
      int variable = target.variable(k);
      int time = target.time(k);
      if (variable >= 0 && time >= unknowns.length) {
        Vectors.addScaled(target.weight(k), ahead(time - unknowns.length)[variable], sums);
      } else if (variable >= 0 && time < 0) {
        throw new IllegalArgumentException(
            "A sampled model has no values before its sample. Start the sample earlier.");
      } else if (unknowns.numberOf(variable, time) >= 0) {
        Vectors.addScaled(target.weight(k), values[unknowns.numberOf(variable, time)], sums);
      } else if (variable >= 0) {
        known += target.weight(k) * unknowns.known[variable][time];
      } else if (shocks != null) {
        Dice dice = new Dice(revisit.seed, 4, Unknowns.key(variable, time));
        for (int d = 0; d < sums.length; d++) {
          sums[d] += target.weight(k) * dice.normal();
        }
      }
    }
    for (int d = 0; d < sums.length; d++) {
      sums[d] += known;
    }
    return sums;
  }

  private synchronized double[][] ahead(int step) {
    if (step >= future.size()) {
      int periods = Math.max(step + 1, 2 * future.size() + GROWTH);
      int variables = revisit.model.variables();
      Memory.require(
          1.5 * Double.BYTES * periods * variables * revisit.count,
          "Drawing " + (step + 1) + " periods ahead",
          "Ask for a shorter horizon, or for fewer draws with draws(...).");
      double[][][] longer = new double[periods][variables][revisit.count];
      for (int draw = 0; draw < revisit.count; draw++) {
        Job.checkpoint();
        extend(draw, longer);
      }
      future.clear();
      future.addAll(Arrays.asList(longer));
    }
    return future.get(step);
  }

  private void extend(int draw, double[][][] result) {
    List<Equations> system = revisit.model.equations(revisit.parameters(draw));
    int length = unknowns.length;
    int origin = Math.max(0, length - Equations.reach(system));
    double[][] path = new double[result[0].length][length - origin + result.length];
    for (int v = 0; v < path.length; v++) {
      for (int t = origin; t < length; t++) {
        int number = unknowns.numbers[v][t];
        path[v][t - origin] = number >= 0 ? values[number][draw] : unknowns.known[v][t];
      }
    }
    FutureShocks source = shocks == null ? null : shocks.apply(draw);
    double[] none = new double[path.length];
    for (int t = length; t < length + result.length; t++) {
      Equations.advance(system, path, origin, t, source == null ? none : source.next(t));
      for (int v = 0; v < path.length; v++) {
        result[t - length][v][draw] = path[v][t - origin];
      }
    }
  }
}
