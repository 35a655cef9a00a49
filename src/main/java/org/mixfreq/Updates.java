package org.mixfreq;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.series.AnnualRates;
import org.mixfreq.internal.series.Layout;
import org.mixfreq.internal.series.Quantity;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Builds the panels that a fit is carried to: newer data, and simulated data. */
final class Updates {
  private Updates() {}

  /**
   * Returns the newer series in the order of the fitted ones, once they are seen to be the same
   * quantities.
   */
  static Panel match(Panel fitted, Panel newer, Frequency base) {
    return fitted.map(
        old -> {
          Series one = newer.get(old.name());
          Series alike = one.with(AnnualRates.alike(one.stages(), old.stages()));
          return sameWeights(old, checked(old, alike), base);
        });
  }

  private static Series sameWeights(Series old, Series newer, Frequency base) {
    if (old.size() > 0 && newer.current().has(old.last())) {
      double[] before = old.published().weights(old.last(), base).lags();
      double[] after = newer.published().weights(old.last(), base).lags();
      if (before.length != after.length
          || IntStream.range(0, before.length)
              .anyMatch(j -> Math.abs(before[j] - after[j]) > 1e-6 * Vectors.maxAbs(before))) {
        throw new IllegalArgumentException(
            "The newer "
                + old.name()
                + " has other weights than the fitted one. Declare it the same stock, flow or"
                + " average, with the same delay.");
      }
    }
    return newer;
  }

  private static Series checked(Series old, Series newer) {
    if (!old.published().components().equals(newer.published().components())) {
      throw new IllegalArgumentException(
          "The newer "
              + old.name()
              + " is not the sum of the same series as the fitted one. Declare it with the same"
              + " sumOf(...).");
    }
    if (old.stages().steps().equals(newer.stages().steps())) {
      return newer;
    }
    // Values that were transformed elsewhere are welcome, so judge by the numbers.
    double change = 0;
    double size = 0;
    for (Period period : newer.periods()) {
      if (old.current().has(period)) {
        change += Math.abs(newer.at(period) - old.at(period));
        size += Math.abs(old.at(period));
      }
    }
    if (change > size / 2) {
      throw new IllegalArgumentException(
          "The model was fitted to "
              + old.stages().describe()
              + ", but the newer data hold "
              + newer.stages().describe()
              + ". Transform them in the same way.");
    }
    return newer;
  }

  /**
   * Returns the end of the newer data, or the old end if the user had already set it past the data.
   */
  static Period end(Panel fitted, Panel newer, Period oldEnd) {
    Period end = latest(newer).orElse(oldEnd);
    return oldEnd.endsAfter(latest(fitted).orElse(oldEnd)) && oldEnd.endsAfter(end) ? oldEnd : end;
  }

  private static Optional<Period> latest(Panel panel) {
    return panel.series().stream()
        .filter(one -> one.size() > 0)
        .map(Series::last)
        .max(Period::compareTo);
  }

  static Panel simulated(Panel data, Layout layout, ToDoubleFunction<Combination> draw) {
    return data.map(
        one -> {
          int s = data.names().indexOf(one.name());
          List<Period> periods = one.periods().stream().filter(layout::holds).toList();
          double[] values =
              Quantity.evaluate(
                  periods.stream().map(period -> layout.published(s, period, true)).toList(), draw);
          return one.with(one.stages().withCurrent(Values.of(periods, i -> values[i])));
        });
  }
}
