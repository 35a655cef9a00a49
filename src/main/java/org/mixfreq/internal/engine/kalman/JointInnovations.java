package org.mixfreq.internal.engine.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mixfreq.internal.engine.kalman.DiffuseRegression.Estimate;
import org.mixfreq.internal.engine.kalman.Step.Operation;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Solution.Innovation;
import org.mixfreq.internal.sample.Observation;

/**
 * Each value's error of prediction from earlier periods alone (Zadrozny 1990, equation 3.2).
 *
 * <p>The filter's own innovations also condition on the values before them in the same period, and
 * so depend on the order of the series. This adds back what those values explained.
 *
 * <p>A value that fixes a diffuse direction has no innovation. Another one that the earlier periods
 * leave diffuse is predicted from the values before it in its own period too.
 */
final class JointInnovations {
  private final Smoother run;
  private final List<Innovation> result = new ArrayList<>();

  private JointInnovations(Smoother run) {
    this.run = run;
  }

  /** Converts a run on a plan {@link Plan#withFullState with a full state}. */
  static List<Innovation> of(Smoother run) {
    JointInnovations all = new JointInnovations(run);
    for (int t = run.plan.first, observed = 0; t < run.plan.length; t++) {
      List<Operation> earlier = new ArrayList<>();
      for (Operation operation : run.plan.steps[t].operations) {
        if (operation.observation >= 0) {
          all.add(t, observed, operation, earlier);
          earlier.add(operation);
        }
      }
      observed += earlier.size();
    }
    return List.copyOf(all.result);
  }

  private void add(int time, int observed, Operation operation, List<Operation> earlier) {
    Frame frame = run.filter.frame(time);
    double[] weights = run.weights(time);
    int at = observed + operation.observation;
    double value = run.filter.means.innovations[at];
    double variance = variance(frame, operation);
    double[] slopes = new double[run.columns.length];
    Arrays.setAll(slopes, c -> run.columns[c].innovations[at]);
    for (Operation other : earlier) {
      double slope = 0;
      for (int j = 0; j < operation.slots.length; j++) {
        if (operation.slots[j] < other.width) {
          slope +=
              weights[operation.weightsAt + j] * frame.gains[other.observation][operation.slots[j]];
        }
      }
      value += slope * run.filter.means.innovations[observed + other.observation];
      variance += slope * slope * variance(frame, other);
      for (int c = 0; c < slopes.length; c++) {
        slopes[c] += slope * run.columns[c].innovations[observed + other.observation];
      }
    }
    Observation observation = run.data.used.get(at);
    Estimate before = run.estimateAsOf(time - 1);
    DiffusePass diffuse = run.filter.diffuse;
    if (run.filter.fixesDiffuse(at)) {
      return;
    }
    result.add(
        diffuse == null || before.fixes(slopes, observation.row().largestWeight())
            ? new Innovation(
                observation,
                value + Vectors.dot(slopes, before.mean()),
                variance + before.variance(slopes))
            : new Innovation(observation, diffuse.innovations[at], 1 / diffuse.precisions[at]));
  }

  /** A value that the filter passed over as known has a precision of zero. */
  private static double variance(Frame frame, Operation operation) {
    double precision = frame.precisions[operation.observation];
    return precision > 0 ? 1 / precision : KalmanFilter.DEGENERATE;
  }
}
