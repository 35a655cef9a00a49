package org.mixfreq.internal.scoring;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Parallel;
import org.mixfreq.time.Period;

/**
 * The forecasts of one model, in the order of their origins.
 *
 * @param unconverged the dates of the estimations that did not end at a maximum
 */
public record Scores(String model, List<Scored> all, List<Period> unconverged) {
  /** A model whose parameters are settled, ready to forecast from any origin. */
  public record Forecaster(
      String model, boolean converged, Function<Origin, List<Scored>> forecasts) {}

  /** The origins that share the parameters which were estimated at one date. */
  public record Block(Period estimated, List<Origin> origins) {}

  /** Estimates a model for each block and forecasts from every origin, on all cores. */
  public static Scores run(
      String title, List<Block> blocks, Function<Period, Forecaster> estimator) {
    try (Job job = Job.start(title, blocks.stream().mapToInt(b -> b.origins.size()).sum())) {
      List<Scores> parts = Parallel.map(blocks.size(), b -> run(blocks.get(b), estimator, job));
      return new Scores(
          parts.get(0).model,
          parts.stream().flatMap(part -> part.all.stream()).toList(),
          parts.stream().flatMap(part -> part.unconverged.stream()).toList());
    }
  }

  private static Scores run(Block block, Function<Period, Forecaster> estimator, Job job) {
    Forecaster own = estimator.apply(block.estimated);
    List<List<Scored>> byOrigin =
        Parallel.map(
            block.origins.size(),
            k -> {
              List<Scored> made = own.forecasts.apply(block.origins.get(k));
              job.advance();
              return made;
            });
    return new Scores(
        own.model,
        byOrigin.stream().flatMap(List::stream).toList(),
        own.converged ? List.of() : List.of(block.estimated));
  }

  /** Keeps the forecasts of some targets. */
  public Scores where(Predicate<Origin.Target> wanted) {
    return new Scores(
        model, all.stream().filter(one -> wanted.test(one.target())).toList(), unconverged);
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
        all.stream().mapToInt(Scored::steps).max().orElseThrow());
  }

  /** Returns a warning if any estimation did not converge, given the words before their dates. */
  public List<String> warnings(String fits) {
    return unconverged.isEmpty()
        ? List.of()
        : List.of(fits + unconverged + " did not converge. Their last estimates were used.");
  }
}
