package org.mixfreq.nowcast;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import org.knowm.xchart.XYChart;
import org.mixfreq.Series;
import org.mixfreq.Summarised;
import org.mixfreq.Summary;
import org.mixfreq.diagnostics.TestResult;
import org.mixfreq.internal.plot.Figure;
import org.mixfreq.internal.scoring.DieboldMariano;
import org.mixfreq.internal.scoring.Scored;
import org.mixfreq.internal.scoring.Scores;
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

  private final Scores scores;
  private final String model;
  private final String target;

  /** The target as last published, from which plots take their words. */
  private final Series published;

  private final String description;

  private final List<String> warnings;

  NowcastAccuracy(Scores scores, Series published, String description, List<String> warnings) {
    this.scores = scores;
    model = scores.model();
    this.published = published;
    target = published.name();
    this.description = description;
    this.warnings = warnings;
  }

  /** Returns the same results under another name for the model, in tables and plots. */
  public NowcastAccuracy named(String name) {
    return new NowcastAccuracy(
        new Scores(name, scores.all(), scores.unconverged()), published, description, warnings);
  }

  /** Drops the periods that end in a window, such as those of 2020. */
  public NowcastAccuracy without(String from, String to) {
    Selection.Window window = new Selection.Window(Period.parse(from), Period.parse(to));
    Scores kept = scores.where(one -> !window.holds(one.period()));
    if (kept.all().isEmpty()) {
      throw new IllegalArgumentException(
          "Every nowcast is for " + span() + ", so none would be left. Drop a shorter window.");
    }
    return new NowcastAccuracy(
        kept,
        published,
        description + ", without " + window.from() + " to " + window.to(),
        warnings);
  }

  /**
   * Returns the nowcasts made so many days before their release, by the period that was nowcast.
   */
  public Series nowcasts(int days) {
    return series(days, one -> one.prediction().mean());
  }

  /** Returns the actual values less the nowcasts made so many days before their release. */
  public Series errors(int days) {
    return series(days, Scored::error);
  }

  /** Returns the root mean squared error so many days before the release. */
  public double rmse(int days) {
    return at(days).rootMeanSquare(Scored::error);
  }

  /**
   * Returns the mean continuous ranked probability score, in the target's units. Lower is better.
   * It judges the whole predictive distribution, and for a single number would be the absolute
   * error.
   */
  public double crps(int days) {
    return at(days).mean(Scored::crps);
  }

  /** Returns the mean log of the predictive density at the actual values. Higher is better. */
  public double logScore(int days) {
    return at(days).mean(Scored::logDensity);
  }

  /**
   * Returns the share of actual values inside their central intervals of a probability such as 0.9.
   */
  public double coverage(int days, double probability) {
    return at(days).mean(one -> one.covered(probability));
  }

  /**
   * Tests that a rival's mean squared error is the same (Diebold and Mariano 1995), with the
   * small-sample correction and the two-sided t distribution of Harvey, Leybourne and Newbold
   * (1997). A negative statistic favours this model.
   */
  public TestResult dieboldMariano(NowcastAccuracy rival, int days) {
    requireSameTargets(rival);
    DieboldMariano test = at(days).against(rival.at(days));
    if (Double.isNaN(test.statistic())) {
      throw new IllegalArgumentException(
          "A test needs more nowcasts than "
              + at(days).all().size()
              + ", "
              + Numbers.count(days, "day")
              + " before the release. Replay a longer span.");
    }
    return new TestResult(
        "Diebold-Mariano, " + model + " against " + rival.model,
        test.statistic(),
        0,
        test.pValue());
  }

  /**
   * Returns the number of nowcasts, RMSE, mean error and coverage of intervals by days to release.
   */
  public Table table() {
    return Table.create(
        "",
        IntColumn.create("days to release", days()),
        IntColumn.create("nowcasts", Arrays.stream(days()).map(days -> at(days).all().size())),
        byDays("RMSE", this::rmse),
        byDays("mean error", days -> at(days).mean(Scored::error)),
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
        byDays("Diebold-Mariano", days -> at(days).against(rival.at(days)).statistic()),
        byDays("p-value", days -> at(days).against(rival.at(days)).pValue()));
  }

  /** Returns every nowcast with its period, date, standard error and actual value. */
  public Table history() {
    List<Scored> all = inOrder();
    return Table.create(
        "Nowcasts of " + target,
        StringColumn.create("period", all.stream().map(one -> one.target().period().toString())),
        IntColumn.create("days to release", all.stream().mapToInt(one -> one.target().lead())),
        DateColumn.create("date", all.stream().map(one -> one.origin().lastDay())),
        DoubleColumn.create("nowcast", all.stream().mapToDouble(one -> one.prediction().mean())),
        DoubleColumn.create(
            "standard error", all.stream().mapToDouble(one -> one.prediction().deviation())),
        DoubleColumn.create("actual", all.stream().mapToDouble(one -> one.target().actual())));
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
    return Figure.overTime(
            published.title() + ", " + Numbers.count(days, "day") + " before the release",
            published.axisLabel())
        .band(
            "90% interval",
            periods,
            series(days, one -> one.quantile((1 - WIDE) / 2)).values(),
            series(days, one -> one.quantile((1 + WIDE) / 2)).values(),
            0,
            0.18)
        .alias("90%")
        .alias("90% band")
        .line(target + ", nowcast by " + model, periods, nowcasts(days).values(), 0)
        .alias("nowcast")
        .line("actual", periods, series(days, one -> one.target().actual()).values(), Figure.DATA)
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
    scores.requireSame(
        rival.scores,
        one -> List.<Object>of(one.period(), one.lead(), one.actual()),
        " did not nowcast the same values. Run both from one replay, and drop the same windows.");
  }

  /** Returns the nowcasts by period and then by date. */
  private List<Scored> inOrder() {
    return scores.all().stream()
        .sorted(Comparator.comparing(one -> one.target().period()))
        .toList();
  }

  private String span() {
    List<Scored> all = inOrder();
    return all.get(0).target().period() + " to " + all.get(all.size() - 1).target().period();
  }

  /** Returns the days to release, the most first. */
  private int[] days() {
    return inOrder().stream().mapToInt(one -> one.target().lead()).distinct().toArray();
  }

  private DoubleColumn byDays(String title, IntToDoubleFunction measure) {
    return DoubleColumn.create(title, Arrays.stream(days()).mapToDouble(measure));
  }

  private Series series(int days, ToDoubleFunction<Scored> value) {
    return Series.of(target, at(days).byPeriod(value));
  }

  private Scores at(int days) {
    Scores found = scores.where(one -> one.lead() == days);
    if (found.all().isEmpty()) {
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
