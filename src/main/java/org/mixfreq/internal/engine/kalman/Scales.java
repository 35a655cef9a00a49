package org.mixfreq.internal.engine.kalman;

/**
 * Known factors on the standard deviations of a model's shocks, period by period. A stationary
 * start is that of the unscaled shocks.
 */
@FunctionalInterface
public interface Scales {
  /** Leaves every shock as its equation has it. */
  Scales NONE = (variable, time) -> 1;

  /** Returns the factor on a variable's own shock at a time, which may lie past the sample. */
  double at(int variable, int time);

  /** Returns the factor on that shock's variance. */
  default double squared(int variable, int time) {
    double scale = at(variable, time);
    if (!(scale >= 0 && Double.isFinite(scale * scale))) {
      throw new IllegalArgumentException(
          "The shock of variable "
              + variable
              + " has a scale of "
              + scale
              + " at time "
              + time
              + ". Give a finite scale of 0 or more.");
    }
    return scale * scale;
  }
}
