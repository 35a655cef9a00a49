package org.mixfreq.internal.linalg;

import org.hipparchus.special.Erf;
import org.hipparchus.special.Gamma;

/** The tail areas and quantiles that tests and intervals use. */
public final class Distributions {
  private Distributions() {}

  /** Returns the value that a standard normal stays below with the given probability. */
  public static double normalQuantile(double probability) {
    return probability == 0.5 ? 0 : -Math.sqrt(2) * Erf.erfcInv(2 * probability);
  }

  /** Returns z such that a standard normal lies in (-z, z) with the given probability. */
  public static double centralNormalQuantile(double coverage) {
    return Math.sqrt(2) * Erf.erfInv(requireCoverage(coverage));
  }

  /** Returns an interval's coverage, unless it is not a probability. */
  public static double requireCoverage(double coverage) {
    if (!(coverage > 0 && coverage < 1)) {
      throw new IllegalArgumentException(
          "An interval's coverage must lie between 0 and 1, not "
              + coverage
              + ". Write 0.9 for 90%.");
    }
    return coverage;
  }

  /** Returns the probability that a chi-square variable exceeds a value. */
  public static double chiSquareTail(double value, double degreesOfFreedom) {
    return Gamma.regularizedGammaQ(degreesOfFreedom / 2, value / 2);
  }

  /** Returns the probability that a standard normal exceeds a value. */
  public static double normalTail(double value) {
    return Erf.erfc(value / Math.sqrt(2)) / 2;
  }
}
