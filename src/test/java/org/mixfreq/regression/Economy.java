package org.mixfreq.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.mixfreq.Panel;
import org.mixfreq.Series;

/**
 * Monthly AR(1) indicators x0, x1, ... from 1970 with a common shock, and a quarterly average y = 1
 * + 2 mean(x0) - mean(x1) + e, where e has a standard deviation of one half.
 */
final class Economy {
  final double[][] x;
  final double[] y;

  Economy(int indicators, int quarters, long seed) {
    Random random = new Random(seed);
    x = new double[indicators][3 * quarters];
    y = new double[quarters];
    for (int t = 1; t < 3 * quarters; t++) {
      double common = random.nextGaussian();
      for (double[] own : x) {
        own[t] = 0.5 * own[t - 1] + 0.6 * common + 0.8 * random.nextGaussian();
      }
    }
    Arrays.setAll(y, q -> signal(q) + 0.5 * random.nextGaussian());
  }

  double signal(int quarter) {
    return 1 + 2 * mean(0, quarter) - mean(1, quarter);
  }

  double mean(int indicator, int quarter) {
    return Arrays.stream(x[indicator], 3 * quarter, 3 * quarter + 3).sum() / 3;
  }

  /** Returns so many quarters of y, and the indicators for so many months more. */
  Panel known(int quarters, int months) {
    List<Series> all = new ArrayList<>();
    all.add(Series.of("y", "1970Q1", Arrays.copyOf(y, quarters)).average());
    for (int i = 0; i < x.length; i++) {
      all.add(Series.of("x" + i, "1970-01", Arrays.copyOf(x[i], 3 * quarters + months)).average());
    }
    return Panel.of(all);
  }
}
