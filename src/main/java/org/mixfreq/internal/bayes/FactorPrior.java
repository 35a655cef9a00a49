package org.mixfreq.internal.bayes;

import java.util.List;
import org.mixfreq.internal.bayes.Profile.Kind;
import org.mixfreq.internal.engine.precision.PanelForm;

/**
 * The form and the prior of a Bayesian factor model. Standard deviations are those for series of
 * unit spread and for factors whose shocks have unit variance.
 *
 * @param form the blocks and the lags, for the series in the panel's order
 * @param drifting the panel's numbers of the latent series whose long-run means drift
 * @param withMeans whether the series have long-run means, which are otherwise zero
 */
public record FactorPrior(
    PanelForm form, int loadingLags, List<Integer> drifting, boolean withMeans, Sampling sampling) {

  /**
   * The median of a factor's passing variance over that of its lasting shocks, and the spread of
   * its log.
   */
  static final double PASSING = 0.5;

  static final double PASSING_DOUBT = 0.7;

  /** The variance of either part of a factor in period 0, over that of its lasting shocks. */
  static final double FIRST_FACTOR = 2;

  /** The standard deviation of a long-run mean, or of a drifting one in period 0. */
  static final double MEAN = 0.5;

  /** The median of how far a drifting mean moves in ten years, and the spread of its log. */
  static final double DRIFT = 0.1;

  static final double DRIFT_DOUBT = 0.5;

  /** Returns the centre of the prior of an own shock's variance: a share of the series' news. */
  static double variance(Profile series) {
    return 0.4 * series.spread() * series.spread() * news(series);
  }

  /** Returns the share of a series' variance that its last value would not foretell in an AR(1). */
  static double news(Profile series) {
    double roughness = series.isHidden() ? 2 : Math.max(0.01, Math.min(2, series.roughness()));
    return roughness * (1 - roughness / 4);
  }

  /**
   * Returns how many values that prior is worth in a sample of some length. Real own terms are not
   * independent, and a few series that nearly repeat each other would capture a factor however long
   * the sample is. A prior that grows with it keeps a factor broad, as a principal component is.
   */
  static double varianceWeight(Profile series, int length) {
    return 4 + (series.isHidden() ? 0 : series.seen() * length / 4);
  }

  /** Returns the standard deviation of a loading. Sums say little about a hidden series' timing. */
  static double loading(Profile series, int lag) {
    return lag == 0 ? 0.5 : (series.isHidden() ? 0.08 : 0.15) / lag;
  }

  /** Returns the standard deviation of an own term's coefficient at a lag from 1. */
  static double own(Profile series, int lag) {
    return (series.isHidden() ? 0.12 : 0.4) / lag;
  }

  /** Returns the mean of an own term's coefficient. */
  static double ownCentre(Profile series, int lag) {
    return lag == 1 && series.kind() == Kind.PERSISTENT ? 0.9 : 0;
  }

  /** Returns the standard deviation of a coefficient in the factors' VAR. */
  static double dynamics(boolean own, int lag) {
    return (own ? 0.4 : 0.15) / lag;
  }

  /** Returns the mean of a coefficient in the factors' VAR. */
  static double dynamicsCentre(boolean own, int lag) {
    return own && lag == 1 ? 0.5 : 0;
  }
}
