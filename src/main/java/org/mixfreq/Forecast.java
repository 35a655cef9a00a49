package org.mixfreq;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.display.text.ArrayLabels;
import org.mixfreq.internal.distribution.Marginals;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.time.Period;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The forecasts of all series in a fit, each at its own frequency. A forecast is immutable. */
public final class Forecast implements Summarised {
  private static final int SHOWN_ROWS = 40;

  private final List<String> names;

  private final int horizon;
  private final Lazy<Questions> projections;
  private final Supplier<Scenario> scenario;
  private final boolean withError;
  private final boolean inLevels;
  private final Map<String, Estimate> estimates = new ConcurrentHashMap<>();

  Forecast(
      List<String> names, int horizon, Lazy<Questions> projections, Supplier<Scenario> scenario) {
    this(names, horizon, projections, scenario, false, false);
  }

  private Forecast(
      List<String> names,
      int horizon,
      Lazy<Questions> projections,
      Supplier<Scenario> scenario,
      boolean withError,
      boolean inLevels) {
    this.names = names;
    this.horizon = horizon;
    this.projections = projections;
    this.scenario = scenario;
    this.withError = withError;
    this.inLevels = inLevels;
  }

  /** Returns the names of the series. */
  public List<String> names() {
    return names;
  }

  /** Returns the forecast of one series. */
  public Estimate get(String name) {
    Estimate modelled =
        estimates.computeIfAbsent(name, key -> projections.get().forecast(key, horizon, withError));
    return inLevels ? modelled.levels() : modelled;
  }

  /**
   * Returns the forecasts of a scenario, in which some series take the given values on the modelled
   * scale. Each bears the name of a fitted series and may have any frequency down from the base: a
   * yearly value of a growth rate is the growth from one year to the next. Calls add up.
   */
  public Forecast given(Series... assumed) {
    return given(assumed, false);
  }

  /**
   * Returns the forecasts of a scenario as {@link #given} does, from levels as they are published.
   */
  public Forecast givenLevels(Series... assumed) {
    return given(assumed, true);
  }

  private Forecast given(Series[] assumed, boolean asLevels) {
    Scenario all = Job.run("Scenario", () -> scenario.get().given(List.of(assumed), asLevels));
    return new Forecast(
        names, horizon, new Lazy<>(all::projections), () -> all, withError, inLevels);
  }

  /** Returns forecasts of what will be published: the same, with the observation error added. */
  public Forecast withObservationError() {
    return new Forecast(names, horizon, projections, scenario, true, inLevels);
  }

  /** Returns every forecast in {@link Estimate#levels() levels}. */
  public Forecast levels() {
    return new Forecast(names, horizon, projections, scenario, withError, true);
  }

  /**
   * Returns each part's contribution to the forecast of a total that was declared by {@link
   * Series#sumOf}: its weight times its expected value over the total's periods. They are on the
   * modelled scale, and add up to the total's mean. What belongs to no part, such as the constant
   * in the log of a flow, is a last series named "(rest)".
   */
  public Panel contributions(String name) {
    Series total = get(name).mean();
    Set<String> parts = projections.get().parts(name);
    if (parts.isEmpty()) {
      throw new IllegalArgumentException(
          name
              + " is no total, so it has no contributions. Declare its parts with sumOf(...) before"
              + " fitting.");
    }
    if (inLevels) {
      throw new IllegalArgumentException(
          "The parts of "
              + name
              + " add up on the modelled scale. Ask for contributions(name) before levels().");
    }
    List<Period> periods = total.periods();
    List<Series> all = new ArrayList<>();
    double[] rest = total.values();
    double size = 0;
    for (String part : parts) {
      Values own = projections.get().contribution(name, part, periods);
      all.add(Series.of(part, own, List.of()));
      Vectors.addScaled(-1, own.numbers(), rest);
      size += Vectors.maxAbs(own.numbers());
    }
    if (Vectors.maxAbs(rest) > 1e-10 * size) {
      all.add(Series.of("(rest)", Values.of(periods, i -> rest[i]), List.of()));
    }
    return Panel.of(all.toArray(Series[]::new));
  }

  /** Returns the central values, if there is only one series. */
  public Series mean() {
    return only().mean();
  }

  /** Returns the standard errors, if there is only one series. */
  public Series standardError() {
    return only().standardError();
  }

  /**
   * Returns the covariance between the series' errors, in their order, for the periods that end
   * with a given one.
   */
  public double[][] covariance(String period) {
    Period end = Period.parse(period);
    List<Marginals> all = names.stream().map(name -> get(name).inside()).toList();
    int[] at =
        IntStream.range(0, all.size())
            .map(s -> indexOf(names.get(s), all.get(s).periods(), end))
            .toArray();
    double[][] covariance =
        IntStream.range(0, at.length)
            .mapToObj(
                i ->
                    IntStream.range(0, at.length)
                        .mapToDouble(j -> all.get(i).covariance(at[i], all.get(j), at[j]))
                        .toArray())
            .toArray(double[][]::new);
    return ArrayLabels.square("Covariance of the errors in " + end, names, covariance);
  }

  private static int indexOf(String name, List<Period> periods, Period end) {
    return IntStream.range(0, periods.size())
        .filter(i -> !periods.get(i).endsAfter(end) && !end.endsAfter(periods.get(i)))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "No forecast of "
                        + name
                        + " ends with "
                        + end
                        + ". They run from "
                        + periods.get(0)
                        + " to "
                        + periods.get(periods.size() - 1)
                        + "."));
  }

  /** Plots the fan chart of the first series. Use {@link #get} for another. */
  public XYChart plot() {
    return get(names.get(0)).plot();
  }

  private Estimate only() {
    if (names.size() > 1) {
      throw new IllegalArgumentException(
          "This forecast holds "
              + names.size()
              + " series. Choose one, as in .get(\""
              + names.get(0)
              + "\").");
    }
    return get(names.get(0));
  }

  /**
   * Returns one row per series and period, with the centre, its standard error and the 90%
   * interval.
   */
  public Table table() {
    return names.stream().map(this::rows).reduce(Table::append).orElseThrow().setName("Forecast");
  }

  private Table rows(String name) {
    Table own = get(name).table();
    String centre = own.column(1).name();
    own.column(1).setName("forecast");
    own.insertColumn(0, StringColumn.create("series", Collections.nCopies(own.rowCount(), name)));
    return own.addColumns(
        StringColumn.create("centre", Collections.nCopies(own.rowCount(), centre)));
  }

  /** Returns what is doubtful about the forecasts, and why any of their numbers are left out. */
  public List<String> warnings() {
    return names.stream().flatMap(name -> get(name).warnings().stream()).distinct().toList();
  }

  @Override
  public Summary summary() {
    Summary summary = Summary.titled("Forecast").warnings(warnings());
    for (String name : names) {
      summary = summary.table(get(name).table(), SHOWN_ROWS);
      if (!inLevels && !projections.get().parts(name).isEmpty()) {
        Table parts = contributions(name).table().setName("Contributions to " + name);
        summary = summary.table(parts, SHOWN_ROWS);
      }
    }
    return summary;
  }

  @Override
  public String toString() {
    return summary().toString();
  }
}
