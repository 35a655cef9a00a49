package org.mixfreq.nowcast;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Supplier;
import org.mixfreq.Estimate;
import org.mixfreq.Estimation;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.internal.scoring.Origin.Target;
import org.mixfreq.internal.scoring.Prediction;
import org.mixfreq.internal.scoring.Rival;
import org.mixfreq.internal.series.Selection;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.work.Lazy;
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
      estimation = estimation.sample(selection.from().toString(), last(vintage).toString());
    }
    for (Selection.Window window : selection.excluded()) {
      estimation = estimation.exclude(window.from().toString(), window.to().toString());
    }
    Fit fit = estimation.fit();
    fit.data().get(target);
    fit.data().series().forEach(one -> requireFrom(vintage, one));
    SharedUpdates updates = new SharedUpdates(fit, vintage);
    return new Nowcaster(
        fit.model().toString(),
        fit.converged(),
        (later, end) -> {
          Fit updated = updates.to(later);
          int horizon = Math.max(0, end.last(updated.last().frequency()).since(updated.last()));
          Estimate forecast = updated.forecast(horizon).withObservationError().get(target);
          return one -> Prediction.of(forecast, one.period());
        });
  }

  /** Hands a user's rule each vintage from the start of the sample. */
  static Nowcaster of(Rival.Rule<Panel> rule, Selection selection) {
    Period from = selection.from();
    return new Nowcaster(
        rule.name(),
        true,
        (vintage, end) -> {
          Panel known =
              from == null ? vintage : vintage.between(from.toString(), last(vintage).toString());
          return target -> Optional.of(rule.predict().apply(known, target));
        });
  }

  private static Period last(Panel vintage) {
    return vintage.series().stream()
        .filter(one -> one.size() > 0)
        .map(Series::last)
        .max(Period::compareTo)
        .orElseThrow();
  }

  /**
   * Carries a fit to later vintages. That reruns a sampled model's chain, so days on which its own
   * series did not change share one update. Days come in order, so only the latest few are kept.
   */
  private static final class SharedUpdates {
    private final Fit fit;
    private final Map<List<Map<Period, Double>>, Supplier<Fit>> recent = new LinkedHashMap<>();

    SharedUpdates(Fit fit, Panel vintage) {
      this.fit = fit;
      boolean whole =
          fit.data().series().stream()
              .allMatch(
                  one ->
                      one.equals(vintage.get(one.name()))
                          && (one.size() == 0 || !one.last().endsAfter(fit.last())));
      if (whole) {
        recent.put(values(vintage), () -> fit);
      }
    }

    private List<Map<Period, Double>> values(Panel data) {
      return fit.data().names().stream()
          .<Map<Period, Double>>map(name -> Values.of(data.get(name)).toMap())
          .toList();
    }

    Fit to(Panel later) {
      // A series that is no longer published keeps the values that it had.
      Panel data = fit.data().with(later);
      return shared(values(data), data).get();
    }

    private synchronized Supplier<Fit> shared(List<Map<Period, Double>> key, Panel data) {
      Supplier<Fit> found =
          recent.computeIfAbsent(key, unseen -> new Lazy<>(() -> fit.update(data)));
      if (recent.size() > Runtime.getRuntime().availableProcessors() + 1) {
        recent.remove(recent.keySet().iterator().next());
      }
      return found;
    }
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
