package org.mixfreq;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.internal.series.Aggregation;
import org.mixfreq.internal.series.Layout;
import org.mixfreq.internal.series.Levels;
import org.mixfreq.internal.series.Projected;
import org.mixfreq.internal.series.Quantity;
import org.mixfreq.internal.series.Transformation;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.text.Names;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Poses a fit's questions as quantities, and wraps the engine's answers as estimates. */
final class Projections {
  private final Panel data;
  private final Layout layout;
  private final Sample sample;
  private final Posterior posterior;

  Projections(Panel data, Layout layout, Posterior posterior) {
    this.data = data;
    this.layout = layout;
    this.sample = layout.complete();
    this.posterior = posterior;
  }

  Estimate latent(String name) {
    List<String> known =
        Stream.concat(data.names().stream(), sample.scaling().names().stream()).distinct().toList();
    int s = Names.indexOf(name, known, "series");
    List<Period> periods = span(sample.first(), sample.last());
    String title = name + ", latent " + sample.first().frequency().adjective() + " series";
    if (s >= data.names().size()) {
      int latent = sample.scaling().names().indexOf(name);
      Scaling scaling = sample.scaling();
      Function<Period, Quantity> value =
          period ->
              Quantity.of(
                  scaling.means()[latent],
                  Combination.of(latent, layout.time(period), scaling.units()[latent]));
      return new Estimate(
          new Estimate.Labels(name, title, name, null, null), project(periods, value), null);
    }
    Series series = data.series().get(s);
    Supplier<Estimate> levels =
        () -> {
          Levels undo = new Levels(layout, s);
          List<Quantity> path = undo.latent(period -> layout.latent(s, period), sample.last());
          Projected projected =
              new Projected(periods, path.subList(sample.lead(), path.size()), posterior);
          return Estimate.inLevels(levelLabels(series, title, null), projected, undo.curve());
        };
    return new Estimate(
        labels(series, title, null), project(periods, period -> layout.latent(s, period)), levels);
  }

  Estimate filled(String name) {
    int s = Names.indexOf(name, data.names(), "series");
    Series series = data.series().get(s);
    List<Period> periods = new ArrayList<>();
    Period reached = sample.first().plus(-1);
    for (Period own : series.periods()) {
      if (own.endsWithin(sample.first(), sample.last())) {
        periods.addAll(after(reached, own.plus(-1)));
        periods.add(own);
        reached = own;
      }
    }
    periods.addAll(after(reached, wholeUntil(sample.last(), layout.frequencyOf(s))));
    return published(
        s,
        name + ", gaps filled",
        periods,
        layout.lastObserved(s).orElse(sample.last()),
        false,
        false);
  }

  Estimate forecast(String name, int horizon, boolean withError) {
    int s = Names.indexOf(name, data.names(), "series");
    Frequency own = layout.frequencyOf(s);
    Period before = wholeUntil(sample.first().plus(-1), own);
    Period known = layout.lastObserved(s).filter(period -> period.endsAfter(before)).orElse(before);
    Period end =
        Collections.max(
            List.of(
                wholeUntil(sample.last().plus(horizon), own),
                sample.last().last(own),
                known.plus(1)));
    return published(
        s, name + ", forecast from " + sample.last(), after(known, end), known, withError, true);
  }

  private Estimate published(
      int s,
      String title,
      List<Period> periods,
      Period knownUntil,
      boolean withError,
      boolean withHistory) {
    Series series = data.series().get(s);
    List<Values> history = series.stages().until(knownUntil).values();
    Supplier<Estimate> levels =
        () -> {
          Levels undo = new Levels(layout, s);
          Projected projected =
              new Projected(periods, undo.published(periods, knownUntil, withError), posterior);
          return Estimate.inLevels(
              levelLabels(series, title, withHistory ? history.get(0) : null),
              projected,
              undo.curve());
        };
    Values observed = history.get(history.size() - 1);
    Projected projected =
        project(
            periods,
            period ->
                observed.has(period)
                    ? Quantity.of(observed.at(period))
                    : layout.published(s, period, withError));
    return new Estimate(labels(series, title, withHistory ? observed : null), projected, levels);
  }

  private static Estimate.Labels labels(Series series, String title, @Nullable Values history) {
    boolean linear =
        series.stages().steps().stream().allMatch(Transformation.Times.class::isInstance);
    return new Estimate.Labels(
        series.name(), title, series.label(), linear ? aggregation(series) : null, history);
  }

  private static Estimate.Labels levelLabels(
      Series series, String title, @Nullable Values history) {
    return new Estimate.Labels(
        series.name(), title, series.publishedLabel(), aggregation(series), history);
  }

  private static @Nullable Aggregation aggregation(Series series) {
    return series.stages().given() == null ? series.stages().aggregation() : null;
  }

  private Projected project(List<Period> periods, Function<Period, Quantity> quantity) {
    return new Projected(periods, periods.stream().map(quantity).toList(), posterior);
  }

  /** Returns the last period of a frequency that does not end after a given one. */
  private static Period wholeUntil(Period end, Frequency frequency) {
    return end.last(frequency).endsAfter(end) ? end.last(frequency).plus(-1) : end.last(frequency);
  }

  /** Returns the periods, at the frequency of the last, that end after an earlier one. */
  private static List<Period> after(Period earlier, Period last) {
    return span(wholeUntil(earlier, last.frequency()).plus(1), last);
  }

  private static List<Period> span(Period first, Period last) {
    return IntStream.rangeClosed(0, last.since(first)).mapToObj(first::plus).toList();
  }
}
