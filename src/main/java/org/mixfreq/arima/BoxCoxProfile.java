package org.mixfreq.arima;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.UnivariateFunction;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.knowm.xchart.XYChart;
import org.mixfreq.Model;
import org.mixfreq.Series;
import org.mixfreq.Summarised;
import org.mixfreq.Summary;
import org.mixfreq.internal.display.plot.Figure;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.linalg.Distributions;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Parallel;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/**
 * The likelihood of a positive series as a function of its Box-Cox λ, with the Jacobian, and with a
 * model's other parameters estimated at each λ.
 */
public final class BoxCoxProfile implements Summarised {
  private static final double WIDEST = 2;
  private static final double STEP = 0.1;

  /** The coverage of the interval that the plot and the summary show. */
  private static final double SHOWN = 0.95;

  private final Series series;
  private final Model<UnivariateFit> model;

  /** The geometric mean. Powers of values divided by it lose no digits. */
  private final double scale;

  private final double[] grid =
      IntStream.rangeClosed(0, (int) Math.round(2 * WIDEST / STEP))
          .mapToDouble(k -> Math.rint(k - WIDEST / STEP) / Math.rint(1 / STEP))
          .toArray();
  private final double[] values;
  private final double lambda;
  private final double highest;
  private final double lower;
  private final double upper;

  private BoxCoxProfile(Series series, Model<UnivariateFit> model) {
    this.series = series;
    this.model = model;
    scale = Math.exp(Arrays.stream(series.log().values()).average().orElse(0));
    values =
        Parallel.map(grid.length, k -> logLikelihood(grid[k])).stream()
            .mapToDouble(Double::doubleValue)
            .toArray();
    double near =
        grid[
            IntStream.range(0, grid.length)
                .boxed()
                .max(Comparator.comparingDouble(k -> values[k]))
                .orElseThrow()];
    lambda = refined(refined(refined(near, STEP), STEP / 4), STEP / 20);
    highest = logLikelihood(lambda);

    lower = lower(SHOWN);
    upper = upper(SHOWN);
  }

  /** Profiles λ from -2 to 2, for a series that is not yet transformed. */
  public static BoxCoxProfile of(Series series, Model<UnivariateFit> model) {
    if (model instanceof AutoSarima) {
      throw new IllegalArgumentException(
          "Likelihoods cannot be compared across differencing. Profile λ with one model, such as"
              + " the model() of an automatic fit.");
    }
    return Job.run("Box-Cox profile", () -> new BoxCoxProfile(series, model));
  }

  /** Returns the log-likelihood of the untransformed values at a λ. */
  public double logLikelihood(double at) {
    UnivariateFit fit = series.times(1 / scale).boxCox(at).model(model).fit();
    return fit.logDensityGivenFirst()
        + fit.countedPeriods().stream()
            .mapToDouble(period -> (at - 1) * Math.log(series.at(period) / scale) - Math.log(scale))
            .sum();
  }

  /** Moves towards the top of the parabola through three points. */
  private double refined(double at, double step) {
    double below = logLikelihood(at - step);
    double above = logLikelihood(at + step);
    double curvature = 2 * logLikelihood(at) - below - above;
    double move = curvature > 0 ? Math.max(-1, Math.min(1, (above - below) / (2 * curvature))) : 0;
    return Math.max(-WIDEST, Math.min(WIDEST, at + move * step));
  }

  private double bound(double edge, double coverage) {
    double z = Distributions.centralNormalQuantile(coverage);
    UnivariateFunction excess = at -> logLikelihood(at) - highest + z * z / 2;
    return excess.value(edge) >= 0
        ? edge
        : new BrentSolver(1e-4)
            .solve(Integer.MAX_VALUE, excess, Math.min(edge, lambda), Math.max(edge, lambda));
  }

  /** Returns the maximum-likelihood λ. */
  public double lambda() {
    return lambda;
  }

  /** Returns the lower end of the likelihood interval with a coverage such as 0.95, at least -2. */
  public double lower(double coverage) {
    return bound(-WIDEST, coverage);
  }

  /** Returns the upper end of the likelihood interval with a coverage such as 0.95, at most 2. */
  public double upper(double coverage) {
    return bound(WIDEST, coverage);
  }

  /** Returns the log-likelihood at every tenth from -2 to 2. */
  public Table table() {
    return Table.create(
        "Box-Cox profile",
        DoubleColumn.create("λ", grid),
        DoubleColumn.create("log-likelihood", values));
  }

  /** Plots the profile near its peak, with the 95% interval. */
  public XYChart plot() {
    double from = Math.min(-0.25, 2 * lower - lambda);
    double to = Math.max(1.05, 2 * upper - lambda);
    int[] shown =
        IntStream.range(0, grid.length).filter(k -> grid[k] >= from && grid[k] <= to).toArray();
    double[] heights = Arrays.stream(shown).mapToDouble(k -> values[k]).toArray();
    return Figure.of(
            "Box-Cox profile of " + series.title() + " under " + model,
            "λ (0 is the log, 1 no transformation)",
            "log-likelihood")
        .band(
            "95% interval",
            new double[] {lower, upper},
            Vectors.filled(2, Arrays.stream(heights).min().orElseThrow()),
            Vectors.filled(2, highest),
            Figure.GUIDE,
            0.2)
        .unsigned()
        .line(
            "profile likelihood",
            Arrays.stream(shown).mapToDouble(k -> grid[k]).toArray(),
            heights,
            0)
        .alias("profile")
        .points("maximum", new double[] {lambda}, new double[] {highest}, 1)
        .build();
  }

  @Override
  public Summary summary() {
    return Summary.titled("Box-Cox λ of " + series.name() + " under " + model)
        .warnings(
            Math.abs(lambda) > WIDEST - 1e-3
                ? List.of(
                    "The likelihood still rises at the end of the range. The series may vary too"
                        + " little in level to show its λ.")
                : List.of())
        .note(
            "λ = "
                + Numbers.fixed(lambda, 2)
                + ", with a 95% interval from "
                + Numbers.fixed(lower, 2)
                + " to "
                + Numbers.fixed(upper, 2)
                + ". The log is "
                + (lower <= 0 && upper >= 0 ? "inside" : "outside")
                + " it, and the untransformed series "
                + (lower <= 1 && upper >= 1 ? "inside." : "outside."));
  }

  @Override
  public String toString() {
    return summary().toString();
  }
}
