package org.mixfreq;

import java.util.List;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Conditioned;
import org.mixfreq.internal.series.AnyPeriod;
import org.mixfreq.internal.series.Curve;
import org.mixfreq.internal.series.Layout;
import org.mixfreq.internal.series.Levels;
import org.mixfreq.internal.series.Quantity;
import org.mixfreq.internal.series.Transformation;
import org.mixfreq.internal.text.Names;
import org.mixfreq.internal.text.Numbers;
import org.mixfreq.time.Period;

/** A fit's data together with values that the user assumes. */
final class Scenario {
  /** The relative gap up to which an assumption agrees with what is already known. */
  private static final double AGREES = 1e-6;

  private final Panel data;
  private final Layout layout;
  private final FitChecks checks;
  private final Conditioned posterior;

  Scenario(Panel data, Layout layout, FitChecks checks, Conditioned posterior) {
    this.checks = checks;
    this.data = data;
    this.layout = layout;
    this.posterior = posterior;
  }

  Projections projections() {
    return new Projections(data, layout, posterior, checks);
  }

  /** Adds assumed values, on the modelled scale or as published levels. */
  Scenario given(Series assumed, boolean inLevels) {
    int s = Names.indexOf(assumed.name(), data.names(), "series");
    if (assumed.size() == 0) {
      throw new IllegalArgumentException(
          "The assumed " + assumed.name() + " has no values. Give at least one.");
    }
    Curve curve = inLevels ? new Levels(layout, s).curve() : Curve.IDENTITY;
    Conditioned known = posterior;
    for (Period period : assumed.periods()) {
      AnyPeriod at = new AnyPeriod(layout, s, period);
      Quantity quantity = inLevels ? at.level() : at.modelled();
      double value = assumed.at(period);
      for (Transformation.Pointwise step : curve.steps()) {
        value = step.apply(value);
      }
      String claim =
          assumed.name() + " cannot be " + Numbers.plain(assumed.at(period)) + " in " + period;
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException(
            claim + ", because the model takes its log or Box-Cox. Assume a positive level.");
      }
      double expected = Quantity.evaluate(List.of(quantity), known::mean)[0];
      Combination sum = quantity.flatten();
      if (known.variance(sum) > 0) {
        known = known.given(sum, value - expected);
      } else if (Math.abs(value - expected)
          > AGREES * Math.max(Math.abs(value), sum.largestWeight())) {
        throw new IllegalArgumentException(
            claim
                + ": the data and the earlier assumptions already fix it at "
                + Numbers.plain(curve.level(expected))
                + ". Leave that value out, or go back before its release with fit.asOf(...).");
      }
    }
    return new Scenario(data, layout, checks, known);
  }
}
