package org.mixfreq.internal.engine.spectral;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.mixfreq.internal.engine.kalman.StateSpaceSolution;
import org.mixfreq.internal.model.Peak;
import org.mixfreq.internal.model.Responses;
import org.mixfreq.internal.model.Solution;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.optim.Stop;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.time.Period;

/**
 * An estimated index model. Its likelihood, innovations, draws and responses are those of the
 * implied autoregression, which the state-space engine evaluates on the detrended data.
 */
public final class IndexSolution
    implements Solution.Maximised, Solution.WithResponses, Solution.WithWhitening {
  private final IndexSpectrum model;
  private final ImpliedVar autoregression;
  private final Sample sample;

  private final Lazy<StateSpaceSolution> engine;
  private final Lazy<Peak> estimates;

  public IndexSolution(
      IndexSpectrum model, Zeros zeros, ImpliedVar autoregression, Sample sample, Maximum maximum) {
    this.model = model;
    this.autoregression = autoregression;
    this.sample = sample;

    Maximum given = new Maximum(new double[0], 0, Stop.NOTHING_TO_ESTIMATE, 0, new double[1]);
    engine =
        new Lazy<>(
            () ->
                new StateSpaceSolution(
                    autoregression.dynamics(sample.series()), detrended(sample), given));
    estimates = new Lazy<>(() -> BandParameters.of(model, zeros, sample.scaling(), maximum));
  }

  /** Returns the data less their deterministic terms. */
  public Sample detrended(Sample data) {
    return less(model.filter(), data);
  }

  private static Sample less(Prefilter filter, Sample data) {
    return data.with(
        data.observations().stream()
            .map(one -> one.plus(-filter.deterministic(one.row())))
            .toList());
  }

  @Override
  public Sample sample() {
    return sample;
  }

  @Override
  public List<Observation> counted(Sample data) {
    return engine.get().counted(data);
  }

  @Override
  public Peak estimates() {
    return estimates.get();
  }

  @Override
  public double[] whitened(Sample data) {
    Prefilter afresh = Prefilter.detrending(model.filter().form(), Rectangle.plainValues(data));
    return engine.get().whitened(less(afresh, data));
  }

  @Override
  public double logLikelihood(Sample data) {
    return Job.run("Likelihood", () -> engine.get().logLikelihood(detrended(data)));
  }

  @Override
  public Posterior posterior(Sample data) {
    double[][] values = model.filter().residuals(Rectangle.plainValues(data));
    Supplier<Posterior> general = () -> engine.get().posterior(detrended(data));
    Posterior detrended =
        data.observations().stream().allMatch(Rectangle::isPlain)
            ? new ChainRule(autoregression, values, data.length(), general)
            : general.get();
    return new IndexPosterior(model, detrended, () -> values);
  }

  @Override
  public List<Innovation> innovations(Sample data) {
    return engine.get().innovations(detrended(data)).stream()
        .map(
            one ->
                new Innovation(
                    one.observation().plus(model.filter().deterministic(one.observation().row())),
                    one.value(),
                    one.variance()))
        .toList();
  }

  @Override
  public ToDoubleFunction<Combination> simulate(Sample data, long seed) {
    ToDoubleFunction<Combination> draw = engine.get().simulate(data, seed);
    return target -> model.filter().deterministic(target) + draw.applyAsDouble(target);
  }

  @Override
  public Responses responses(Period period) {
    return engine.get().responses(period);
  }

  @Override
  public List<String> warnings(Sample data) {
    return engine.get().warnings(data);
  }
}
