package org.mixfreq.nowcast;

import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.Estimation;
import org.mixfreq.Model;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.internal.series.Selection;
import org.mixfreq.internal.text.Numbers;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.internal.work.Parallel;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * A real-time evaluation: nowcasts of one series, each made so many days before the period's first
 * release, from the vintage of that day.
 *
 * <p>A nowcast sees only that vintage, and parameters and means from no later one. Each option
 * returns a new replay.
 */
public final class Replay {
  private static final int DAYS_IN_ROUND_YEAR = 360;

  private final Vintages vintages;
  private final String target;
  private final Selection.Window window;
  private final Options options;

  /** The first releases, which all runs and options share. */
  private final Lazy<List<Releases.Release>> firstReleases;

  /**
   * The choices that have defaults.
   *
   * @param days the days to release, the most first, or none for the default
   * @param interval the months between estimations, or 0 for a single one
   */
  private record Options(List<Integer> days, int interval, boolean latest, Selection selection) {}

  private Replay(
      Vintages vintages,
      String target,
      Selection.Window window,
      Options options,
      Lazy<List<Releases.Release>> firstReleases) {
    this.firstReleases = firstReleases;
    this.vintages = vintages;
    this.target = target;
    this.window = window;
    this.options = options;
  }

  /**
   * Nowcasts a series in each of its periods from one to another. By default the parameters are
   * estimated once, on the day of the first nowcast, and errors are taken against the first
   * release.
   */
  public static Replay of(Vintages vintages, String target, String from, String to) {
    Selection.Window window = new Selection.Window(Period.parse(from), Period.parse(to));
    return new Replay(
        vintages,
        target,
        window,
        new Options(List.of(), 0, false, Selection.DEFAULT),
        new Lazy<>(
            () -> Releases.of(vintages, target, periods(vintages.latest().get(target), window))));
  }

  /**
   * Chooses how many days before each release a nowcast is made. The default for a quarterly series
   * is 120, 90, 60, 30 and 1, and for others it is in proportion to their periods.
   */
  public Replay daysToRelease(int... days) {
    if (days.length == 0 || Arrays.stream(days).anyMatch(count -> count < 1)) {
      throw new IllegalArgumentException(
          "The days to release must be 1 or more, as in daysToRelease(60, 30, 1), not "
              + Arrays.toString(days)
              + ".");
    }
    return with(
        new Options(
            descending(Arrays.stream(days)),
            options.interval(),
            options.latest(),
            options.selection()));
  }

  /** Estimates the parameters and means anew every so many months, on the vintage of the day. */
  public Replay reestimatedEvery(int months) {
    if (months < 1) {
      throw new IllegalArgumentException(
          "The interval between estimations must be at least 1 month, not " + months + ".");
    }
    return with(new Options(options.days(), months, options.latest(), options.selection()));
  }

  /** Takes errors against the values of the last vintage, not against the first releases. */
  public Replay againstLatest() {
    return with(new Options(options.days(), options.interval(), true, options.selection()));
  }

  /**
   * Makes every estimation's sample run from a period to the end of its vintage, for benchmarks
   * too.
   */
  public Replay sampleFrom(String period) {
    return with(options.selection().withSample(Period.parse(period), null));
  }

  /**
   * Leaves a window out of every estimation, as {@link Estimation#exclude} does, for benchmarks
   * too. Its periods are still nowcast.
   */
  public Replay exclude(String from, String to) {
    return with(
        options.selection().excluding(new Selection.Window(Period.parse(from), Period.parse(to))));
  }

  private Replay with(Selection selection) {
    return with(new Options(options.days(), options.interval(), options.latest(), selection));
  }

  private Replay with(Options other) {
    return new Replay(vintages, target, window, other, firstReleases);
  }

  /** Makes all nowcasts with a model of all the series, on all cores. */
  public NowcastAccuracy run(Model<?> model) {
    return run(data -> data.model(model));
  }

  /**
   * Makes all nowcasts with any choice of series and options, as in {@code run(data ->
   * data.select("GDP", "IP").model(Var.of(2)).withoutMean())}. The function gets each vintage on
   * which to estimate, perhaps on several threads at once.
   */
  public NowcastAccuracy run(Function<Panel, Estimation<?>> estimation) {
    return run(
        vintage -> FitNowcaster.of(estimation.apply(vintage), vintage, target, options.selection()),
        fitted -> fitted.fit().model().toString());
  }

  /** Makes the same nowcasts with a benchmark, which is estimated on the same days. */
  public NowcastAccuracy run(NowcastBenchmark benchmark) {
    return run(
        vintage -> benchmark.fit(vintage, target, options.selection()),
        fitted -> benchmark.toString());
  }

  /** One nowcast to make. */
  private record Task(Releases.Release release, int days) {
    LocalDate date() {
      return release.date().minusDays(days);
    }
  }

  /** The nowcasts from one estimation. */
  private record Block(
      String model, LocalDate date, boolean converged, List<NowcastAccuracy.Nowcast> nowcasts) {}

  private <N extends Nowcaster> NowcastAccuracy run(
      Function<Panel, N> estimator, Function<N, String> name) {
    Series latest = vintages.latest().get(target);

    List<Releases.Release> releases = Job.run("Finding the releases", () -> releases(latest));
    List<Task> tasks =
        releases.stream()
            .flatMap(
                release -> days(latest.frequency()).stream().map(days -> new Task(release, days)))
            .toList();
    List<List<List<Task>>> schedule = schedule(tasks);
    List<Block> blocks;
    try (Job job = Job.start("Replay", schedule.stream().mapToInt(List::size).sum())) {
      blocks = Parallel.map(schedule.size(), b -> block(schedule.get(b), estimator, name, job));
    }
    return new NowcastAccuracy(
        blocks.get(0).model(),
        latest,
        describe(releases, latest),
        blocks.stream().flatMap(block -> block.nowcasts().stream()).toList(),
        warnings(periods(latest, window), releases, blocks));
  }

  private static List<Period> periods(Series target, Selection.Window window) {
    Frequency frequency = target.frequency();
    List<Period> periods =
        Stream.iterate(
                window.from().first(frequency),
                period -> !period.endsAfter(window.to()),
                period -> period.plus(1))
            .toList();
    if (periods.isEmpty()) {
      throw new IllegalArgumentException(
          "No "
              + frequency.unit()
              + " of "
              + target.name()
              + " ends from "
              + window.from()
              + " to "
              + window.to()
              + ". Choose a longer span.");
    }
    return periods;
  }

  private List<Integer> days(Frequency frequency) {
    int length = DAYS_IN_ROUND_YEAR / frequency.perYear();
    return options.days().isEmpty()
        ? descending(IntStream.rangeClosed(0, 4).map(thirds -> Math.max(1, thirds * length / 3)))
        : options.days();
  }

  private static List<Integer> descending(IntStream days) {
    return days.distinct().boxed().sorted(Comparator.reverseOrder()).toList();
  }

  /**
   * Returns the periods that can be judged, each with its release date and the value to judge by.
   */
  private List<Releases.Release> releases(Series latest) {
    List<Releases.Release> releases =
        firstReleases.get().stream()
            .filter(first -> !Double.isNaN(first.value()))
            .map(
                first ->
                    options.latest()
                        ? new Releases.Release(
                            first.period(), first.date(), latest.at(first.period()))
                        : first)
            .filter(release -> !Double.isNaN(release.value()))
            .toList();
    if (releases.isEmpty()) {
      throw new IllegalArgumentException(
          "The vintages hold no release of "
              + target
              + " from "
              + window.from()
              + " to "
              + window.to()
              + ". It runs from "
              + latest.first()
              + " to "
              + latest.last()
              + ".");
    }
    return releases;
  }

  /** Groups the tasks by estimation and then by day, both in order. */
  private List<List<List<Task>>> schedule(List<Task> tasks) {
    Task first = Collections.min(tasks, Comparator.comparing(Task::date));
    if (first.date().isBefore(vintages.dates().get(0))) {
      throw new IllegalArgumentException(
          "A nowcast of "
              + first.release().period()
              + " is due by "
              + first.date()
              + ", before the first vintage, of "
              + vintages.dates().get(0)
              + ". Start the replay later, or use fewer daysToRelease(...).");
    }
    NavigableMap<Long, NavigableMap<LocalDate, List<Task>>> blocks = new TreeMap<>();
    for (Task task : tasks) {
      long months = ChronoUnit.MONTHS.between(first.date().withDayOfMonth(1), task.date());
      blocks
          .computeIfAbsent(
              options.interval() == 0 ? 0 : months / options.interval(), key -> new TreeMap<>())
          .computeIfAbsent(task.date(), key -> new ArrayList<>())
          .add(task);
    }
    return blocks.values().stream().map(byDay -> List.copyOf(byDay.values())).toList();
  }

  private <N extends Nowcaster> Block block(
      List<List<Task>> byDay, Function<Panel, N> estimator, Function<N, String> name, Job job) {
    LocalDate first = byDay.get(0).get(0).date();
    N model = on(first, estimator);
    List<List<NowcastAccuracy.Nowcast>> nowcasts =
        Parallel.map(
            byDay.size(),
            k ->
                on(
                    byDay.get(k).get(0).date(),
                    vintage -> nowcasts(model, vintage, byDay.get(k), job)));
    return new Block(
        name.apply(model),
        first,
        model.converged(),
        nowcasts.stream().flatMap(List::stream).toList());
  }

  /** Works on a day's vintage, and names the day in any complaint. */
  private <T> T on(LocalDate date, Function<Panel, T> work) {
    try {
      return work.apply(vintages.asOf(date));
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("With the data of " + date + ": " + e.getMessage(), e);
    }
  }

  private List<NowcastAccuracy.Nowcast> nowcasts(
      Nowcaster model, Panel vintage, List<Task> tasks, Job job) {
    List<Prediction> predictions =
        model.nowcast(vintage, tasks.stream().map(task -> task.release().period()).toList());
    Period known = vintage.get(target).last();
    List<NowcastAccuracy.Nowcast> nowcasts = new ArrayList<>();
    for (int k = 0; k < tasks.size(); k++) {
      Task task = tasks.get(k);
      Period period = task.release().period();
      if (Double.isNaN(predictions.get(k).mean())) {
        throw new IllegalArgumentException(
            "The model gives no nowcast of "
                + target
                + " for "
                + period
                + ". Check that the series it needs reach that far.");
      }
      nowcasts.add(
          new NowcastAccuracy.Nowcast(
              period,
              task.days(),
              task.date(),
              period.since(known),
              predictions.get(k),
              task.release().value()));
    }
    job.advance();
    return nowcasts;
  }

  private List<String> warnings(
      List<Period> periods, List<Releases.Release> releases, List<Block> blocks) {
    List<Period> skipped = new ArrayList<>(periods);
    skipped.removeAll(releases.stream().map(Releases.Release::period).collect(Collectors.toSet()));
    List<LocalDate> unconverged =
        blocks.stream().filter(block -> !block.converged()).map(Block::date).toList();
    List<String> warnings = new ArrayList<>();
    if (!skipped.isEmpty()) {
      warnings.add(
          "Left out "
              + skipped
              + ", for which the vintages have no value of "
              + target
              + " to compare with.");
    }
    if (!unconverged.isEmpty()) {
      warnings.add(
          "The fits on " + unconverged + " did not converge. Their last estimates were used.");
    }
    return List.copyOf(warnings);
  }

  /** Speaks of first releases only if the vintages revise one, which lagged ones never do. */
  private String describe(List<Releases.Release> releases, Series latest) {
    boolean revised = releases.stream().anyMatch(one -> one.value() != latest.at(one.period()));
    return (options.interval() == 0
            ? "estimated once"
            : "re-estimated every " + Numbers.count(options.interval(), "month"))
        + ", against the "
        + (revised ? "first releases" : "latest values");
  }

  @Override
  public String toString() {
    return "Replay of "
        + target
        + ", "
        + window.from()
        + " to "
        + window.to()
        + ", not yet run. Call .run(model).";
  }
}
