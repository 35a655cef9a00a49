package org.mixfreq.internal.scoring;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Period;

/** A day or a base period from which forecasts are made, with the values to forecast from it. */
public record Origin(Period when, List<Target> targets) {
  /**
   * A value to forecast.
   *
   * @param lead what results are grouped by: the horizon, or the days to the release
   */
  public record Target(String series, Period period, int lead, double actual) {}

  /** Records the prediction of each target that has one, given the data at this origin. */
  public List<Scored> scored(
      Function<String, Values> data, Function<Target, Optional<Prediction>> predictions) {
    List<Scored> all = new ArrayList<>();
    for (Target target : targets) {
      Values own = data.apply(target.series);
      int last = own.countUntil(when) - 1;
      int steps = last < 0 ? 1 : target.period.since(own.period(last));
      double naive = last < 0 ? Double.NaN : own.number(last);
      predictions
          .apply(target)
          .ifPresent(made -> all.add(new Scored(target, when, made, steps, naive)));
    }
    return all;
  }
}
