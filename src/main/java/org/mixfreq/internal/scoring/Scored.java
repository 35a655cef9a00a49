package org.mixfreq.internal.scoring;

import org.mixfreq.internal.linalg.Distributions;
import org.mixfreq.time.Period;

/**
 * One forecast beside what happened, with the measures of how near it came.
 *
 * @param steps how many periods the target lies past the last value that was known
 * @param naive that last value
 */
public record Scored(
    Origin.Target target, Period origin, Prediction prediction, int steps, double naive) {
  public double error() {
    return target.actual() - prediction.mean();
  }

  public double quantile(double probability) {
    return prediction.distribution().get().quantile(0, probability);
  }

  public double crps() {
    return prediction.distribution().get().crps(0, target.actual());
  }

  public double logDensity() {
    return prediction.distribution().get().logDensity(0, target.actual());
  }

  /** Returns 1 if the central interval of a probability holds the actual value, and else 0. */
  public double covered(double probability) {
    double tail = (1 - Distributions.requireCoverage(probability)) / 2;
    return quantile(tail) <= target.actual() && target.actual() <= quantile(1 - tail) ? 1 : 0;
  }
}
