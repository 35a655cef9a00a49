package org.mixfreq.internal.engine.projection;

import java.util.Arrays;
import java.util.List;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Posterior;

/**
 * The disaggregated series given the data. Its errors include those of the regression coefficients,
 * as in Chow and Lin (1971).
 *
 * @param disturbance the projection at the estimated coefficients, for shocks of unit variance
 * @param shifted the same with each coefficient in turn raised by one
 * @param effectCovariance the coefficients' covariance, for shocks of unit variance
 */
@SuppressWarnings("ArrayRecordComponent")
record DisaggregationPosterior(
    Disturbance data,
    Posterior disturbance,
    List<Posterior> shifted,
    double[][] effectCovariance,
    double shockVariance,
    int knownUntil)
    implements Posterior {
  @Override
  public Posterior asOf(int time) {
    return new DisaggregationPosterior(
        data,
        disturbance.asOf(time),
        shifted.stream().map(one -> one.asOf(time)).toList(),
        effectCovariance,
        shockVariance,
        Math.min(time, knownUntil));
  }

  private Disturbance.Split split(Combination target) {
    if (knownUntil == Integer.MAX_VALUE) {
      data.requireWithinReach(target);
    }
    return data.split(target, knownUntil);
  }

  /** Returns the mean, or NaN where an indicator has no value. */
  @Override
  public double mean(Combination target) {
    Disturbance.Split split = split(target);
    return split.known() + disturbance.mean(split.rest());
  }

  @Override
  public double variance(Combination target) {
    return covariance(List.of(target))[0][0];
  }

  @Override
  public double[][] covariance(List<Combination> targets) {
    List<Disturbance.Split> splits = targets.stream().map(this::split).toList();
    double[][] result =
        disturbance.covariance(splits.stream().map(Disturbance.Split::rest).toList());
    double[][] slopes = new double[result.length][];
    // What the data fix does not depend on the coefficients, but for rounding.
    Arrays.setAll(
        slopes, i -> result[i][i] == 0 ? new double[shifted.size()] : slopes(splits.get(i).rest()));
    for (int i = 0; i < result.length; i++) {
      double[] own = slopes[i];
      double[] spread =
          Arrays.stream(effectCovariance).mapToDouble(row -> Vectors.dot(row, own)).toArray();
      for (int j = 0; j < result.length; j++) {
        result[i][j] =
            Double.isNaN(splits.get(i).known() + splits.get(j).known())
                ? Double.NaN
                : shockVariance * (result[i][j] + Vectors.dot(spread, slopes[j]));
      }
    }
    return result;
  }

  /** Returns the derivatives of an estimate by the coefficients, in which it is linear. */
  private double[] slopes(Combination rest) {
    double mean = disturbance.mean(rest);
    return shifted.stream().mapToDouble(one -> one.mean(rest) - mean).toArray();
  }
}
