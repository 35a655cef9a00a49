package org.mixfreq.internal.sample;

/**
 * A distribution that is known by equally likely draws of all the variables. Its {@link #mean} may
 * be more exact than the average of the draws, as an average of conditional means is.
 */
public non-sealed interface Sampled extends Predictor {
  /** Returns the number of draws. */
  int count();

  /**
   * Returns a weighted sum in each draw. The draws are the same in every call, whatever was asked
   * before, so that different sums are joint. That holds for future periods and observation errors
   * too.
   */
  double[] values(Combination target);
}
