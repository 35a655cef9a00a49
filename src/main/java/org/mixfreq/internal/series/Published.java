package org.mixfreq.internal.series;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * One series with all that ties it to the latent process.
 *
 * @param components the latent series that it adds up, with their weights; empty for its own
 * @param delay the number of base periods by which its values trail what they measure
 * @param errorVariance the variance of its observation error in a period
 * @param isStationary whether its publisher's convention takes it as stationary, however it looks
 */
public record Published(
    Stages stages,
    Map<String, Double> components,
    int delay,
    Schedule errorVariance,
    boolean isStationary) {

  public static Published of(Stages stages) {
    return new Published(stages, Map.of(), 0, Schedule.ZERO, false);
  }

  /** Returns whether no observation error was declared. */
  public boolean isExact() {
    return errorVariance.equals(Schedule.ZERO);
  }

  public String name() {
    return stages.name();
  }

  public Published with(Stages other) {
    return new Published(other, components, delay, errorVariance, isStationary);
  }

  public Published summing(Map<String, Double> parts) {
    require(
        !parts.isEmpty()
            && parts.values().stream().allMatch(weight -> weight != 0 && Double.isFinite(weight)),
        name()
            + " must be the sum of at least one series, each with a finite weight other than 0.");
    return new Published(
        stages, Collections.unmodifiableMap(parts), delay, errorVariance, isStationary);
  }

  /** Adds a step that an observation error would not survive. */
  public Published then(Transformation step) {
    require(
        isExact(),
        "An observation error of "
            + name()
            + " would not stay independent and Gaussian. Call errorVariance(...) after log() and"
            + " diff().");
    return with(stages.then(step));
  }

  /** Multiplies the values and their error by a constant. */
  public Published times(double factor) {
    require(
        Double.isFinite(factor) && factor != 0,
        "Multiplying "
            + name()
            + " by "
            + factor
            + " cannot be undone. Use a finite factor other than 0.");
    return with(stages.then(new Transformation.Times(factor)))
        .withError(isExact() ? Schedule.ZERO : errorVariance.times(factor * factor));
  }

  public Published observedAs(double[] weights) {
    double largest = Vectors.maxAbs(weights);
    require(
        largest > 0 && Double.isFinite(largest),
        "The weights of "
            + name()
            + " must be finite and not all zero, as in observedAs(1, 1, 1).");
    return with(stages.observedAs(weights.clone(), null));
  }

  public Published aggregate(Frequency lower) {
    require(
        isExact() && delay == 0,
        "Aggregate " + name() + " before giving it a delay or an error variance.");
    return with(Overlaps.aggregate(stages, lower));
  }

  /** Continues with a later series. Each part keeps its own observation error. */
  public Published splice(Published later) {
    require(
        delay == later.delay && components.equals(later.components),
        "The parts of "
            + name()
            + " have different delays or components. Declare those after splice(...).");
    Published joined = with(Overlaps.splice(stages, later.stages));
    Values added = later.stages.current();
    return added.size() == 0 || (isExact() && later.isExact())
        ? joined
        : joined.withError(
            new Schedule.Spliced(errorVariance, added.period(0).plus(-1), later.errorVariance));
  }

  public Published withError(double variance) {
    requireVariance(variance);
    return withError(variance == 0 ? Schedule.ZERO : new Schedule.Constant(variance));
  }

  public Published withError(Values variances) {
    require(
        variances.size() > 0,
        "The error variances of " + name() + " are empty. Give at least one.");
    Arrays.stream(variances.numbers()).forEach(this::requireVariance);
    return withError(new Schedule.Steps(variances));
  }

  private void requireVariance(double variance) {
    require(
        variance >= 0 && Double.isFinite(variance),
        "The error variance of " + name() + " must be 0 or more, not " + variance + ".");
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  public Published delayed(int periods) {
    return new Published(stages, components, periods, errorVariance, isStationary);
  }

  public Published withError(Schedule variance) {
    return new Published(stages, components, delay, variance, isStationary);
  }

  public Published takenAsStationary() {
    return new Published(stages, components, delay, errorVariance, true);
  }

  /** Returns the weight on each latent series that this one measures. */
  Map<String, Double> loadings() {
    return components.isEmpty() ? Map.of(name(), 1.0) : components;
  }

  Weights weights(int stage, Period period, Frequency base) {
    return stages.weights(stage, period, base).delayed(delay);
  }

  /** Returns the weights of a value on the modelled scale. */
  public Weights weights(Period period, Frequency base) {
    return weights(stages.steps().size(), period, base);
  }
}
