package org.mixfreq.internal.model;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * How to look for the maximum.
 *
 * @param hints earlier solutions to start from, besides the model's own starts
 */
public record Search(int iterationLimit, List<Solution> hints) {
  public static final Search DEFAULT = new Search(2000, List.of());

  /** Returns the search with further hints. */
  public Search startingFrom(Stream<Solution> more) {
    return new Search(iterationLimit, Stream.concat(hints.stream(), more).toList());
  }

  /** Returns each hint's estimates by label. */
  public List<Map<String, Double>> hintedValues() {
    return hints.stream().map(hint -> hint.estimates().byLabel()).toList();
  }

  /**
   * Returns the hints for a model of several series. Fits of single ones among them make one more
   * hint together, in which theta1 of the series s is theta1[s,s] and its variance Sigma[s,s].
   */
  public List<Map<String, Double>> hintedValues(List<String> series) {
    Map<String, Double> diagonal = new HashMap<>();
    List<Map<String, Double>> all = new ArrayList<>();
    for (Solution hint : hints) {
      String own = hint.sample().series().get(0);
      Map<String, Double> values = hint.estimates().byLabel();
      if (hint.sample().width() > 1 || series.size() == 1) {
        all.add(values);
      }
      if (hint.sample().width() == 1 && series.contains(own)) {
        for (Parameter one : hint.estimates().parameters()) {
          String symbol = one.symbol().equals("variance") ? "Sigma" : one.symbol();
          diagonal.put(
              Parameter.element(one.kind(), symbol, own, own).label(), values.get(one.label()));
        }
      }
    }
    if (!diagonal.isEmpty()) {
      all.add(diagonal);
    }
    return all;
  }
}
