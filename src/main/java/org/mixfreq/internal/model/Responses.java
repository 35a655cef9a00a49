package org.mixfreq.internal.model;

import java.util.List;

/**
 * How the latent series respond to a model's independent shocks, at the estimates and around them.
 */
public interface Responses {
  List<String> shocks();

  /** Returns the number of parameter draws, which is zero if the estimates have no covariance. */
  int draws();

  /**
   * Returns a standardised series' response to one standard deviation of each shock, by shock and
   * then by lag from 0.
   *
   * @param draw the number of a draw from 1, or 0 for the estimates
   */
  double[][] of(int latent, int horizon, int draw);
}
