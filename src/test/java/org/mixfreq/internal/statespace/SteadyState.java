package org.mixfreq.internal.statespace;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

/** Compares a filter that settles with one that does not. */
public final class SteadyState {
  private SteadyState() {}

  public static void assertSavesWorkOnly(Plan plan, double[] coefficients) {
    KalmanFilter full = new KalmanFilter(plan, 0);
    full.settleWithin(-1);
    KalmanFilter settling = new KalmanFilter(plan, 0);
    double expected = full.run(coefficients, true);
    assertEquals(expected, settling.run(coefficients, false), 1e-10 * Math.abs(expected));
    assertTrue(settling.frames.size() <= plan.cycle + 1, "a likelihood keeps only a few frames");
    assertEquals(expected, settling.run(coefficients, true), 1e-10 * Math.abs(expected));
    assertArrayEquals(full.innovations, settling.innovations, 1e-8);
    assertTrue(settling.frameCount < 0.8 * plan.periods(), "the filter settles");
  }
}
