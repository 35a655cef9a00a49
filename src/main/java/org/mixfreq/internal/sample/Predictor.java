package org.mixfreq.internal.sample;

/**
 * The distribution of a model's variables given the data. Times may lie past the sample.
 *
 * <p>It is either a Gaussian {@link Posterior} or {@link Sampled}. Only the first has a variance to
 * ask for, so a sampled model cannot get normal intervals by accident.
 */
public sealed interface Predictor permits Posterior, Sampled {
  /** Returns the expected value of a weighted sum. */
  double mean(Combination target);

  /** Returns the distribution given only the values whose periods had ended by a time. */
  Predictor asOf(int time);
}
