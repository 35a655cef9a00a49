package org.mixfreq.internal.engine.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.engine.kalman.KalmanFilter.Keep;
import org.mixfreq.internal.optim.Real;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.time.Period;

/**
 * Times the filter's recursion for the covariances, with no steady state, and counts its
 * arithmetic.
 */
public final class Flops {
  private Flops() {}

  /**
   * Prints rows of a table, by the width of the state, and then EJML's rate on a matrix product.
   */
  public static void main(String[] arguments) {
    for (int lags : new int[] {2, 12, 48}) {
      Plan plan = plan(lags);
      double[] coefficients = new Random(1).doubles(plan.structure.size(), 0.001, 0.01).toArray();
      plan.structure.equations().forEach(equation -> coefficients[equation.varianceAt()] = 1);
      KalmanFilter filter = new KalmanFilter(plan, 0);
      filter.settleWithin(-1);
      System.out.printf(
          Locale.ROOT,
          "| the filter, VAR(%d) | %d | %.1f |%n",
          lags,
          plan.maxWidth,
          rate(count(plan), () -> filter.run(coefficients, Keep.NOTHING)));
    }
    SimpleMatrix square = SimpleMatrix.random_DDRM(200, 200, 0, 1, new Random(1));
    System.out.printf(
        Locale.ROOT,
        "| EJML's product | 200 | %.1f |%n",
        rate(2 * Math.pow(200, 3), () -> square.mult(square).get(0)));
  }

  /** Plans a VAR of one quarterly flow and four monthly series. */
  private static Plan plan(int lags) {
    Structure structure =
        Structure.of(
            out -> Equations.autoregression(out, 0, 5, lags, (lag, i, j) -> Real.ONE), lags);
    Period origin = Period.parse("1960-01");
    List<Observation> observations = new ArrayList<>();
    for (int t = 0; t < 528; t++) {
      for (int s = t % 3 == 2 ? 0 : 1; s < 5; s++) {
        Combination row =
            s > 0
                ? Combination.of(s, t, 1)
                : Combination.consecutive(0, t - 2, new double[] {1, 1, 1});
        observations.add(new Observation(s, origin.plus(t), t, row, 0, Math.sin(t + s), 1));
      }
    }
    Scaling scaling = Scaling.none("a", "b", "c", "d", "e");
    return Plan.of(
        structure,
        new Sample(origin, 0, 528, scaling.names(), scaling, observations, Sample.Presample.ZERO));
  }

  /**
   * Counts a multiplication and an addition for each element of a row combined, and of an update.
   */
  private static double count(Plan plan) {
    return Arrays.stream(plan.steps)
        .flatMap(step -> Arrays.stream(step.operations))
        .mapToDouble(
            one -> 2.0 * one.width * (one.slots.length + (one.observation < 0 ? 0 : one.width)))
        .sum();
  }

  private static double rate(double operations, DoubleSupplier work) {
    double best = Double.POSITIVE_INFINITY;
    for (long end = System.nanoTime() + 2_000_000_000L; System.nanoTime() < end; ) {
      long start = System.nanoTime();
      if (!Double.isFinite(work.getAsDouble())) {
        throw new IllegalStateException("The work gave no result.");
      }
      best = Math.min(best, System.nanoTime() - start);
    }
    return operations / best;
  }
}
