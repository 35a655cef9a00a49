package org.mixfreq.internal.engine.differenced;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.engine.differenced.Block.Relation;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.internal.sample.Variation;

/**
 * A sample restated as weighted sums of the differenced latent series and of observation errors.
 * With complete and exact data those are the plain differences. Across a gap or a longer period
 * they span several, and nothing is lost.
 */
final class DifferencedSample {
  final Sample levels;
  final List<double[]> differencing;
  private final List<Block> blocks;

  /** The standardised values of each block. */
  final double[][] values;

  /** The values that are not initial ones, block by block. */
  private final List<Change> changes = new ArrayList<>();

  /** The time of the levels at which the grid of the differences starts. */
  private final int shift;

  private final int lead;

  /** A sum of levels as a number plus a sum of standardised differences and noises. */
  record Restated(double known, Combination unknown) {}

  /** An observation less earlier ones, which leaves a value and a {@link Relation#rest}. */
  private record Change(Observation level, double value, Combination rest, double noiseVariance) {}

  DifferencedSample(Sample levels, List<double[]> differencing) {
    this.levels = levels;
    this.differencing = differencing;
    blocks = Block.of(levels, differencing);
    values = blocks.stream().map(block -> block.values).toArray(double[][]::new);
    for (Block block : blocks) {
      for (int i = 0; i < block.counted.length; i++) {
        Observation level = block.observations.get(block.counted[i]);
        changes.add(
            new Change(
                level,
                block.difference(i),
                block.relations.get(i).rest(),
                block.noiseVariance(level)));
      }
    }
    var orders = differencing.stream().mapToInt(one -> one.length - 1).summaryStatistics();
    // A total with an error can be set against its parts before there is any difference.
    shift = changes.stream().mapToInt(one -> one.level().time()).reduce(orders.getMin(), Math::min);
    lead = levels.lead() + orders.getMax() - shift;
  }

  /**
   * Returns the unit of each differenced series, and a first estimate of the means that are wanted.
   * A series takes them from its own changes if it has some, and else from those of its totals.
   */
  Scaling scaling(List<Integer> withMean) {
    Scaling scaling =
        new Scaling(
            levels.scaling().names(), new double[levels.width()], new double[levels.width()]);
    List<Integer> inTotals = new ArrayList<>();
    for (int s = 0; s < levels.width(); s++) {
      List<Change> own = changesOf(s, true);
      if (own.size() < 2) {
        inTotals.add(s);
      } else {
        measure(s, own, withMean.contains(s), scaling);
      }
    }
    inTotals.forEach(s -> measure(s, changesOf(s, false), withMean.contains(s), scaling));
    return scaling;
  }

  private List<Change> changesOf(int s, boolean alone) {
    return changes.stream()
        .filter(
            one -> {
              boolean own = false;
              boolean others = false;
              for (int k = 0; k < one.rest().size(); k++) {
                own |= one.rest().variable(k) == s;
                others |= one.rest().variable(k) != s && one.rest().variable(k) >= 0;
              }
              return own && !(alone && others);
            })
        .toList();
  }

  /** Fills in one series' mean and unit. */
  private void measure(int s, List<Change> own, boolean withMean, Scaling scaling) {
    String name = scaling.names().get(s);
    if (own.size() < 2) {
      long count =
          levels.observations().stream()
              .filter(one -> Block.select(one.row(), v -> v == s).build().size() > 0)
              .count();
      throw new IllegalArgumentException(
          name
              + " has "
              + Numbers.count((int) count, "value")
              + " in the sample, and "
              + own.size()
              + " after differencing, too few for its parameters. Use a longer sample, or"
              + " difference less.");
    }
    double[] data = new double[own.size()];
    double[] sums = new double[data.length];
    for (int i = 0; i < data.length; i++) {
      Combination rest = own.get(i).rest();
      double squares = 0;
      for (int k = 0; k < rest.size(); k++) {
        double weight = rest.variable(k) == s ? rest.weight(k) : 0;
        squares += weight * weight;
        sums[i] += weight;
      }
      sums[i] /= Math.sqrt(squares);
      data[i] = (own.get(i).value() - mean(rest, scaling, 1)) / Math.sqrt(squares);
    }
    double mean = withMean ? Vectors.dot(sums, data) / Math.max(1e-12, Vectors.dot(sums, sums)) : 0;
    Vectors.addScaled(-mean, sums, data);
    if (Vectors.maxAbs(data) <= 1e-11) {
      throw Variation.lacking(levels, own.get(0).level().series());
    }
    scaling.means()[s] = mean * unit(s);
    scaling.units()[s] = Math.sqrt(Vectors.dot(data, data) / data.length) * unit(s);
  }

  private double unit(int s) {
    return levels.scaling().units()[s];
  }

  /** Returns the mean of a remainder, times the unit of its levels. */
  private double mean(Combination rest, Scaling scaling, double unit) {
    double mean = 0;
    for (int k = 0; k < rest.size(); k++) {
      int s = rest.variable(k);
      mean += s < 0 ? 0 : rest.weight(k) * scaling.means()[s] * (unit / unit(s));
    }
    return mean;
  }

  /**
   * Returns a remainder's weights on the standardised differences and the noises, on their grid.
   *
   * @param from the unit of its levels
   * @param to the unit of the result
   */
  private Combination standardised(Combination rest, Scaling scaling, double from, double to) {
    Combination.Builder row = new Combination.Builder();
    for (int k = 0; k < rest.size(); k++) {
      int s = rest.variable(k);
      double factor = s < 0 ? from / to : (from / unit(s)) * (scaling.units()[s] / to);
      row.add(s, rest.time(k) - shift, rest.weight(k) * factor);
    }
    return row.build();
  }

  /** Returns the differences, standardised by their own means and units. */
  Sample differences(Scaling scaling) {
    List<Observation> observations = new ArrayList<>();
    for (Change change : changes) {
      Observation level = change.level();
      double unit = 0;
      for (int k = 0; k < level.row().size(); k++) {
        int s = level.row().variable(k);
        unit =
            s < 0
                ? unit
                : Math.max(unit, level.unit() / unit(s) * scaling.units()[s] * share(level, s));
      }
      observations.add(
          new Observation(
              level.series(),
              level.period(),
              level.time() - shift,
              standardised(change.rest(), scaling, level.unit(), unit),
              change.noiseVariance() * Math.pow(level.unit() / unit, 2),
              (change.value() * level.unit() - mean(change.rest(), scaling, level.unit())) / unit,
              unit));
    }
    observations.sort(Comparator.comparingInt(Observation::time));
    int length = Math.max(1, levels.length() - shift);
    return new Sample(
        levels.origin().plus(shift),
        Math.min(lead, length - 1),
        length,
        levels.series(),
        scaling,
        observations,
        levels.presample());
  }

  /** Returns a latent series' largest weight in an observation, relative to the largest of any. */
  private static double share(Observation level, int s) {
    Combination row = level.row();
    double own = 0;
    double any = 0;
    for (int k = 0; k < row.size(); k++) {
      own = row.variable(k) == s ? Math.max(own, Math.abs(row.weight(k))) : own;
      any = row.variable(k) >= 0 ? Math.max(any, Math.abs(row.weight(k))) : any;
    }
    return own / any;
  }

  /** Returns the time on the grid of the differences. */
  int time(int ofLevels) {
    return ofLevels - shift;
  }

  double logJacobian() {
    return blocks.stream().mapToDouble(block -> block.logJacobian(levels.scaling().units())).sum();
  }

  /** Restates a sum of levels by some values, unless those up to a time leave it open. */
  Optional<Restated> restate(
      Combination target, double[][] given, Scaling scaling, int knownUntil) {
    return restate(target, given, scaling, knownUntil, false);
  }

  /**
   * Restates a sum of levels.
   *
   * @param openAsZero whether to put zero for the initial values that all the data leave open, and
   *     for the differences before the grid. Neither changes a sum that the data fix.
   */
  Optional<Restated> restate(
      Combination target, double[][] given, Scaling scaling, int knownUntil, boolean openAsZero) {
    double known = 0;
    Combination.Builder rest = Block.select(target, variable -> variable < 0);
    for (int b = 0; b < blocks.size(); b++) {
      Block block = blocks.get(b);
      Combination part = Block.select(target, block::holds).build();
      if (part.size() == 0) {
        continue;
      }
      Relation relation =
          (openAsZero ? block.relateAny(part) : block.relate(part, knownUntil)).orElse(null);
      if (relation == null) {
        if (knownUntil == Integer.MAX_VALUE) {
          throw unidentified(block, part.variable(0));
        }
        return Optional.empty();
      }
      known += relation.observed().apply(given[b]);
      Combination own = relation.rest();
      for (int k = 0; k < own.size(); k++) {
        if (!openAsZero || own.variable(k) < 0 || own.time(k) >= shift) {
          rest.add(own.variable(k), own.time(k), own.weight(k));
        }
      }
    }
    Combination all = rest.build();
    return Optional.of(
        new Restated(known + mean(all, scaling, 1), standardised(all, scaling, 1, 1)));
  }

  private IllegalArgumentException unidentified(Block block, int s) {
    String name = levels.scaling().names().get(s);
    return new IllegalArgumentException(
        block.isJoint()
            ? "The data show the level of "
                + name
                + " only within a total, or too seldom, so its differencing leaves this estimate"
                + " open. Add values of "
                + name
                + " itself, or difference less."
            : "The values of "
                + name
                + " never show some "
                + levels.origin().frequency().unit()
                + "s of the year apart, or are too few, so its differencing leaves this estimate"
                + " open. Use filled(name) or forecast(h), which keep to its own frequency, or"
                + " difference less.");
  }

  /** Returns the values that follow from the observed initial ones and from other differences. */
  double[][] summed(ToDoubleFunction<Combination> differences, Scaling scaling) {
    double[][] result = Vectors.copy(values);
    for (int b = 0; b < result.length; b++) {
      Block block = blocks.get(b);
      for (int i = 0; i < block.counted.length; i++) {
        Relation relation = block.relations.get(i);
        result[b][block.counted[i]] =
            relation.observed().apply(result[b])
                + mean(relation.rest(), scaling, 1)
                + differences.applyAsDouble(standardised(relation.rest(), scaling, 1, 1));
      }
    }
    return result;
  }
}
