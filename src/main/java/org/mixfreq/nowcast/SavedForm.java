package org.mixfreq.nowcast;

import org.mixfreq.Model;
import org.mixfreq.internal.io.json.Json;

/** Specifies a saved model again through the calls that a user makes, and so with their checks. */
final class SavedForm {
  private SavedForm() {}

  static Model<?> read(Json saved) {
    return saved.get("family").text().equals(Nowcast.FAMILY)
        ? Nowcast.read(saved)
        : disaggregation(saved);
  }

  private static Disaggregation disaggregation(Json saved) {
    Disaggregation model =
        switch (saved.get("method").text()) {
          case "chow_lin" -> Disaggregation.chowLin();
          case "fernandez" -> Disaggregation.fernandez();
          case "litterman" -> Disaggregation.litterman();
          case "denton_additive" -> Disaggregation.dentonAdditive();
          case "denton_proportional" -> Disaggregation.dentonProportional();
          default -> throw saved.get("method").unknown();
        };
    return saved.eachField(
        "fixed",
        saved.flag("constant") ? model : model.withoutConstant(),
        (m, one) -> m.fix(one.getKey(), one.getValue().number()));
  }
}
