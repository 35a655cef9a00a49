package org.mixfreq.internal.engine.differenced;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.mixfreq.internal.engine.projection.Contrasts;
import org.mixfreq.internal.engine.projection.Contrasts.Contrast;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;

/**
 * Latent series that totals tie together, with all their observations. Without totals, each series
 * is a block of its own.
 *
 * <p>The n series are interleaved into one, which has n places for each period. Its differencing is
 * then δ(Bⁿ), and {@link Contrasts} treats it as it does any single series.
 */
final class Block {
  /** The share of the largest weight below which another one is rounding. */
  private static final double NEGLIGIBLE = 1e-9;

  /**
   * A sum of levels, as a sum of the block's observations plus a remainder.
   *
   * @param rest weights on the differences, in the levels' units and times, and on unit noises
   */
  record Relation(Contrast observed, Combination rest) {}

  final List<Observation> observations;

  /** The value of each observation. */
  final double[] values;

  /** The positions of the observations that are not initial values. */
  final int[] counted;

  /** Each of those, relative to the ones before it. */
  final List<Relation> relations = new ArrayList<>();

  private final int[] members;
  private final int order;

  /** Whether the block is one latent series with one published series. */
  private final boolean plain;

  private final Contrasts contrasts;

  /** Each observation's error, as a sum of unit noises. */
  private final List<Combination> errors = new ArrayList<>();

  private Block(Sample levels, int[] members, List<Observation> observations, double[] operator) {
    this.members = members;
    this.observations = observations;
    order = operator.length - 1;
    plain =
        members.length == 1
            && observations.stream().allMatch(one -> one.series() == observations.get(0).series());
    values = observations.stream().mapToDouble(Observation::value).toArray();
    double[] spaced = new double[order * members.length + 1];
    IntStream.rangeClosed(0, order).forEach(lag -> spaced[lag * members.length] = operator[lag]);
    contrasts = new Contrasts(observations.stream().map(this::interleaved).toList(), spaced);
    counted = contrasts.counted;
    collectErrors(levels.series().size());
    for (int i = 0; i < counted.length; i++) {
      Observation one = contrasts.observations.get(counted[i]);
      // Leaving out the other series' values of the same period keeps a total's innovation whole.
      Contrast contrast =
          plain
              ? contrasts.rows.get(i)
              : contrasts
                  .ofFixedPart(one.row(), one.time() - members.length)
                  .orElse(contrasts.rows.get(i));
      relations.add(relation(contrast, errors.get(counted[i])));
    }
  }

  /** Splits a sample into its blocks, given each latent series' differencing. */
  static List<Block> of(Sample levels, List<double[]> differencing) {
    int[] label = IntStream.range(0, levels.width()).toArray();
    for (Observation one : levels.observations()) {
      Combination row = one.row();
      for (int k = 0; k < row.size(); k++) {
        int own = latent(one);
        int other = row.variable(k);
        if (other >= 0 && label[other] != label[own]) {
          if (!Arrays.equals(differencing.get(own), differencing.get(other))) {
            throw new IllegalArgumentException(
                levels.series().get(one.series())
                    + " is a total of series that the model differences in different ways. Give"
                    + " them the same differences, or leave the total out.");
          }
          int merged = label[other];
          int into = label[own];
          Arrays.setAll(label, s -> label[s] == merged ? into : label[s]);
        }
      }
    }
    return Arrays.stream(label)
        .distinct()
        .mapToObj(
            name ->
                new Block(
                    levels,
                    IntStream.range(0, label.length).filter(s -> label[s] == name).toArray(),
                    levels.observations().stream()
                        .filter(one -> label[latent(one)] == name)
                        .toList(),
                    differencing.get(name)))
        .toList();
  }

  /** Returns one of the latent series that an observation measures. */
  private static int latent(Observation observation) {
    Combination row = observation.row();
    int k = 0;
    while (row.variable(k) < 0) {
      k++;
    }
    return row.variable(k);
  }

  /**
   * An error of its own gets a noise that is numbered past those of the series, which belong to
   * correlated errors and to forecasts. Without differences no other value meets it again, so it
   * stays a {@link #noiseVariance}.
   */
  private void collectErrors(int series) {
    Map<List<Integer>, Integer> seen = new HashMap<>();
    for (Observation one : observations) {
      Combination.Builder error = select(one.row(), variable -> variable < 0);
      if (order > 0 && one.noiseVariance() > 0) {
        int repeat = seen.merge(List.of(one.series(), one.time()), 1, Integer::sum);
        error.add(-1 - one.series() - repeat * series, one.time(), Math.sqrt(one.noiseVariance()));
      }
      errors.add(error.build());
    }
  }

  /** Returns the variance of the part of an observation's error that its relation leaves out. */
  double noiseVariance(Observation observation) {
    return order > 0 ? 0 : observation.noiseVariance();
  }

  /** Returns the terms of a sum whose variables pass a test. */
  static Combination.Builder select(Combination sum, IntPredicate variables) {
    Combination.Builder part = new Combination.Builder();
    for (int k = 0; k < sum.size(); k++) {
      if (variables.test(sum.variable(k))) {
        part.add(sum.variable(k), sum.time(k), sum.weight(k));
      }
    }
    return part;
  }

  boolean holds(int latent) {
    return Arrays.binarySearch(members, latent) >= 0;
  }

  private Observation interleaved(Observation one) {
    return new Observation(
        one.series(),
        one.period(),
        lastPlace(one.time()),
        interleaved(one.row()),
        0,
        one.value(),
        one.unit());
  }

  private Combination interleaved(Combination sum) {
    Combination.Builder row = new Combination.Builder();
    for (int k = 0; k < sum.size(); k++) {
      int place = Arrays.binarySearch(members, sum.variable(k));
      if (place >= 0) {
        row.add(0, sum.time(k) * members.length + place, sum.weight(k));
      }
    }
    return row.build();
  }

  private int lastPlace(int time) {
    return (int) Math.min(Integer.MAX_VALUE, (time + 1L) * members.length - 1);
  }

  /** Restates the block's part of a sum, unless the values up to a time leave it open. */
  Optional<Relation> relate(Combination target, int knownUntil) {
    Combination own = interleaved(target);
    return (plain
            ? contrasts.of(own, knownUntil)
            : contrasts.ofFixedPart(own, lastPlace(knownUntil)))
        .map(contrast -> relation(contrast, Combination.EMPTY));
  }

  /** Restates any sum, with zero for each initial value that the data leave open. */
  Optional<Relation> relateAny(Combination target) {
    return contrasts
        .ofAny(interleaved(target))
        .map(contrast -> relation(contrast, Combination.EMPTY));
  }

  private Relation relation(Contrast contrast, Combination error) {
    Combination.Builder rest = new Combination.Builder().add(1, error);
    double[] weights = contrast.differenced().weights();
    // Where the parts of a total cancel, the largest weight that is left is rounding too.
    double floor =
        NEGLIGIBLE
            * Math.max(Vectors.maxAbs(weights), plain ? 0 : Vectors.maxAbs(contrast.weights()));
    for (int k = 0; k < weights.length; k++) {
      int place = contrast.differenced().first() + k;
      if (Math.abs(weights[k]) > floor) {
        rest.add(
            members[Math.floorMod(place, members.length)],
            Math.floorDiv(place, members.length),
            weights[k]);
      }
    }
    for (int k = 0; k < contrast.weights().length; k++) {
      rest.add(-contrast.weights()[k], errors.get(contrast.observations()[k]));
    }
    return new Relation(contrast, rest.build());
  }

  /** Returns a counted value less the observations that it is taken relative to. */
  double difference(int row) {
    return values[counted[row]] - relations.get(row).observed().apply(values);
  }

  /**
   * Returns the log-determinant of the map from contiguous latent values to the initial values, in
   * the data's units. A block that does not fix all its initial values is taken given those it has.
   */
  double logJacobian(double[] units) {
    if (contrasts.unfixed > 0) {
      return 0;
    }
    double logUnits = -order * Arrays.stream(members).mapToDouble(s -> Math.log(units[s])).sum();
    for (int j = 0; j < values.length; j++) {
      logUnits += Arrays.binarySearch(counted, j) < 0 ? Math.log(observations.get(j).unit()) : 0;
    }
    return contrasts.logJacobian + logUnits;
  }

  /** Returns whether the block holds several latent series. */
  boolean isJoint() {
    return members.length > 1;
  }
}
