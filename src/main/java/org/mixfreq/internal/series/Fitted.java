package org.mixfreq.internal.series;

import org.mixfreq.internal.sample.Predictor;
import org.mixfreq.internal.sample.Solution;

/** What the library's own tools may see of a fit, through {@link Internals}. */
public abstract class Fitted {
  protected Fitted() {}

  /** Returns the estimated model, as its engine holds it. */
  protected abstract Solution solution();

  /** Returns the data on the grid of base periods. */
  protected abstract Layout layout();

  /** Returns the distribution of the latent process given all the data. */
  protected abstract Predictor posterior();
}
