package org.mixfreq.bayes;

import org.mixfreq.Model;
import org.mixfreq.internal.io.json.Json;

/** Specifies a saved model again through the calls that a user makes, and so with their checks. */
final class SavedForm {
  private SavedForm() {}

  static Model<?> read(Json saved) {
    return saved.get("family").text().equals(BayesianFactorModel.FAMILY)
        ? BayesianFactorModel.read(saved)
        : BayesianVar.read(saved);
  }
}
