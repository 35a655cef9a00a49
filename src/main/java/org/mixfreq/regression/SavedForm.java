package org.mixfreq.regression;

import org.mixfreq.Model;
import org.mixfreq.internal.io.json.Json;

/** Specifies a saved model again through the calls that a user makes, and so with their checks. */
final class SavedForm {
  private SavedForm() {}

  static Model<RegressionFit> read(Json saved) {
    String target = saved.get("target").text();
    int kept = saved.get("screened").integer();
    if (saved.get("family").text().equals("bridge")) {
      return kept == 0 ? BridgeEquation.of(target) : BridgeEquation.of(target).screened(kept);
    }
    int lags = saved.get("lags").integer();
    int leads = saved.get("leads").integer();
    Midas model =
        Midas.of(target)
            .shaped(saved.get("shape").constant(LagShape.class))
            .ownLags(saved.get("ownLags").integer());
    model = lags == 0 ? model : model.lags(lags);
    model = leads < 0 ? model : model.leads(leads);
    model = kept == 0 ? model : model.screened(kept);
    return saved.eachField(
        "named", model, (m, one) -> m.lags(one.getKey(), one.getValue().integer()));
  }
}
