package org.mixfreq;

/** What the likelihood assumes about the time before the sample. */
public enum Start {
  /** The process has run for ever, which gives the exact likelihood. This is the default. */
  EXACT,
  /**
   * The state is zero just before the sample: every series is at its mean, and no shock is pending.
   */
  ZERO,
  /**
   * The first p periods of an autoregression are taken as given, and the shocks up to their end as
   * zero. What is not observed in those periods is put at its mean.
   */
  CONDITIONAL
}
