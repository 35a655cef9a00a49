package org.mixfreq.varma;

import org.mixfreq.Model;
import org.mixfreq.internal.io.json.Json;

/** Specifies a saved model again through the calls that a user makes, and so with their checks. */
final class SavedForm {
  private SavedForm() {}

  static Model<?> read(Json saved) {
    return saved.get("family").text().equals("var") ? var(saved) : varma(saved);
  }

  private static Var var(Json saved) {
    Var model = Var.of(saved.integer("p"));
    model = saved.has("at") ? model.at(coefficients(saved.get("at"))) : model;
    model =
        saved.eachField(
            "fixedMatrices", model, (m, one) -> m.fix(one.getKey(), one.getValue().matrix()));
    model =
        saved.eachField("fixed", model, (m, one) -> m.fix(one.getKey(), one.getValue().number()));
    return saved.flag("emOnly") ? model.emOnly() : model;
  }

  private static Varma varma(Json saved) {
    Varma model =
        Varma.of(saved.integer("p"), saved.integer("q"))
            .differenced(saved.integer("d"), saved.integer("D"));
    model =
        saved.flag("boxJenkins") ? model.seasonal(saved.integer("P"), saved.integer("Q")) : model;
    model = saved.each("arFactors", model, (m, lags) -> m.arFactor(lags.integers()));
    model = saved.each("maFactors", model, (m, lags) -> m.maFactor(lags.integers()));
    model = saved.has("at") ? model.at(coefficients(saved.get("at"))) : model;
    model =
        saved.eachField(
            "fixedMatrices", model, (m, one) -> m.fix(one.getKey(), one.getValue().matrix()));
    model =
        saved.eachField("fixed", model, (m, one) -> m.fix(one.getKey(), one.getValue().number()));
    return saved.flag("constant") ? model.withConstant() : model;
  }

  private static Coefficients coefficients(Json saved) {
    Coefficients given =
        saved.each(
            "ar",
            Coefficients.ofImpact(saved.get("impact").matrix()),
            (c, lag) -> c.withAr(lag.matrix()));
    return saved.each("ma", given, (c, lag) -> c.withMa(lag.matrix()));
  }
}
