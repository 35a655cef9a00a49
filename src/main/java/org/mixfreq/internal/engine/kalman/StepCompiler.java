package org.mixfreq.internal.engine.kalman;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.mixfreq.internal.engine.kalman.Step.Operation;
import org.mixfreq.internal.engine.kalman.Structure.Equation;
import org.mixfreq.internal.engine.kalman.Structure.Term;

/** Turns the pattern of a period into a {@link Step}, once for each distinct pattern. */
final class StepCompiler {
  /** An observed weighted sum of uncertain variables, with their lags from the current period. */
  record Measurement(List<Term> terms, List<Double> weights, double noiseVariance) {}

  /**
   * All that decides a period's operations.
   *
   * @param received the uncertain variables at its start
   * @param direct the variables whose current value is observed exactly
   * @param additions what the period adds to the running sums of later measurements
   * @param needed the uncertain variables that only a later measurement still needs
   */
  record Shape(
      List<Term> received,
      BitSet direct,
      List<Measurement> measurements,
      List<RunningSums.Addition> additions,
      Set<Term> needed) {}

  /** What stands in the slot of a running sum once a later slot has taken it over. */
  static final Term SPENT = new Term(Integer.MIN_VALUE, 0);

  private final Structure structure;
  private final Map<Shape, Step> steps = new LinkedHashMap<>();
  private int weightCount;

  StepCompiler(Structure structure) {
    this.structure = structure;
  }

  Step compile(Shape shape) {
    return steps.computeIfAbsent(shape, key -> new Draft(key).finish());
  }

  List<Step> distinctSteps() {
    return List.copyOf(steps.values());
  }

  /** Returns the length of the array in which all operations find their weights. */
  int weightCount() {
    return weightCount;
  }

  private final class Draft {
    private final Shape shape;
    private final List<Term> layout;
    private final List<Operation> operations = new ArrayList<>();
    private int observations;

    Draft(Shape shape) {
      this.shape = shape;
      this.layout = new ArrayList<>(shape.received());
    }

    Step finish() {
      for (int e = 0; e < structure.variables(); e++) {
        generate(e);
      }
      shape.measurements().forEach(this::measure);
      shape.additions().forEach(this::accumulate);
      int[] kept =
          IntStream.range(0, layout.size()).filter(slot -> isNeeded(layout.get(slot))).toArray();
      return new Step(operations, layout, kept, shape.received().size(), observations);
    }

    private boolean isNeeded(Term term) {
      if (term.variable() >= structure.variables()) {
        return term.lag() < 0;
      }
      return (term.variable() >= 0 && term.lag() < structure.depth(term.variable()))
          || shape.needed().contains(term);
    }

    private void generate(int e) {
      Equation equation = structure.equations().get(e);
      List<Term> terms = equation.terms();
      int[] uncertain =
          IntStream.range(0, terms.size()).filter(j -> layout.contains(terms.get(j))).toArray();
      int[] slots = new int[uncertain.length];
      int[] sources = new int[uncertain.length + 1];
      for (int j = 0; j < uncertain.length; j++) {
        slots[j] = layout.indexOf(terms.get(uncertain[j]));
        sources[j] = equation.offset() + uncertain[j];
      }
      sources[uncertain.length] = equation.varianceAt();
      boolean observed = shape.direct().get(equation.variable());
      add(slots, sources, new double[0], e, observed);
      if (!observed) {
        layout.add(new Term(equation.variable(), 0));
      }
    }

    private void measure(Measurement measurement) {
      int size = measurement.terms().size();
      int[] slots = new int[size];
      double[] constants = new double[size + 1];
      for (int j = 0; j < size; j++) {
        Term term = measurement.terms().get(j);
        if (term.variable() < 0 && !layout.contains(term)) {
          add(new int[0], new int[0], new double[] {1}, -1, false);
          layout.add(term);
        }
        slots[j] = layout.indexOf(term);
        constants[j] = measurement.weights().get(j);
      }
      constants[size] = measurement.noiseVariance();
      add(slots, new int[0], constants, -1, true);
    }

    /** Appends a running sum's new value, which has no variance of its own. */
    private void accumulate(RunningSums.Addition addition) {
      int before = layout.indexOf(addition.sum());
      int size = addition.terms().size();
      int[] slots = new int[before < 0 ? size : size + 1];
      double[] constants = new double[slots.length + 1];
      for (int j = 0; j < size; j++) {
        slots[j] = layout.indexOf(addition.terms().get(j));
        constants[j] = addition.weights().get(j);
      }
      if (before >= 0) {
        slots[size] = before;
        constants[size] = 1;
        layout.set(before, SPENT);
      }
      add(slots, new int[0], constants, -1, false);
      layout.add(addition.sum());
    }

    private void add(
        int[] slots, int[] sources, double[] constants, int equation, boolean observed) {
      int observation = observed ? observations++ : -1;
      operations.add(
          new Operation(
              slots, sources, constants, equation, observation, layout.size(), weightCount));
      weightCount += slots.length + 1;
    }
  }
}
