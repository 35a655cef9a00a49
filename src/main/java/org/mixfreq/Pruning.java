package org.mixfreq;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.mixfreq.internal.model.Estimates.Errors;
import org.mixfreq.internal.work.Job;

/**
 * Backward elimination. Dropping only the weaker half at a time spares coefficients that stand in
 * for each other.
 */
final class Pruning {
  private Pruning() {}

  static <F extends Fit> F run(F start, double tRatio, Function<List<String>, Model<F>> without) {
    if (!(tRatio >= 0)) {
      throw new IllegalArgumentException(
          "The t-ratio must be 0 or more, not " + tRatio + ". The usual one is 2.");
    }
    return Job.run(
        "Removing insignificant coefficients",
        () -> {
          List<String> dropped = new ArrayList<>();
          F fit = start;
          for (List<String> weak = weak(fit, tRatio); !weak.isEmpty(); weak = weak(fit, tRatio)) {
            dropped.addAll(weak.subList(0, (weak.size() + 1) / 2));
            fit = start.estimation().model(without.apply(dropped)).startingFrom(fit).fit();
          }
          return fit;
        });
  }

  /** Lists the weakest first. Where the likelihood is flat, they are those that it leaves open. */
  private static List<String> weak(Fit fit, double tRatio) {
    Parameters parameters = fit.parameters();
    if (parameters.dynamicNames().isEmpty()) {
      return List.of();
    }
    Errors errors = fit.solution().estimates().errors();
    if (errors.hessian().get().isEmpty()) {
      List<String> open =
          errors.leastDetermined().get().stream()
              .filter(parameters.dynamicNames()::contains)
              .limit(1)
              .toList();
      if (!open.isEmpty()) {
        return open;
      }
    }
    ToDoubleFunction<String> strength =
        name -> Math.abs(parameters.get(name) / parameters.standardError(name));
    return parameters.dynamicNames().stream()
        .filter(name -> strength.applyAsDouble(name) < tRatio)
        .sorted(Comparator.comparingDouble(strength))
        .toList();
  }
}
