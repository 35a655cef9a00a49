package org.mixfreq.internal.bayes;

import java.util.ArrayList;
import java.util.List;
import org.mixfreq.internal.linalg.Vectors;

/**
 * The Gibbs sampler of the Bayesian factor model. It draws the factors with all other unknown
 * values, then the scales, then each series' parameters, and then the factors' own.
 */
final class FactorChain implements Chain {
  /**
   * The first sweeps, in which only the scales move, lest a crisis at full weight set the
   * parameters.
   */
  private static final int SETTLING = 15;

  private final FactorSystem model;
  private final Dice dice;
  private final double[] parameters;
  private final PathSampler paths;
  private final Scales scales;
  private final SeriesSteps series;
  private final FactorSteps factors;
  private final List<OwnTermStep> hidden = new ArrayList<>();
  private int sweeps;

  FactorChain(FactorSystem model, Unknowns unknowns, FactorStart start, Dice dice) {
    this.model = model;
    this.dice = dice;
    parameters = start.parameters(model, dice);
    paths = new PathSampler(unknowns);
    scales = new Scales(model.tails(), unknowns.length, dice);
    series = new SeriesSteps(model, start, this, dice);
    factors = new FactorSteps(model, start, this, dice);
    for (int i = 0; i < model.width; i++) {
      if (model.members[i].profile().isHidden()) {
        OwnTermStep.of(model, i, unknowns, this, dice).ifPresent(hidden::add);
      }
    }
  }

  @Override
  public void sweep() {
    if (sweeps > SETTLING && !hidden.isEmpty()) {
      hidden.get(sweeps % hidden.size()).draw();
    }
    List<Equations> system = model.equations(parameters);
    paths.use(system);
    paths.weigh(scales.weights());
    paths.draw(dice);
    scales.draw(system, paths.shocks(), true);
    if (sweeps++ < SETTLING) {
      return;
    }
    series.draw();
    factors.draw();
    tradeVolatility();
    factors.normalise();
    double[] volatility = scales.logVolatility();
    parameters[model.logSpreadAt()] = Math.log(scales.spread());
    parameters[model.averageVolatilityAt()] = Vectors.sum(volatility) / (volatility.length - 1);
  }

  /** Raises the volatility and lowers all variances alike, which only the priors notice. */
  private void tradeVolatility() {
    double slope = 0;
    double rising = 0;
    for (int i = 0; i < model.width; i++) {
      Profile profile = model.members[i].profile();
      double weight = FactorPrior.varianceWeight(profile, path()[i].length);
      slope += weight;
      rising +=
          weight * FactorPrior.variance(profile) * Math.exp(-parameters[model.logVarianceAt(i)]);
    }
    double falling = 0;
    for (int k = 0; k < model.factors; k++) {
      double variance = Math.exp(parameters[model.logShockAt(k)]);
      slope += 2 - factors.loadingCount(k);
      rising += factors.firstSquares(k) / variance;
      falling += factors.loadingSquares(k) * variance;
    }
    double a = slope;
    double b = rising;
    double c = falling;
    double fall = Math.log(scales.trade(d -> (a * d - b * Math.exp(d) - c * Math.exp(-d)) / 2));
    for (int i = 0; i < model.width; i++) {
      parameters[model.logVarianceAt(i)] -= fall;
    }
    for (int k = 0; k < model.factors; k++) {
      parameters[model.logShockAt(k)] -= fall;
    }
  }

  @Override
  public double[] parameters() {
    return parameters;
  }

  @Override
  public double[][] path() {
    return paths.path();
  }

  @Override
  public Scales scales() {
    return scales;
  }
}
