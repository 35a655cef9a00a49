package org.mixfreq.internal.optim;

/** Why a search ended. */
public enum Stop {
  /** There was no free parameter. */
  NOTHING_TO_ESTIMATE,
  /** No step promises a gain above the tolerance. */
  CONVERGED,
  /** The iterations ran out. */
  ITERATION_LIMIT,
  /** Further gains lie outside the allowed parameters. */
  BOUNDARY,
  /** A gain is promised, but no step delivers it. */
  NO_PROGRESS
}
