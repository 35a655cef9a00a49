package org.mixfreq;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.Backdrop.Role;
import org.mixfreq.Derivations.Source;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.distribution.Drawn;
import org.mixfreq.internal.distribution.Marginals;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Predictor;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.internal.series.Aggregation;
import org.mixfreq.internal.series.Calendar;
import org.mixfreq.internal.series.Curve;
import org.mixfreq.internal.series.Layout;
import org.mixfreq.internal.series.Levels;
import org.mixfreq.internal.series.Quantity;
import org.mixfreq.internal.series.QuantityPath;
import org.mixfreq.internal.series.Target;
import org.mixfreq.internal.series.Transformation;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.work.Memory;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Poses a fit's questions as quantities, and wraps the engine's answers as estimates. */
final class Questions {
  /** The heap that an estimate takes for each of its periods, at the least. */
  private static final double BYTES_PER_PERIOD = 200;

  private final Panel data;
  private final Layout layout;
  private final Sample sample;
  private final Predictor posterior;
  private final FitChecks checks;

  /** The warnings about the assumptions of a scenario, which bear on every series. */
  private final List<String> assumed;

  Questions(Panel data, Layout layout, Predictor posterior, FitChecks checks) {
    this(data, layout, posterior, checks, List.of());
  }

  Questions(
      Panel data, Layout layout, Predictor posterior, FitChecks checks, List<String> assumed) {
    this.assumed = assumed;
    this.checks = checks;
    this.data = data;
    this.layout = layout;
    this.sample = layout.complete();
    this.posterior = posterior;
  }

  Estimate latent(String name) {
    return latent(
        name,
        name + ", latent " + sample.first().frequency().adjective() + " series",
        0,
        false,
        Levels::latent);
  }

  /**
   * Estimates, in each period, the latent series so many periods later from the data up to then.
   */
  Estimate inRealTime(String name, int ahead) {
    String title =
        name
            + (ahead == 0
                ? ", filtered"
                : ", forecast "
                    + Numbers.count(ahead, sample.first().frequency().unit())
                    + " ahead");
    return latent(name, title, ahead, true, undo -> undo.inRealTime(ahead));
  }

  private Estimate latent(
      String name,
      String title,
      int ahead,
      boolean filtered,
      Function<Levels, List<Quantity>> levels) {
    List<String> known =
        Stream.concat(data.names().stream(), sample.scaling().names().stream()).distinct().toList();
    int s = Names.indexOf(name, known, "series");

    IntFunction<Quantity> value =
        s < data.names().size()
            ? time -> layout.latent(s, sample.origin().plus(time + ahead))
            : time -> unpublished(name, time + ahead);
    return estimate(
        new Target(name, title, value, filtered), ahead == 0 ? Role.PATH : Role.APART, levels);
  }

  /** Returns a latent series that is only seen as part of a total. */
  private Quantity unpublished(String name, int time) {
    Scaling scaling = sample.scaling();
    int latent = scaling.names().indexOf(name);
    return Quantity.of(
        scaling.means()[latent], Combination.of(latent, time, scaling.units()[latent]));
  }

  /** Estimates a model family's own quantity. */
  Estimate estimate(Target target) {
    return estimate(
        target, Role.COMPONENT, undo -> undo.component(times().mapToObj(target.value()).toList()));
  }

  private Estimate estimate(Target target, Role role, Function<Levels, List<Quantity>> levels) {
    List<Period> periods = span(sample.first(), sample.last());
    Function<List<Quantity>, QuantityPath> project =
        path -> new QuantityPath(periods, path, posterior, target.filtered() ? layout::time : null);
    Marginals modelled =
        Marginals.of(project.apply(times().mapToObj(target.value()).toList()), Curve.IDENTITY);
    int s = data.names().indexOf(target.name());
    if (s < 0) {
      return new Estimate(
          new EstimateLabels(
              target.name(),
              target.title(),
              target.name(),
              null,
              null,
              () -> checks.about(target.name(), false)),
          modelled,
          null);
    }
    Series series = data.series().get(s);
    Supplier<Estimate> inLevels =
        () -> {
          Levels undo = new Levels(layout, s);
          return new Estimate(
              levelLabels(series, target.title(), role, role == Role.PATH),
              Marginals.of(project.apply(levels.apply(undo)), undo.curve()),
              null);
        };
    return new Estimate(
        labels(series, target.title(), role, role == Role.PATH), modelled, inLevels);
  }

  Estimate ofSeries(
      String name, String title, List<Period> periods, Function<Period, Quantity> value) {
    int s = data.names().indexOf(name);
    Series series = data.series().get(s);
    List<Quantity> modelled = periods.stream().map(value).toList();
    Supplier<Estimate> levels =
        () -> {
          Levels undo = new Levels(layout, s);
          return new Estimate(
              levelLabels(series, title, Role.COMPONENT, false),
              project(periods, undo.pointwise(modelled), undo.curve()),
              null);
        };
    return new Estimate(
        labels(series, title, Role.COMPONENT, false),
        project(periods, modelled, Curve.IDENTITY),
        levels);
  }

  Estimate drawn(String name, String title, String axis, double[][] draws) {
    return new Estimate(
        new EstimateLabels(name, title, axis, null, null, () -> checks.about(name, false)),
        Drawn.of(span(sample.first(), sample.last()), draws, true, ""),
        null);
  }

  private IntStream times() {
    return IntStream.range(sample.lead(), sample.length());
  }

  Estimate filled(String name) {
    int s = Names.indexOf(name, data.names(), "series");
    Series series = data.series().get(s);
    List<Period> periods = new ArrayList<>();
    Period reached = layout.eve();
    for (Period own : series.periods()) {
      if (layout.holds(own)) {
        periods.addAll(after(reached, own.plus(-1)));
        periods.add(own);
        reached = own;
      }
    }
    periods.addAll(after(reached, Calendar.wholeUntil(layout.until(), layout.frequencyOf(s))));
    return published(s, name + ", gaps filled", periods, false, Role.PATH);
  }

  Estimate forecast(String name, int horizon, boolean withError) {
    if (!data.names().contains(name) && sample.scaling().names().contains(name)) {
      Marginals ahead =
          project(
              span(sample.last().plus(1), sample.last().plus(Math.max(1, horizon))),
              period -> unpublished(name, layout.time(period)));
      return new Estimate(
          new EstimateLabels(
              name,
              name + ", forecast from " + sample.last(),
              name,
              null,
              null,
              () -> checks.about(name, false)),
          ahead,
          null);
    }
    int s = Names.indexOf(name, data.names(), "series");
    Frequency own = layout.frequencyOf(s);
    Period before = Calendar.wholeUntil(layout.eve(), own);
    Period known = layout.lastObserved(s).filter(period -> period.endsAfter(before)).orElse(before);
    // The last business day in reach takes its weekend with it.
    Period reach = Calendar.eve(sample.last().plus(horizon + 1));
    Period end =
        Collections.max(
            List.of(Calendar.wholeUntil(reach, own), sample.last().last(own), known.plus(1)));
    return published(
        s, name + ", forecast from " + sample.last(), after(known, end), withError, Role.FORECAST);
  }

  /** Returns the parts of a total, which are none for any other series. */
  Set<String> parts(String name) {
    int s = data.names().indexOf(name);
    return s < 0 ? Set.of() : layout.series().get(s).components().keySet();
  }

  /** Returns the expected contribution of one part to a total. */
  Values contribution(String name, String part, List<Period> periods) {
    int s = data.names().indexOf(name);
    return Values.of(periods, project(periods, at -> layout.contribution(s, part, at))::mean);
  }

  private Estimate published(
      int s, String title, List<Period> periods, boolean withError, Role role) {
    Series series = data.series().get(s);
    Supplier<Estimate> levels =
        () -> {
          Levels undo = new Levels(layout, s);
          Function<List<Period>, Marginals> at =
              some -> project(some, undo.published(some, withError), undo.curve());
          return new Estimate(
              levelLabels(series, title, role, false),
              at.apply(periods),
              source(periods, series.stages().values().get(0), at),
              null);
        };
    Values observed = series.current().keep(period -> !period.endsAfter(layout.until()));
    Function<List<Period>, Marginals> at =
        some ->
            project(
                some,
                period ->
                    observed.has(period)
                        ? Quantity.of(observed.at(period))
                        : layout.published(s, period, withError));
    return new Estimate(
        labels(series, title, role, false),
        at.apply(periods),
        source(periods, observed, at),
        levels);
  }

  /**
   * Extends some periods back to the earlier ones that were published, or are gaps in the sample.
   */
  private Source source(List<Period> own, Values published, Function<List<Period>, Marginals> at) {
    Set<Period> known = new HashSet<>(own);
    Predicate<Period> earlier =
        period ->
            !own.isEmpty()
                && own.get(0).endsAfter(period)
                && !period.endsAfter(layout.until())
                && (published.has(period)
                    || (layout.holds(period) && period.frequency() == own.get(0).frequency()));
    return wanted ->
        at.apply(wanted.stream().filter(earlier.or(known::contains)).sorted().toList());
  }

  private EstimateLabels labels(Series series, String title, Role role, boolean latent) {
    boolean linear =
        series.stages().steps().stream().allMatch(Transformation.Times.class::isInstance);
    return new EstimateLabels(
        series.name(),
        title,
        series.label(),
        linear ? aggregation(series) : null,
        new Backdrop(series, layout.until(), role, false),
        doubts(series, latent));
  }

  private EstimateLabels levelLabels(Series series, String title, Role role, boolean latent) {
    return new EstimateLabels(
        series.name(),
        title,
        series.publishedLabel(),
        aggregation(series),
        new Backdrop(series, layout.until(), role, true),
        doubts(series, latent));
  }

  private Supplier<List<String>> doubts(Series series, boolean latent) {
    return () ->
        Stream.concat(assumed.stream(), checks.about(series.name(), latent).stream()).toList();
  }

  private static @Nullable Aggregation aggregation(Series series) {
    return series.stages().given() == null ? series.stages().aggregation() : null;
  }

  private Marginals project(List<Period> periods, Function<Period, Quantity> quantity) {
    return project(periods, periods.stream().map(quantity).toList(), Curve.IDENTITY);
  }

  private Marginals project(List<Period> periods, List<Quantity> quantities, Curve curve) {
    return Marginals.of(new QuantityPath(periods, quantities, posterior, null), curve);
  }

  /** Returns the periods, at the frequency of the last, that end after an earlier one. */
  private static List<Period> after(Period earlier, Period last) {
    return span(Calendar.wholeUntil(earlier, last.frequency()).plus(1), last);
  }

  private static List<Period> span(Period first, Period last) {
    Memory.require(
        BYTES_PER_PERIOD * (last.since(first) + 1),
        "Estimating every period from " + first + " to " + last,
        "Use a shorter sample, or a lower base frequency.");
    return IntStream.rangeClosed(0, last.since(first)).mapToObj(first::plus).toList();
  }
}
