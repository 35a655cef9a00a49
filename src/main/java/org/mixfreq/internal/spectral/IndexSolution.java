package org.mixfreq.internal.spectral;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.optim.Stop;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Responses;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Solution;
import org.mixfreq.internal.statespace.StateSpaceSolution;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.time.Period;

/**
 * An estimated index model. Its likelihood, innovations, draws and responses are those of the
 * implied autoregression, which the state-space engine evaluates on the detrended data.
 */
public final class IndexSolution implements Solution {
  private final IndexSpectrum model;
  private final ImpliedVar autoregression;
  private final Sample sample;
  private final Maximum maximum;
  private final Lazy<Solution> engine;
  private final Lazy<BandParameters> parameters;

  public IndexSolution(
      IndexSpectrum model, Zeros zeros, ImpliedVar autoregression, Sample sample, Maximum maximum) {
    this.model = model;
    this.autoregression = autoregression;
    this.sample = sample;
    this.maximum = maximum;
    Maximum given = new Maximum(new double[0], 0, Stop.NOTHING_TO_ESTIMATE, 0, new double[1]);
    engine =
        new Lazy<>(
            () ->
                new StateSpaceSolution(
                    autoregression.dynamics(sample.series()), detrended(sample), given));
    parameters = new Lazy<>(() -> BandParameters.of(model, zeros, sample.scaling()));
  }

  /** Returns the data less their deterministic terms. */
  public Sample detrended(Sample data) {
    List<Observation> observations =
        data.observations().stream().map(observation -> shifted(observation, -1)).toList();
    return new Sample(
        data.origin(),
        data.lead(),
        data.length(),
        data.series(),
        data.scaling(),
        observations,
        data.presample());
  }

  private Observation shifted(Observation one, int sign) {
    double value = one.value() + sign * model.filter().deterministic(one.row());
    return new Observation(
        one.series(), one.period(), one.time(), one.row(), one.noiseVariance(), value, one.unit());
  }

  @Override
  public Sample sample() {
    return sample;
  }

  @Override
  public Maximum maximum() {
    return maximum;
  }

  @Override
  public List<Observation> counted(Sample data) {
    return engine.get().counted(data);
  }

  @Override
  public List<String> names() {
    return parameters.get().names();
  }

  /** The estimates belong to bands, not to lags, so tests of the residuals subtract none. */
  @Override
  public List<String> dynamicNames() {
    return List.of();
  }

  @Override
  public double[] estimates() {
    return parameters.get().values().clone();
  }

  @Override
  public Optional<SimpleMatrix> hessianCovariance() {
    return Optional.empty();
  }

  @Override
  public Optional<SimpleMatrix> outerProductCovariance() {
    return Optional.empty();
  }

  @Override
  public List<String> leastDetermined() {
    return List.of();
  }

  @Override
  public Optional<String> withoutStandardErrors() {
    return Optional.of(
        "The estimates of overlapping bands have no standard errors. Use testIndexes() and"
            + " testRestrictions() for inference.");
  }

  @Override
  public double logLikelihood(Sample data) {
    return Job.run("Likelihood", () -> engine.get().logLikelihood(detrended(data)));
  }

  @Override
  public Posterior posterior(Sample data) {
    double[][] values = model.filter().residuals(Rectangle.plainValues(data));
    Supplier<Posterior> general = () -> (Posterior) engine.get().posterior(detrended(data));
    Posterior detrended =
        data.observations().stream().allMatch(Rectangle::isPlain)
            ? new ChainRule(autoregression, values, data.length(), general)
            : general.get();
    return new IndexPosterior(model, detrended, () -> values);
  }

  @Override
  public List<Innovation> innovations(Sample data) {
    return engine.get().innovations(detrended(data)).stream()
        .map(one -> new Innovation(shifted(one.observation(), 1), one.value(), one.variance()))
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
  public List<String> startWarnings(Sample data) {
    return engine.get().startWarnings(data);
  }
}
