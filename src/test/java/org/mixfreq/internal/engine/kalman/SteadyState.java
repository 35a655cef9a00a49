package org.mixfreq.internal.engine.kalman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.mixfreq.internal.engine.kalman.KalmanFilter.Keep;
import org.mixfreq.internal.linalg.Vectors;

/** Compares a filter that settles with one that does not. */
public final class SteadyState {
  private SteadyState() {}

  public static void assertSavesWorkOnly(Plan plan, double[] coefficients) {
    KalmanFilter full = new KalmanFilter(plan, 0);
    full.settleWithin(-1);
    KalmanFilter settling = new KalmanFilter(plan, 0);
    double expected = full.run(coefficients, Keep.FOR_GRADIENT);
    assertEquals(expected, settling.run(coefficients, Keep.NOTHING), 1e-10 * Math.abs(expected));
    assertTrue(settling.frames.size() <= plan.cycle + 1, "a likelihood keeps only a few frames");
    assertEquals(
        expected, settling.run(coefficients, Keep.FOR_GRADIENT), 1e-10 * Math.abs(expected));
    assertArrayEquals(full.means.innovations, settling.means.innovations, 1e-8);
    assertTrue(settling.frameCount < 0.8 * plan.periods(), "the filter settles");
  }

  /** Holds the leaps to the period-by-period recursion, and returns how many were made. */
  public static int assertLeapsChangeNothing(Plan plan, double[] coefficients) {
    KalmanFilter filter = new KalmanFilter(plan, 0);
    FilterAdjoint adjoint = new FilterAdjoint(filter);
    double expected = filter.run(coefficients, Keep.ALL);
    double[] innovations = filter.means.innovations.clone();
    double[] precisions = filter.precisions();
    double[] expectedGradient = new double[coefficients.length];
    adjoint.run(coefficients, expectedGradient);

    // Another point in between shows that nothing is left over from an earlier run.
    double[] other = Vectors.times(0.5, coefficients);
    double[] gradient = new double[coefficients.length];
    filter.run(other, Keep.FOR_GRADIENT);
    adjoint.run(other, gradient);
    assertEquals(expected, filter.run(coefficients, Keep.NOTHING), 1e-12 * Math.abs(expected));
    assertEquals(expected, filter.run(coefficients, Keep.FOR_GRADIENT), 1e-12 * Math.abs(expected));
    assertArrayEquals(innovations, filter.means.innovations, 1e-12);
    assertArrayEquals(precisions, filter.precisions());
    adjoint.run(coefficients, gradient);
    assertArrayEquals(expectedGradient, gradient, 1e-11 * (1 + Vectors.maxAbs(gradient)));
    return filter.taken.size();
  }
}
