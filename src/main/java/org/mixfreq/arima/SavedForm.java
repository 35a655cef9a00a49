package org.mixfreq.arima;

import java.util.Arrays;
import java.util.List;
import org.mixfreq.Model;
import org.mixfreq.Series;
import org.mixfreq.internal.io.json.Json;
import org.mixfreq.internal.regression.EffectForm;
import org.mixfreq.internal.series.SavedSeries;

/** Specifies a saved model again through the calls that a user makes, and so with their checks. */
final class SavedForm {
  private SavedForm() {}

  static Model<?> read(Json saved) {
    return switch (saved.get("family").text()) {
      case "sarima" -> sarima(saved);
      case "gexp" -> gexp(saved);
      default -> transfer(saved);
    };
  }

  /** Reads an effect that was added to a model of any family. */
  static EffectForm effectForm(Json saved) {
    return effect(saved).inside();
  }

  private static Effect effect(Json saved) {
    List<String> series = saved.texts("on");
    return series.isEmpty()
        ? anywhere(saved)
        : anywhere(saved).on(series.get(0), series.toArray(String[]::new));
  }

  private static Sarima sarima(Json saved) {
    Sarima model =
        Sarima.of(saved.integer("p"), saved.integer("d"), saved.integer("q"))
            .seasonal(saved.integer("P"), saved.integer("D"), saved.integer("Q"))
            .with(effects(saved));
    model = saved.each("arFactors", model, (m, lags) -> m.arFactor(lags.integers()));
    model = saved.each("maFactors", model, (m, lags) -> m.maFactor(lags.integers()));
    model =
        saved.eachField("fixed", model, (m, one) -> m.fix(one.getKey(), one.getValue().number()));
    return saved.flag("constant") ? model.withConstant() : model;
  }

  private static Gexp gexp(Json saved) {
    Gexp model =
        Gexp.of(saved.integer("terms"))
            .differenced(saved.integer("d"), saved.integer("D"))
            .with(effects(saved));
    model =
        saved.flag("seasonalMemory")
            ? model.seasonalMemory()
            : saved.flag("longMemory") ? model.longMemory() : model;
    return saved.eachField(
        "fixed", model, (m, one) -> m.fix(one.getKey(), one.getValue().number()));
  }

  private static Effect[] effects(Json saved) {
    return saved.items("effects").stream().map(SavedForm::effect).toArray(Effect[]::new);
  }

  private static Effect anywhere(Json saved) {
    return switch (saved.get("effect").text()) {
      case "levelShift" -> Effect.levelShift(saved.get("period").text());
      case "additiveOutlier" -> Effect.additiveOutlier(saved.get("period").text());
      case "tradingDays" -> Effect.tradingDays();
      case "leapYear" -> Effect.leapYear();
      case "easter" -> Effect.easter(saved.get("days").integer());
      case "series" ->
          Effect.of(
              Series.of(
                  saved.get("name").text(), SavedSeries.values(saved.items("values")).toMap()));
      default -> throw saved.get("effect").unknown();
    };
  }

  private static TransferFunction transfer(Json saved) {
    TransferFunction.Input[] inputs =
        saved.items("inputs").stream()
            .map(
                one ->
                    TransferFunction.Input.of(one.get("name").text(), sarima(one.get("model")))
                        .delay(one.integer("delay"))
                        .numerator(one.integer("numerator"))
                        .denominator(one.integer("denominator")))
            .toArray(TransferFunction.Input[]::new);
    TransferFunction model =
        TransferFunction.of(
            saved.get("output").text(),
            sarima(saved.get("noise")),
            inputs[0],
            Arrays.copyOfRange(inputs, 1, inputs.length));
    return saved.eachField(
        "fixed", model, (m, one) -> m.fix(one.getKey(), one.getValue().number()));
  }
}
