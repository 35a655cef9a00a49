package org.mixfreq;

import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.read.Tables;
import org.mixfreq.internal.sample.ModelLimits;
import org.mixfreq.internal.series.Aggregation;
import org.mixfreq.internal.series.Backed;
import org.mixfreq.internal.series.Overlaps;
import org.mixfreq.internal.series.Published;
import org.mixfreq.internal.series.Schedule;
import org.mixfreq.internal.series.Selection;
import org.mixfreq.internal.series.SeriesParts;
import org.mixfreq.internal.series.Stages;
import org.mixfreq.internal.series.Transformation;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.text.Numbers;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import tech.tablesaw.api.Table;

/**
 * Published values, each with its own period, and the way they measure a latent process.
 *
 * <p>A transformation changes the values and their weights together, keeps the name, and is undone
 * by {@link Estimate#levels()}. A series is immutable.
 */
public final class Series extends Backed<SeriesParts<Series>> implements Summarised {
  private static final int SHOWN_ROWS = 12;

  private final Published published;
  private final Notes notes;

  private Series(Published published, Notes notes) {
    this.published = published;
    this.notes = notes;
  }

  /**
   * Makes a series of consecutive values from a first period such as "1979Q1", "2020-W11", the day
   * "2020-03-13" or the business day "2020-03-13B". NaN is a gap.
   */
  public static Series of(String name, String first, double... values) {
    Period start = Period.parse(first);
    return of(
        name,
        Values.of(IntStream.range(0, values.length).mapToObj(start::plus).toList(), i -> values[i]),
        List.of());
  }

  /** Makes a series from values by period, which may be of different frequencies. NaN is a gap. */
  public static Series of(String name, Map<Period, Double> values) {
    return of(name, Values.of(values), List.of());
  }

  static Series of(String name, Values values, List<String> warnings) {
    for (int i = 0; i < values.size(); i++) {
      if (!Double.isFinite(values.number(i))) {
        throw new IllegalArgumentException(
            name + " is infinite in " + values.period(i) + ". Use NaN for a gap.");
      }
    }
    return of(Published.of(Stages.of(checked(name), values)), warnings);
  }

  static Series of(Published published, List<String> warnings) {
    return new Series(published, new Notes("", 0, "", "", warnings));
  }

  /** Returns the name. */
  public String name() {
    return published.name();
  }

  /** Returns the name with the transformations so far, such as "100 × Δlog GDP". */
  public String formula() {
    return stages().describe();
  }

  /** Returns what the values are in words, such as "Real GDP growth", as plots show it. */
  public String title() {
    return Wording.of(this).title();
  }

  /** Returns the units of the values, such as "percent a quarter", or else the title. */
  public String axisLabel() {
    return SeriesPlot.units(this).isEmpty() ? title() : SeriesPlot.units(this);
  }

  /** Returns the same series under another name, which plots then show just as it is. */
  public Series named(String name) {
    return name.equals(name())
        ? this
        : with(stages().named(checked(name))).namedAfter(stages().steps().size());
  }

  /** Returns the same series with the units and source of its published values, for displays. */
  public Series described(String units, String source) {
    return described(notes.description(), units, source);
  }

  /** Also gives a description such as "Real GDP", which plots show in place of the name. */
  public Series described(String description, String units, String source) {
    return new Series(published, notes.described(description, units, source));
  }

  /**
   * Returns the value of a period such as "1979", "1979Q1" or "1979-03", or NaN if it has none. A
   * day such as "2020-03-14" stands for the series' period that contains it.
   */
  public double at(String period) {
    return at(size() == 0 ? Period.parse(period) : Period.parse(period, frequency()));
  }

  /** Returns the value of exactly this period, or NaN if it has none. */
  public double at(Period period) {
    return current().at(period);
  }

  /** Returns the number of observed values. */
  public int size() {
    return current().size();
  }

  /** Returns the periods that have a value, in order. */
  public List<Period> periods() {
    return current().periods();
  }

  /** Returns the values, in the order of {@link #periods()}. */
  public double[] values() {
    return current().numbers();
  }

  /** Returns the first period that has a value. */
  public Period first() {
    require(size() > 0, name() + " has no values. Check the periods that were asked for.");
    return current().period(0);
  }

  /** Returns the last period that has a value. */
  public Period last() {
    return size() > 0 ? current().period(size() - 1) : first();
  }

  /** Returns the frequency of the latest value. */
  public Frequency frequency() {
    return last().frequency();
  }

  /** Declares that each published value is the level at the end of its period. */
  public Series stock() {
    return with(stages().declared(Aggregation.STOCK));
  }

  /** Declares that each published value is the total over its period. */
  public Series flow() {
    return with(stages().declared(Aggregation.FLOW));
  }

  /** Declares that each published value is the mean over its period. */
  public Series average() {
    return with(stages().declared(Aggregation.AVERAGE));
  }

  /**
   * Takes natural logs. A model treats the log of a total over k base periods as ln k plus the mean
   * of their logs, which is right to first order.
   */
  public Series log() {
    return boxCox(0);
  }

  /** Applies (y<sup>λ</sup> - 1) / λ, which is the log at λ = 0. */
  public Series boxCox(double lambda) {
    require(
        Double.isFinite(lambda),
        "The Box-Cox λ of " + name() + " must be finite, not " + lambda + ".");
    return then(new Transformation.BoxCox(lambda));
  }

  /**
   * Takes each value's change from the period just before it. Where the frequency changes, the
   * earlier value is first put at the later one's rate, so a month is compared with a third of a
   * quarterly flow.
   */
  public Series diff() {
    return then(new Transformation.Difference(false));
  }

  /**
   * Takes each value's change from the same period a year earlier, at the same frequency. For weeks
   * and days that is 52 weeks earlier, on the same weekday.
   */
  public Series seasonalDiff() {
    return then(new Transformation.Difference(true));
  }

  /** Multiplies by a constant, the observation error included. */
  public Series times(double factor) {
    require(
        Double.isFinite(factor) && factor != 0,
        "Multiplying "
            + name()
            + " by "
            + factor
            + " cannot be undone. Use a finite factor other than 0.");
    Series scaled = with(stages().then(new Transformation.Times(factor)));
    return scaled.withErrorVariance(
        published.isExact() ? Schedule.ZERO : published.errorVariance().times(factor * factor));
  }

  /** Returns an index whose mean over one period, such as "1996" or "1980-01", is 100. */
  public Series rebased(String period) {
    double level = Arrays.stream(between(period, period).values()).average().orElse(0);
    require(
        level != 0,
        name() + " has no value other than zero in " + period + ". Choose another base period.");
    Values index = Values.of(periods(), i -> 100 * current().number(i) / level);
    Stages plain =
        new Stages(
            name(),
            stages().steps().isEmpty() ? stages().aggregation() : null,
            List.of(),
            List.of(index),
            null);
    return of(Published.of(plain), warnings())
        .described(notes.description(), period + " = 100", source());
  }

  /** Returns the growth rate in percent per period: 100 × Δlog. */
  public Series growth() {
    return log().diff().times(100);
  }

  /**
   * Sets the weights outright: each value is w<sub>0</sub> x<sub>t</sub> + w<sub>1</sub>
   * x<sub>t-1</sub> + ..., where t is the base period that ends its own.
   */
  public Series observedAs(double... weights) {
    double largest = Vectors.maxAbs(weights);
    require(
        largest > 0 && Double.isFinite(largest),
        "The weights of "
            + name()
            + " must be finite and not all zero, as in observedAs(1, 1, 1).");
    return with(stages().observedAs(weights.clone(), null));
  }

  /** Gives this series the weights that another has, whatever the base frequency. */
  public Series observedLike(Series other) {
    return with(stages().observedAs(new double[0], other.published));
  }

  /** Declares that each value measures what happened so many base periods before its own period. */
  public Series delayed(int basePeriods) {
    ModelLimits.periods(basePeriods, "The delay of " + name());

    return new Series(published.delayed(basePeriods), notes);
  }

  /**
   * Declares that this series, on its modelled scale, measures the sum of other latent series. They
   * need not be published themselves.
   */
  public Series sumOf(String... latents) {
    Map<String, Double> weights = new LinkedHashMap<>();
    Arrays.stream(latents).forEach(latent -> weights.merge(latent, 1.0, Double::sum));
    return combining(weights);
  }

  /**
   * Declares a weighted sum of latent series, as {@link #sumOf(String...)} declares a plain one.
   */
  public Series sumOf(Map<String, Double> weights) {
    return combining(new TreeMap<>(weights));
  }

  private Series combining(Map<String, Double> weights) {
    boolean valid =
        !weights.isEmpty()
            && weights.values().stream().allMatch(weight -> weight != 0 && Double.isFinite(weight));
    require(
        valid,
        name()
            + " must be the sum of at least one series, each with a finite weight other than 0.");
    return new Series(published.summing(Collections.unmodifiableMap(weights)), notes);
  }

  /** Gives each value, on the present scale, an observation error that is independent over time. */
  public Series errorVariance(double variance) {
    requireVariance(variance);
    return withErrorVariance(variance == 0 ? Schedule.ZERO : new Schedule.Constant(variance));
  }

  /**
   * Gives observation errors whose variance changes over time. Each variance holds from its period
   * until the next one's, and the first also holds before its period.
   */
  public Series errorVariance(Series variances) {
    require(
        variances.size() > 0,
        "The error variances of " + name() + " are empty. Give at least one.");
    Arrays.stream(variances.values()).forEach(this::requireVariance);
    return withErrorVariance(new Schedule.Steps(variances.current()));
  }

  private void requireVariance(double variance) {
    require(
        variance >= 0 && Double.isFinite(variance),
        "The error variance of " + name() + " must be 0 or more, not " + variance + ".");
  }

  private Series withErrorVariance(Schedule variance) {
    return new Series(published.withError(variance), notes);
  }

  /** Keeps the values whose periods end between the start of one period and the end of another. */
  public Series between(String from, String to) {
    return with(stages().keep(window(from, to)::holds));
  }

  /** Drops the values that {@link #between} would keep, leaving a gap. */
  public Series without(String from, String to) {
    Selection.Window window = window(from, to);
    return with(stages().keep(period -> !window.holds(period)));
  }

  /**
   * Declares that each value in a window belongs to the whole longer period that contains its
   * stamp, as where a file stamps the early, quarterly part of a series with months. Weeks can be
   * counted as those that end on another day in the same way.
   */
  public Series covering(Frequency lower, String from, String to) {
    return with(Overlaps.covering(stages(), lower, window(from, to))).withoutWarnings();
  }

  /**
   * Returns the series at a lower frequency, as the stock, flow or average that it was declared to
   * be. Incomplete periods are left out, but up to four business days in a row without a value
   * count as holidays. A week that straddles two periods is shared by its days. Transformations are
   * applied afresh to the aggregates.
   */
  public Series aggregate(Frequency lower) {
    require(
        published.isExact() && published.delay() == 0,
        "Aggregate " + name() + " before giving it a delay or an error variance.");
    return with(Overlaps.aggregate(stages(), lower)).withoutWarnings();
  }

  /**
   * Continues this series with a later one, which may have another frequency. Values that cover the
   * same time must agree up to rounding, and are used once.
   */
  public Series splice(Series later) {
    Published other = later.published;
    require(
        published.delay() == other.delay() && published.components().equals(other.components()),
        "The parts of "
            + name()
            + " have different delays or components. Declare those after splice(...).");
    Series joined = with(Overlaps.splice(stages(), later.stages()));
    if (later.size() == 0 || (published.isExact() && other.isExact())) {
      return joined;
    }
    return joined.withErrorVariance(
        new Schedule.Spliced(
            published.errorVariance(), later.first().plus(-1), other.errorVariance()));
  }

  /** Chooses a model for this series alone. */
  public <F extends Fit> Estimation<F> model(Model<F> spec) {
    return Panel.of(this).model(spec);
  }

  /** Returns a table of periods and values. */
  public Table table() {
    return Tables.of(label(), Map.of(name(), current()));
  }

  /** Plots the values over time, with a break at each gap and change of frequency. */
  public XYChart plot() {
    return SeriesPlot.of(List.of(this));
  }

  /** Returns what looked wrong about this series when it was read. */
  public List<String> warnings() {
    return notes.warnings();
  }

  @Override
  public Summary summary() {
    String span =
        size() == 0
            ? "No values."
            : Numbers.count(size(), Wording.frequencies(this) + " value")
                + ", "
                + first()
                + " to "
                + last()
                + ".";
    String source = notes.source().isEmpty() ? "" : " Source: " + notes.source() + ".";
    return Summary.titled(label())
        .warnings(warnings())
        .note(span + source)
        .table(table().setName(""), SHOWN_ROWS);
  }

  @Override
  public String toString() {
    return summary().toString();
  }

  /** Returns what the values are, for a table: the transformation, or else the published units. */
  String label() {
    return stages().steps().isEmpty() ? publishedLabel() : formula();
  }

  String publishedLabel() {
    return notes.units().isEmpty() ? name() : name() + ", " + notes.units();
  }

  Notes notes() {
    return notes;
  }

  Series namedAfter(int steps) {
    return new Series(published, notes.namedAfter(steps));
  }

  String units() {
    return notes.units();
  }

  String source() {
    return notes.source();
  }

  @Override
  protected SeriesParts<Series> inside() {
    return new SeriesParts<>(published, other -> new Series(other, notes));
  }

  Published published() {
    return published;
  }

  Values current() {
    return stages().current();
  }

  Stages stages() {
    return published.stages();
  }

  Series with(Stages other) {
    return new Series(published.with(other), notes);
  }

  private Series withoutWarnings() {
    return new Series(published, notes.withoutWarnings());
  }

  private Series then(Transformation step) {
    require(
        published.isExact(),
        "An observation error of "
            + name()
            + " would not stay independent and Gaussian. Call errorVariance(...) after log() and"
            + " diff().");
    return with(stages().then(step));
  }

  static Selection.Window window(String from, String to) {
    return new Selection.Window(Period.parse(from), Period.parse(to));
  }

  private static String checked(String name) {
    require(!name.isBlank(), "A series needs a name that is not blank.");
    return name;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }
}
