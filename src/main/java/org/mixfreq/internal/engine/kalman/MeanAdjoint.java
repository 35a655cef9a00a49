package org.mixfreq.internal.engine.kalman;

import org.mixfreq.internal.engine.kalman.Step.Operation;

/** A {@link MeanPass} run backwards, which collects the derivatives by the weights and gains. */
final class MeanAdjoint {
  private final MeanPass pass;
  private final double[] weightGradient;
  private final double[] state;

  /** What the caller supplies: the slope in each innovation, with the later ones held. */
  final double[] innovationSlopes;

  /** Between two periods, the derivative by the slots that are handed on. */
  final double[] stateGradient;

  final double[][] knownPartGradients;

  MeanAdjoint(MeanPass pass, double[] weightGradient) {
    this.pass = pass;
    this.weightGradient = weightGradient;
    state = new double[pass.state.length];
    innovationSlopes = new double[pass.innovations.length];
    stateGradient = new double[pass.state.length];
    knownPartGradients = new double[pass.knownParts.length][pass.periods()];
  }

  /** Undoes a period that the pass has kept. */
  void reverse(Step step, Frame frame, Frame frameGradient, int time, int observed) {
    double[] weights = pass.weights;
    System.arraycopy(pass.history, time * pass.stride, state, 0, step.width);
    spread(step, stateGradient);
    for (int k = step.operations.length - 1; k >= 0; k--) {
      Operation operation = step.operations[k];
      int observation = operation.observation;
      double expectedGradient =
          observation < 0
              ? stateGradient[operation.width]
              : -innovationSlopes[observed + observation]
                  - Kernels.reverseUpdate(
                      pass.innovations[observed + observation],
                      frame.gains[observation],
                      state,
                      frameGradient.gains[observation],
                      stateGradient,
                      operation.width);
      knownPartGradients[operation.equation + 1][time] = expectedGradient;
      int[] slots = operation.slots;
      int at = operation.weightsAt;
      for (int j = 0; j < slots.length; j++) {
        weightGradient[at + j] += expectedGradient * state[slots[j]];
        stateGradient[slots[j]] += expectedGradient * weights[at + j];
      }
    }
  }

  /** Moves a vector over the slots that a step hands on to those slots' places within the step. */
  static void spread(Step step, double[] vector) {
    int next = step.kept.length - 1;
    for (int slot = step.width - 1; slot >= 0; slot--) {
      vector[slot] = next >= 0 && step.kept[next] == slot ? vector[next--] : 0;
    }
  }
}
