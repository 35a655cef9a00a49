package org.mixfreq.internal.sample;

/** The distribution of a model's variables given the data. Times may lie past the sample. */
public interface Posterior {
  double mean(Combination target);

  /** Returns the error variance, which is never negative and is zero for what the data fix. */
  double variance(Combination target);

  /** Returns the distribution given only the values whose periods had ended by a time. */
  Posterior asOf(int time);
}
