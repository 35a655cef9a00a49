package org.mixfreq.bench;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.mixfreq.internal.work.Parallel;
import org.mixfreq.reach.Routes;
import org.mixfreq.reach.Trial;

/** Counts the default fits of random panels that end well below what another route finds. */
public final class Reach {
  private static final int TRIALS = 300;
  private static final int RANDOM_STARTS = 40;

  private record Outcome(int seed, Trial trial, Map<String, Double> gains) {
    static Outcome of(int seed) {
      Trial trial = Trial.of(seed);
      return new Outcome(
          seed, trial, Routes.gains(trial, trial.on(trial.data()).fit(), RANDOM_STARTS));
    }

    Map.Entry<String, Double> best() {
      return Collections.max(gains.entrySet(), Map.Entry.comparingByValue());
    }
  }

  private Reach() {}

  /** Prints the misses by family and route, and then each miss. */
  public static void main(String[] arguments) {
    List<Outcome> all = Parallel.map(TRIALS, Outcome::of);
    List<String> routes = List.copyOf(all.get(0).gains().keySet());
    System.out.println("| model | fits | missed | " + String.join(" | ", routes) + " |");
    System.out.println("|---".repeat(3 + routes.size()) + "|");
    all.stream()
        .collect(
            Collectors.groupingBy(one -> one.trial().family(), TreeMap::new, Collectors.toList()))
        .forEach((family, own) -> System.out.println(row(family, own, routes)));
    System.out.println(row("all", all, routes) + "\n");
    for (Outcome one : all) {
      if (one.best().getValue() > 1) {
        System.out.printf(
            Locale.ROOT,
            "- Seed %d, %s: %.1f higher by %s.%n",
            one.seed(),
            one.trial(),
            one.best().getValue(),
            one.best().getKey());
      }
    }
  }

  private static String row(String title, List<Outcome> outcomes, List<String> routes) {
    List<Object> cells = new ArrayList<>(List.of(title, outcomes.size()));
    cells.add(outcomes.stream().filter(one -> one.best().getValue() > 1).count());
    for (String route : routes) {
      cells.add(outcomes.stream().filter(one -> one.gains().getOrDefault(route, 0.0) > 1).count());
    }
    return cells.stream().map(Object::toString).collect(Collectors.joining(" | ", "| ", " |"));
  }
}
