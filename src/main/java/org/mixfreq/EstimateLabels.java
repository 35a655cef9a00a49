package org.mixfreq;

import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.Derivations.Source;
import org.mixfreq.internal.distribution.Drawn;
import org.mixfreq.internal.distribution.Marginals;
import org.mixfreq.internal.series.Aggregation;
import org.mixfreq.internal.series.AnnualRates;
import org.mixfreq.internal.series.Published;
import org.mixfreq.internal.series.Stages;
import org.mixfreq.internal.series.Transformation.Annualised;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.series.Weights;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * What an estimate is called, and what it is an estimate of.
 *
 * @param aggregation how its values add up, if they are levels of a declared series
 * @param backdrop the published series behind it, if any
 * @param doubts gives the fit's warnings that bear on it
 */
record EstimateLabels(
    String name,
    String title,
    String axis,
    @Nullable Aggregation aggregation,
    @Nullable Backdrop backdrop,
    Supplier<List<String>> doubts) {

  /** Returns the labels of an index, given the levels of its base period. */
  EstimateLabels rebased(String period, Supplier<Series> levels) {
    return new EstimateLabels(
        name,
        title,
        name + ", " + period + " = 100",
        aggregation == Aggregation.FLOW ? Aggregation.AVERAGE : aggregation,
        backdrop == null ? null : backdrop.rebased(period, levels),
        doubts);
  }

  /** Returns the labels of percent changes, with those of the published values behind them. */
  EstimateLabels inPercent(
      Change change, UnaryOperator<Source> derivation, UnaryOperator<Set<Period>> periods) {
    String units =
        switch (change) {
          case PERIOD -> "percent change on the period before";
          case ANNUALISED -> "percent change, annual rate";
          case YEAR_ON_YEAR -> "percent change on a year earlier";
          case CALENDAR_YEAR -> "percent change, calendar year";
        };
    Backdrop behind = backdrop == null ? null : backdrop.inUnits(units);
    if (backdrop != null && backdrop.role() == Backdrop.Role.FORECAST) {
      Series series = backdrop.series();
      Values known = series.stages().until(backdrop.until()).values().get(0);
      Marginals levels = Drawn.exactly(known.keep(period -> known.at(period) > 0));
      Marginals changes =
          derivation
              .apply(wanted -> levels.keep(wanted::contains))
              .at(periods.apply(Set.copyOf(known.periods())));
      Series published =
          Series.of(name, Values.of(changes.periods(), changes::mean), List.of())
              .described(series.notes().description(), units, "");
      behind = new Backdrop(published, backdrop.until(), backdrop.role(), false);
    }
    return new EstimateLabels(name, title, name + ", " + units, null, behind, doubts);
  }

  /** Returns the labels at a lower frequency. */
  EstimateLabels aggregated(Frequency lower) {
    Backdrop behind = backdrop;
    if (backdrop != null) {
      // Aggregates are at an annual rate, even where the latent series is not.
      Stages stages = backdrop.series().stages().annualisedAs(Annualised.THROUGHOUT);
      Series exact = backdrop.series().inside().with().apply(Published.of(stages));
      behind =
          new Backdrop(
              exact.size() == 0 || lower.isHigherThan(exact.frequency())
                  ? backdrop.series().with(stages)
                  : exact.aggregate(lower),
              backdrop.until(),
              backdrop.role(),
              backdrop.inLevels(),
              backdrop.units(),
              exact.size() == 0 || lower.isHigherThan(exact.frequency()) ? backdrop.base() : null);
    }
    return new EstimateLabels(
        name,
        title.replaceFirst("latent \\S+ series$", "latent " + lower.adjective() + " series"),
        axis,
        aggregation,
        behind,
        () -> Stream.concat(doubts.get().stream(), rateWarning(lower)).distinct().toList());
  }

  private Stream<String> rateWarning(Frequency lower) {
    return backdrop == null || backdrop.inLevels()
        ? Stream.empty()
        : AnnualRates.warning(backdrop.series().stages(), lower).stream();
  }

  /** Returns how a longer period's value follows from the estimate's own, on the same scale. */
  Function<Period, Weights> weights(Frequency own) {
    if (backdrop == null
        || backdrop.series().stages().given() != null
        || backdrop.series().stages().aggregation() == null
        || (aggregation == null && backdrop.units() != null)) {
      throw new IllegalArgumentException(
          name
              + " is not declared a stock, a flow or an average, so its estimate has no value for a"
              + " longer period. Add .flow(), .average() or .stock() to the series before fitting."
              + " For percent changes, aggregate first.");
    }
    Stages stages = backdrop.series().stages().keep(any -> false);
    Published same =
        Published.of(
            aggregation == null ? stages : Stages.of(name, stages.current()).declared(aggregation));
    return period -> same.weights(period, own);
  }

  /** Returns how levels make a year. An undeclared series counts as an average. */
  Function<Period, Weights> yearWeights(Frequency own) {
    Aggregation kind = aggregation == null ? Aggregation.AVERAGE : aggregation;
    return year ->
        Published.of(Stages.of(name, Values.of(List.of(), i -> 0)).declared(kind))
            .weights(year, own);
  }
}
