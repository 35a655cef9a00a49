package org.mixfreq.internal.differenced;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.internal.statespace.Dynamics;
import org.mixfreq.internal.statespace.Likelihood;
import org.mixfreq.internal.statespace.Plan;

/**
 * The generalised least-squares means of the differenced series, at given dynamics.
 *
 * @param covariance that of the estimated means, in the data's units
 * @param gain how much higher the log-likelihood is than at the earlier means
 */
@SuppressWarnings("ArrayRecordComponent")
record Means(Scaling scaling, double[][] covariance, double gain) {
  /** Regresses the whitened data on the whitened effect of each mean. */
  static Means estimate(
      DifferencedSample data,
      Scaling earlier,
      List<Integer> series,
      Dynamics dynamics,
      double[] point) {
    Plan plan = Plan.of(dynamics.structure(), data.differences(earlier));
    Function<double[], double[]> whitenedAt =
        means ->
            new Likelihood(
                    dynamics,
                    data.differences(new Scaling(earlier.names(), means, earlier.units())),
                    plan,
                    any -> true)
                .whitened(point);
    double[] residuals = whitenedAt.apply(earlier.means());
    double[][] design = new double[series.size()][];
    for (int k = 0; k < design.length; k++) {
      design[k] =
          whitenedAt.apply(
              Vectors.shifted(earlier.means(), series.get(k), -earlier.units()[series.get(k)]));
      Vectors.addScaled(-1, residuals, design[k]);
    }
    double[][] covariance =
        Matrices.inverseIfPositive(Matrices.gram(design))
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "The constant cannot be identified: it vanishes in the weights of a series,"
                            + " or against an AR root of 1. Drop .withConstant()."))
            .toArray2();
    double[] moments =
        Arrays.stream(design).mapToDouble(column -> Vectors.dot(column, residuals)).toArray();
    double[] means = earlier.means().clone();
    double gain = 0;
    for (int k = 0; k < moments.length; k++) {
      double unit = earlier.units()[series.get(k)];
      double step = Vectors.dot(covariance[k], moments);
      means[series.get(k)] += unit * step;
      gain += step * moments[k] / 2;
      for (int j = 0; j < moments.length; j++) {
        covariance[k][j] *= unit * earlier.units()[series.get(j)];
      }
    }
    return new Means(new Scaling(earlier.names(), means, earlier.units()), covariance, gain);
  }
}
