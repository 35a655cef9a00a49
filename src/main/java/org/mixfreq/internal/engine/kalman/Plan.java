package org.mixfreq.internal.engine.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.internal.engine.kalman.StepCompiler.Measurement;
import org.mixfreq.internal.engine.kalman.Structure.Equation;
import org.mixfreq.internal.engine.kalman.Structure.Term;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.work.Memory;

/**
 * Everything about a filter run that depends neither on the parameters nor on the {@link Data}:
 * which values are known exactly, which variables the state must hold in each period, and the
 * operations on them.
 */
public final class Plan {
  /** The longest cycle of sampling patterns that is looked for: a year of months. */
  private static final int LONGEST_CYCLE = 12;

  /** The heap that a compiled step takes for each slot, at the least. */
  private static final int BYTES_PER_SLOT = 64;

  final Structure structure;
  final int length;

  /**
   * The first filtered period. All variables are known before it, unless the start is the exact
   * one.
   */
  final int first;

  /** The variables of the exact start, or none. */
  final List<Term> initial;

  /** The step of each period from {@link #first} on. */
  final Step[] steps;

  final List<Step> distinctSteps;
  final int weightCount;
  final int maxWidth;
  final int maxObservations;

  /** The number of periods after which the steps repeat most often. */
  final int cycle;

  final Workspaces workspaces = new Workspaces(this);

  private final Sample sample;
  private final boolean minimal;
  private final List<Observation> used = new ArrayList<>();
  private final BitSet[] direct;
  private final BitSet everDirect = new BitSet();

  /** The period in which each noise, by its variable and time, enters the state. */
  private final Map<Term, Integer> noiseFrom = new HashMap<>();

  private final Data own;

  /** Plans the minimal state, in which an exactly observed variable takes no slot. */
  public static Plan of(Structure structure, Sample sample) {
    return new Plan(structure, sample, true);
  }

  /** Plans a state that holds every variable, so that all observations of a period come last. */
  static Plan withFullState(Structure structure, Sample sample) {
    return new Plan(structure, sample, false);
  }

  private Plan(Structure structure, Sample sample, boolean minimal) {
    this.structure = structure;
    this.sample = sample;
    this.minimal = minimal;
    if (structure.declaresStarts() && sample.presample() != Sample.Presample.STATIONARY) {
      throw new IllegalArgumentException(
          "This model says how each of its variables starts, so it takes only Start.EXACT. Drop"
              + " .start(...).");
    }
    double states = structure.state().size();
    double passes = 1.0 + structure.diffuseSlots().length;
    Memory.require(
        8
            * (sample.length() * passes * (2 * states + 4.0 * structure.variables())
                + (sample.presample() == Sample.Presample.STATIONARY ? 16 * states * states : 0)),
        "The filter's state over this sample",
        "Use fewer lags or series, or a shorter sample.");
    length = sample.length();
    first =
        switch (sample.presample()) {
          case STATIONARY -> 0;
          case ZERO -> sample.lead();
          case CONDITIONAL -> Math.min(length, sample.lead() + structure.conditioningPeriods());
        };
    initial = sample.presample() == Sample.Presample.STATIONARY ? structure.state() : List.of();
    direct = new BitSet[length];
    Arrays.setAll(direct, t -> new BitSet());
    List<List<Observation>> byTime = sort();
    requireRoomForDelays();
    StepCompiler compiler = new StepCompiler(structure);
    steps = new Step[length];
    compile(byTime, compiler);
    distinctSteps = compiler.distinctSteps();
    weightCount = compiler.weightCount();
    maxWidth = distinctSteps.stream().mapToInt(step -> step.width).max().orElse(0);
    maxObservations = distinctSteps.stream().mapToInt(step -> step.observations).max().orElse(0);
    cycle = findCycle();
    own = new Data(this, sample.observations(), used, Stretch.of(this, time -> true));
  }

  /** Returns the values of the sample that was planned, with unscaled shocks. */
  public Data data() {
    return own;
  }

  /** Returns the values of a sample that differs from the planned one in nothing else. */
  @SuppressWarnings("ReferenceEquality")
  public Data data(Sample other) {
    if (other == sample) {
      return own;
    }
    List<Observation> planned = sample.observations();
    List<Observation> given = other.observations();
    if (other.length() != length
        || other.lead() != sample.lead()
        || other.presample() != sample.presample()
        || given.size() != planned.size()
        || !IntStream.range(0, given.size()).allMatch(k -> alike(planned.get(k), given.get(k)))) {
      throw new IllegalArgumentException(
          "The sample is not observed like the one that was planned: its periods, weights or"
              + " errors differ. Make a new plan for it.");
    }
    IdentityHashMap<Observation, Observation> replaced = new IdentityHashMap<>(given.size());
    IntStream.range(0, given.size()).forEach(k -> replaced.put(planned.get(k), given.get(k)));
    return new Data(
        this,
        given,
        used.stream().map(one -> replaced.getOrDefault(one, one)).toList(),
        own.stretches);
  }

  private static boolean alike(Observation one, Observation other) {
    Combination a = one.row();
    Combination b = other.row();
    boolean alike =
        one.time() == other.time()
            && one.noiseVariance() == other.noiseVariance()
            && a.size() == b.size();
    for (int j = 0; alike && j < a.size(); j++) {
      alike =
          a.variable(j) == b.variable(j) && a.time(j) == b.time(j) && a.weight(j) == b.weight(j);
    }
    return alike;
  }

  /** Returns the number of periods that are filtered. */
  public int periods() {
    return length - first;
  }

  /** Returns the number of values that the filter uses. */
  public int observations() {
    return used.size();
  }

  /**
   * Returns the largest number of uncertain variables that one period hands to the next, past the
   * start.
   */
  public int stateSize() {
    int from = Math.min(first + structure.depth(), length - 1);
    return IntStream.range(Math.max(from, first), length)
        .map(t -> steps[t].kept.length)
        .max()
        .orElse(0);
  }

  /** Returns whether a variable's value is fixed by the data or by the start. */
  boolean isKnown(int variable, int time) {
    if (variable < 0) {
      return false;
    }
    return time < 0 ? initial.isEmpty() : time < first || direct[time].get(variable);
  }

  /** Returns whether known values enter an equation in any period. */
  boolean hasKnownPart(int equation) {
    Equation one = structure.equations().get(equation);
    return one.hasIntercept() || one.terms().stream().anyMatch(this::bringsData);
  }

  /** Returns whether a regressor is an observed value in any period. */
  boolean bringsData(Term term) {
    return term.lag() < length && everDirect.get(term.variable());
  }

  /** Returns the first period whose state holds an uncertain value, if any state does. */
  int firstHeld(int variable, int time) {
    return variable < 0 ? noiseFrom.getOrDefault(new Term(variable, time), -1) : Math.max(time, 0);
  }

  boolean isObserved(int variable, int time) {
    return direct[time].get(variable);
  }

  /** Returns whether an observation makes the current value of one variable known. */
  boolean fixes(Observation observation) {
    Combination row = observation.row();
    return row.size() == 1
        && row.time(0) == observation.time()
        && row.variable(0) >= 0
        && (observation.time() < first || (minimal && observation.noiseVariance() == 0));
  }

  /** Marks the known values, and lists each period's observations in the order of use. */
  private List<List<Observation>> sort() {
    int[] rank = new int[structure.variables()];
    for (int e = 0; e < rank.length; e++) {
      rank[structure.equations().get(e).variable()] = e;
    }
    List<List<Observation>> byTime =
        Stream.<List<Observation>>generate(ArrayList::new).limit(length).toList();
    for (Observation observation : sample.observations()) {
      if (fixes(observation)) {
        direct[observation.time()].set(observation.row().variable(0));
        everDirect.set(observation.row().variable(0));
      }
      byTime.get(observation.time()).add(observation);
    }
    Comparator<Observation> order =
        Comparator.comparingInt(o -> isDirect(o) ? rank[o.row().variable(0)] : rank.length);
    byTime.forEach(observations -> observations.sort(order));
    return byTime;
  }

  /** Returns whether an observation is the exact current value of one variable. */
  boolean isDirect(Observation observation) {
    Combination row = observation.row();
    return row.size() == 1
        && observation.noiseVariance() == 0
        && row.time(0) == observation.time()
        && isKnown(row.variable(0), row.time(0));
  }

  /**
   * A delayed value takes a slot from its last term until it is published. The filter cannot settle
   * before the longest such wait is over, so it keeps a covariance for each of those periods.
   */
  private void requireRoomForDelays() {
    int[] arrivals = new int[length];
    int longest = 0;
    for (Observation one : sample.observations()) {
      int term = one.row().size() - 1;
      while (term > 0 && one.row().variable(term) < 0) {
        term--;
      }
      int time = one.row().time(term);
      if (time >= first && !isKnown(one.row().variable(term), time)) {
        arrivals[time]++;
        arrivals[one.time()]--;
        longest = Math.max(longest, one.time() - time);
      }
    }
    for (int t = 1; t < length; t++) {
      arrivals[t] += arrivals[t - 1];
    }
    double waiting = Arrays.stream(arrivals).max().orElse(0);
    Memory.require(
        (8 * waiting + BYTES_PER_SLOT) * waiting * longest,
        "The filter's state under a delay of " + longest + " periods",
        "Use a shorter delay or sample.");
  }

  private void compile(List<List<Observation>> byTime, StepCompiler compiler) {
    RunningSums sums = new RunningSums(structure, byTime, this::isKnown);
    List<Set<Term>> needed = neededLater(byTime, sums);
    List<Term> received = initial;
    IdentityHashMap<Step, List<Term>> handedOn = new IdentityHashMap<>();
    for (int t = first; t < length; t++) {
      List<Measurement> measurements = new ArrayList<>();
      for (Observation observation : byTime.get(t)) {
        if (isDirect(observation)) {
          used.add(observation);
        } else {
          measure(observation, sums, measurements);
        }
      }
      steps[t] =
          compiler.compile(
              new StepCompiler.Shape(received, direct[t], measurements, sums.at(t), needed.get(t)));
      received = handedOn.computeIfAbsent(steps[t], Plan::aged);
    }
  }

  private void measure(Observation observation, RunningSums sums, List<Measurement> measurements) {
    Combination row = observation.row();
    List<Term> terms = new ArrayList<>();
    List<Double> weights = new ArrayList<>();
    sums.of(observation).ifPresent(terms::add);
    terms.forEach(sum -> weights.add(1.0));
    for (int j = 0; j < row.size(); j++) {
      if (!isKnown(row.variable(j), row.time(j)) && !sums.holds(observation, j)) {
        terms.add(new Term(row.variable(j), observation.time() - row.time(j)));
        weights.add(row.weight(j));
      }
    }
    // An exact value of what the start already fixes has no density to count.
    if (!terms.isEmpty() || observation.noiseVariance() > 0) {
      measurements.add(new Measurement(terms, weights, observation.noiseVariance()));
      used.add(observation);
    }
  }

  private List<Set<Term>> neededLater(List<List<Observation>> byTime, RunningSums sums) {
    List<Set<Term>> needed = new ArrayList<>(Collections.nCopies(length, Set.of()));

    for (int end = first; end < length; end++) {
      for (Observation observation : byTime.get(end)) {
        Combination row = observation.row();
        for (int j = 0; j < row.size(); j++) {
          int variable = row.variable(j);
          if (!isKnown(variable, row.time(j)) && !sums.holds(observation, j)) {
            // A noise stays in the state from the first row that has it to the last.
            int from =
                variable < 0
                    ? noiseFrom.merge(new Term(variable, row.time(j)), end, Math::min)
                    : row.time(j) + structure.depth(variable);
            for (int t = from; t < end; t++) {
              if (needed.get(t).isEmpty()) {
                needed.set(t, new HashSet<>());
              }
              needed.get(t).add(new Term(variable, t - row.time(j)));
            }
          }
        }
      }
    }
    return needed;
  }

  private static List<Term> aged(Step step) {
    return Arrays.stream(step.kept)
        .mapToObj(step.layout::get)
        .map(term -> new Term(term.variable(), term.lag() + 1))
        .toList();
  }

  private int findCycle() {
    int best = 1;
    int mostRepeats = -1;
    for (int candidate = 1; candidate <= LONGEST_CYCLE; candidate++) {
      int repeats = 0;
      for (int t = first + candidate; t < length; t++) {
        repeats += steps[t] == steps[t - candidate] ? 1 : 0;
      }
      if (repeats > mostRepeats) {
        mostRepeats = repeats;
        best = candidate;
      }
    }
    return best;
  }
}
