package org.mixfreq.internal.sample;

import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import org.mixfreq.internal.work.Job;

/** A Gaussian distribution of a model's variables given the data. */
public non-sealed interface Posterior extends Predictor {

  /** Returns the error variance, which is never negative and is zero for what the data fix. */
  double variance(Combination target);

  @Override
  Posterior asOf(int time);

  /**
   * Returns the recursions that carry the distribution on to a time, if there are any and that time
   * is far enough past the data to repay them.
   */
  default Optional<Future> future(int until) {
    return Optional.empty();
  }

  /**
   * Returns what draws the targets' errors jointly from a seed, if the model can do so without
   * their covariance.
   */
  default Optional<LongFunction<double[]>> errors(List<Combination> targets) {
    return Optional.empty();
  }

  /** Returns the same distribution with a known amount added to each sum. */
  default Posterior plus(ToDoubleFunction<Combination> known) {
    return new Shifted(this, known);
  }

  /** A posterior plus known amounts. */
  record Shifted(Posterior rest, ToDoubleFunction<Combination> known) implements Posterior {
    @Override
    public double mean(Combination target) {
      return known.applyAsDouble(target) + rest.mean(target);
    }

    @Override
    public double variance(Combination target) {
      return rest.variance(target);
    }

    @Override
    public double[][] covariance(List<Combination> targets) {
      return rest.covariance(targets);
    }

    @Override
    public Optional<Future> future(int until) {
      return rest.future(until).map(future -> future.plus(known));
    }

    @Override
    public Optional<LongFunction<double[]>> errors(List<Combination> targets) {
      return rest.errors(targets);
    }

    @Override
    public Posterior asOf(int time) {
      return rest.asOf(time).plus(known);
    }
  }

  /** Returns the error covariance of several targets. */
  default double[][] covariance(List<Combination> targets) {
    double[][] result = new double[targets.size()][targets.size()];
    for (int i = 0; i < result.length; i++) {
      Job.checkpoint();
      result[i][i] = variance(targets.get(i));
      for (int j = 0; j < i; j++) {
        double ofSum =
            variance(
                new Combination.Builder().add(1, targets.get(i)).add(1, targets.get(j)).build());
        result[i][j] = (ofSum - result[i][i] - result[j][j]) / 2;
        result[j][i] = result[i][j];
      }
    }
    return result;
  }
}
