package org.mixfreq.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;
import org.mixfreq.regression.Network.Link;
import org.mixfreq.regression.OwnPeriods.Cell;
import org.mixfreq.regression.OwnPeriods.Term;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * The series' rules on some data. Series of one frequency share a common shock, so those that are
 * out for a month say something about those that are not.
 *
 * <p>With n series, the cells of series n + s hold the fitted part of s, and those of 2n + s the
 * common shock of the frequency whose first series is s.
 */
final class Dynamics {
  static final int FITTED = 1;
  static final int COMMON = 2;

  /** A common shock needs so many series to be told from their own. */
  private static final int FEWEST_SHARING = 3;

  private static final double MOST_SHARED = 0.95;

  private final Known known;
  private final OwnPeriods periods;
  private final List<Rule> rules;
  private final int count;
  private final Map<Frequency, List<Integer>> groups = new EnumMap<>(Frequency.class);
  private final Map<Cell, Double> fitted = new HashMap<>();

  Dynamics(Known known, List<Rule> rules) {
    this.known = known;
    this.rules = rules;
    periods = known.periods;
    count = rules.size();
    for (int s = 0; s < count; s++) {
      if (s != periods.target && rules.get(s).scale() > 0) {
        groups.computeIfAbsent(periods.frequency(s), any -> new ArrayList<>()).add(s);
      }
    }
  }

  Link link(Cell cell) {
    int s = cell.series() % count;
    return switch (cell.series() / count) {
      case FITTED -> fittedPart(s, cell.index());
      case COMMON -> common(s, cell.index());
      default -> value(s, cell.index());
    };
  }

  private Link fittedPart(int s, int index) {
    Rule rule = rules.get(s);
    List<Term> terms = new ArrayList<>();
    for (int j = 0; j < rule.slopes().length; j++) {
      for (Term term : periods.mean(rule.indicators()[j], index)) {
        terms.add(new Term(term.cell(), rule.slopes()[j] * term.weight()));
      }
    }
    return new Link(rule.constant(), terms, 0);
  }

  private List<Integer> group(int s) {
    return groups.getOrDefault(periods.frequency(s), List.of());
  }

  private Link value(int s, int index) {
    Rule rule = rules.get(s);
    List<Term> terms = new ArrayList<>(List.of(new Term(FITTED * count + s, index, 1)));
    if (index <= known.first(s)) {
      return new Link(0, terms, rule.spread());
    }
    for (int lag = 1; lag <= rule.persistence().length; lag++) {
      terms.add(new Term(s, index - lag, rule.persistence()[lag - 1]));
      terms.add(new Term(FITTED * count + s, index - lag, -rule.persistence()[lag - 1]));
    }
    if (rule.shared() != 0) {
      terms.add(new Term(COMMON * count + group(s).get(0), index, rule.shared() * rule.scale()));
    }
    return new Link(0, terms, rule.scale() * Math.sqrt(1 - rule.shared() * rule.shared()));
  }

  /** Returns the common shock given the series whose shocks the data show. */
  private Link common(int first, int index) {
    double precision = 1;
    double sum = 0;
    for (int s : group(first)) {
      double shock = shock(s, index);
      double shared = rules.get(s).shared();
      if (!Double.isNaN(shock)) {
        precision += shared * shared / (1 - shared * shared);
        sum += shared * shock / (1 - shared * shared);
      }
    }
    return new Link(sum / precision, List.of(), 1 / Math.sqrt(precision));
  }

  /** Returns a value's shock over its scale, or NaN unless the data show it. */
  double shock(int s, int index) {
    if (!known.has(s, index) || index <= known.first(s)) {
      return Double.NaN;
    }
    Rule rule = rules.get(s);
    double shock = rest(s, index);
    for (int lag = 1; lag <= rule.persistence().length; lag++) {
      shock -= rule.persistence()[lag - 1] * rest(s, index - lag);
    }
    return shock / rule.scale();
  }

  private double rest(int s, int index) {
    Rule rule = rules.get(s);
    return known.at(s, index)
        - (rule.slopes().length == 0
            ? rule.constant()
            : fitted.computeIfAbsent(
                new Cell(s, index),
                any ->
                    rule.constant()
                        + fittedPart(s, index).terms().stream()
                            .mapToDouble(
                                one ->
                                    one.weight()
                                        * known.at(one.cell().series(), one.cell().index()))
                            .sum()));
  }

  /** Returns the values from a period on whose shocks the data do not show. */
  List<Cell> informative(Period from, IntPredicate wanted) {
    List<Cell> cells = new ArrayList<>();
    for (int s = 0; s < count; s++) {
      for (int k = periods.index(s, from); wanted.test(s) && k <= known.last(s); k++) {
        if (known.has(s, k) && rules.get(s).scale() > 0 && Double.isNaN(shock(s, k))) {
          cells.add(new Cell(s, k));
        }
      }
    }
    return cells;
  }

  /**
   * Returns the variance of the indicators' latest shocks, relative to the usual. No series counts
   * for more than three times the median one, so a single wild series does not decide it.
   */
  double turbulence() {
    List<Integer> all =
        groups.values().stream().flatMap(List::stream).filter(s -> known.last(s) >= 0).toList();
    int end = all.stream().mapToInt(s -> day(s, known.last(s))).max().orElse(0);
    double halfLife = Math.max(45, 183.0 / periods.frequency(periods.target).perYear());
    double[] sums = new double[all.size()];
    double[] weights = new double[all.size()];
    for (int j = 0; j < sums.length; j++) {
      int s = all.get(j);
      double share = Math.min(1, 12.0 / periods.frequency(s).perYear());
      for (int k = known.last(s); k >= 0 && end - day(s, k) < 6 * halfLife; k--) {
        double shock = shock(s, k);
        if (!Double.isNaN(shock)) {
          double weight = share * Math.pow(0.5, (end - day(s, k)) / halfLife);
          // Student's distribution with five degrees of freedom has a mean size of 0.95.
          sums[j] += weight * Math.abs(shock) / 0.95;
          weights[j] += weight;
        }
      }
    }
    double[] sizes =
        IntStream.range(0, sums.length)
            .filter(j -> weights[j] > 0)
            .mapToDouble(j -> sums[j] / weights[j])
            .sorted()
            .toArray();
    double most = 3 * Math.max(1, sizes.length == 0 ? 1 : sizes[sizes.length / 2]);
    Arrays.setAll(sums, j -> Math.min(sums[j], most * weights[j]));
    // One shock of the usual size keeps a small panel's measure steady.
    return Math.pow((1 + Vectors.sum(sums)) / (1 + Vectors.sum(weights)), 2);
  }

  private int day(int s, int index) {
    return (int) periods.period(s, index).lastDay().toEpochDay();
  }

  /** Returns the rules with each series' share in its frequency's common shock. */
  List<Rule> withCommonShocks() {
    List<Rule> all = new ArrayList<>(rules);
    for (List<Integer> group : groups.values()) {
      if (group.size() >= FEWEST_SHARING) {
        double[] loadings = loadings(correlations(group));
        for (int j = 0; j < loadings.length; j++) {
          all.set(group.get(j), rules.get(group.get(j)).sharing(loadings[j]));
        }
      }
    }
    return all;
  }

  /**
   * Correlates the shocks, with the extreme ones drawn in, over the periods that each pair shares.
   */
  private double[][] correlations(List<Integer> group) {
    int length = group.stream().mapToInt(known::last).max().orElse(0) + 1;
    double[][] shocks = new double[group.size()][length];
    double[][] seen = new double[group.size()][length];
    for (int j = 0; j < shocks.length; j++) {
      for (int k = 0; k < length; k++) {
        double shock = shock(group.get(j), k);
        seen[j][k] = Double.isNaN(shock) ? 0 : 1;
        shocks[j][k] = Double.isNaN(shock) ? 0 : Math.max(-3, Math.min(3, shock));
      }
      double squares = Math.max(1e-9, Vectors.dot(shocks[j], shocks[j]));
      shocks[j] = Vectors.times(Math.sqrt(Vectors.sum(seen[j]) / squares), shocks[j]);
    }
    double[][] result = new double[shocks.length][shocks.length];
    for (int j = 0; j < shocks.length; j++) {
      Job.checkpoint();
      for (int i = 0; i < j; i++) {
        // Ten further periods without correlation temper a short overlap.
        result[i][j] = Vectors.dot(shocks[i], shocks[j]) / (Vectors.dot(seen[i], seen[j]) + 10);
        result[j][i] = result[i][j];
      }
    }
    return result;
  }

  /** Fits one factor to correlations whose diagonal is zero, by iterated principal axes. */
  private static double[] loadings(double[][] correlations) {
    int n = correlations.length;
    double[] loadings =
        Arrays.stream(correlations)
            .max(Comparator.comparingDouble(row -> Vectors.dot(row, row)))
            .orElseThrow()
            .clone();
    for (int round = 0; round < 200; round++) {
      double[] old = loadings.clone();
      double size = Vectors.dot(old, old) + 1e-12;
      for (int j = 0; j < n; j++) {
        double next = (Vectors.dot(correlations[j], old) + Math.pow(old[j], 3)) / size;
        loadings[j] = Math.max(-MOST_SHARED, Math.min(MOST_SHARED, (old[j] + next) / 2));
      }
    }
    return Vectors.sum(loadings) < 0 ? Vectors.times(-1, loadings) : loadings;
  }
}
