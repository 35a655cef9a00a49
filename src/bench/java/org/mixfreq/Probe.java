package org.mixfreq;

import org.mixfreq.internal.engine.kalman.Likelihood;
import org.mixfreq.internal.engine.kalman.StateSpaceSolution;

/** Lets the benchmarks time the objective of a fit on its own, as the peers' loglike is timed. */
public final class Probe {
  private final Likelihood likelihood;
  private final double[] point;
  private final double[] gradient;

  /** Takes the objective that a state-space fit maximised, at its estimates. */
  public Probe(Fit fit) {
    StateSpaceSolution solution = (StateSpaceSolution) fit.solution();
    likelihood = solution.likelihood();
    point = solution.maximum().point();
    gradient = new double[point.length];
  }

  /** Evaluates the likelihood, from the parameters on. */
  public double likelihood() {
    return likelihood.value(point);
  }

  /** Evaluates the likelihood and its gradient. */
  public double gradient() {
    return likelihood.valueAndGradient(point, gradient);
  }
}
