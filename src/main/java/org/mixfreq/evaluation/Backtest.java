package org.mixfreq.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mixfreq.Fit;
import org.mixfreq.Forecast;
import org.mixfreq.Series;
import org.mixfreq.internal.text.Numbers;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Parallel;
import org.mixfreq.time.Period;

/**
 * A rolling-origin evaluation: forecasts from each base period after a fit's sample, compared with
 * the later values in its panel.
 *
 * <p>A forecast sees only the values whose periods had ended at its origin, and parameters and
 * means from no later than that. The horizon counts base periods from the origin to the end of the
 * target's period. Each option returns a new backtest.
 */
public final class Backtest {
  private final Fit fit;
  private final int horizon;
  private final @Nullable Period until;
  private final @Nullable Period lastOrigin;
  private final int interval;
  private final boolean originsInSample;

  private Backtest(
      Fit fit,
      int horizon,
      @Nullable Period until,
      @Nullable Period lastOrigin,
      int interval,
      boolean originsInSample) {
    this.fit = fit;
    this.horizon = horizon;
    this.until = until;
    this.lastOrigin = lastOrigin;
    this.interval = interval;
    this.originsInSample = originsInSample;
  }

  /** Evaluates a fit at its own parameters, up to a year ahead and to the end of the data. */
  public static Backtest of(Fit fit) {
    if (fit.parameters().sampleEnd().endsAfter(fit.last())) {
      throw new IllegalArgumentException(
          "The parameters have seen data up to "
              + fit.parameters().sampleEnd()
              + ", so forecasts from "
              + fit.last()
              + " would look ahead. Use fit.estimation().fit(), which estimates them on the shorter"
              + " sample.");
    }
    return new Backtest(fit, fit.last().frequency().perYear(), null, null, 0, false);
  }

  /** Sets the longest horizon, in base periods. */
  public Backtest horizon(int basePeriods) {
    return new Backtest(
        fit, positive(basePeriods, "The horizon"), until, lastOrigin, interval, originsInSample);
  }

  /** Evaluates only the values whose periods end by a given one. */
  public Backtest until(String period) {
    return new Backtest(fit, horizon, Period.parse(period), lastOrigin, interval, originsInSample);
  }

  /** Makes no forecast from after a given period. Later values still serve as targets. */
  public Backtest lastOrigin(String period) {
    Period last = Period.parse(period).last(fit.last().frequency());
    if (fit.last().endsAfter(last)) {
      throw new IllegalArgumentException(
          "The first origin is "
              + fit.last()
              + ", where the fit's sample ends, so the last cannot be "
              + last
              + ". Choose a later one.");
    }
    return new Backtest(fit, horizon, until, last, interval, originsInSample);
  }

  /** Estimates the parameters and means anew every so many base periods, on all data up to then. */
  public Backtest reestimatedEvery(int basePeriods) {
    return new Backtest(
        fit,
        horizon,
        until,
        lastOrigin,
        positive(basePeriods, "The interval between estimations"),
        originsInSample);
  }

  /**
   * Also forecasts from the last origins inside the sample, so that every horizon has the same
   * targets, as in Zadrozny (1990). For those origins the parameters and means have seen later
   * data.
   */
  public Backtest withOriginsInSample() {
    return new Backtest(fit, horizon, until, lastOrigin, interval, true);
  }

  private static int positive(int count, String what) {
    if (count < 1) {
      throw new IllegalArgumentException(
          what + " must be at least 1 base period, not " + count + ".");
    }
    return count;
  }

  /** Makes all forecasts, on all cores. */
  public Accuracy run() {
    Set<Period> unconverged = new ConcurrentSkipListSet<>();
    List<Accuracy.Miss> misses =
        misses(
            last -> {
              Fit own =
                  last.equals(fit.last())
                      ? fit
                      : fit.estimation().sample(fit.first().toString(), last.toString()).fit();
              if (!own.converged()) {
                unconverged.add(last);
              }
              return (origin, ahead) -> {
                Forecast forecast = own.asOf(origin.toString()).forecast(ahead);
                return name -> forecast.get(name).mean();
              };
            });
    return accuracy(fit.model().toString(), misses, List.copyOf(unconverged));
  }

  /**
   * Makes the same forecasts with a benchmark in place of the fit's model. It is estimated at the
   * same dates, on samples with the same start, but with no window excluded.
   */
  public Accuracy run(Benchmark benchmark) {
    return accuracy(
        benchmark.toString(),
        misses(last -> benchmark.fit(fit.data(), fit.first(), last)),
        List.of());
  }

  private Accuracy accuracy(String model, List<Accuracy.Miss> misses, List<Period> unconverged) {
    return new Accuracy(
        model, describe(end()), fit.last().frequency(), fit.data(), misses, unconverged);
  }

  private Period end() {
    Period latest =
        fit.data().series().stream()
            .filter(one -> one.size() > 0)
            .map(Series::last)
            .max(Period::compareTo)
            .orElseThrow();
    return until != null && latest.endsAfter(until) ? until : latest;
  }

  /** Forecasts from every origin, given a way to estimate on the sample up to any period. */
  private List<Accuracy.Miss> misses(Function<Period, Forecaster> estimator) {
    Period end = end();
    int room = end.last(fit.last().frequency()).since(fit.last());
    if (room < 1) {
      throw new IllegalArgumentException(
          "There is nothing to forecast: the fit's sample ends in "
              + fit.last()
              + " and the evaluation in "
              + end
              + ". Fit on a shorter .sample(from, to).");
    }
    int origins = lastOrigin == null ? room : Math.min(room, lastOrigin.since(fit.last()) + 1);
    int early = originsInSample ? Math.min(horizon - 1, fit.last().since(fit.first())) : 0;
    int block = interval == 0 ? origins : interval;
    int blocks = (origins + block - 1) / block;
    try (Job job = Job.start("Backtest", early + origins)) {
      return Parallel.map(
              blocks,
              b -> {
                Forecaster own = estimator.apply(fit.last().plus(b * block));
                int from = b == 0 ? -early : b * block;
                int count = Math.min(origins, (b + 1) * block) - from;
                return Parallel.map(count, k -> misses(own, fit.last().plus(from + k), end, job));
              })
          .stream()
          .flatMap(List::stream)
          .flatMap(List::stream)
          .toList();
    }
  }

  private List<Accuracy.Miss> misses(Forecaster model, Period origin, Period end, Job job) {
    Function<String, Series> forecasts = model.forecast(origin, horizon);
    List<Accuracy.Miss> misses = new ArrayList<>();
    for (Series actual : fit.data().series()) {
      double latest = latestValue(actual, origin);
      Series predicted = forecasts.apply(actual.name());
      for (Period target : predicted.periods()) {
        int ahead = target.last(origin.frequency()).since(origin);
        double value = actual.at(target);
        if (ahead >= 1
            && ahead <= horizon
            && target.endsAfter(fit.last())
            && !target.endsAfter(end)
            && !Double.isNaN(value - latest)) {
          misses.add(
              new Accuracy.Miss(
                  actual.name(), target, ahead, value - predicted.at(target), value - latest));
        }
      }
    }
    job.advance();
    return misses;
  }

  private static double latestValue(Series series, Period origin) {
    List<Period> periods = series.periods();
    int known = periods.size();
    while (known > 0 && periods.get(known - 1).endsAfter(origin)) {
      known--;
    }
    return known == 0 ? Double.NaN : series.at(periods.get(known - 1));
  }

  private String describe(Period end) {
    String parameters =
        interval == 0
            ? "parameters fixed at " + fit.parameters().sampleEnd()
            : "re-estimated every " + Numbers.count(interval, fit.last().frequency().unit());
    return fit.last().plus(1)
        + " to "
        + end
        + ", "
        + parameters
        + (lastOrigin == null ? "" : ", last origin " + lastOrigin)
        + (originsInSample ? ", with origins in the sample" : "");
  }

  @Override
  public String toString() {
    return "Backtest of " + fit.model() + ", not yet run. Call .run().";
  }
}
