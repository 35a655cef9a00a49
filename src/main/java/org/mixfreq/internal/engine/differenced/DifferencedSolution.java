package org.mixfreq.internal.engine.differenced;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.mixfreq.internal.engine.kalman.StateSpaceSolution;
import org.mixfreq.internal.lags.Differencing;
import org.mixfreq.internal.linalg.Polynomials;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Parameter;
import org.mixfreq.internal.model.Parameter.Kind;
import org.mixfreq.internal.model.Peak;
import org.mixfreq.internal.model.Responses;
import org.mixfreq.internal.model.Solution;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.time.Period;

/** A stationary state-space model of the differenced series, seen as a model of their levels. */
public final class DifferencedSolution
    implements Solution.Maximised, Solution.WithResponses, Solution.WithWhitening {
  private static final int MAX_ROUNDS = 30;

  private final DifferencedSample estimated;
  private final List<double[]> differencing;
  private final List<Integer> withMean;
  private final double[][] meanCovariance;
  private final Scaling scaling;
  private final StateSpaceSolution inner;

  /**
   * Estimates a model. Means and dynamics are nearly independent, so maximising over each in turn
   * reaches the joint maximum in a few rounds.
   *
   * @param operators each series' differencing
   * @param stationary estimates the model of the differences
   */
  public DifferencedSolution(
      Sample sample,
      List<Differencing> operators,
      int iterationLimit,
      Function<Sample, StateSpaceSolution> stationary) {
    differencing =
        operators.stream().map(one -> one.polynomial(sample.origin().frequency())).toList();
    withMean =
        IntStream.range(0, operators.size())
            .filter(s -> operators.get(s).constant())
            .boxed()
            .toList();
    estimated = new DifferencedSample(sample, differencing);
    Means means = new Means(estimated.scaling(withMean), new double[0][], new double[0], 0);
    StateSpaceSolution current = stationary.apply(estimated.differences(means.scaling()));
    for (int round = 0; !withMean.isEmpty() && round < MAX_ROUNDS; round++) {
      means = Means.estimate(estimated, means.scaling(), withMean, current);
      boolean done = means.gain() < 1e-10 || round == MAX_ROUNDS - 1;
      current =
          current.continuedOn(estimated.differences(means.scaling()), done ? 0 : iterationLimit);
      if (done) {
        break;
      }
    }
    inner = current;
    scaling = means.scaling();
    meanCovariance = means.covariance();
  }

  /** Returns the model of the differences, whose sample has their means and units. */
  public StateSpaceSolution stationary() {
    return inner;
  }

  @SuppressWarnings("ReferenceEquality")
  private DifferencedSample restated(Sample data) {
    return data == estimated.levels ? estimated : new DifferencedSample(data, differencing);
  }

  @Override
  public Sample sample() {
    return estimated.levels;
  }

  @Override
  public List<Observation> counted(Sample data) {
    return inner.counted(restated(data).differences(scaling));
  }

  @Override
  public Peak estimates() {
    return inner
        .estimates()
        .plus(
            withMean.stream()
                .map(s -> Parameter.own(Kind.LEVEL, "mean", scaling.names().get(s)))
                .toList(),
            withMean.stream().mapToDouble(s -> scaling.means()[s]).toArray(),
            meanCovariance);
  }

  @Override
  public double[] whitened(Sample data) {
    return Means.estimate(restated(data), scaling, withMean, inner).residuals();
  }

  @Override
  public double logLikelihood(Sample data) {
    DifferencedSample own = restated(data);
    return inner.logLikelihood(own.differences(scaling)) - own.logJacobian();
  }

  @Override
  public Posterior posterior(Sample data) {
    DifferencedSample own = restated(data);
    return new LevelPosterior(
        own, scaling, inner.posterior(own.differences(scaling)), Integer.MAX_VALUE);
  }

  @Override
  public List<Innovation> innovations(Sample data) {
    return inner.innovations(restated(data).differences(scaling));
  }

  @Override
  public ToDoubleFunction<Combination> simulate(Sample data, long seed) {
    DifferencedSample own = restated(data);
    ToDoubleFunction<Combination> draw = inner.simulate(own.differences(scaling), seed);
    double[][] values = own.summed(draw, scaling);
    return target -> {
      DifferencedSample.Restated sum =
          own.restate(target, values, scaling, Integer.MAX_VALUE).orElseThrow();
      return sum.known() + draw.applyAsDouble(sum.unknown());
    };
  }

  @Override
  public Responses responses(Period period) {
    Responses ofDifferences = inner.responses(period);
    return new Responses() {
      @Override
      public List<String> shocks() {
        return ofDifferences.shocks();
      }

      @Override
      public int draws() {
        return ofDifferences.draws();
      }

      @Override
      public double[][] of(int latent, int horizon, int draw) {
        double ratio = scaling.units()[latent] / sample().scaling().units()[latent];
        return Arrays.stream(ofDifferences.of(latent, horizon, draw))
            .map(
                path ->
                    Polynomials.divide(
                        Vectors.times(ratio, path), differencing.get(latent), horizon))
            .toArray(double[][]::new);
      }
    };
  }

  @Override
  public List<String> warnings(Sample data) {
    return inner.warnings(restated(data).differences(scaling));
  }

  @Override
  public boolean isDifferenced() {
    return differencing.stream().anyMatch(one -> one.length > 1);
  }
}
