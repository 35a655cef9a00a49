package org.mixfreq.internal.sample;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.time.Period;

/** An estimated model, as the engine hands it to the user-facing fit. */
public interface Solution {
  /** A value less its prediction from all earlier periods, in standardised units. */
  record Innovation(Observation observation, double value, double variance) {}

  /** Returns the data that the parameters were estimated from. */
  Sample sample();

  Maximum maximum();

  /** Returns the values that the likelihood counts. */
  List<Observation> counted(Sample data);

  /** Returns the names of the estimated parameters. */
  List<String> names();

  /**
   * Returns the names of those that shape the correlations over time: not variances, means or
   * effects.
   */
  default List<String> dynamicNames() {
    return names().stream()
        .filter(name -> !name.matches("(?s)(Sigma|B0|variance|mean)\\[.*"))
        .toList();
  }

  /** Returns the estimated parameters in the user's units. */
  double[] estimates();

  /** Returns how many of the estimates follow from the others by a normalisation. */
  default int normalised() {
    return 0;
  }

  /** Returns the covariance of the estimates from the Hessian, unless the likelihood is flat. */
  Optional<SimpleMatrix> hessianCovariance();

  /** Returns the covariance of the estimates from the outer product of each period's score. */
  Optional<SimpleMatrix> outerProductCovariance();

  /** Returns the parameters that move most in the direction where the likelihood is flattest. */
  List<String> leastDetermined();

  /** Says why the method gives no standard errors at any estimates, if that is so. */
  default Optional<String> withoutStandardErrors() {
    return Optional.empty();
  }

  /** Returns the log-likelihood of any data, on the modelled scale. */
  double logLikelihood(Sample data);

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

  List<Innovation> innovations(Sample data);

  /** Draws all variables at random, and returns the value of any weighted sum of them. */
  ToDoubleFunction<Combination> simulate(Sample data, long seed);

  /** Returns the responses to shocks, at the coefficients of a period. */
  Responses responses(Period period);

  /** Returns what is doubtful about the way the sample starts. */
  List<String> startWarnings(Sample data);

  /** Returns whether the model differences the data itself, so that they may trend. */
  default boolean isDifferenced() {
    return false;
  }
}
