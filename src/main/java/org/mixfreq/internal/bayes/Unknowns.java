package org.mixfreq.internal.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.SparsePattern;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Memory;

/**
 * Which values of a system the data leave unknown, and where their precision matrix is not zero.
 * That is the same in every draw, so all chains share one of these.
 *
 * <p>A value that is published exactly and on its own is known. Every other published value is a
 * sum, with a Lagrange multiplier that is numbered right after the last of its terms.
 */
public final class Unknowns {
  /** Fewer periods than this do not repay the start of a loop along them. */
  static final int SHORT = 8;

  private static final int KNOWN = -1;

  final int length;
  final List<Observation> observations;

  /** The known values by variable and period, with zero for the others. */
  final double[][] known;

  /** The number of each value by variable and period, which is negative for a known one. */
  final int[][] numbers;

  /** The positions among the observations of those that make a value known. */
  final List<Integer> exact = new ArrayList<>();

  final List<Sum> sums = new ArrayList<>();

  /** The numbers of the observation errors that rows name, by {@link #key}. */
  final Map<Long, Integer> errors = new HashMap<>();

  /** For each group of equations, the periods in which it has unknown terms. */
  final List<List<Stretch>> stretches = new ArrayList<>();

  final SparsePattern pattern;

  /** The unknown terms of some equations in a period. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Clique(int time, int[] terms, int[] numbers) {}

  /** A published sum: the weights of its unknown terms, and its value less its known terms. */
  @SuppressWarnings("ArrayRecordComponent")
  record Sum(int observation, int number, int[] numbers, double[] weights, double rest) {}

  /** Analyses some data for a system, of whose equations only the terms and periods matter. */
  public Unknowns(Sample data, int variables, List<Equations> system) {
    this(data.observations(), data.length(), new int[variables][data.length()], system);
  }

  /** Takes the numbers as all zero, but for the values that are held as if they were known. */
  private Unknowns(
      List<Observation> observations, int length, int[][] numbers, List<Equations> system) {
    this.length = length;
    this.observations = observations;
    this.numbers = numbers;
    known = new double[numbers.length][length];
    int size = number(separate());
    List<int[]> full = new ArrayList<>();
    for (Sum sum : sums) {
      Arrays.stream(sum.numbers()).forEach(term -> full.add(new int[] {term, sum.number()}));
    }
    List<List<Clique>> found = system.stream().map(this::cliquesOf).toList();
    double pairs = 0;
    for (List<Clique> own : found) {
      for (Clique clique : own) {
        full.add(clique.numbers());
        pairs += 0.5 * clique.numbers().length * clique.numbers().length;
      }
    }
    Memory.require(
        4 * pairs,
        "Drawing " + size + " unknown values",
        "Use fewer lags, or fewer series that are not seen in each period.");
    pattern = new SparsePattern(size, full).scheduled();
    for (List<Clique> own : found) {
      stretches.add(joined(own));
    }
  }

  /**
   * Analyses one variable alone, for {@link PathSampler#useBeside}. That cannot be done if a row
   * ties it to another variable.
   */
  public Optional<Unknowns> alone(int variable, List<Equations> system) {
    List<Observation> own = new ArrayList<>();
    for (Observation one : observations) {
      Combination row = one.row();
      long terms = IntStream.range(0, row.size()).filter(k -> row.variable(k) == variable).count();
      if (terms == row.size()) {
        own.add(one);
      } else if (terms > 0) {
        return Optional.empty();
      }
    }
    int[][] held = new int[numbers.length][length];
    for (int v = 0; v < held.length; v++) {
      Arrays.fill(held[v], v == variable ? 0 : KNOWN);
    }
    return Optional.of(new Unknowns(own, length, held, system));
  }

  /** Returns one number for an observation error's variable and period. */
  static long key(int variable, int time) {
    return ((long) time << 32) - variable;
  }

  /** Notes the known values, and returns the other observations by their last term's period. */
  private List<List<Integer>> separate() {
    List<List<Integer>> ending = new ArrayList<>();
    IntStream.range(0, length).forEach(t -> ending.add(new ArrayList<>()));
    for (int j = 0; j < observations.size(); j++) {
      Observation one = observations.get(j);
      Combination row = one.row();
      if (row.size() == 1 && one.noiseVariance() == 0 && row.variable(0) >= 0) {
        if (numbers[row.variable(0)][row.time(0)] != KNOWN) {
          numbers[row.variable(0)][row.time(0)] = KNOWN;
          known[row.variable(0)][row.time(0)] = one.value() / row.weight(0);
          exact.add(j);
        }
      } else if (row.size() > 0) {
        ending.get(row.time(row.size() - 1)).add(j);
      }
    }
    return ending;
  }

  private int number(List<List<Integer>> ending) {
    int next = 0;
    for (int t = 0; t < length; t++) {
      for (int[] own : numbers) {
        own[t] = own[t] == KNOWN ? KNOWN : next++;
      }
      for (int j : ending.get(t)) {
        next = addSum(j, next);
      }
    }
    return next;
  }

  /** Numbers a sum's errors and its multiplier, and returns the next free number. */
  private int addSum(int position, int free) {
    Observation one = observations.get(position);
    Combination row = one.row();
    int next = free;
    int[] terms = new int[row.size()];
    double[] weights = new double[row.size()];
    int count = 0;
    double rest = one.value();
    for (int k = 0; k < row.size(); k++) {
      int variable = row.variable(k);
      if (variable < 0 && errors.putIfAbsent(key(variable, row.time(k)), next) == null) {
        next++;
      }
      int number = numberOf(variable, row.time(k));
      if (number >= 0) {
        terms[count] = number;
        weights[count++] = row.weight(k);
      } else {
        rest -= row.weight(k) * known[variable][row.time(k)];
      }
    }
    if (count > 0) {
      sums.add(
          new Sum(
              position, next++, Arrays.copyOf(terms, count), Arrays.copyOf(weights, count), rest));
    }
    return next;
  }

  /** Returns a value's number, or a negative one if it is known or is an error in no row. */
  int numberOf(int variable, int time) {
    return variable < 0 ? errors.getOrDefault(key(variable, time), KNOWN) : numbers[variable][time];
  }

  private List<Clique> cliquesOf(Equations group) {
    List<Clique> found = new ArrayList<>();
    int[] terms = new int[group.lags().length];
    int[] own = new int[terms.length];
    for (int t = group.from(); t < Math.min(group.to(), length); t++) {
      int count = 0;
      for (int k = 0; k < terms.length; k++) {
        terms[count] = k;
        own[count] = numbers[group.variables()[k]][t - group.lags()[k]];
        count += own[count] >= 0 ? 1 : 0;
      }
      if (count > 0) {
        found.add(new Clique(t, Arrays.copyOf(terms, count), Arrays.copyOf(own, count)));
      }
    }
    return found;
  }

  /** Joins runs of like cliques. A short run is quicker period by period. */
  private List<Stretch> joined(List<Clique> all) {
    List<Stretch> joined = new ArrayList<>();
    int start = 0;
    while (start < all.size()) {
      Job.checkpoint();
      Clique first = all.get(start);
      int end = start + 1;
      while (end < all.size()
          && all.get(end).time() == first.time() + end - start
          && Arrays.equals(all.get(end).terms(), first.terms())) {
        end++;
      }
      end = end - start < SHORT ? start + 1 : end;
      List<int[]> own = all.subList(start, end).stream().map(Clique::numbers).toList();
      joined.add(new Stretch(first.time(), first.terms(), own, pattern));
      start = end;
    }
    return joined;
  }

  /**
   * Returns the variable and the period of at most so many unknown values of the first variables:
   * the latest ones, and others evenly spread over the sample.
   */
  public List<int[]> spread(int variables, int most) {
    List<int[]> all = new ArrayList<>();
    for (int t = length - 1; t >= 0; t--) {
      for (int v = 0; v < variables; v++) {
        if (numbers[v][t] >= 0) {
          all.add(new int[] {v, t});
        }
      }
    }
    int latest = most / 4;
    return all.size() <= most
        ? all
        : IntStream.range(0, most)
            .map(
                k ->
                    k < latest
                        ? k
                        : latest
                            + (int) ((k - latest) * (all.size() - latest + 0.0) / (most - latest)))
            .mapToObj(all::get)
            .toList();
  }
}
