package org.mixfreq;

import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Search;

/**
 * A model's specification, such as {@code Var.of(2)}: its form, without data. It is immutable, and
 * its {@code toString()} is a short name.
 *
 * <p>The protected members take internal types. They are for the library's own model families.
 *
 * @param <F> the type of its fit
 */
public abstract class Model<F extends Fit> {
  /** For the library's model families. */
  protected Model() {}

  /** Returns whether another model is known to be this one, or a special case or limit of it. */
  public boolean contains(Model<?> other) {
    return false;
  }

  /** Estimates the model on the sample that an estimation has prepared. */
  protected abstract F estimate(Estimation<F> estimation, Sample sample, Search search);
}
