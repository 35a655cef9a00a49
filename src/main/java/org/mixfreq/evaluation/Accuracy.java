package org.mixfreq.evaluation;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.knowm.xchart.XYChart;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.Summarised;
import org.mixfreq.Summary;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.plot.Figure;
import org.mixfreq.internal.read.Tables;
import org.mixfreq.internal.text.Names;
import org.mixfreq.internal.text.Numbers;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The forecast errors of a {@link Backtest}, by series and horizon, on the modelled scale. */
public final class Accuracy implements Summarised {
  /** The error of one forecast, and of repeating the latest value known at its origin. */
  record Miss(String series, Period target, int horizon, double error, double naiveError) {}

  private final String model;
  private final String description;
  private final Frequency base;
  private final Panel data;
  private final List<String> names;
  private final List<Miss> misses;
  private final Map<String, Map<Integer, List<Miss>>> grouped;
  private final List<Period> unconverged;

  Accuracy(
      String model,
      String description,
      Frequency base,
      Panel data,
      List<Miss> misses,
      List<Period> unconverged) {
    this.model = model;
    this.description = description;
    this.base = base;
    this.data = data;
    names = data.names();
    this.misses = misses;
    grouped =
        misses.stream()
            .collect(Collectors.groupingBy(Miss::series, Collectors.groupingBy(Miss::horizon)));
    this.unconverged = unconverged;
  }

  /**
   * Returns the actual values less their forecasts at one horizon, by the period that was forecast.
   */
  public Series errors(String name, int horizon) {
    return Series.of(
        name, at(name, horizon).stream().collect(Collectors.toMap(Miss::target, Miss::error)));
  }

  /** Returns the root mean squared error at one horizon. */
  public double rmse(String name, int horizon) {
    return rootMeanSquare(at(name, horizon), Miss::error);
  }

  /**
   * Returns the RMSE over that of the naive forecast, the latest known value, at the same horizon.
   */
  public double theilU(String name, int horizon) {
    return rmse(name, horizon) / rootMeanSquare(at(name, horizon), Miss::naiveError);
  }

  /** Returns one series' number of forecasts, RMSE, naive RMSE and Theil U at each horizon. */
  public Table table(String name) {
    int[] horizons = horizons(name);
    return Table.create(
        name,
        IntColumn.create("horizon", horizons),
        IntColumn.create("forecasts", Arrays.stream(horizons).map(h -> at(name, h).size())),
        DoubleColumn.create("RMSE", Arrays.stream(horizons).mapToDouble(h -> rmse(name, h))),
        DoubleColumn.create(
            "naive RMSE",
            Arrays.stream(horizons)
                .mapToDouble(h -> rootMeanSquare(at(name, h), Miss::naiveError))),
        DoubleColumn.create("Theil U", Arrays.stream(horizons).mapToDouble(h -> theilU(name, h))));
  }

  /** Returns every series' Theil U at each horizon, with their geometric mean in the last row. */
  public Table theilU() {
    return byHorizon("Theil U of " + model, this::theilU);
  }

  /**
   * Returns every series' RMSE over a rival's at each horizon, with their geometric mean in the
   * last row. A ratio below one favours this model. Both must have forecast the same values.
   */
  public Table relativeTo(Accuracy rival) {
    requireSameTargets(rival, miss -> true);
    return byHorizon(
        "RMSE of " + model + " over that of " + rival.model,
        (name, horizon) -> rmse(name, horizon) / rival.rmse(name, horizon));
  }

  /**
   * Sets one series' RMSE at each horizon beside its rivals', each with the ratio of this model's
   * to theirs. They must have forecast the same values of that series, but may have had other
   * panels.
   */
  public Table comparedWith(String name, Accuracy... rivals) {
    Table own = table(name);
    DoubleColumn rmse = own.doubleColumn("RMSE");
    Table table = own.selectColumns("horizon", "forecasts").setName("RMSE of " + name);
    Tables.add(table, model, rmse.asDoubleArray());
    for (Accuracy rival : rivals) {
      requireSameTargets(rival, miss -> miss.series().equals(name));
      DoubleColumn theirs = rival.table(name).doubleColumn("RMSE");
      Tables.add(table, rival.model, theirs.asDoubleArray());
      Tables.add(table, "ratio to " + rival.model, rmse.divide(theirs).asDoubleArray());
    }
    return table;
  }

  /** Plots the geometric mean of the series' Theil U by horizon, for this model and its rivals. */
  public XYChart plotWith(Accuracy... rivals) {
    Figure figure =
        Figure.overCounts(
            "Forecast accuracy, " + description.split(",", 2)[0],
            base.unit() + "s ahead",
            "Theil U, geometric mean of the series");
    int[] horizons = horizons();
    for (int k = 0; k <= rivals.length; k++) {
      Accuracy one = k == 0 ? this : rivals[k - 1];
      requireSameTargets(one, miss -> true);
      figure.line(
          one.model,
          Arrays.stream(horizons).asDoubleStream().toArray(),
          Arrays.stream(horizons).mapToDouble(h -> column(h, one::theilU)[names.size()]).toArray(),
          k);
    }
    return figure.level(1).build();
  }

  private void requireSameTargets(Accuracy rival, Predicate<Miss> compared) {
    if (!targets(compared).equals(rival.targets(compared))) {
      throw new IllegalArgumentException(
          model
              + " and "
              + rival.model
              + " did not forecast the same values. Give both backtests the same series, origins"
              + " and horizon.");
    }
  }

  private Set<Miss> targets(Predicate<Miss> compared) {
    return misses.stream()
        .filter(compared)
        .map(miss -> new Miss(miss.series(), miss.target(), miss.horizon(), 0, 0))
        .collect(Collectors.toSet());
  }

  private Table byHorizon(String title, ToDoubleBiFunction<String, Integer> measure) {
    Table table =
        Table.create(title, StringColumn.create("series", names).append("geometric mean"));
    for (int horizon : horizons()) {
      table.addColumns(DoubleColumn.create("h = " + horizon, column(horizon, measure)));
    }
    return table;
  }

  /** Returns a measure by series, or NaN without forecasts, and then its geometric mean. */
  private double[] column(int horizon, ToDoubleBiFunction<String, Integer> measure) {
    double[] values = Vectors.filled(names.size() + 1, Double.NaN);
    for (int i = 0; i < names.size(); i++) {
      if (of(names.get(i)).containsKey(horizon)) {
        values[i] = measure.applyAsDouble(names.get(i), horizon);
      }
    }
    values[names.size()] =
        Math.exp(
            Arrays.stream(values)
                .filter(value -> !Double.isNaN(value))
                .map(Math::log)
                .average()
                .orElse(Double.NaN));
    return values;
  }

  private int[] horizons() {
    return misses.stream().mapToInt(Miss::horizon).distinct().sorted().toArray();
  }

  /** Plots one series' RMSE by horizon beside the naive forecast's. */
  public XYChart plot(String name) {
    Table table = table(name);
    double[] horizons = table.intColumn("horizon").asDoubleArray();
    return Figure.overCounts(
            "Errors in forecasts of " + data.get(name).title(),
            base.unit() + "s ahead",
            "RMSE (" + data.get(name).axisLabel() + ")")
        .line(model, horizons, table.doubleColumn("RMSE").asDoubleArray(), 0)
        .line(
            "latest known value",
            horizons,
            table.doubleColumn("naive RMSE").asDoubleArray(),
            Figure.GUIDE)
        .level(0)
        .build();
  }

  @Override
  public Summary summary() {
    Summary summary =
        Summary.titled("Forecast accuracy by " + base.unit() + "s ahead")
            .note(model + ", " + description + ".");
    if (!unconverged.isEmpty()) {
      summary =
          summary.warnings(
              List.of(
                  "The fits on the samples that end in "
                      + unconverged
                      + " did not converge. Their last estimates were used."));
    }
    for (String name : names) {
      summary = summary.table(table(name));
    }
    return summary;
  }

  @Override
  public String toString() {
    return summary().toString();
  }

  /** Returns one series' errors by horizon. */
  private Map<Integer, List<Miss>> of(String name) {
    Names.indexOf(name, names, "series");
    return grouped.getOrDefault(name, Map.of());
  }

  private int[] horizons(String name) {
    return of(name).keySet().stream().mapToInt(horizon -> horizon).sorted().toArray();
  }

  private List<Miss> at(String name, int horizon) {
    List<Miss> found = of(name).get(horizon);
    if (found == null) {

      throw new IllegalArgumentException(
          name
              + " has no forecasts "
              + Numbers.count(horizon, base.unit())
              + " ahead. Its horizons are "
              + Arrays.toString(horizons(name))
              + ".");
    }
    return found;
  }

  private static double rootMeanSquare(List<Miss> some, ToDoubleFunction<Miss> error) {
    return Math.sqrt(
        some.stream().mapToDouble(error).map(value -> value * value).average().orElseThrow());
  }
}
