package org.mixfreq.internal.engine.kalman;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import org.mixfreq.internal.engine.kalman.Step.Operation;

/**
 * Periods whose steps repeat with the sampling cycle, for long enough to repay a {@link Leap}.
 * Cycles are counted back from the end, so that each has the same phase.
 */
final class Stretch {
  /** What an operation's loops cost to start, and a cycle's in a leap, in multiplications. */
  private static final int OPERATION_COST = 12;

  private static final int CYCLE_COST = 10;

  /**
   * A number that the data bring to a cycle: an equation's known part, or an observation less that.
   *
   * @param phase its period within the cycle
   * @param row its row of the known parts
   * @param observation its place among the cycle's observations, or -1
   */
  record Input(int phase, int row, int observation) {}

  /** The first period, and the one after the last. */
  private final int from;

  final int end;

  final Step[] steps;
  final Input[] inputs;

  /** The number of slots that one cycle hands to the next. */
  final int states;

  /** The number of observations in a cycle. */
  final int observations;

  /** The number of cycles from which a leap is the faster way. */
  private final double fewestCycles;

  private Stretch(Plan plan, int from, int end) {
    this.from = from;
    this.end = end;
    steps = new Step[plan.cycle];
    List<Input> found = new ArrayList<>();
    int observed = 0;
    double stepwise = 0;
    for (int phase = 0; phase < steps.length; phase++) {
      steps[phase] = plan.steps[end - steps.length + phase];
      for (Operation operation : steps[phase].operations) {
        stepwise += OPERATION_COST + operation.slots.length;
        if (operation.observation >= 0) {
          stepwise += operation.width;
          found.add(new Input(phase, operation.equation + 1, observed++));
        } else if (operation.equation >= 0 && plan.hasKnownPart(operation.equation)) {
          found.add(new Input(phase, operation.equation + 1, -1));
        }
      }
    }
    inputs = found.toArray(new Input[0]);
    states = steps[0].received;
    observations = observed;
    double columns = states + inputs.length;
    // Along a leap's rows, vector instructions do about three multiplications for the price of one.
    double saved = stepwise - CYCLE_COST - columns * (states + observations) / 3 - states * states;
    fewestCycles =
        saved > stepwise / 4 ? (columns + 2) * stepwise / saved : Double.POSITIVE_INFINITY;
  }

  /** Returns whether the periods from one to the end are whole cycles, and enough for a leap. */
  boolean paysFrom(int time) {
    int left = end - time;
    return time >= from && left >= fewestCycles * steps.length && left % steps.length == 0;
  }

  int mostCycles() {
    return (end - from) / steps.length;
  }

  /**
   * Returns a plan's stretches, in order.
   *
   * @param sameScales whether a period's shocks are scaled as they were a cycle earlier
   */
  static List<Stretch> of(Plan plan, IntPredicate sameScales) {
    List<Stretch> stretches = new ArrayList<>();
    int from = plan.first + plan.cycle;
    for (int t = from; t <= plan.length; t++) {
      if (t < plan.length && plan.steps[t] == plan.steps[t - plan.cycle] && sameScales.test(t)) {
        continue;
      }
      if (t - from > 4 * plan.cycle) {
        Stretch stretch = new Stretch(plan, from, t);
        if (t - from > stretch.fewestCycles * plan.cycle) {
          stretches.add(stretch);
        }
      }
      from = t + 1;
    }
    return stretches;
  }
}
