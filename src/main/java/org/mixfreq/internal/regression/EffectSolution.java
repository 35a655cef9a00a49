package org.mixfreq.internal.regression;

import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.mixfreq.internal.model.Peak;
import org.mixfreq.internal.model.Solution;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Sample;

/**
 * A model of the data less their regression effects, seen as a model of the data. Its estimates of
 * latent series take the coefficients as known.
 */
public record EffectSolution(Solution.Maximised rest, Effects effects)
    implements Solution.Maximised {
  @Override
  public Sample sample() {
    return rest.sample();
  }

  @Override
  public Peak estimates() {
    return effects.after(rest.estimates());
  }

  @Override
  public Posterior posterior(Sample data) {
    return ((Posterior) rest.posterior(effects.removedFrom(data)))
        .plus(sum -> effects.on(sum, data.origin()));
  }

  @Override
  public ToDoubleFunction<Map<Integer, Double>> response(Sample data, Combination target) {
    return rest.response(effects.removedFrom(data), target);
  }

  @Override
  public List<String> warnings(Sample data) {
    return rest.warnings(effects.removedFrom(data));
  }

  @Override
  public boolean isDifferenced() {
    return rest.isDifferenced();
  }

  @Override
  public List<Observation> counted(Sample data) {
    return rest.counted(data);
  }

  @Override
  public double logLikelihood(Sample data) {
    return rest.logLikelihood(effects.removedFrom(data));
  }

  @Override
  public List<Innovation> innovations(Sample data) {
    return rest.innovations(effects.removedFrom(data));
  }

  @Override
  public ToDoubleFunction<Combination> simulate(Sample data, long seed) {
    ToDoubleFunction<Combination> draw = rest.simulate(effects.removedFrom(data), seed);
    return sum -> draw.applyAsDouble(sum) + effects.on(sum, data.origin());
  }
}
