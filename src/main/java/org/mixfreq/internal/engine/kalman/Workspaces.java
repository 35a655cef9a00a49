package org.mixfreq.internal.engine.kalman;

import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.mixfreq.internal.work.Lazy;

/**
 * The filters that the likelihoods of one plan share. Weights that follow the calendar leave no
 * steady state, so a filter holds a frame for every period. A search then needs one filter for each
 * thread rather than for each of its starts.
 */
final class Workspaces {
  record Workspace(KalmanFilter filter, Lazy<FilterAdjoint> adjoint) {}

  private final Plan plan;
  private final Queue<Workspace> idle = new ConcurrentLinkedQueue<>();

  Workspaces(Plan plan) {
    this.plan = plan;
  }

  /**
   * Does some work with a filter of some data that settles within a tolerance, and that nothing
   * else is using.
   */
  <T> T lend(Data data, double tolerance, Function<Workspace, T> work) {
    Workspace workspace = idle.poll();
    if (workspace == null) {
      KalmanFilter filter = new KalmanFilter(plan, KalmanFilter.SMALLEST_VARIANCE);
      workspace = new Workspace(filter, new Lazy<>(() -> new FilterAdjoint(filter)));
    }
    workspace.filter().on(data).settleWithin(tolerance);
    T result = work.apply(workspace);
    idle.add(workspace);
    return result;
  }
}
