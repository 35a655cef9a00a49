package org.mixfreq.nowcast;

import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.mixfreq.internal.bayes.PathDraws;
import org.mixfreq.internal.bayes.SampledSolution;
import org.mixfreq.internal.model.Solution;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Predictor;
import org.mixfreq.internal.sample.Sample;

/**
 * A model's means as a linear function of the data, which is what lets news add up. A model that
 * judges which shocks were extreme is linear only while that judgement is held fixed.
 */
interface Linear {
  /** Returns the expected value of any sum, given some data. */
  ToDoubleFunction<Combination> means(Sample data);

  /** Returns how far a target moves when some observations, given by position, move by so much. */
  ToDoubleFunction<Map<Integer, Double>> response(Sample data, Combination target);

  /**
   * Returns whether weights times surprises leave a little of a solution's change over. They do so
   * in a pool of any models too, since each member has its own expectations.
   */
  static boolean hasScales(Solution solution) {
    return solution instanceof SampledSolution || solution instanceof PoolSolution;
  }

  /** Returns a solution's means, at the scales of one of its predictors. */
  static Linear of(Solution solution, Predictor judge) {
    if (judge instanceof PoolDraws pool) {
      return pool;
    }
    return judge instanceof PathDraws draws ? new AtScales(draws) : new Plain(solution);
  }

  /** A model whose means are linear as they are. */
  record Plain(Solution solution) implements Linear {
    @Override
    public ToDoubleFunction<Combination> means(Sample data) {
      return solution.posterior(data)::mean;
    }

    @Override
    public ToDoubleFunction<Map<Integer, Double>> response(Sample data, Combination target) {
      return solution.response(data, target);
    }
  }

  /** A sampled model at the scales of some draws. */
  record AtScales(PathDraws draws) implements Linear {
    @Override
    public ToDoubleFunction<Combination> means(Sample data) {
      return draws.meansGiven(data);
    }

    @Override
    public ToDoubleFunction<Map<Integer, Double>> response(Sample data, Combination target) {
      double[] slopes = draws.slopes(data, target);
      return changes ->
          changes.entrySet().stream()
              .mapToDouble(one -> slopes[one.getKey()] * one.getValue())
              .sum();
    }
  }
}
