package org.mixfreq.nowcast;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.knowm.xchart.XYChart;
import org.mixfreq.Series;
import org.mixfreq.Summarised;
import org.mixfreq.Summary;
import org.mixfreq.diagnostics.TestResult;
import org.mixfreq.internal.display.plot.Figure;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.scoring.DieboldMariano;
import org.mixfreq.internal.scoring.Race;
import org.mixfreq.internal.scoring.RacePlots;
import org.mixfreq.internal.scoring.Scored;
import org.mixfreq.internal.scoring.Scores;
import org.mixfreq.internal.series.Selection;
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

  private static final String OTHER_TARGETS =
      " did not nowcast the same values. Run both from one replay, and drop the same windows.";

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
    return new NowcastAccuracy(scores.named(name), published, description, warnings);
  }

  /** Drops the periods that end in a window, such as those of 2020. */
  public NowcastAccuracy without(String from, String to) {
    Selection.Window window = new Selection.Window(Period.parse(from), Period.parse(to));
    return new NowcastAccuracy(
        scores.without(window),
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
    return at(days).requireDistributions().mean(Scored::logDensity);
  }

  /**
   * Returns the share of actual values inside their central intervals of a probability such as 0.9.
   */
  public double coverage(int days, double probability) {
    return at(days).requireDistributions().mean(one -> one.covered(probability));
  }

  /**
   * Tests that a rival's mean squared error is the same (Diebold and Mariano 1995), with the
   * small-sample correction and the two-sided t distribution of Harvey, Leybourne and Newbold
   * (1997). A negative statistic favours this model. The name says if the variance needed
   * Bartlett's weights.
   */
  public TestResult dieboldMariano(NowcastAccuracy rival, int days) {
    List<Scores> both = Race.of(List.of(at(days), rival.at(days)), OTHER_TARGETS).entrants();
    DieboldMariano test = both.get(0).against(both.get(1));
    if (Double.isNaN(test.statistic())) {
      throw new IllegalArgumentException(
          "A test needs more nowcasts than "
              + both.get(0).all().size()
              + ", "
              + Numbers.count(days, "day")
              + " before the release. Replay a longer span.");
    }
    return new TestResult(test.title(model, rival.model), test.statistic(), 0, test.pValue());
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
        byDays("in 68% interval", days -> at(days).mean(one -> one.covered(NARROW))),
        byDays("in 90% interval", days -> at(days).mean(one -> one.covered(WIDE))));
  }

  /**
   * Returns the RMSE over a rival's by days to release, with the {@link #dieboldMariano} test. A
   * ratio below one favours this model. Both must have nowcast the same values, but published
   * forecasts are compared on the days and periods that they have.
   */
  public Table relativeTo(NowcastAccuracy rival) {
    List<Scores> both = race(rival).entrants();
    Scores own = both.get(0);
    Scores theirs = both.get(1);
    int[] shared =
        Arrays.stream(days())
            .filter(days -> !own.at(days).all().isEmpty() && !theirs.at(days).all().isEmpty())
            .toArray();
    if (shared.length == 0) {
      throw new IllegalArgumentException(
          model
              + " nowcast "
              + Arrays.toString(days())
              + " days before the release, and "
              + rival.model
              + " "
              + Arrays.toString(rival.days())
              + ". Replay the model with the same daysToRelease(...), or use tableWith(...).");
    }
    List<DieboldMariano> tests =
        Arrays.stream(shared).mapToObj(days -> own.at(days).against(theirs.at(days))).toList();
    DoubleColumn rmse =
        DoubleColumn.create("RMSE", Arrays.stream(shared).mapToDouble(days -> own.at(days).rmse()));
    DoubleColumn rivals =
        DoubleColumn.create(
            "rival's RMSE", Arrays.stream(shared).mapToDouble(days -> theirs.at(days).rmse()));
    return Race.noted(
        Table.create(
            model + " against " + rival.model,
            IntColumn.create("days to release", shared),
            rmse,
            rivals,
            rmse.divide(rivals).setName("ratio"),
            DoubleColumn.create(
                "Diebold-Mariano", tests.stream().mapToDouble(DieboldMariano::statistic)),
            DoubleColumn.create("p-value", tests.stream().mapToDouble(DieboldMariano::pValue))),
        tests.stream().map(test -> test.tapered() ? DieboldMariano.TAPERED : ""));
  }

  /**
   * Returns the RMSE, CRPS, log score and coverage of this model and its rivals, with a row for
   * each day and model. Each RMSE is also set over the first model's, with the p-value of {@link
   * #dieboldMariano}.
   */
  public Table tableWith(NowcastAccuracy... rivals) {
    return race(rivals).table("Nowcasts of " + target, "days to release", "nowcasts", true);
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
    Race race = race(rivals);
    return RacePlots.errors(
        race,
        Figure.countingDown(
            "Errors in nowcasts of " + published.title() + ", " + race.scope(),
            "days to release",
            "RMSE (" + published.axisLabel() + ")"),
        -1);
  }

  /**
   * Plots the probability integral transforms so many days before the release, for this model and
   * its rivals: a histogram of the probabilities given to values below the actual ones. It is flat
   * for honest distributions, and high at both ends for those that are too narrow.
   */
  public XYChart plotPit(int days, NowcastAccuracy... rivals) {
    return RacePlots.pit(
        "PIT of " + target + ", " + Numbers.count(days, "day") + " before the release",
        with(rivals).map(one -> one.at(days)).toList());
  }

  /**
   * Plots the nowcasts made so many days before their release, with any 90% intervals, beside the
   * actual values.
   */
  public XYChart plot(int days) {
    List<Period> periods = nowcasts(days).periods();
    Figure figure =
        Figure.overTime(
            published.title() + ", " + Numbers.count(days, "day") + " before the release",
            published.axisLabel());
    if (!at(days).all().get(0).prediction().isPoint()) {
      figure
          .band(
              "90% interval",
              periods,
              series(days, one -> one.quantile((1 - WIDE) / 2)).values(),
              series(days, one -> one.quantile((1 + WIDE) / 2)).values(),
              0,
              0.18)
          .alias("90%")
          .alias("90% band");
    }
    return figure
        .line(target + ", nowcast by " + model, periods, nowcasts(days).values(), 0)
        .alias("nowcast")
        .line("actual", periods, series(days, one -> one.target().actual()).values(), Figure.DATA)
        .build();
  }

  /**
   * Returns which periods were left out, which fits did not converge, and any doubt about the
   * vintages.
   */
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

  private Stream<NowcastAccuracy> with(NowcastAccuracy... rivals) {
    return Stream.concat(Stream.of(this), Stream.of(rivals));
  }

  private Race race(NowcastAccuracy... rivals) {
    return Race.of(with(rivals).map(one -> one.scores).toList(), OTHER_TARGETS);
  }

  /** Returns the nowcasts by period and then by date. */
  private List<Scored> inOrder() {
    return scores.all().stream()
        .sorted(Comparator.comparing(one -> one.target().period()))
        .toList();
  }

  private String span() {
    return new Race(List.of(scores)).span();
  }

  /** Returns the days to release, the most first. */
  private int[] days() {
    return Arrays.stream(scores.leads()).map(days -> -days).sorted().map(days -> -days).toArray();
  }

  private DoubleColumn byDays(String title, IntToDoubleFunction measure) {
    return DoubleColumn.create(title, Arrays.stream(days()).mapToDouble(measure));
  }

  private Series series(int days, ToDoubleFunction<Scored> value) {
    return Series.of(target, at(days).byPeriod(value));
  }

  private Scores at(int days) {
    Scores found = scores.at(days);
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
