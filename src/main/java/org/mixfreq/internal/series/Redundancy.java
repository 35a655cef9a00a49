package org.mixfreq.internal.series;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.work.Job;

/**
 * Finds exact values that others imply, such as a total published beside all its parts.
 *
 * <p>It eliminates the rows of J in the order of time, and within a period the shortest first. A
 * month is thus kept in preference to a quarter. Recovering each third month from its quarter
 * instead would double any rounding from one quarter to the next.
 *
 * <p>Gaps can force such a chain of recoveries. Once it would magnify rounding too far, the long
 * value that starts it is left out. The later values then fix the chain backwards, which is stable.
 */
public final class Redundancy {
  /** A weight below this share of those that it came from is what cancellation left of zero. */
  private static final double NEGLIGIBLE = 1e-11;

  /** The filter squares a magnification, and beyond this one it loses its accuracy. */
  private static final double MOST_MAGNIFIED = 1e4;

  /** Up to this magnification a value is recovered, however coarsely the data are rounded. */
  private static final double HARMLESS = 16;

  private final List<String> names;
  private final List<Observation> values;
  private final ToDoubleFunction<Observation> rounding;
  private final int from;

  private final List<Reduced> pivots = new ArrayList<>();
  private final Map<Long, Integer> pivotOf = new HashMap<>();

  /**
   * A row less what earlier rows explain of it.
   *
   * @param weights its weight on each latent value, by {@link #key}
   * @param sources the weight of each original row in it, by position
   * @param pivot the key of its largest weight
   */
  private record Reduced(Map<Long, Double> weights, Map<Integer, Double> sources, long pivot) {}

  private Redundancy(
      List<String> names,
      List<Observation> values,
      ToDoubleFunction<Observation> rounding,
      int from) {
    this.names = names;
    this.values = values;
    this.rounding = rounding;
    this.from = from;
  }

  /**
   * Returns the exact values that add nothing to the others, and throws if one contradicts them.
   *
   * @param exact the values by time, and within a period in the order of preference
   * @param rounding the most that rounding can have changed a standardised value
   * @param from the first time at which the latent series are not fixed by the start
   */
  static List<Observation> implied(
      List<String> names,
      List<Observation> exact,
      ToDoubleFunction<Observation> rounding,
      int from) {
    List<Observation> ordered = new ArrayList<>(exact);
    ordered.sort(Comparator.comparingInt(Observation::time).thenComparingInt(Redundancy::span));
    return new Redundancy(names, ordered, rounding, from).implied();
  }

  /** Starts from exact values of which none is implied by the others. */
  public static Redundancy of(List<Observation> independent) {
    Redundancy known = new Redundancy(List.of(), new ArrayList<>(), any -> 0, 0);
    independent.forEach(known::fixedValue);
    return known;
  }

  /**
   * Returns the value at which the earlier ones fix a row. If they leave it open, it joins them.
   */
  public OptionalDouble fixedValue(Observation next) {
    values.add(next);
    Reduced rest = reduce(values.size() - 1);
    if (rest.weights().isEmpty()) {
      return OptionalDouble.of(next.value() - sum(rest, Observation::value, false));
    }
    keep(rest);
    return OptionalDouble.empty();
  }

  private void keep(Reduced row) {
    pivotOf.put(row.pivot(), pivots.size());
    pivots.add(row);
  }

  private static int span(Observation value) {
    return value.time() - value.row().time(0);
  }

  private List<Observation> implied() {
    BitSet dropped = new BitSet();
    BitSet unstable = new BitSet();
    int[] pivotsBefore = new int[values.size()];
    int next = 0;
    while (next < values.size()) {
      Job.checkpoint();
      pivotsBefore[next] = pivots.size();
      Reduced rest = reduce(next);
      dropped.set(next, unstable.get(next) || rest.weights().isEmpty());
      if (rest.weights().isEmpty()) {
        requireAgreement(values.get(next), rest);
      }
      if (dropped.get(next)) {
        next++;
      } else if (magnifies(rest)) {
        next = startOfChain(rest);
        unstable.set(next);
        List<Reduced> later = pivots.subList(pivotsBefore[next], pivots.size());
        later.forEach(one -> pivotOf.remove(one.pivot()));
        later.clear();
      } else {
        keep(rest);
        next++;
      }
    }
    return dropped.stream().mapToObj(values::get).toList();
  }

  private static long key(Combination row, int term) {
    return ((long) row.time(term) << 32) + row.variable(term);
  }

  /** Takes the earlier pivots out of a row, in the order in which they were made. */
  private Reduced reduce(int position) {
    Combination row = values.get(position).row();
    Map<Long, Double> weights = new HashMap<>();
    Map<Integer, Double> sources = new HashMap<>(Map.of(position, 1.0));
    TreeSet<Integer> due = new TreeSet<>();
    for (int j = 0; j < row.size(); j++) {
      if (row.time(j) >= from) {
        add(key(row, j), row.weight(j), weights, due);
      }
    }
    for (Integer index = due.pollFirst(); index != null; index = due.pollFirst()) {
      Reduced other = pivots.get(index);
      double factor =
          weights.getOrDefault(other.pivot(), 0.0)
              / other.weights().getOrDefault(other.pivot(), 1.0);
      if (factor != 0) {
        other.weights().forEach((key, weight) -> add(key, -factor * weight, weights, due));
        other.sources().forEach((i, weight) -> sources.merge(i, -factor * weight, Double::sum));
      }
      due.remove(index);
      weights.remove(other.pivot());
    }
    double negligible = NEGLIGIBLE * gross(sources);
    weights.values().removeIf(weight -> Math.abs(weight) <= negligible);
    sources.entrySet().removeIf(source -> size(source) <= 1e-3 * negligible);
    long pivot =
        weights.entrySet().stream()
            .max(
                Comparator.comparingDouble((Map.Entry<Long, Double> e) -> Math.abs(e.getValue()))
                    .thenComparing(Map.Entry::getKey))
            .map(Map.Entry::getKey)
            .orElse(0L);
    return new Reduced(weights, sources, pivot);
  }

  private void add(long key, double weight, Map<Long, Double> weights, Set<Integer> due) {
    weights.merge(key, weight, Double::sum);
    Integer index = pivotOf.get(key);
    if (index != null) {
      due.add(index);
    }
  }

  private double size(Map.Entry<Integer, Double> source) {
    return Math.abs(source.getValue()) * values.get(source.getKey()).row().largestWeight();
  }

  /** Returns the largest weight that went into a reduced row. */
  private double gross(Map<Integer, Double> sources) {
    return sources.entrySet().stream().mapToDouble(this::size).max().orElse(0);
  }

  private double sum(Reduced row, ToDoubleFunction<Observation> of, boolean absolute) {
    return row.sources().entrySet().stream()
        .mapToDouble(e -> e.getValue() * of.applyAsDouble(values.get(e.getKey())))
        .map(term -> absolute ? Math.abs(term) : term)
        .sum();
  }

  /** Returns whether rounding would swamp the latent value that a row recovers. */
  private boolean magnifies(Reduced row) {
    double left = Math.abs(row.weights().getOrDefault(row.pivot(), 0.0));
    double magnification = gross(row.sources()) / left;
    return span(values.get(startOfChain(row))) > 0
        && (magnification > MOST_MAGNIFIED
            || (magnification > HARMLESS && sum(row, rounding, true) > left));
  }

  /** Returns the position of the value of several periods that weighs most in a row. */
  private int startOfChain(Reduced row) {
    return row.sources().entrySet().stream()
        .max(
            Comparator.comparing((Map.Entry<Integer, Double> e) -> span(values.get(e.getKey())) > 0)
                .thenComparingDouble(this::size)
                .thenComparing(Map.Entry::getKey))
        .orElseThrow()
        .getKey();
  }

  private void requireAgreement(Observation value, Reduced nothing) {
    List<Observation> involved =
        nothing.sources().keySet().stream().sorted().map(values::get).toList();
    double gap = sum(nothing, Observation::value, false);
    // What reaches into a start that is assumed, not seen, can only contradict that assumption.
    if (involved.stream().anyMatch(one -> one.row().time(0) < from)
        || Math.abs(gap) <= sum(nothing, one -> rounding.applyAsDouble(one) + 1e-8, true)) {
      return;
    }
    String name = names.get(value.series());
    String others =
        involved.stream()
            .filter(one -> !one.equals(value))
            .map(one -> names.get(one.series()))
            .distinct()
            .collect(Collectors.joining(" and "));
    throw new IllegalArgumentException(
        name
            + " in "
            + value.period()
            + " differs by "
            + Numbers.brief(gap * value.unit())
            + " from what the exact values of "
            + others
            + " imply. Correct the value that is wrong, or give "
            + name
            + " an errorVariance(...).");
  }
}
