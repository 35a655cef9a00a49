package org.mixfreq.internal.bayes;

/** A Markov chain over a model's parameters, unknown values and scales. One thread runs it. */
public interface Chain {
  /** Draws everything once. */
  void sweep();

  /**
   * Returns the current parameters, which the caller copies. Positive ones should be logs, since
   * {@link ParameterDraws} rounds each to equal steps.
   */
  double[] parameters();

  /** Returns the current values by variable and period, as {@link PathSampler#path} does. */
  double[][] path();

  Scales scales();
}
