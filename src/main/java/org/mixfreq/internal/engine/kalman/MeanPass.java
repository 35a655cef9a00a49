package org.mixfreq.internal.engine.kalman;

import org.mixfreq.internal.engine.kalman.Step.Operation;

/** The recursion of the state's mean through some data, given each period's gains. */
final class MeanPass {
  final double[] weights;

  /** Each observation's value, less what known variables give through its row. */
  final double[] targets;

  /** The known part of each equation, by period. A first row of zeros serves equation -1. */
  final double[][] knownParts;

  final double[] innovations;

  /** Between two periods, the mean of the slots that are handed on. */
  final double[] state;

  /** The distance between two periods' rows in the {@link #history}. */
  final int stride;

  /** The state's mean at the end of each period that was asked to keep it. */
  double[] history = new double[0];

  MeanPass(Plan plan, double[] weights, double[] targets, int periods) {
    this.weights = weights;
    this.targets = targets;
    knownParts = new double[plan.structure.variables() + 1][periods];
    innovations = new double[targets.length];
    state = new double[Kernels.padded(plan.maxWidth)];
    stride = plan.maxWidth;
  }

  int periods() {
    return knownParts[0].length;
  }

  void makeRoomForHistory() {
    if (history.length == 0) {
      history = new double[periods() * stride];
    }
  }

  /**
   * Moves the mean through a period, and returns the sum of squared standardised innovations.
   *
   * @param observed the number of observations in earlier periods
   */
  double advance(Step step, Frame frame, int time, int observed, boolean keep) {
    double[] mean = state;
    double squares = 0;
    for (Operation operation : step.operations) {
      int[] slots = operation.slots;
      int at = operation.weightsAt;
      double expected = knownParts[operation.equation + 1][time];
      for (int j = 0; j < slots.length; j++) {
        expected += weights[at + j] * mean[slots[j]];
      }
      int observation = operation.observation;
      if (observation < 0) {
        mean[operation.width] = expected;
        continue;
      }
      double innovation = targets[observed + observation] - expected;
      innovations[observed + observation] = innovation;
      squares += innovation * innovation * frame.precisions[observation];
      Kernels.addScaled(innovation, frame.gains[observation], mean, operation.width);
    }
    if (keep) {
      System.arraycopy(mean, 0, history, time * stride, step.width);
    }
    int[] kept = step.kept;
    for (int i = 0; i < kept.length; i++) {
      mean[i] = mean[kept[i]];
    }
    return squares;
  }
}
