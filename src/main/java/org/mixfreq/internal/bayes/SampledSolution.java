package org.mixfreq.internal.bayes;

import java.util.List;
import java.util.function.ToDoubleFunction;
import org.mixfreq.internal.model.Solution;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Sample;

/** A sampled model with the kept draws of its parameters. A family may add further parts. */
public class SampledSolution implements Solution, Solution.WithSimulation {
  private final SampledModel model;
  private final Sample sample;
  private final ChainEstimates estimates;

  public SampledSolution(SampledModel model, Sample sample, ChainEstimates estimates) {
    this.model = model;
    this.sample = sample;
    this.estimates = estimates;
  }

  public SampledModel model() {
    return model;
  }

  @Override
  public Sample sample() {
    return sample;
  }

  @Override
  public ChainEstimates estimates() {
    return estimates;
  }

  @Override
  public PathDraws posterior(Sample data) {
    Sampling options = estimates.sampling();
    return new PathDraws(model, estimates.result().draws(), data, options.draws(), options.seed());
  }

  @Override
  public List<String> warnings(Sample data) {
    return data.presample() == Sample.Presample.STATIONARY
        ? List.of()
        : List.of("A Bayesian model has its own start, so start(...) has no effect. Leave it out.");
  }

  /** Uses one draw of the parameters, and starts at the centre of the first period's prior. */
  @Override
  public ToDoubleFunction<Combination> simulate(Sample data, long seed) {
    Dice dice = new Dice(seed);
    ParameterDraws draws = estimates.result().draws();
    double[] parameters = draws.get(dice.below(draws.count()));
    List<Equations> system = model.equations(parameters);
    FutureShocks shocks = new FutureShocks(model.tails(), model.spread(parameters), 0, dice);
    double[][] path = new double[model.variables()][data.length()];
    for (int t = 0; t < data.length(); t++) {
      double[] next = shocks.next(t);
      Equations.advance(system, path, 0, t, t == 0 ? new double[next.length] : next);
    }
    return target -> {
      double sum = 0;
      for (int k = 0; k < target.size(); k++) {
        int v = model.ordering().place(target.variable(k));
        int t = target.time(k);
        sum += target.weight(k) * (v < 0 ? new Dice(seed, v, t).normal() : path[v][t]);
      }
      return sum;
    };
  }
}
