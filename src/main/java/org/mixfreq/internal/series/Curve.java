package org.mixfreq.internal.series;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.mixfreq.internal.series.Transformation.BoxCox;
import org.mixfreq.internal.series.Transformation.Pointwise;
import org.mixfreq.internal.series.Transformation.Times;
import org.mixfreq.internal.work.Lazy;

/** The monotone map from a Gaussian quantity back to a level: the inverse of some steps. */
public record Curve(List<Pointwise> steps) {
  public static final Curve IDENTITY = new Curve(List.of());
  public static final Curve EXPONENTIAL = new Curve(List.of(new BoxCox(0)));

  /** How many standard deviations an integral beside a pole covers, and where its tails begin. */
  private static final double REACH = 7;

  private static final double TAILS = 5.5;

  private static final Lazy<GaussIntegrator> HERMITE =
      new Lazy<>(() -> new GaussIntegratorFactory().hermite(24));

  public boolean isLinear() {
    return steps.stream().allMatch(Times.class::isInstance);
  }

  /** Returns whether the level is proportional to the exponential of the quantity. */
  public boolean isExponential() {
    int last = steps.size() - 1;
    return last >= 0
        && steps.get(last).equals(new BoxCox(0))
        && new Curve(steps.subList(0, last)).isLinear();
  }

  public double level(double value) {
    double level = value;
    for (int k = steps.size() - 1; k >= 0; k--) {
      level = steps.get(k).undo(level);
    }
    return level;
  }

  /** Returns the mean of the level of a normal variable. */
  public double mean(double centre, double deviation) {
    if (isExponential()) {
      return level(centre + deviation * deviation / 2);
    }
    return isLinear() || deviation == 0 ? level(centre) : expect(centre, deviation, level -> level);
  }

  /** Returns the standard deviation of the level of a normal variable. */
  public double deviation(double centre, double deviation) {
    if (isLinear() || deviation == 0) {
      return deviation == 0 ? 0 : Math.abs(level(deviation));
    }
    double mean = mean(centre, deviation);
    if (isExponential()) {
      return Math.abs(mean) * Math.sqrt(Math.expm1(deviation * deviation));
    }
    return Math.sqrt(expect(centre, deviation, level -> (level - mean) * (level - mean)));
  }

  /**
   * Integrates by Gauss-Hermite. Under a negative λ the level has a pole, so that strictly it has
   * no moments. They are given where the pole is too far out to matter, and are infinite otherwise.
   */
  private double expect(double centre, double deviation, DoubleUnaryOperator function) {
    GaussIntegrator rule = HERMITE.get();
    double sum = 0;
    double gross = 0;
    double tails = 0;
    for (int i = 0; i < rule.getNumberOfPoints(); i++) {
      double z = Math.sqrt(2) * rule.getPoint(i);
      if (!hasPole() || Math.abs(z) < REACH) {
        double term = rule.getWeight(i) * function.applyAsDouble(level(centre + deviation * z));
        sum += term;
        gross += Math.abs(term);
        tails += Math.abs(z) > TAILS ? Math.abs(term) : 0;
      }
    }
    return hasPole() && !(Double.isFinite(sum) && tails <= 0.01 * gross)
        ? Double.POSITIVE_INFINITY
        : sum / Math.sqrt(Math.PI);
  }

  private boolean hasPole() {
    return steps.stream().anyMatch(step -> step instanceof BoxCox boxCox && boxCox.lambda() < 0);
  }

  /** Says why a level can be infinite, and what to do. */
  public String whyUnbounded() {
    return hasPole()
        ? "A Box-Cox with a negative λ has no level beyond -1/λ, and the distribution reaches that"
            + " far. The numbers shown are right. For all of them, model the .log() instead."
        : "It is too large for a number. Use a shorter horizon, or stay on the modelled scale.";
  }

  /**
   * Returns the quantity that has a level. A level that the curve never takes gives an infinite
   * one.
   */
  public double quantity(double level) {
    double value = level;
    for (Pointwise step : steps) {
      value = step instanceof BoxCox && value <= 0 ? Double.NEGATIVE_INFINITY : step.apply(value);
    }
    return value;
  }

  /** Returns 1 if the level rises with the quantity, and -1 if it falls. */
  public int direction() {
    return steps.stream().filter(step -> step instanceof Times times && times.factor() < 0).count()
                % 2
            == 0
        ? 1
        : -1;
  }

  /** Returns the derivative of the level. */
  public double slope(double value) {
    double level = value;
    double slope = 1;
    for (int k = steps.size() - 1; k >= 0; k--) {
      Pointwise step = steps.get(k);
      level = step.undo(level);
      slope *= step instanceof BoxCox boxCox ? Math.pow(level, 1 - boxCox.lambda()) : step.undo(1);
    }
    return slope;
  }

  /**
   * Returns the covariance of the levels of two jointly normal variables, each given by its mean
   * and deviation.
   */
  public double covariance(double[] own, Curve other, double[] theirs, double covariance) {
    if (own[1] == 0 || theirs[1] == 0) {
      return 0;
    }
    if (isLinear() && other.isLinear()) {
      return level(1) * other.level(1) * covariance;
    }
    double mean = mean(own[0], own[1]);
    double otherMean = other.mean(theirs[0], theirs[1]);
    if (isExponential() && other.isExponential()) {
      return mean * otherMean * Math.expm1(covariance);
    }
    double slope = covariance / (own[1] * own[1]);
    double rest = Math.sqrt(Math.max(0, theirs[1] * theirs[1] - slope * covariance));
    if (!Double.isFinite(deviation(own[0], own[1]) * other.deviation(theirs[0], theirs[1]))) {
      return Double.NaN;
    }
    return IDENTITY.expect(
        own[0],
        own[1],
        value ->
            Math.abs(value - own[0]) > TAILS * own[1] && (hasPole() || other.hasPole())
                ? 0
                : (level(value) - mean)
                    * (other.mean(theirs[0] + slope * (value - own[0]), rest) - otherMean));
  }
}
