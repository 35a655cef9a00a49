package org.mixfreq.internal.series;

import org.mixfreq.internal.sample.Predictor;
import org.mixfreq.internal.sample.Solution;

/** Opens a fit to the tools in other packages, with no member that a user would see. */
public final class Internals {
  private Internals() {}

  public static Solution solution(Fitted fit) {
    return fit.solution();
  }

  public static Layout layout(Fitted fit) {
    return fit.layout();
  }

  public static Predictor posterior(Fitted fit) {
    return fit.posterior();
  }
}
