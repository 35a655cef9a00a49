package org.mixfreq.nowcast;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.mixfreq.Estimate;
import org.mixfreq.Estimation;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.internal.scoring.Origin.Target;
import org.mixfreq.internal.scoring.Prediction;
import org.mixfreq.internal.series.Selection;
import org.mixfreq.time.Period;

/**
 * A model whose parameters are settled, ready to nowcast one series.
 *
 * @param from gives the predictions from a vintage, up to a last period
 */
record Nowcaster(
    String model,
    boolean converged,
    BiFunction<Panel, Period, Function<Target, Optional<Prediction>>> from) {
  /** Estimates a model on a vintage, with the replay's choice of sample. */
  static Nowcaster of(Estimation<?> given, Panel vintage, String target, Selection selection) {
    Estimation<?> estimation = given;
    if (selection.from() != null) {
      Period last =
          vintage.series().stream()
              .filter(one -> one.size() > 0)
              .map(Series::last)
              .max(Period::compareTo)
              .orElseThrow();
      estimation = estimation.sample(selection.from().toString(), last.toString());
    }
    for (Selection.Window window : selection.excluded()) {
      estimation = estimation.exclude(window.from().toString(), window.to().toString());
    }
    Fit fit = estimation.fit();
    fit.data().get(target);
    fit.data().series().forEach(one -> requireFrom(vintage, one));
    return new Nowcaster(
        fit.model().toString(),
        fit.converged(),
        (later, end) -> {
          // A series that is no longer published keeps the values that it had.
          Fit updated = fit.update(fit.data().with(later));
          int horizon = Math.max(0, end.last(updated.last().frequency()).since(updated.last()));
          Estimate forecast = updated.forecast(horizon).withObservationError().get(target);
          return one -> Prediction.of(forecast, one.period());
        });
  }

  /** Data from elsewhere could hold later values, and updates would not match them. */
  private static void requireFrom(Panel vintage, Series modelled) {
    Series known = vintage.names().contains(modelled.name()) ? vintage.get(modelled.name()) : null;
    if (known == null
        || modelled.periods().stream()
            .anyMatch(period -> modelled.at(period) != known.at(period))) {
      throw new IllegalArgumentException(
          "The model's "
              + modelled.name()
              + " is not that of the vintage. Model the panel that the replay hands over, and"
              + " transform the data with Vintages.map(...).");
    }
  }
}
