package org.mixfreq.internal.series;

import java.util.Map;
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
    return new Published(stages, parts, delay, errorVariance, isStationary);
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
