package org.mixfreq.internal.scoring;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.internal.series.Selection;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Parallel;
import org.mixfreq.time.Period;

/**
 * The forecasts of one model, in the order of their origins.
 *
 * @param outside whether someone else published them, so that they may lack some periods
 */
public record Scores(String model, List<Scored> all, List<String> warnings, boolean outside) {
  /** A model whose parameters are settled, ready to forecast from any origin. */
  public record Estimated(
      String model, boolean converged, Function<Origin, List<Scored>> forecasts) {}

  /** The origins that share the parameters which were estimated at one date. */
  public record Block(Period estimated, List<Origin> origins) {}

  private record Part(String model, boolean converged, List<Scored> all) {}

  /**
   * Estimates a model for each block and forecasts from every origin, on all cores.
   *
   * @param fits the words before the dates of estimations that did not converge
   */
  public static Scores run(
      String title, String fits, List<Block> blocks, Function<Period, Estimated> estimator) {
    try (Job job = Job.start(title, blocks.stream().mapToInt(b -> b.origins.size()).sum())) {
      List<Part> parts = Parallel.map(blocks.size(), b -> run(blocks.get(b), estimator, job));
      List<Period> unconverged =
          IntStream.range(0, parts.size())
              .filter(b -> !parts.get(b).converged)
              .mapToObj(b -> blocks.get(b).estimated)
              .toList();
      return new Scores(
          parts.get(0).model,
          parts.stream().flatMap(part -> part.all.stream()).toList(),
          unconverged.isEmpty()
              ? List.of()
              : List.of(fits + unconverged + " did not converge. Their last estimates were used."),
          false);
    }
  }

  private static Part run(Block block, Function<Period, Estimated> estimator, Job job) {
    Estimated own = estimator.apply(block.estimated);
    List<List<Scored>> byOrigin =
        Parallel.map(
            block.origins.size(),
            k -> {
              List<Scored> made = own.forecasts.apply(block.origins.get(k));
              job.advance();
              return made;
            });
    return new Part(own.model, own.converged, byOrigin.stream().flatMap(List::stream).toList());
  }

  public Scores named(String name) {
    return new Scores(name, all, warnings, outside);
  }

  /** Keeps the forecasts at one horizon, or so many days before the release. */
  public Scores at(int lead) {
    return where(target -> target.lead() == lead);
  }

  /** Drops the periods that end in a window, and throws if none is left. */
  public Scores without(Selection.Window window) {
    Scores kept = where(one -> !window.holds(one.period()));
    if (kept.all.isEmpty()) {
      throw new IllegalArgumentException(
          "Every forecast is for "
              + new Race(List.of(this)).span()
              + ", so none would be left. Drop a shorter window.");
    }
    return kept;
  }

  /** Returns these forecasts, unless they are bare numbers. */
  public Scores requireDistributions() {
    if (all.stream().anyMatch(one -> one.prediction().isPoint())) {
      throw new IllegalArgumentException(
          model
              + " gives bare numbers, which have no log score, coverage or PIT. Judge it by its"
              + " RMSE and CRPS, or make it with Forecaster.ofDraws(...).");
    }
    return this;
  }

  public double rmse() {
    return rootMeanSquare(Scored::error);
  }

  /** Keeps the forecasts of some targets. */
  public Scores where(Predicate<Origin.Target> wanted) {
    return new Scores(
        model, all.stream().filter(one -> wanted.test(one.target())).toList(), warnings, outside);
  }

  /** Throws, with some advice, unless a rival has forecast the same things. */
  public void requireSame(Scores rival, Function<Origin.Target, ?> key, String complaint) {
    if (!keys(key).equals(rival.keys(key))) {
      throw new IllegalArgumentException(model + " and " + rival.model + complaint);
    }
  }

  private Set<?> keys(Function<Origin.Target, ?> key) {
    return all.stream().map(Scored::target).map(key).collect(Collectors.toSet());
  }

  /** Returns the horizons or the days to release, the least first. */
  public int[] leads() {
    return all.stream().mapToInt(one -> one.target().lead()).distinct().sorted().toArray();
  }

  public double mean(ToDoubleFunction<Scored> measure) {
    return all.stream().mapToDouble(measure).average().orElseThrow();
  }

  public double rootMeanSquare(ToDoubleFunction<Scored> measure) {
    return Math.sqrt(mean(one -> Math.pow(measure.applyAsDouble(one), 2)));
  }

  /** Returns a measure by the period that was forecast, for one series at one lead. */
  public Map<Period, Double> byPeriod(ToDoubleFunction<Scored> measure) {
    return all.stream()
        .collect(Collectors.toMap(one -> one.target().period(), measure::applyAsDouble));
  }

  /** Tests one series' errors at one lead against a rival's errors for the same periods. */
  public DieboldMariano against(Scores rival) {
    return DieboldMariano.of(
        Values.of(byPeriod(Scored::error)).numbers(),
        Values.of(rival.byPeriod(Scored::error)).numbers(),
        Stream.concat(all.stream(), rival.all.stream())
            .mapToInt(Scored::steps)
            .max()
            .orElseThrow());
  }
}
