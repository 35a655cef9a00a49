package org.mixfreq.factor;

import java.util.List;
import java.util.Map;
import org.mixfreq.internal.io.json.Json;

/** Specifies a saved model again through the calls that a user makes, and so with their checks. */
final class SavedForm {
  private SavedForm() {}

  static FactorModel read(Json saved) {
    List<Json> blocks = saved.items("blocks");
    int global = saved.integer("factors");
    FactorModel model =
        global > 0
            ? FactorModel.of(global)
            : FactorModel.ofBlocks(
                Map.of(blocks.get(0).get("name").text(), blocks.get(0).texts("series")));
    model =
        saved
            .each(
                "blocks",
                model,
                (m, one) ->
                    m.block(one.get("name").text(), one.integer("factors"), one.texts("series")))
            .factorLags(saved.integer("factorLags"))
            .errorLags(saved.integer("errorLags"));
    if (saved.has("method")) {
      model =
          switch (saved.get("method").text()) {
            case "em" -> model.emOnly();
            case "quasi_newton" -> model.quasiNewtonOnly();
            default -> throw saved.get("method").unknown();
          };
    }
    if (!saved.has("at")) {
      return model;
    }
    Json at = saved.get("at");
    FactorCoefficients given =
        FactorCoefficients.of(
            at.get("loadings").matrix(),
            at.get("factorCovariance").matrix(),
            at.get("errorVariances").numbers());
    given = at.each("factorAr", given, (c, lag) -> c.withFactorAr(lag.matrix()));
    return model.at(at.each("errorAr", given, (c, lag) -> c.withErrorAr(lag.numbers())));
  }
}
