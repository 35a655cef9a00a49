package org.mixfreq.evaluation;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.Fit;
import org.mixfreq.Forecast;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.scoring.Origin;
import org.mixfreq.internal.scoring.Origin.Target;
import org.mixfreq.internal.scoring.Prediction;
import org.mixfreq.internal.scoring.Rival;
import org.mixfreq.internal.scoring.Scores;
import org.mixfreq.internal.scoring.Scores.Block;
import org.mixfreq.internal.scoring.Scores.Estimated;
import org.mixfreq.internal.series.Backed;
import org.mixfreq.internal.series.Values;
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

  /** The base periods in a rolling window, or 0 for a growing one. */
  private final int window;

  private Backtest(
      Fit fit,
      int horizon,
      @Nullable Period until,
      @Nullable Period lastOrigin,
      int interval,
      boolean originsInSample,
      int window) {
    this.fit = fit;
    this.horizon = horizon;
    this.until = until;
    this.lastOrigin = lastOrigin;
    this.interval = interval;
    this.originsInSample = originsInSample;
    this.window = window;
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
    return new Backtest(fit, fit.last().frequency().perYear(), null, null, 0, false, 0);
  }

  /** Sets the longest horizon, in base periods. */
  public Backtest horizon(int basePeriods) {
    return new Backtest(
        fit,
        positive(basePeriods, "The horizon"),
        until,
        lastOrigin,
        interval,
        originsInSample,
        window);
  }

  /** Evaluates only the values whose periods end by a given one. */
  public Backtest until(String period) {
    return new Backtest(
        fit, horizon, Period.parse(period), lastOrigin, interval, originsInSample, window);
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
    return new Backtest(fit, horizon, until, last, interval, originsInSample, window);
  }

  /** Estimates the parameters and means anew every so many base periods, on all data up to then. */
  public Backtest reestimatedEvery(int basePeriods) {
    return new Backtest(
        fit,
        horizon,
        until,
        lastOrigin,
        positive(basePeriods, "The interval between estimations"),
        originsInSample,
        window);
  }

  /**
   * Estimates on the latest so many base periods only. The window moves on with each estimation,
   * which is at every origin unless {@link #reestimatedEvery} says otherwise.
   */
  public Backtest rollingWindow(int basePeriods) {
    int length = fit.last().since(fit.first()) + 1;
    if (positive(basePeriods, "The window") > length) {
      throw new IllegalArgumentException(
          "A window of "
              + Numbers.count(basePeriods, fit.last().frequency().unit())
              + " is longer than the fit's sample, which has "
              + length
              + ". Choose a shorter window, or fit on a longer sample.");
    }
    return new Backtest(
        fit, horizon, until, lastOrigin, Math.max(1, interval), originsInSample, basePeriods);
  }

  /** Returns where the sample starts that ends in a period. */
  private Period first(Period last) {
    return window == 0 ? fit.first() : last.plus(1 - window);
  }

  /**
   * Also forecasts from the last origins inside the sample, so that every horizon has the same
   * targets, as in Zadrozny (1990). For those origins the parameters and means have seen later
   * data.
   */
  public Backtest withOriginsInSample() {
    return new Backtest(fit, horizon, until, lastOrigin, interval, true, window);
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
    return run(this::estimated);
  }

  private Estimated estimated(Period last) {
    Fit own =
        last.equals(fit.last()) && first(last).equals(fit.first())
            ? fit
            : fit.estimation().sample(first(last).toString(), last.toString()).fit();
    return new Estimated(
        fit.model().toString(),
        own.converged(),
        origin -> {
          if (origin.targets().isEmpty()) {
            return List.of();
          }
          // Carrying a sampled fit to other data runs its chain again.
          Fit carried = origin.when().equals(last) ? own : own.asOf(origin.when().toString());
          Forecast made = carried.forecast(horizon).withObservationError();
          return origin.scored(
              this::values, target -> Prediction.of(made.get(target.series()), target.period()));
        });
  }

  /**
   * Makes the same forecasts with a benchmark in place of the fit's model. It is estimated at the
   * same dates, on samples with the same start, but with no window excluded.
   */
  public Accuracy run(Benchmark benchmark) {
    return run(last -> benchmark.fit(fit.data(), first(last), last));
  }

  /**
   * Makes the same forecasts with your own rule, which gets the data from the start of the sample
   * to each origin. Published forecasts are scored at their own horizon.
   */
  public Accuracy run(Forecaster forecaster) {
    Rival<Panel> rival = Backed.Inside.of(forecaster);
    if (rival instanceof Rival.Outside<Panel> outside) {
      fit.data().get(outside.series());
      List<Origin> origins =
          horizon(outside.lead()).blocks().stream()
              .flatMap(block -> block.origins().stream())
              .toList();
      return new Accuracy(
          outside.scores(fit.data(), origins, this::values),
          fit.last().plus(1) + " to " + end() + ", as published",
          fit.last().frequency(),
          fit.data().select(outside.series()));
    }
    Rival.Rule<Panel> rule = (Rival.Rule<Panel>) rival;
    return run(
        last ->
            new Estimated(
                rule.name(),
                true,
                origin -> {
                  Panel known =
                      fit.data().between(first(last).toString(), origin.when().toString());
                  return origin.scored(
                      this::values, target -> Optional.of(rule.predict().apply(known, target)));
                }));
  }

  private Values values(String name) {
    return Values.of(fit.data().get(name));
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
  private Accuracy run(Function<Period, Estimated> estimator) {
    return new Accuracy(
        Scores.run("Backtest", "The fits on the samples that end in ", blocks(), estimator),
        describe(end()),
        fit.last().frequency(),
        fit.data());
  }

  private List<Block> blocks() {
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
    int early = originsInSample ? Math.min(horizon - 1, fit.last().since(first(fit.last()))) : 0;
    int block = interval == 0 ? origins : interval;
    List<Block> blocks = new ArrayList<>();
    for (int from = 0; from < origins; from += block) {
      List<Origin> own =
          IntStream.range(from == 0 ? -early : from, Math.min(origins, from + block))
              .mapToObj(k -> origin(fit.last().plus(k), end))
              .toList();
      blocks.add(new Block(fit.last().plus(from), own));
    }
    return blocks;
  }

  /** A series has targets only once it has a value, which the naive forecast repeats. */
  private Origin origin(Period when, Period end) {
    List<Target> targets = new ArrayList<>();
    for (Series series : fit.data().series()) {
      Values actual = Values.of(series);
      for (int i = actual.countUntil(when); i > 0 && i < actual.countUntil(end); i++) {
        int ahead = actual.period(i).last(when.frequency()).since(when);
        if (ahead > horizon) {
          break;
        } else if (ahead >= 1 && actual.period(i).endsAfter(fit.last())) {
          targets.add(new Target(series.name(), actual.period(i), ahead, actual.number(i)));
        }
      }
    }
    return new Origin(when, targets);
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
        + (window == 0
            ? ""
            : " on the latest " + Numbers.count(window, fit.last().frequency().unit()))
        + (lastOrigin == null ? "" : ", last origin " + lastOrigin)
        + (originsInSample ? ", with origins in the sample" : "");
  }

  @Override
  public String toString() {
    return "Backtest of " + fit.model() + ", not yet run. Call .run().";
  }
}
