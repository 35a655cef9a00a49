package org.mixfreq.internal.sample;

import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * How to look for the maximum.
 *
 * @param hints earlier solutions to start from, besides the model's own starts
 */
public record Search(int iterationLimit, List<Solution> hints) {
  public static final Search DEFAULT = new Search(2000, List.of());

  /** Returns each hint's estimates by name. */
  public List<Map<String, Double>> hintedValues() {
    return hints.stream().map(Search::byName).toList();
  }

  private static Map<String, Double> byName(Solution solution) {
    Map<String, Double> values = new HashMap<>();
    double[] estimates = solution.estimates();
    List<String> names = solution.names();
    for (int i = 0; i < estimates.length; i++) {
      values.put(names.get(i), estimates[i]);
    }
    return values;
  }
}
