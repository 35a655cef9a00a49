package org.mixfreq.internal.series;

import java.util.HashMap;
import java.util.Map;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.text.Numbers;

/** Finds exact values that earlier ones imply, such as a total published beside all its parts. */
final class Redundancy {
  private record Node(int variable, int time) {}

  /** A row in echelon form, with its value and the most that rounding can have changed that. */
  private record Pivot(Combination row, double value, double rounding) {}

  private final Map<Node, Pivot> pivots = new HashMap<>();

  /**
   * Returns whether an observation adds information, and throws if it contradicts earlier ones.
   *
   * @param rounding the most that rounding can have changed its standardised value
   */
  boolean isNew(String name, Observation observation, double rounding) {
    Pivot rest = new Pivot(observation.row(), observation.value(), rounding);
    double negligible = 1e-10 * observation.row().largestWeight();
    while (rest.row().size() > 0) {
      int last = rest.row().size() - 1;
      Pivot pivot =
          pivots.putIfAbsent(new Node(rest.row().variable(last), rest.row().time(last)), rest);
      if (pivot == null) {
        return true;
      }
      double factor = rest.row().weight(last) / pivot.row().weight(pivot.row().size() - 1);
      rest =
          new Pivot(
              new Combination.Builder()
                  .add(1, rest.row())
                  .add(-factor, pivot.row())
                  .build(negligible),
              rest.value() - factor * pivot.value(),
              rest.rounding() + Math.abs(factor) * pivot.rounding());
    }
    if (Math.abs(rest.value()) > rest.rounding() + 1e-7) {
      throw new IllegalArgumentException(
          name
              + " in "
              + observation.period()
              + " differs by "
              + Numbers.brief(rest.value() * observation.unit())
              + " from what the other exact values imply. Drop one of them, or give it an"
              + " errorVariance(...).");
    }
    return false;
  }
}
