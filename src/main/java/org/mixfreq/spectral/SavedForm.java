package org.mixfreq.spectral;

import java.util.List;
import org.mixfreq.internal.io.json.Json;

/** Specifies a saved model again through the calls that a user makes, and so with their checks. */
final class SavedForm {
  private SavedForm() {}

  static IndexModel read(Json saved) {
    List<Json> zeros = saved.items("zeroLoadings");
    IndexModel model =
        IndexModel.of(zeros.size())
            .prewhitening(saved.integer("prewhitening"))
            .recolouring(saved.get("recolouring").constant(Recolouring.class));
    for (int k = 0; k < zeros.size(); k++) {
      model =
          model.zeroLoadings(
              k + 1, zeros.get(k).items().stream().map(Json::text).toArray(String[]::new));
    }
    model = saved.flag("withoutTrend") ? model.withoutTrendTerm() : model;
    model = saved.flag("withoutSeasonals") ? model.withoutSeasonalDummies() : model;
    model =
        saved.has("testBandEdges")
            ? model.disjointBandEdges(saved.get("testBandEdges").numbers())
            : model;
    model =
        saved.integer("testBands") > 0 ? model.disjointBands(saved.integer("testBands")) : model;
    model = saved.integer("bands") > 0 ? model.overlappingBands(saved.integer("bands")) : model;
    model = saved.integer("window") > 0 ? model.window(saved.integer("window")) : model;
    return saved.integer("lags") > 0 ? model.lags(saved.integer("lags")) : model;
  }
}
