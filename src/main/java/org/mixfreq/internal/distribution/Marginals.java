package org.mixfreq.internal.distribution;

import java.util.List;
import java.util.function.Predicate;
import org.mixfreq.internal.sample.Sampled;
import org.mixfreq.internal.series.Curve;
import org.mixfreq.internal.series.QuantityPath;
import org.mixfreq.time.Period;

/**
 * The joint distribution of some periods' values. Methods take a period by its position. A number
 * that is unbounded comes back infinite.
 */
public sealed interface Marginals permits Normal, Drawn {
  /** A weighted sum of some periods' values, which are given by their positions. */
  @SuppressWarnings("ArrayRecordComponent")
  record Sum(Period period, double offset, int[] terms, double[] weights) {}

  /** One period's value over an earlier one's, raised to a power. Both are given by position. */
  record Ratio(int later, int earlier, double power) {}

  /** Returns the distribution of a curve's levels at some quantities. */
  static Marginals of(QuantityPath quantities, Curve curve) {
    return quantities.predictor() instanceof Sampled
        ? Drawn.of(quantities, curve)
        : new Normal(quantities, curve, 0);
  }

  List<Period> periods();

  double mean(int index);

  double deviation(int index);

  double quantile(int index, double probability);

  /** Returns the probability of a value strictly below a limit. */
  double probabilityBelow(int index, double limit);

  /** Returns the log of the density at a value. */
  double logDensity(int index, double value);

  /** Returns the continuous ranked probability score of an outcome, in the values' units. */
  double crps(int index, double outcome);

  /** Returns whether the values went through a curve, so that the median is their usual centre. */
  boolean isSkewed();

  /** Says why a number can be unbounded, and what to do. */
  String whyUnbounded();

  double[][] covariance();

  /** Returns the covariance with a value of another series from the same fit. */
  double covariance(int index, Marginals other, int otherIndex);

  /** Returns joint draws, by draw and then by period. */
  double[][] draws(int count, long seed);

  /** Returns as many joint draws as describe the distribution well, the same in every call. */
  Drawn drawn();

  Marginals keep(Predicate<Period> wanted);

  /** Returns 100 times each value over the mean of some periods' values. */
  Marginals relativeTo(int[] base);

  /** Returns the distribution of weighted sums of the values. */
  Marginals sums(List<Sum> sums);

  /** Returns the distribution of 100 times some ratios, less 100. */
  Marginals percentChanges(List<Ratio> ratios);
}
