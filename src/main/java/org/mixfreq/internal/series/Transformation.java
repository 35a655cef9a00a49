package org.mixfreq.internal.series;

import org.mixfreq.internal.display.text.Numbers;

/** One step from published to modelled values. */
public sealed interface Transformation {
  /** Wraps the description of a quantity in this step, as "GDP" becomes "log GDP". */
  String describe(String quantity);

  /** Returns whether the step only multiplies each value by a number. */
  default boolean isScaling() {
    return this instanceof Times || this instanceof Annualised;
  }

  /** A step that maps each value on its own, and is increasing or decreasing throughout. */
  sealed interface Pointwise extends Transformation {
    double apply(double value);

    double undo(double value);
  }

  /** Multiplication by a constant. */
  record Times(double factor) implements Pointwise {
    @Override
    public double apply(double value) {
      return factor * value;
    }

    @Override
    public double undo(double value) {
      return value / factor;
    }

    @Override
    public String describe(String quantity) {
      return Numbers.plain(factor) + " × " + quantity;
    }
  }

  /** (y^λ - 1) / λ, and the logarithm at λ = 0. */
  record BoxCox(double lambda) implements Pointwise {
    @Override
    public double apply(double value) {
      return lambda == 0 ? Math.log(value) : Math.expm1(lambda * Math.log(value)) / lambda;
    }

    /** Returns the level, or its limit where the value lies beyond the transformation's range. */
    @Override
    public double undo(double value) {
      return Math.exp(lambda == 0 ? value : Math.log1p(Math.max(-1, lambda * value)) / lambda);
    }

    @Override
    public String describe(String quantity) {
      return (lambda == 0 ? "log " : "Box-Cox(" + Numbers.plain(lambda) + ") ") + quantity;
    }
  }

  /**
   * Divides a change, which the step before it takes, by the time in years that it spans.
   *
   * @param latentUpTo the most that the latent changes are multiplied by. With 4, latent months and
   *     a model's parameters have the scale that a constant for quarters gives them.
   */
  record Annualised(int latentUpTo) implements Transformation {
    /** The step that puts the latent series at an annual rate too, whatever its frequency. */
    public static final Annualised THROUGHOUT = new Annualised(Integer.MAX_VALUE);

    @Override
    public String describe(String quantity) {
      return "annualised " + quantity;
    }
  }

  /** The change from the previous period, or from the same period a year earlier. */
  record Difference(boolean seasonal) implements Transformation {
    @Override
    public String describe(String quantity) {
      return seasonal
          ? "seasonal Δ " + quantity
          : "Δ" + (quantity.startsWith("log") ? "" : " ") + quantity;
    }
  }
}
