package org.mixfreq;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.display.plot.Figure;
import org.mixfreq.internal.display.plot.Mosaic;
import org.mixfreq.internal.display.tables.PeriodTables;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Responses;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.internal.work.Job;
import org.mixfreq.time.Frequency;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/**
 * How each latent series responds to a shock of one standard deviation, period by period at the
 * base frequency, and what share of its forecast error each shock explains.
 *
 * <p>Shocks are orthogonalised in the order of the series or factors. The 90% bands are pointwise
 * percentiles over 1,000 seeded draws from the estimates' asymptotic normal distribution, or from a
 * Bayesian fit's posterior. A fit with no standard errors has no bands.
 */
public final class ImpulseResponses implements Summarised {
  private final Responses responses;
  private final Scaling scaling;
  private final Frequency base;
  private final int horizon;
  private final boolean cumulated;

  /** The published series by name, from which plots take their words. */
  private final Map<String, Series> published;

  /**
   * One quantity by lag: at the estimates, and the ends of its band, which are NaN without draws.
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Band(double[] centre, double[] lower, double[] upper) {}

  ImpulseResponses(
      Responses responses, Scaling scaling, Frequency base, int horizon, boolean cumulated) {
    this(responses, scaling, base, horizon, cumulated, Map.of());
  }

  private ImpulseResponses(
      Responses responses,
      Scaling scaling,
      Frequency base,
      int horizon,
      boolean cumulated,
      Map<String, Series> published) {
    this.published = published;
    this.responses = responses;
    this.scaling = scaling;
    this.base = base;
    this.horizon = horizon;
    this.cumulated = cumulated;
  }

  /** Returns the names of the shocks. */
  public List<String> shocks() {
    return responses.shocks();
  }

  /**
   * Returns the responses and shares of each series' running total: of the log level, if it is a
   * growth rate.
   */
  public ImpulseResponses cumulated() {
    return new ImpulseResponses(responses, scaling, base, horizon, true, published);
  }

  /** Returns the same responses, whose plots use the descriptions and units of the data. */
  ImpulseResponses describedBy(Panel data) {
    Map<String, Series> byName =
        data.series().stream().collect(Collectors.toMap(Series::name, one -> one));
    return new ImpulseResponses(responses, scaling, base, horizon, cumulated, byName);
  }

  /** Returns one response, so many base periods after the shock. */
  public double response(String series, String shock, int lag) {
    return paths(series, 0)[indexOf(shock)][checked(lag)];
  }

  /**
   * Returns a shock's share of the error variance in a forecast lag + 1 periods ahead from complete
   * data.
   */
  public double share(String series, String shock, int lag) {
    return shares(series, 0)[indexOf(shock)][checked(lag)];
  }

  /** Returns one response at every lag, with its band. */
  public Table table(String series, String shock) {
    int index = indexOf(shock);
    return table(title(series, shock), "response", band(draw -> paths(series, draw)[index]));
  }

  /** Returns one shock's share of a series' forecast error variance at every lag, with its band. */
  public Table varianceDecomposition(String series, String shock) {
    int index = indexOf(shock);
    return table(
        "Share of " + shock + " in the forecast errors of " + subject(series),
        "share",
        band(draw -> shares(series, draw)[index]));
  }

  /** Returns every shock's share of a series' forecast error variance at every lag. */
  public Table varianceDecomposition(String series) {
    return wide("Shares in the forecast errors of " + subject(series), shares(series, 0));
  }

  /** Plots one response with its band. */
  public XYChart plot(String series, String shock) {
    Series own = published.get(series);
    String subject = subject(own == null ? series : own.title());
    String units =
        own == null || own.stages().given() != null
            ? ""
            : Wording.of(own).unitsOfResponse(base, cumulated);
    return plot(
        series,
        shock,
        "Response of " + subject + " to a shock to " + shock,
        units.isEmpty() ? subject : units,
        series);
  }

  /** Plots every response: a row for each series, on one scale, and a column for each shock. */
  public XYChart plot() {
    return plot(scaling.names(), shocks());
  }

  /** Plots the responses of some series to some shocks, as {@link #plot()} does for all. */
  public XYChart plot(List<String> series, List<String> shocks) {
    return Mosaic.of(
        (cumulated ? "Cumulated responses" : "Responses") + " to shocks of one standard deviation",
        series.size(),
        shocks.size(),
        (i, j) ->
            plot(
                series.get(i),
                shocks.get(j),
                i == 0 ? "shock to " + shocks.get(j) : "",
                series.get(i),
                ""));
  }

  private XYChart plot(String series, String shock, String title, String axis, String name) {
    int index = indexOf(shock);
    Figure figure = Figure.overCounts(title, base.unit() + "s after the shock", axis).level(0);
    return draw(figure, name, "90% band", band(draw -> paths(series, draw)[index]), 0)
        .alias("response")
        .build();
  }

  /** Plots every shock's share of a series' forecast error variance, with bands. */
  public XYChart plotVarianceDecomposition(String series) {
    Figure figure =
        Figure.overCounts(
            "Forecast errors of " + subject(series) + " by shock",
            base.unit() + "s after the shock",
            "share of the variance" + (responses.draws() > 0 ? ", with 90% bands" : ""));
    List<double[][]> draws =
        IntStream.rangeClosed(0, responses.draws()).mapToObj(draw -> shares(series, draw)).toList();
    for (int k = 0; k < shocks().size(); k++) {
      int shock = k;
      if (Vectors.maxAbs(draws.get(0)[k]) > 0) {
        draw(figure, "shock to " + shocks().get(k), "", band(draw -> draws.get(draw)[shock]), k);
      }
    }
    return figure.level(0).build();
  }

  @Override
  public Summary summary() {
    Summary summary =
        Summary.titled("Responses to shocks of one standard deviation, by " + base.unit());
    for (String series : scaling.names()) {
      summary = summary.table(wide(subject(series), paths(series, 0)), 14);
    }
    return summary;
  }

  @Override
  public String toString() {
    return summary().toString();
  }

  private double[][] paths(String series, int draw) {
    Job.checkpoint();
    int latent = Names.indexOf(series, scaling.names(), "latent series");
    double[][] paths = responses.of(latent, horizon, draw);
    Arrays.setAll(
        paths,
        k -> Vectors.times(scaling.units()[latent], cumulated ? runningTotal(paths[k]) : paths[k]));
    return paths;
  }

  private double[][] shares(String series, int draw) {
    double[][] parts =
        Arrays.stream(paths(series, draw))
            .map(path -> runningTotal(Arrays.stream(path).map(value -> value * value).toArray()))
            .toArray(double[][]::new);
    double[] total = new double[horizon + 1];
    Arrays.stream(parts).forEach(part -> Vectors.addScaled(1, part, total));
    Arrays.stream(parts)
        .forEach(part -> Arrays.setAll(part, lag -> total[lag] == 0 ? 0 : part[lag] / total[lag]));
    return parts;
  }

  private static double[] runningTotal(double[] values) {
    double[] totals = values.clone();
    for (int i = 1; i < totals.length; i++) {
      totals[i] += totals[i - 1];
    }
    return totals;
  }

  private Band band(IntFunction<double[]> atDraw) {
    List<double[]> draws = IntStream.rangeClosed(1, responses.draws()).mapToObj(atDraw).toList();
    Band band =
        new Band(
            atDraw.apply(0),
            Vectors.filled(horizon + 1, Double.NaN),
            Vectors.filled(horizon + 1, Double.NaN));
    for (int lag = 0; lag <= horizon && !draws.isEmpty(); lag++) {
      int at = lag;
      double[] sorted = draws.stream().mapToDouble(path -> path[at]).sorted().toArray();
      band.lower()[lag] = sorted[sorted.length / 20];
      band.upper()[lag] = sorted[sorted.length - 1 - sorted.length / 20];
    }
    return band;
  }

  private Figure draw(Figure figure, String name, String bandName, Band band, int colour) {
    double[] lags = IntStream.rangeClosed(0, horizon).asDoubleStream().toArray();
    if (responses.draws() > 0) {
      figure.band(bandName, lags, band.lower(), band.upper(), colour, 0.18);
    }
    return figure.line(name, lags, band.centre(), colour);
  }

  private Table table(String title, String column, Band band) {
    return Table.create(
        title,
        IntColumn.indexColumn("lag", horizon + 1, 0),
        DoubleColumn.create(column, band.centre()),
        DoubleColumn.create("lower 90%", band.lower()),
        DoubleColumn.create("upper 90%", band.upper()));
  }

  private Table wide(String title, double[][] byShock) {
    Table table = Table.create(title, IntColumn.indexColumn("lag", horizon + 1, 0));
    IntStream.range(0, byShock.length)
        .forEach(k -> PeriodTables.add(table, shocks().get(k), byShock[k]));
    return table;
  }

  private String title(String series, String shock) {
    return "Response of " + subject(series) + " to a shock to " + shock;
  }

  private String subject(String series) {
    return cumulated ? "cumulated " + series : series;
  }

  private int indexOf(String shock) {
    return Names.indexOf(shock, shocks(), "shock");
  }

  private int checked(int lag) {
    if (lag < 0 || lag > horizon) {
      throw new IllegalArgumentException(
          "The responses run from lag 0 to "
              + horizon
              + ", not to "
              + lag
              + ". Ask the fit for a longer horizon.");
    }
    return lag;
  }
}
