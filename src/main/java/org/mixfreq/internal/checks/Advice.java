package org.mixfreq.internal.checks;

import org.mixfreq.time.Period;

/** Which doubts apply to a fit, and what a user can do. A family overrides what is untrue of it. */
public interface Advice {
  Advice USUAL = new Advice() {};

  /**
   * Returns whether a latent path rests on dynamics that only sums of it were there to estimate.
   */
  default boolean doubtsLatentPaths() {
    return true;
  }

  /** Returns whether a prior keeps many coefficients from fitting noise. */
  default boolean hasPrior() {
    return false;
  }

  /** Returns whether the model gives extreme values less weight by itself. */
  default boolean takesExtremes() {
    return false;
  }

  /** Returns whether the model removes trends itself, in another way than by differencing. */
  default boolean removesTrends() {
    return false;
  }

  /** Says how to keep a window of extreme values, of which a series has the worst, from a fit. */
  default String extremes(String series, Period from, Period to) {
    return "use BayesianVar.of(3), whose fat tails give them less weight, or leave them out with "
        + without(from, to);
  }

  /** Says where to get a believable latent path. */
  default String wildPaths() {
    return "Take it from BayesianVar.of(3) on the same data instead.";
  }

  /** Says how to get a positive series' latent levels positive. */
  default String negativeLevels(String series) {
    return "Logs avoid it: fit the model to "
        + series
        + ".log(), and read levelsAddingUp(\""
        + series
        + "\").";
  }

  /** Returns the call that drops a window from every series. */
  static String without(Period from, Period to) {
    return "data.map(s -> s.without(\"" + from + "\", \"" + to + "\"))";
  }
}
