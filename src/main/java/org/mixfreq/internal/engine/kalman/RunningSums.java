package org.mixfreq.internal.engine.kalman;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiPredicate;
import org.mixfreq.internal.engine.kalman.Structure.Term;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;

/**
 * Carries each long row of J through the state as one running sum (Harvey's cumulator) rather than
 * as a slot for each of its lags. A quarter's growth then takes two slots on a daily base, not 180.
 *
 * <p>A running sum is a {@link Term} whose variable lies past the model's own, and whose lag counts
 * up to zero in the period of its observation. So periods with the same pattern have the same
 * terms.
 */
final class RunningSums {
  /** Fewer lags than these, beyond those that the model keeps anyway, are cheaper as slots. */
  private static final int FEWEST_LAGS = 5;

  /** The current values that one period adds to a running sum, with their weights. */
  record Addition(Term sum, List<Term> terms, List<Double> weights) {}

  private final IdentityHashMap<Observation, Integer> variables = new IdentityHashMap<>();
  private final Map<Integer, List<Addition>> additions = new HashMap<>();

  /**
   * Chooses the rows to sum.
   *
   * @param isKnown whether a variable is known at a time
   */
  RunningSums(
      Structure structure, List<List<Observation>> byTime, BiPredicate<Integer, Integer> isKnown) {
    for (List<Observation> observations : byTime) {
      Set<Integer> taken = new HashSet<>();
      for (Observation observation : observations) {
        if (isLong(structure, observation, isKnown)) {
          int variable = structure.variables() + observation.series();
          while (!taken.add(variable)) {
            variable++;
          }
          variables.put(observation, variable);
          spread(observation, variable, isKnown);
        }
      }
    }
  }

  private static boolean isLong(
      Structure structure, Observation observation, BiPredicate<Integer, Integer> isKnown) {
    Combination row = observation.row();
    int lags = 0;
    for (int j = 0; j < row.size() && row.size() >= FEWEST_LAGS; j++) {
      int variable = row.variable(j);
      if (variable >= 0
          && row.time(j) + structure.depth(variable) < observation.time()
          && !isKnown.test(variable, row.time(j))) {
        lags++;
      }
    }
    return lags >= FEWEST_LAGS;
  }

  private void spread(Observation observation, int sum, BiPredicate<Integer, Integer> isKnown) {
    Combination row = observation.row();
    Addition addition = null;
    for (int j = 0; j < row.size(); j++) {
      int time = row.time(j);
      if (holds(observation, j) && !isKnown.test(row.variable(j), time)) {
        Term term = new Term(sum, time - observation.time());
        if (addition == null || !addition.sum().equals(term)) {
          addition = new Addition(term, new ArrayList<>(), new ArrayList<>());
          additions.computeIfAbsent(time, key -> new ArrayList<>()).add(addition);
        }
        addition.terms().add(new Term(row.variable(j), 0));
        addition.weights().add(row.weight(j));
      }
    }
  }

  /** Returns whether a term of an observation's row, if uncertain, is part of a running sum. */
  boolean holds(Observation observation, int term) {
    Combination row = observation.row();
    return row.variable(term) >= 0
        && row.time(term) < observation.time()
        && variables.containsKey(observation);
  }

  /** Returns an observation's running sum as it stands in its own period, if it has one. */
  Optional<Term> of(Observation observation) {
    return Optional.ofNullable(variables.get(observation)).map(variable -> new Term(variable, 0));
  }

  List<Addition> at(int time) {
    return additions.getOrDefault(time, List.of());
  }
}
