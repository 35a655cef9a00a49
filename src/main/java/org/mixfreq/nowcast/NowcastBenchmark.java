package org.mixfreq.nowcast;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import org.mixfreq.Panel;
import org.mixfreq.internal.sample.ModelLimits;
import org.mixfreq.internal.scoring.LeastSquaresModel;
import org.mixfreq.internal.series.Calendar;
import org.mixfreq.internal.series.Selection;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** A plain rival for a {@link Replay}: regressions with a constant, by ordinary least squares. */
public final class NowcastBenchmark {
  private final int lags;
  private final List<String> indicators;

  private NowcastBenchmark(int lags, List<String> indicators) {
    this.lags = lags;
    this.indicators = indicators;
  }

  /**
   * Returns an autoregression of the target alone, at its own frequency. With no lags it is the
   * mean.
   */
  public static NowcastBenchmark ar(int lags) {
    if (lags < 0) {
      throw new IllegalArgumentException("The number of lags must be 0 or more, not " + lags + ".");
    }
    return new NowcastBenchmark(ModelLimits.periods(lags, "The number of lags"), List.of());
  }

  /**
   * Returns a bridge equation: a regression of the target on its last value and on indicators over
   * the same period. An AR(3) of each indicator fills in what is not yet published.
   *
   * <p>An indicator enters as its mean over the period or, as suits a growth rate, as the change in
   * the mean of its running sum, whichever correlates more with the target in the sample.
   */
  public static NowcastBenchmark bridge(String... indicators) {
    if (indicators.length == 0) {
      throw new IllegalArgumentException(
          "A bridge equation needs an indicator, as in bridge(\"INDPRO\", \"PAYEMS\").");
    }
    return new NowcastBenchmark(1, Arrays.stream(indicators).distinct().toList());
  }

  Nowcaster fit(Panel vintage, String target, Selection selection) {
    if (indicators.contains(target)) {
      throw new IllegalArgumentException(
          target + " cannot be its own indicator. Leave it out of bridge(...).");
    }
    Map<String, Frequency> frequencies = new LinkedHashMap<>();
    for (String name : indicators) {
      frequencies.put(name, vintage.get(name).frequency());
      if (vintage.get(target).frequency().isHigherThan(vintage.get(name).frequency())) {
        throw new IllegalArgumentException(
            name
                + " is published less often than "
                + target
                + ", so it cannot bridge to it. Choose another indicator.");
      }
    }
    Period from = selection.from();
    Predicate<Period> sampled =
        at -> !selection.excludes(at) && (from == null || at.endsAfter(Calendar.eve(from)));
    Function<String, Values> sample = name -> Values.of(vintage.get(name)).keep(sampled);
    LeastSquaresModel model = LeastSquaresModel.bridge(target, lags, frequencies, sample);
    return new Nowcaster(
        toString(),
        true,
        (later, last) -> model.from(name -> Values.of(vintage.with(later).get(name))));
  }

  @Override
  public String toString() {
    return indicators.isEmpty() ? "AR(" + lags + ")" : "bridge equation";
  }
}
