package org.mixfreq;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.linalg.Distributions;
import org.mixfreq.internal.read.Tables;
import org.mixfreq.internal.series.Aggregation;
import org.mixfreq.internal.series.Curve;
import org.mixfreq.internal.series.Projected;
import org.mixfreq.internal.series.Selection;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.time.Period;
import tech.tablesaw.api.Table;

/**
 * An estimated series with its uncertainty: a latent path or a forecast. An estimate is immutable.
 */
public final class Estimate implements Summarised {
  private static final int SHOWN_ROWS = 40;

  /** What the central value of a skewed distribution is. */
  public enum Centre {
    /** The expected value. */
    MEAN,
    /** The value that is as likely to be exceeded as not. */
    MEDIAN
  }

  /** What an estimate is called, how it aggregates, the series behind it, and the fit's doubts. */
  record Labels(
      String name,
      String title,
      String axis,
      @Nullable Aggregation aggregation,
      @Nullable Backdrop backdrop,
      Supplier<List<String>> doubts) {}

  private final Labels labels;
  private final Projected projected;
  private final Curve curve;
  private final Centre centre;

  /** Makes the estimate in levels. It is null if this one is in levels already. */
  private final @Nullable Supplier<Estimate> levels;

  Estimate(Labels labels, Projected projected, @Nullable Supplier<Estimate> levels) {
    this(
        labels, projected, Curve.IDENTITY, Centre.MEAN, levels == null ? null : new Lazy<>(levels));
  }

  private Estimate(
      Labels labels,
      Projected projected,
      Curve curve,
      Centre centre,
      @Nullable Supplier<Estimate> levels) {
    this.labels = labels;
    this.projected = projected;
    this.curve = curve;
    this.centre = centre;
    this.levels = levels;
  }

  static Estimate inLevels(Labels labels, Projected projected, Curve curve) {
    return new Estimate(
        labels, projected, curve, curve.isLinear() ? Centre.MEAN : Centre.MEDIAN, null);
  }

  /**
   * Returns the central values. In levels after a log they are medians unless means were asked for:
   * see {@link #centre()}.
   */
  public Series mean() {
    Series values = series(this::central);
    return labels.aggregation() == null
        ? values
        : values.with(values.stages().declared(labels.aggregation()));
  }

  private double central(int i) {
    return centre == Centre.MEAN && !curve.isLinear()
        ? curve.mean(projected.mean(i), projected.deviation(i))
        : curve.level(projected.mean(i));
  }

  /**
   * Returns the standard deviation of each value given the data. It is zero for what was observed
   * exactly.
   */
  public Series standardError() {
    return series(i -> curve.deviation(projected.mean(i), projected.deviation(i)));
  }

  /** Returns the mean squared error of each value: the square of its standard error. */
  public Series variance() {
    return series(i -> Math.pow(curve.deviation(projected.mean(i), projected.deviation(i)), 2));
  }

  /** Returns the covariance of the errors between all periods, in their order. */
  public double[][] covariance() {
    double[][] result =
        projected
            .covariance()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "Each period of a filtered estimate uses other data, so it has no joint"
                            + " covariance. Use latent(name)."));
    for (int i = 0; i < result.length; i++) {
      Job.checkpoint();
      for (int j = 0; j <= i; j++) {
        result[i][j] = curve.covariance(moments(i), curve, moments(j), result[i][j]);
        result[j][i] = result[i][j];
      }
    }
    return result;
  }

  /**
   * Returns the covariance with another estimate's error, for the periods of each that end with a
   * given one.
   */
  double covariance(Estimate other, Period end) {
    int own = indexOf(end);
    int theirs = other.indexOf(end);
    return curve.covariance(
        moments(own),
        other.curve,
        other.moments(theirs),
        projected.covariance(own, other.projected, theirs));
  }

  private int indexOf(Period end) {
    List<Period> periods = projected.periods();
    return IntStream.range(0, periods.size())
        .filter(i -> !periods.get(i).endsAfter(end) && !end.endsAfter(periods.get(i)))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "No forecast of "
                        + labels.name()
                        + " ends with "
                        + end
                        + ". They run from "
                        + periods.get(0)
                        + " to "
                        + periods.get(periods.size() - 1)
                        + "."));
  }

  private double[] moments(int index) {
    return new double[] {projected.mean(index), projected.deviation(index)};
  }

  /** Returns the lower ends of the central intervals with a coverage such as 0.9. */
  public Series lower(double coverage) {
    return series(limit(coverage, Math::min));
  }

  /**
   * Returns the upper ends of the central intervals with a coverage such as 0.9. An unbounded one,
   * as after a Box-Cox with a negative λ, is a gap.
   */
  public Series upper(double coverage) {
    return series(limit(coverage, Math::max));
  }

  private IntToDoubleFunction limit(double coverage, DoubleBinaryOperator side) {
    double z = Distributions.centralNormalQuantile(coverage);
    return i ->
        side.applyAsDouble(
            curve.level(projected.mean(i) - z * projected.deviation(i)),
            curve.level(projected.mean(i) + z * projected.deviation(i)));
  }

  /** Says whether {@link #mean()} holds means or medians. */
  public Centre centre() {
    return centre;
  }

  /**
   * Undoes the series' transformations. Intervals allow for the correlation between the errors of
   * the changes that a level adds up. After a log or Box-Cox the centre is the median.
   */
  public Estimate levels() {
    return levels == null ? this : levels.get();
  }

  /** Undoes the series' transformations, with the given centre. */
  public Estimate levels(Centre wanted) {
    Estimate undone = levels();
    return new Estimate(undone.labels, undone.projected, undone.curve, wanted, null);
  }

  /**
   * Returns the {@link #levels() levels} as an index whose mean over one period, such as "1996" or
   * "1980-01", is 100. The band is that of the change from the base, so it closes on a base month.
   * Without a log in the series' transformations, that band is right to first order.
   */
  public Estimate rebased(String period) {
    Estimate undone = levels();
    Selection.Window window = Series.window(period, period);
    List<Period> periods = undone.projected.periods();
    int[] base =
        IntStream.range(0, periods.size()).filter(i -> window.holds(periods.get(i))).toArray();
    if (base.length == 0) {
      throw new IllegalArgumentException(
          labels.name()
              + " has no estimate in "
              + period
              + ". Choose a base period that it covers.");
    }
    Backdrop backdrop = undone.labels.backdrop();
    Labels index =
        new Labels(
            labels.name(),
            labels.title(),
            labels.name() + ", " + period + " = 100",
            undone.labels.aggregation() == Aggregation.FLOW
                ? Aggregation.AVERAGE
                : undone.labels.aggregation(),
            backdrop == null
                ? null
                : backdrop.rebased(period, () -> undone.between(period, period).mean()),
            labels.doubts());
    return inLevels(
        index,
        undone.projected.relativeTo(base, undone.curve),
        undone.curve.isExponential() ? Curve.EXPONENTIAL : Curve.IDENTITY);
  }

  /** Keeps the periods that end between the start of one period and the end of another. */
  public Estimate between(String from, String to) {
    Supplier<Estimate> cutLevels = levels == null ? null : () -> levels().between(from, to);
    return new Estimate(
        labels, projected.keep(Series.window(from, to)::holds), curve, centre, cutLevels);
  }

  /** Returns a table of the centre, the standard error and the 90% interval. */
  public Table table() {
    Map<String, Values> columns = new LinkedHashMap<>();
    columns.put(centreWord(), mean().current());
    columns.put("standard error", standardError().current());
    columns.put("lower 90%", lower(0.9).current());
    columns.put("upper 90%", upper(0.9).current());
    return Tables.of(labels.axis(), columns);
  }

  /**
   * Plots the centre with its 90% band and the published values. A forecast is drawn as a fan that
   * continues them.
   */
  public XYChart plot() {
    return new EstimatePlot(this, labels).standard();
  }

  /** Plots the centre with its 90% band, and other series beside it. */
  public XYChart plotWith(Series... others) {
    return plot(0.9, others);
  }

  /**
   * Plots the centre with one band, of a coverage such as 0.95 or {@link
   * Plots#TWO_STANDARD_ERRORS}, and any other series beside it.
   */
  public XYChart plot(double coverage, Series... others) {
    return new EstimatePlot(this, labels).with(coverage, others);
  }

  /**
   * Plots this estimate less a series whose line would hide it. The 90% band is this estimate's, so
   * it holds zero wherever it held the series.
   */
  public XYChart plotDifference(Series other) {
    return plotDifference(0.9, other);
  }

  /** Plots this estimate less a series, with a band of the given coverage. */
  public XYChart plotDifference(double coverage, Series other) {
    return new EstimatePlot(this, labels).difference(coverage, other);
  }

  /** Returns what is doubtful about this estimate, and why any of its numbers are left out. */
  public List<String> warnings() {
    List<String> all = new ArrayList<>(labels.doubts().get());
    unbounded("centre", this::central).ifPresent(all::add);
    unbounded("standard error", i -> curve.deviation(projected.mean(i), projected.deviation(i)))
        .ifPresent(all::add);
    unbounded("upper 90% limit", limit(0.9, Math::max)).ifPresent(all::add);
    return all;
  }

  private Optional<String> unbounded(String what, IntToDoubleFunction value) {
    List<Period> periods =
        IntStream.range(0, curve.isLinear() ? 0 : projected.periods().size())
            .filter(i -> !Double.isFinite(value.applyAsDouble(i)))
            .mapToObj(projected.periods()::get)
            .toList();
    if (periods.isEmpty()) {
      return Optional.empty();
    }
    Period last = periods.get(periods.size() - 1);
    return Optional.of(
        "The "
            + what
            + " of "
            + labels.name()
            + " is unbounded "
            + (periods.size() == 1
                ? "in " + last
                : "in " + periods.size() + " periods from " + periods.get(0) + " to " + last)
            + ", and is left blank. "
            + curve.whyUnbounded());
  }

  @Override
  public Summary summary() {
    return Summary.titled(labels.title()).warnings(warnings()).table(table(), SHOWN_ROWS);
  }

  @Override
  public String toString() {
    return summary().toString();
  }

  private String centreWord() {
    return centre.name().toLowerCase(Locale.ROOT);
  }

  /** Leaves a gap where a number is unbounded, of which {@link #warnings()} tells. */
  private Series series(IntToDoubleFunction value) {
    return Series.of(
        labels.name(),
        Values.of(
            projected.periods(),
            i -> {
              double number = value.applyAsDouble(i);
              return Double.isFinite(number) ? number : Double.NaN;
            }),
        List.of());
  }
}
