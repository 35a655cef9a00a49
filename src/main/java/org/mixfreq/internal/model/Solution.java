package org.mixfreq.internal.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Predictor;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.time.Period;

/**
 * An estimated model, as a family hands it to the user-facing fit. It has estimates and a
 * predictor. It may also have any of the parts below, and a fit explains the lack of one in words.
 */
public interface Solution {
  /** Returns the data that the parameters were estimated from. */
  Sample sample();

  Estimates estimates();

  /** Returns the distribution of the model's variables given any data, at the same estimates. */
  Predictor posterior(Sample data);

  /**
   * Returns how far a target's mean moves when some observations, given by their positions, move by
   * so much. The mean is linear in them.
   */
  default ToDoubleFunction<Map<Integer, Double>> response(Sample data, Combination target) {
    double now = posterior(data).mean(target);
    return changes -> {
      List<Observation> moved = new ArrayList<>(data.observations());
      changes.forEach((j, change) -> moved.set(j, moved.get(j).plus(change)));
      return posterior(data.with(moved)).mean(target) - now;
    };
  }

  /** Returns whether each ragged edge has its own equation, so that a release also changes that. */
  default boolean isDirect() {
    return false;
  }

  /** Returns what is doubtful about the use of the estimates on some data. */
  default List<String> warnings(Sample data) {
    return List.of();
  }

  /** Returns whether the model takes data that trend. */
  default boolean isDifferenced() {
    return false;
  }

  /** A value less its prediction from all earlier periods, in standardised units. */
  record Innovation(Observation observation, double value, double variance) {}

  /** A solution with a Gaussian likelihood. */
  interface WithLikelihood {
    /** Returns the values that the likelihood counts. */
    List<Observation> counted(Sample data);

    /** Returns the log-likelihood of any data, on the modelled scale. */
    double logLikelihood(Sample data);

    List<Innovation> innovations(Sample data);
  }

  /** A solution to which regression effects can be added from outside. */
  interface WithWhitening {
    /**
     * Returns independent residuals of unit variance, which are linear in the values. Any means or
     * trends that the model estimates for itself are taken out afresh.
     */
    double[] whitened(Sample data);
  }

  /** A solution that can make up new data. */
  interface WithSimulation {
    /** Draws all variables at random, and returns the value of any weighted sum of them. */
    ToDoubleFunction<Combination> simulate(Sample data, long seed);
  }

  /** A solution with shocks whose effects can be followed. */
  interface WithResponses {
    /** Returns the responses to shocks, at the coefficients of a period. */
    Responses responses(Period period);
  }

  /** A solution at a maximum of its likelihood. */
  interface Maximised extends Solution, WithLikelihood, WithSimulation {
    @Override
    Peak estimates();

    default Maximum maximum() {
      return estimates().maximum();
    }
  }
}
