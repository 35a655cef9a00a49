package org.mixfreq.internal.series;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * Writes observation errors as sums of independent unit noises, by a Cholesky factor in each
 * period.
 */
final class ErrorLoadings {
  private final List<Published> series;
  private final List<Selection.ErrorCovariance> covariances;

  /** The positions of the series whose errors are correlated with another's. */
  private final List<Integer> correlated;

  ErrorLoadings(List<Published> series, List<Selection.ErrorCovariance> covariances) {
    this.series = series;
    this.covariances = covariances;
    correlated =
        covariances.stream()
            .flatMap(pair -> Stream.of(pair.one(), pair.other()))
            .map(name -> position(series, name))
            .distinct()
            .sorted()
            .toList();
  }

  private static int position(List<Published> series, String name) {
    return Names.indexOf(name, series.stream().map(Published::name).toList(), "series");
  }

  boolean isCorrelated(int s) {
    return correlated.contains(s);
  }

  /** Adds the terms of a series' observation error to a row, in the given unit. */
  void add(int s, Period period, int time, double unit, Combination.Builder row) {
    if (!isCorrelated(s)) {
      row.add(-1 - s, time, Math.sqrt(series.get(s).errorVariance().at(period)) / unit);
      return;
    }
    double[] loadings = factor(period)[correlated.indexOf(s)];
    for (int k = 0; k < loadings.length; k++) {
      row.add(-1 - correlated.get(k), time, loadings[k] / unit);
    }
  }

  private double[][] factor(Period period) {
    Period end = period.last(Frequency.DAILY);
    double[][] covariance = new double[correlated.size()][correlated.size()];
    for (int k = 0; k < covariance.length; k++) {
      covariance[k][k] = series.get(correlated.get(k)).errorVariance().at(end);
    }
    for (Selection.ErrorCovariance pair : covariances) {
      int i = correlated.indexOf(position(series, pair.one()));
      int j = correlated.indexOf(position(series, pair.other()));
      covariance[i][j] = pair.value().at(end);
      covariance[j][i] = covariance[i][j];
    }
    return Matrices.cholesky(covariance)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The observation errors of "
                        + correlated.stream()
                            .map(s -> series.get(s).name())
                            .collect(Collectors.joining(", "))
                        + " have an impossible covariance in "
                        + period
                        + ": a correlation exceeds 1. Raise their errorVariance(...) or lower the"
                        + " errorCovariance(...)."));
  }
}
