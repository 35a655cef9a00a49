package org.mixfreq.internal.bayes;

import java.util.List;

/**
 * Some equations of a recursive linear system, which share their terms and hold in a range of
 * periods. In period t the shock of equation e is
 *
 * <p>Σ coefficients[k][e] × x(variables[k], t - lags[k]) - constants[e].
 *
 * <p>A system is a list of these, with one equation for each variable in each period. Within a
 * period an equation may use only its own variable and those of earlier equations. No term reaches
 * before period 0, so the first periods have equations of their own.
 *
 * @param to the period after the last, or {@link #FOR_EVER}
 * @param explained the variable that each equation explains, which is among the terms at lag 0
 * @param variances each shock's variance before its {@link Scales}
 */
@SuppressWarnings("ArrayRecordComponent")
public record Equations(
    int from,
    int to,
    int[] explained,
    int[] variables,
    int[] lags,
    double[][] coefficients,
    double[] constants,
    double[] variances) {
  /** The end of the equations that also hold in the future. */
  public static final int FOR_EVER = Integer.MAX_VALUE;

  /** Returns the longest lag in a system. */
  static int reach(List<Equations> system) {
    int reach = 0;
    for (Equations group : system) {
      for (int lag : group.lags) {
        reach = Math.max(reach, lag);
      }
    }
    return reach;
  }

  /**
   * Gives all variables their values in a period, where they must still be zero.
   *
   * @param path the values by variable and then by period, starting in period {@code origin}
   * @param shocks each variable's shock, in units of its equation's standard deviation
   */
  static void advance(
      List<Equations> system, double[][] path, int origin, int time, double[] shocks) {
    for (Equations group : system) {
      if (group.from <= time && time < group.to) {
        group.advance(path, origin, time, shocks);
      }
    }
  }

  private void advance(double[][] path, int origin, int time, double[] shocks) {
    int at = time - origin;
    double[] rest = constants.clone();
    for (int k = 0; k < lags.length; k++) {
      subtract(k, path[variables[k]][at - lags[k]], rest);
    }
    for (int e = 0; e < explained.length; e++) {
      int own = 0;
      while (variables[own] != explained[e] || lags[own] != 0) {
        own++;
      }
      double shock = shocks[explained[e]] * Math.sqrt(variances[e]);
      path[explained[e]][at] = (rest[e] + shock) / coefficients[own][e];
      subtract(own, path[explained[e]][at], rest);
    }
  }

  private void subtract(int term, double value, double[] rest) {
    double[] own = coefficients[term];
    for (int e = 0; e < rest.length; e++) {
      rest[e] -= own[e] * value;
    }
  }
}
