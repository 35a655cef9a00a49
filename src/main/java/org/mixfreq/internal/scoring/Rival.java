package org.mixfreq.internal.scoring;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Period;

/**
 * Forecasts that come from no fit: a user's rule, or numbers that someone else published.
 *
 * @param <P> the public type of a panel
 */
public sealed interface Rival<P> {
  String name();

  /** A rule that predicts a target from the data of its origin. */
  record Rule<P>(String name, BiFunction<P, Origin.Target, Prediction> predict)
      implements Rival<P> {}

  /**
   * Forecasts of one series, each made at the same lead.
   *
   * @param onScaleOf gives them on the scale on which a panel has that series
   * @param doubts gives what may be wrong with that
   */
  record Outside<P>(
      String name,
      String series,
      int lead,
      Function<P, Values> onScaleOf,
      Function<P, List<String>> doubts)
      implements Rival<P> {
    /** Scores those of some origins' targets for which there is a forecast. */
    public Scores scores(P panel, List<Origin> origins, Function<String, Values> data) {
      Values forecasts = onScaleOf.apply(panel);
      List<Scored> all = new ArrayList<>();
      List<Period> lacking = new ArrayList<>();
      for (Origin origin : origins) {
        List<Origin.Target> own =
            origin.targets().stream()
                .filter(one -> one.series().equals(series) && one.lead() == lead)
                .toList();
        own.stream()
            .map(Origin.Target::period)
            .filter(at -> !forecasts.has(at))
            .forEach(lacking::add);
        all.addAll(
            new Origin(origin.when(), own)
                .scored(
                    data,
                    one ->
                        Optional.of(one.period())
                            .filter(forecasts::has)
                            .map(at -> Prediction.point(at, forecasts.at(at)))));
      }
      if (all.isEmpty()) {
        throw new IllegalArgumentException(
            name
                + " has no forecast of "
                + series
                + (lacking.isEmpty()
                    ? " that can be judged, since none of its periods ends at that horizon. Check"
                        + " the horizon."
                    : " from "
                        + lacking.get(0)
                        + " to "
                        + lacking.get(lacking.size() - 1)
                        + ". Date each forecast by the period that it is for, at the same"
                        + " frequency."));
      }
      List<String> warnings = new ArrayList<>(doubts.apply(panel));
      if (!lacking.isEmpty()) {
        warnings.add(
            name
                + " has no forecast for "
                + lacking.size()
                + " of the "
                + (lacking.size() + all.size())
                + " periods, the first being "
                + lacking.get(0)
                + ". A comparison with it leaves them out for every model.");
      }
      return new Scores(name, List.copyOf(all), List.copyOf(warnings), true);
    }
  }
}
