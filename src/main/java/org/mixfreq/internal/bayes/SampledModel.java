package org.mixfreq.internal.bayes;

import java.util.List;

/**
 * What the shared machinery needs to know of a model: the system that a draw of its parameters
 * stands for. Its variables are the latent series in the model's own order, and then any others.
 */
public interface SampledModel {
  /** Returns the model's order of the latent series. */
  Ordering ordering();

  /** Returns the scales of each variable's shock. */
  Tails tails();

  /** Returns the equations. Their terms and periods are the same for all parameters. */
  List<Equations> equations(double[] parameters);

  /** Returns the {@link Scales#spread} among the parameters. */
  double spread(double[] parameters);

  default int variables() {
    return tails().own().length;
  }
}
