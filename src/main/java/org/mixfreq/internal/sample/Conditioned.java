package org.mixfreq.internal.sample;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.stream.Stream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;

/** A posterior that also knows the values of some further weighted sums. */
public final class Conditioned implements Posterior {
  /** The share of a variance below which what is left of it is rounding. */
  private static final double ROUNDING = 1e-9;

  private final Posterior data;

  /** The surprises in the further sums, made uncorrelated and of unit variance. */
  private final List<Combination> surprises;

  /** The sum whose covariance with a target is the change in that target's mean. */
  private final Combination shift;

  private Conditioned(Posterior data, List<Combination> surprises, Combination shift) {
    this.data = data;
    this.surprises = surprises;
    this.shift = shift;
  }

  /** Starts with no further sum. */
  public static Conditioned on(Posterior data) {
    return new Conditioned(data, List.of(), Combination.EMPTY);
  }

  /** Adds that a sum with some {@link #variance} left lies so far above its {@link #mean}. */
  public Conditioned given(Combination sum, double surprise) {
    Combination.Builder rest = new Combination.Builder().add(1, sum);
    double variance = data.variance(sum);
    surprises.forEach(earlier -> rest.add(-covariance(sum, variance, earlier, 1), earlier));
    double deviation = Math.sqrt(data.variance(rest.build()));
    Combination unit = new Combination.Builder().add(1 / deviation, rest.build()).build();
    return new Conditioned(
        data,
        Stream.concat(surprises.stream(), Stream.of(unit)).toList(),
        new Combination.Builder().add(1, shift).add(surprise / deviation, unit).build());
  }

  /** Takes a covariance from the variance of a sum, in which the two parts are made of one size. */
  private double covariance(
      Combination one, double variance, Combination other, double otherVariance) {
    Job.checkpoint();
    if (variance == 0 || otherVariance == 0) {
      return 0;
    }
    double size = Math.sqrt(variance);
    double otherSize = Math.sqrt(otherVariance);
    Combination both =
        new Combination.Builder().add(1 / size, one).add(1 / otherSize, other).build();
    return size * otherSize * (data.variance(both) / 2 - 1);
  }

  @Override
  public double mean(Combination target) {
    return data.mean(target)
        + (surprises.isEmpty()
            ? 0
            : covariance(target, data.variance(target), shift, data.variance(shift)));
  }

  @Override
  public double variance(Combination target) {
    double before = data.variance(target);
    double left = before;
    for (Combination surprise : surprises) {
      left -= Math.pow(covariance(target, before, surprise, 1), 2);
    }
    return left > ROUNDING * before ? left : 0;
  }

  @Override
  public double[][] covariance(List<Combination> targets) {
    double[][] result = data.covariance(targets);
    double[][] shared = new double[result.length][surprises.size()];
    for (int i = 0; i < result.length; i++) {
      double before = result[i][i];
      Combination target = targets.get(i);
      Arrays.setAll(shared[i], k -> covariance(target, before, surprises.get(k), 1));
      double left = before - Vectors.dot(shared[i], shared[i]);
      result[i][i] = left > ROUNDING * before ? left : 0;
      for (int j = 0; j < i; j++) {
        result[i][j] =
            result[i][i] * result[j][j] == 0 ? 0 : result[i][j] - Vectors.dot(shared[i], shared[j]);
        result[j][i] = result[i][j];
      }
    }
    return result;
  }

  /** The recursions take over after the last of the further sums. */
  @Override
  public Optional<Future> future(int until) {
    int after =
        surprises.stream().mapToInt(one -> one.time(one.size() - 1) + 1).reduce(0, Math::max);
    return data.future(until)
        .map(
            own ->
                new Future(
                    Math.max(own.from(), after),
                    new Conditioned(own.start(), surprises, shift),
                    own.rules(),
                    own.known()));
  }

  /** Takes out of each error the part that the surprises' errors explain. */
  @Override
  public Optional<LongFunction<double[]>> errors(List<Combination> targets) {
    return data.errors(Stream.concat(targets.stream(), surprises.stream()).toList())
        .map(
            draw -> {
              double[][] shared = targets.stream().map(this::shared).toArray(double[][]::new);
              return seed -> {
                double[] all = draw.apply(seed);
                double[] left = new double[shared.length];
                Arrays.setAll(
                    left,
                    i -> all[i] - Vectors.dot(shared[i], 0, all, left.length, surprises.size()));
                return left;
              };
            });
  }

  private double[] shared(Combination target) {
    double variance = target.size() == 0 ? 0 : data.variance(target);
    return surprises.stream().mapToDouble(one -> covariance(target, variance, one, 1)).toArray();
  }

  /** Returns the distribution from the data alone, since the further sums have no date. */
  @Override
  public Posterior asOf(int time) {
    return data.asOf(time);
  }
}
