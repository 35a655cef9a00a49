package org.mixfreq.internal.bayes;

import java.util.List;
import java.util.Map;

/**
 * The choices in a Bayesian VAR's prior. Standard deviations are those of coefficients between
 * series that each have unit spread.
 *
 * @param tightness the standard deviation of the first own lag, or zero to learn it
 * @param varianceWeight how many values the prior of each shock's variance is worth
 * @param means the priors of some long-run means, by the panel's number of the latent series
 */
public record VarPrior(
    int lags,
    double tightness,
    double varianceWeight,
    Sampling sampling,
    Map<Integer, Mean> means) {
  /** The usual {@link #varianceWeight}. */
  public static final double USUAL_WEIGHT = 4;

  /** The variance that the prior of each shock's variance is centred on. */
  static final double VARIANCE = 0.5;

  /** The standard deviation of the log of a tightness that is learnt. */
  static final double TIGHTNESS_DOUBT = 0.7;

  /** The groups whose tightness is learnt, unless it is set. */
  static final List<Group> LEARNT =
      List.of(Group.SAME_PERIOD, Group.OWN_LAGS, Group.OTHER_LAGS, Group.IN_HIDDEN);

  /** The normal prior of a long-run mean, in the sample's standardised units. */
  public record Mean(double centre, double deviation) {}

  /** The groups of coefficients, each of which has one tightness. */
  enum Group {
    SAME_PERIOD(0.3),
    OWN_LAGS(0.2),
    OTHER_LAGS(0.1),

    /** The lags of observed series in the equation of a mostly unobserved one. */
    IN_HIDDEN(0.03),

    /**
     * The lags of a mostly unobserved series. If this tightness were learnt, its unknown values
     * would be used to explain whatever the model misses in other series.
     */
    OF_HIDDEN(0.2);

    /** The median of the tightness's prior. */
    final double usual;

    Group(double usual) {
      this.usual = usual;
    }
  }

  boolean learns() {
    return tightness == 0;
  }

  /** Returns a group's tightness if it is set, and else the median of its prior. */
  double tightness(Group group) {
    return learns() || group == Group.SAME_PERIOD
        ? group.usual
        : tightness * group.usual / Group.OWN_LAGS.usual;
  }
}
