package org.mixfreq.internal.engine.differenced;

import java.util.List;
import java.util.function.Function;
import org.mixfreq.internal.engine.kalman.Dynamics;
import org.mixfreq.internal.engine.kalman.Likelihood;
import org.mixfreq.internal.engine.kalman.Plan;
import org.mixfreq.internal.engine.kalman.StateSpaceSolution;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.regression.Regression;
import org.mixfreq.internal.sample.Scaling;

/**
 * The generalised least-squares means of the differenced series, at given dynamics.
 *
 * @param covariance that of the estimated means, in the data's units
 * @param gain how much higher the log-likelihood is than at the earlier means
 */
@SuppressWarnings("ArrayRecordComponent")
record Means(Scaling scaling, double[][] covariance, double[] residuals, double gain) {
  /** Regresses the whitened data on the whitened effect of each mean. */
  static Means estimate(
      DifferencedSample data, Scaling earlier, List<Integer> series, StateSpaceSolution model) {
    Dynamics dynamics = model.dynamics();
    Plan plan = Plan.of(dynamics.structure(), data.differences(earlier));
    Function<double[], double[]> whitenedAt =
        means ->
            new Likelihood(
                    dynamics,
                    data.differences(new Scaling(earlier.names(), means, earlier.units())),
                    plan,
                    any -> true)
                .whitened(model.maximum().point());
    double[] residuals = whitenedAt.apply(earlier.means());
    double[][] design = new double[series.size()][];
    for (int k = 0; k < design.length; k++) {
      design[k] =
          whitenedAt.apply(
              Vectors.shifted(earlier.means(), series.get(k), -earlier.units()[series.get(k)]));
      Vectors.addScaled(-1, residuals, design[k]);
    }
    Regression fit =
        Regression.of(residuals, design)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "The constant cannot be identified: it vanishes in the weights of a series,"
                            + " or against an AR root of 1. Drop .withConstant()."));
    double[] units = series.stream().mapToDouble(s -> earlier.units()[s]).toArray();
    double[] means = earlier.means().clone();
    for (int k = 0; k < units.length; k++) {
      means[series.get(k)] += units[k] * fit.coefficients()[k];
    }
    return new Means(
        new Scaling(earlier.names(), means, earlier.units()),
        fit.covarianceIn(units),
        fit.residuals(),
        fit.explained() / 2);
  }
}
