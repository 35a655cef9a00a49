package org.mixfreq.nowcast;

import java.time.LocalDate;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.knowm.xchart.XYChart;
import org.mixfreq.Series;
import org.mixfreq.Summarised;
import org.mixfreq.Summary;
import org.mixfreq.diagnostics.TestResult;
import org.mixfreq.internal.linalg.Distributions;
import org.mixfreq.internal.plot.Figure;
import org.mixfreq.internal.series.Selection;
import org.mixfreq.internal.text.Numbers;
import org.mixfreq.time.Period;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The nowcasts of a {@link Replay} and their errors, by days to release, on the modelled scale. */
public final class NowcastAccuracy implements Summarised {
  private static final double WIDE = 0.9;
  private static final double NARROW = 0.68;

  /**
   * One nowcast.
   *
   * @param steps how many periods it lies past the last one that was published
   */
  record Nowcast(
      Period period, int days, LocalDate date, int steps, Prediction prediction, double actual) {
    double mean() {
      return prediction.mean();
    }

    double standardError() {
      return prediction.standardError();
    }

    double error() {
      return actual - mean();
    }
  }

  private final String model;
  private final String target;

  /** The target as last published, from which plots take their words. */
  private final Series published;

  private final String description;

  /** By period and then by date. */
  private final List<Nowcast> nowcasts;

  private final List<String> warnings;

  NowcastAccuracy(
      String model,
      Series published,
      String description,
      List<Nowcast> nowcasts,
      List<String> warnings) {
    this.model = model;
    this.published = published;
    target = published.name();
    this.description = description;
    this.nowcasts =
        nowcasts.stream()
            .sorted(Comparator.comparing(Nowcast::period).thenComparing(Nowcast::date))
            .toList();
    this.warnings = warnings;
  }

  /** Returns the same results under another name for the model, in tables and plots. */
  public NowcastAccuracy named(String name) {
    return new NowcastAccuracy(name, published, description, nowcasts, warnings);
  }

  /** Drops the periods that end in a window, such as those of 2020. */
  public NowcastAccuracy without(String from, String to) {
    Selection.Window window = new Selection.Window(Period.parse(from), Period.parse(to));
    List<Nowcast> kept = nowcasts.stream().filter(one -> !window.holds(one.period())).toList();
    if (kept.isEmpty()) {
      throw new IllegalArgumentException(
          "Every nowcast is for " + span() + ", so none would be left. Drop a shorter window.");
    }
    return new NowcastAccuracy(
        model,
        published,
        description + ", without " + window.from() + " to " + window.to(),
        kept,
        warnings);
  }

  /**
   * Returns the nowcasts made so many days before their release, by the period that was nowcast.
   */
  public Series nowcasts(int days) {
    return series(days, Nowcast::mean);
  }

  /** Returns the actual values less the nowcasts made so many days before their release. */
  public Series errors(int days) {
    return series(days, Nowcast::error);
  }

  /** Returns the root mean squared error so many days before the release. */
  public double rmse(int days) {
    return Math.sqrt(mean(days, one -> one.error() * one.error()));
  }

  /**
   * Returns the share of actual values inside their central intervals of a probability such as 0.9.
   */
  public double coverage(int days, double probability) {
    double reach = Distributions.centralNormalQuantile(probability);
    return mean(days, one -> Math.abs(one.error()) <= reach * one.standardError() ? 1 : 0);
  }

  /**
   * Tests that a rival's mean squared error is the same (Diebold and Mariano 1995), with the
   * small-sample correction and the two-sided t distribution of Harvey, Leybourne and Newbold
   * (1997). A negative statistic favours this model.
   */
  public TestResult dieboldMariano(NowcastAccuracy rival, int days) {
    requireSameTargets(rival);
    TestResult test = test(rival, days);
    if (Double.isNaN(test.statistic())) {
      throw new IllegalArgumentException(
          "A test needs more nowcasts than "
              + at(days).size()
              + ", "
              + Numbers.count(days, "day")
              + " before the release. Replay a longer span.");
    }
    return test;
  }

  private TestResult test(NowcastAccuracy rival, int days) {
    return DieboldMariano.test(
        "Diebold-Mariano, " + model + " against " + rival.model,
        errors(days).values(),
        rival.errors(days).values(),
        at(days).stream().mapToInt(Nowcast::steps).max().orElseThrow());
  }

  /**
   * Returns the number of nowcasts, RMSE, mean error and coverage of intervals by days to release.
   */
  public Table table() {
    return Table.create(
        "",
        IntColumn.create("days to release", days()),
        IntColumn.create("nowcasts", Arrays.stream(days()).map(days -> at(days).size())),
        byDays("RMSE", this::rmse),
        byDays("mean error", days -> mean(days, Nowcast::error)),
        byDays("in 68% interval", days -> coverage(days, NARROW)),
        byDays("in 90% interval", days -> coverage(days, WIDE)));
  }

  /**
   * Returns the RMSE over a rival's by days to release, with the {@link #dieboldMariano} test. A
   * ratio below one favours this model. Both must have nowcast the same values.
   */
  public Table relativeTo(NowcastAccuracy rival) {
    requireSameTargets(rival);
    return Table.create(
        model + " against " + rival.model,
        IntColumn.create("days to release", days()),
        byDays("RMSE", this::rmse),
        byDays("rival's RMSE", rival::rmse),
        byDays("ratio", days -> rmse(days) / rival.rmse(days)),
        byDays("Diebold-Mariano", days -> test(rival, days).statistic()),
        byDays("p-value", days -> test(rival, days).pValue()));
  }

  /** Returns every nowcast with its period, date, standard error and actual value. */
  public Table history() {
    return Table.create(
        "Nowcasts of " + target,
        StringColumn.create("period", nowcasts.stream().map(one -> one.period().toString())),
        IntColumn.create("days to release", nowcasts.stream().mapToInt(Nowcast::days)),
        DateColumn.create("date", nowcasts.stream().map(Nowcast::date)),
        DoubleColumn.create("nowcast", nowcasts.stream().mapToDouble(Nowcast::mean)),
        DoubleColumn.create(
            "standard error", nowcasts.stream().mapToDouble(Nowcast::standardError)),
        DoubleColumn.create("actual", nowcasts.stream().mapToDouble(Nowcast::actual)));
  }

  /** Plots the RMSE as the release draws near, for this model and its rivals. */
  public XYChart plotWith(NowcastAccuracy... rivals) {
    Figure figure =
        Figure.countingDown(
            "Errors in nowcasts of " + published.title() + ", " + span(),
            "days to release",
            "RMSE (" + published.axisLabel() + ")");
    double[] towardsRelease = Arrays.stream(days()).mapToDouble(days -> -days).toArray();
    for (int k = 0; k <= rivals.length; k++) {
      NowcastAccuracy one = k == 0 ? this : rivals[k - 1];
      requireSameTargets(one);
      figure.line(
          one.model, towardsRelease, Arrays.stream(days()).mapToDouble(one::rmse).toArray(), k);
    }
    return figure.build();
  }

  /**
   * Plots the nowcasts made so many days before their release, with 90% intervals, beside the
   * actual values.
   */
  public XYChart plot(int days) {
    List<Period> periods = nowcasts(days).periods();
    double reach = Distributions.centralNormalQuantile(WIDE);
    return Figure.overTime(
            published.title() + ", " + Numbers.count(days, "day") + " before the release",
            published.axisLabel())
        .band(
            "90% interval",
            periods,
            series(days, one -> one.mean() - reach * one.standardError()).values(),
            series(days, one -> one.mean() + reach * one.standardError()).values(),
            0,
            0.18)
        .alias("90%")
        .alias("90% band")
        .line(target + ", nowcast by " + model, periods, nowcasts(days).values(), 0)
        .alias("nowcast")
        .line("actual", periods, series(days, Nowcast::actual).values(), Figure.DATA)
        .build();
  }

  /** Returns which periods were left out and which fits did not converge, in words. */
  public List<String> warnings() {
    return warnings;
  }

  @Override
  public Summary summary() {
    return Summary.titled("Nowcasts of " + target + " by days to release")
        .warnings(warnings)
        .note(model + ", " + span() + ", " + description + ".")
        .table(table());
  }

  @Override
  public String toString() {
    return summary().toString();
  }

  private void requireSameTargets(NowcastAccuracy rival) {
    if (!targets().equals(rival.targets())) {
      throw new IllegalArgumentException(
          model
              + " and "
              + rival.model
              + " did not nowcast the same values. Run both from one replay, and drop the same"
              + " windows.");
    }
  }

  private List<List<Object>> targets() {
    return nowcasts.stream()
        .map(one -> List.<Object>of(one.period(), one.days(), one.actual()))
        .toList();
  }

  private String span() {
    return nowcasts.get(0).period() + " to " + nowcasts.get(nowcasts.size() - 1).period();
  }

  /** Returns the days to release, the most first. */
  private int[] days() {
    return nowcasts.stream().mapToInt(Nowcast::days).distinct().toArray();
  }

  private DoubleColumn byDays(String title, IntToDoubleFunction measure) {
    return DoubleColumn.create(title, Arrays.stream(days()).mapToDouble(measure));
  }

  private double mean(int days, ToDoubleFunction<Nowcast> measure) {
    return at(days).stream().mapToDouble(measure).average().orElseThrow();
  }

  private Series series(int days, ToDoubleFunction<Nowcast> value) {
    return Series.of(
        target, at(days).stream().collect(Collectors.toMap(Nowcast::period, value::applyAsDouble)));
  }

  private List<Nowcast> at(int days) {
    List<Nowcast> found = nowcasts.stream().filter(one -> one.days() == days).toList();
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          "No nowcast was made "
              + Numbers.count(days, "day")
              + " before the release. Choose from "
              + Arrays.toString(days())
              + ", or replay with other daysToRelease(...).");
    }
    return found;
  }
}
