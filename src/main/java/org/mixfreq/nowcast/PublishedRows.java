package org.mixfreq.nowcast;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.series.Layout;
import org.mixfreq.internal.series.Quantity;
import org.mixfreq.time.Period;

/** The rows of J for any published period, and the restatement of other sums in terms of them. */
final class PublishedRows {
  private static final double ROUNDING = 1e-9;

  final Layout layout;
  private final Map<List<Object>, Affine> rows = new ConcurrentHashMap<>();

  /** A constant plus a sum of standardised latent values. */
  record Affine(double constant, Combination sum) {}

  /** A sum as multiples of one series' published periods, and what those leave over. */
  record Restated(Map<Period, Double> multiples, Combination rest) {}

  PublishedRows(Layout layout) {
    this.layout = layout;
  }

  /** Returns what a series would publish for a period. */
  Affine row(int series, Period period) {
    return rows.computeIfAbsent(
        List.of(series, period),
        any -> {
          Quantity value = layout.published(series, period, false);
          return new Affine(Quantity.evaluate(List.of(value), sum -> 0)[0], value.flatten());
        });
  }

  /**
   * Restates a sum of one series' latent values, working back from its end as far as a time. Each
   * period takes the multiple of its row that has the same total weight on its own base periods.
   * The result is linear in the sum, and a sum of published values leaves nothing over.
   */
  Restated restated(int series, Combination sum, int earliest) {
    NavigableMap<Integer, Double> left = new TreeMap<>();
    IntStream.range(0, sum.size()).forEach(j -> left.put(sum.time(j), sum.weight(j)));
    double negligible = ROUNDING * sum.largestWeight();
    Map<Period, Double> multiples = new LinkedHashMap<>();
    for (Integer time = left.lastKey(); time != null; ) {
      Period period = reaching(series, time);
      Combination row = row(series, period).sum();
      int before = end(series, period.plus(-1));
      if (end(series, period) < earliest || row.time(0) < 0) {
        break;
      }
      double own = 0;
      double wanted = 0;
      for (int j = 0; j < row.size(); j++) {
        own += row.time(j) > before ? row.weight(j) : 0;
      }
      for (double weight : left.subMap(before, false, time, true).values()) {
        wanted += weight;
      }
      if (Math.abs(wanted) > negligible && Math.abs(own) > ROUNDING * row.largestWeight()) {
        multiples.put(period, wanted / own);
        for (int j = 0; j < row.size(); j++) {
          left.merge(row.time(j), -wanted / own * row.weight(j), Double::sum);
        }
      }
      time = left.floorKey(before);
    }
    Combination.Builder rest = new Combination.Builder();
    left.forEach((time, weight) -> rest.add(sum.variable(0), time, weight));
    return new Restated(multiples, rest.build(negligible));
  }

  /** Returns the first period whose row ends at a time or after it. */
  private Period reaching(int series, int time) {
    Period period = layout.complete().origin().plus(time).last(layout.frequencyOf(series));
    while (end(series, period) < time) {
      period = period.plus(1);
    }
    while (end(series, period.plus(-1)) >= time) {
      period = period.plus(-1);
    }
    return period;
  }

  private int end(int series, Period period) {
    Combination row = row(series, period).sum();
    return row.time(row.size() - 1);
  }
}
