package org.mixfreq.internal.scoring;

import org.mixfreq.internal.linalg.Distributions;
import org.mixfreq.time.Period;

/**
 * One forecast beside what happened, with the measures of how near it came. Those that need a
 * distribution are NaN for a bare number.
 *
 * @param steps how many periods the target lies past the last value that was known
 * @param naive that last value
 */
public record Scored(
    Origin.Target target, Period origin, Prediction prediction, int steps, double naive) {
  /** Takes the scores of a sampled prediction from all its draws, and then keeps few of them. */
  public Scored {
    prediction = prediction.thinned(target.actual());
  }

  public double error() {
    return target.actual() - prediction.mean();
  }

  public double quantile(double probability) {
    return prediction.distribution().get().quantile(0, probability);
  }

  public double crps() {
    return prediction.at(target.actual()).crps();
  }

  public double logDensity() {
    return prediction.at(target.actual()).logDensity();
  }

  /** Returns the probability that was given to values below the actual one. */
  public double pit() {
    return prediction.at(target.actual()).pit();
  }

  /** Returns 1 if the central interval of a probability holds the actual value, and else 0. */
  public double covered(double probability) {
    double tail = (1 - Distributions.requireCoverage(probability)) / 2;
    if (prediction.isPoint()) {
      return Double.NaN;
    }
    return quantile(tail) <= target.actual() && target.actual() <= quantile(1 - tail) ? 1 : 0;
  }
}
