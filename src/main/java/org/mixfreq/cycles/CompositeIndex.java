package org.mixfreq.cycles;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.time.Period;

/** The traditional, model-free way to combine indicators, after the Conference Board's method. */
public final class CompositeIndex {
  private CompositeIndex() {}

  /**
   * Returns an index that starts at 100, from positive levels of one frequency. Each period's
   * change is the mean of the indicators' symmetric percentage changes, 200 (b - a) / (b + a),
   * weighted by the inverses of their standard deviations. Where some indicators are missing, the
   * others share their weight.
   */
  public static Series of(Panel levels) {
    NavigableMap<Period, double[]> sums = new TreeMap<>();
    for (Series series : levels.series()) {
      Map<Period, Double> changes = changes(series);
      double mean = changes.values().stream().mapToDouble(change -> change).average().orElse(0);
      double deviation =
          Math.sqrt(
              changes.values().stream()
                      .mapToDouble(change -> (change - mean) * (change - mean))
                      .sum()
                  / changes.size());
      if (!(deviation > 1e-12)) {
        throw new IllegalArgumentException(
            series.name() + " has no changes that vary, so it cannot be weighted. Leave it out.");
      }
      changes.forEach(
          (period, change) ->
              Vectors.addScaled(
                  1 / deviation,
                  new double[] {change, 1},
                  sums.computeIfAbsent(period, key -> new double[2])));
    }
    Map<Period, Double> index = new HashMap<>(Map.of(sums.firstKey().plus(-1), 100.0));
    sums.forEach(
        (period, sum) -> {
          Double before = index.get(period.plus(-1));
          if (before == null) {
            throw new IllegalArgumentException(
                "The index breaks off before "
                    + period
                    + ": the indicators mix frequencies, or all have a gap there. Use a FactorModel"
                    + " for such data.");
          }
          index.put(period, before * (200 + sum[0] / sum[1]) / (200 - sum[0] / sum[1]));
        });
    return Series.of("composite index", index);
  }

  private static Map<Period, Double> changes(Series series) {
    Map<Period, Double> changes = new TreeMap<>();
    for (Period period : series.periods()) {
      double now = series.at(period);
      double before = series.at(period.plus(-1));
      if (now <= 0) {
        throw new IllegalArgumentException(
            series.name()
                + " is not positive in "
                + period
                + ". A composite index takes levels, not growth rates.");
      }
      if (!Double.isNaN(before)) {
        changes.put(period, 200 * (now - before) / (now + before));
      }
    }
    return changes;
  }
}
