package org.mixfreq.evaluation;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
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
  private final int interval;
  private final boolean originsInSample;

  private Backtest(
      Fit fit, int horizon, @Nullable Period until, int interval, boolean originsInSample) {
    this.fit = fit;
    this.horizon = horizon;
    this.until = until;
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
    return new Backtest(fit, fit.last().frequency().perYear(), null, 0, false);
  }

  /** Sets the longest horizon, in base periods. */
  public Backtest horizon(int basePeriods) {
    return new Backtest(
        fit, positive(basePeriods, "The horizon"), until, interval, originsInSample);
  }

  /** Evaluates only the values whose periods end by a given one. */
  public Backtest until(String period) {
    return new Backtest(fit, horizon, Period.parse(period), interval, originsInSample);
  }

  /** Estimates the parameters and means anew every so many base periods, on all data up to then. */
  public Backtest reestimatedEvery(int basePeriods) {
    return new Backtest(
        fit,
        horizon,
        until,
        positive(basePeriods, "The interval between estimations"),
        originsInSample);
  }

  /**
   * Also forecasts from the last origins inside the sample, so that every horizon has the same
   * targets, as in Zadrozny (1990). For those origins the parameters and means have seen later
   * data.
   */
  public Backtest withOriginsInSample() {
    return new Backtest(fit, horizon, until, interval, true);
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
    Period latest =
        fit.data().series().stream()
            .filter(one -> one.size() > 0)
            .map(Series::last)
            .max(Period::compareTo)
            .orElseThrow();
    Period end = until != null && latest.endsAfter(until) ? until : latest;
    int origins = end.last(fit.last().frequency()).since(fit.last());
    if (origins < 1) {
      throw new IllegalArgumentException(
          "There is nothing to forecast: the fit's sample ends in "
              + fit.last()
              + " and the evaluation in "
              + end
              + ". Fit on a shorter .sample(from, to).");
    }
    int early = originsInSample ? Math.min(horizon - 1, fit.last().since(fit.first())) : 0;
    int block = interval == 0 ? origins : interval;
    int blocks = (origins + block - 1) / block;
    try (Job job = Job.start("Backtest", early + origins)) {
      List<Fit> fits = Collections.synchronizedList(new ArrayList<>());
      List<List<Accuracy.Miss>> misses =
          Parallel.map(
              blocks,
              b -> {
                Fit own =
                    b == 0
                        ? fit
                        : fit.estimation()
                            .sample(fit.first().toString(), fit.last().plus(b * block).toString())
                            .fit();
                fits.add(own);
                int from = b == 0 ? -early : b * block;
                int count = Math.min(origins, (b + 1) * block) - from;
                return Parallel.map(count, k -> misses(own, fit.last().plus(from + k), end, job))
                    .stream()
                    .flatMap(List::stream)
                    .toList();
              });
      List<Period> unconverged =
          fits.stream().filter(one -> !one.converged()).map(Fit::last).sorted().toList();
      return new Accuracy(
          describe(end),
          fit.last().frequency(),
          fit.data().names(),
          misses.stream().flatMap(List::stream).toList(),
          unconverged);
    }
  }

  private List<Accuracy.Miss> misses(Fit parameters, Period origin, Period end, Job job) {
    Forecast forecast = parameters.asOf(origin.toString()).forecast(horizon);
    List<Accuracy.Miss> misses = new ArrayList<>();
    for (Series actual : fit.data().series()) {
      Optional<Period> known =
          actual.periods().stream()
              .filter(period -> !period.endsAfter(origin))
              .reduce((earlier, later) -> later);
      Series predicted = forecast.get(actual.name()).mean();
      for (Period target : predicted.periods()) {
        int ahead = target.last(origin.frequency()).since(origin);
        double value = actual.at(target);
        if (known.isPresent()
            && ahead >= 1
            && ahead <= horizon
            && target.endsAfter(fit.last())
            && !target.endsAfter(end)
            && !Double.isNaN(value)) {
          misses.add(
              new Accuracy.Miss(
                  actual.name(),
                  target,
                  ahead,
                  value - predicted.at(target),
                  value - actual.at(known.get())));
        }
      }
    }
    job.advance();
    return misses;
  }

  private String describe(Period end) {
    String parameters =
        interval == 0
            ? "parameters fixed at " + fit.parameters().sampleEnd()
            : "re-estimated every " + Numbers.count(interval, fit.last().frequency().unit());
    return fit.model()
        + ", "
        + fit.last().plus(1)
        + " to "
        + end
        + ", "
        + parameters
        + (originsInSample ? ", with origins in the sample" : "");
  }

  @Override
  public String toString() {
    return "Backtest of " + fit.model() + ", not yet run. Call .run().";
  }
}
