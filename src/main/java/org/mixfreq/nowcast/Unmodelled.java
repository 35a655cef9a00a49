package org.mixfreq.nowcast;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mixfreq.internal.bayes.Dice;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;

/**
 * The series that no member of a pool models. A value that was not published on its own is expected
 * at the series' mean, with the spread of the published ones.
 */
final class Unmodelled {
  private final Map<List<Integer>, Double> known = new HashMap<>();
  private final Map<Integer, Double> spreads = new HashMap<>();

  /** Takes some data, and what must be added to their times to give the pool's. */
  Unmodelled(Sample data, int shift) {
    for (List<Observation> own : data.bySeries()) {
      double squares = 0;
      for (Observation one : own) {
        Combination row = one.row();
        squares += one.value() * one.value() / row.size() / own.size();
        spreads.put(row.variable(row.size() - 1), Math.sqrt(squares));
        if (row.size() == 1) {
          known.put(List.of(row.variable(0), row.time(0) + shift), one.value() / row.weight(0));
        }
      }
    }
  }

  double mean(Combination sum) {
    return IntStream.range(0, sum.size())
        .mapToDouble(
            j -> sum.weight(j) * known.getOrDefault(List.of(sum.variable(j), sum.time(j)), 0.0))
        .sum();
  }

  double[] values(Combination sum, int count) {
    double[] values = Vectors.filled(count, mean(sum));
    for (int j = 0; j < sum.size(); j++) {
      if (!known.containsKey(List.of(sum.variable(j), sum.time(j)))) {
        Dice dice = new Dice(0, sum.variable(j), sum.time(j));
        double spread = sum.weight(j) * spreads.getOrDefault(sum.variable(j), 1.0);
        Arrays.setAll(values, d -> values[d] + spread * dice.normal());
      }
    }
    return values;
  }
}
