package org.mixfreq.internal.engine.spectral;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.mixfreq.internal.engine.spectral.IndexSpectrum.Covariogram;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;

/**
 * Projects the indexes' effects on windows of the series (Appendix A). A window is a set of values,
 * numbered by period from the earliest lag and then by series, so it may have gaps or be cut short.
 */
public final class EffectProjector {
  private record Key(BitSet window, int series, int index) {}

  private final IndexSpectrum model;
  private final int n;
  private final int reach;
  private final int span;
  private final Lazy<Covariogram> whole;
  private final Map<Integer, Covariogram> parts = new HashMap<>();
  private final Map<BitSet, double[][]> factors = new HashMap<>();
  private final Map<Key, Weights> solved = new HashMap<>();

  /** Prepares for windows of one reach, about periods that are at most a span apart. */
  public EffectProjector(IndexSpectrum model, int reach, int span) {
    this.model = model;
    this.reach = reach;
    this.span = span;
    n = model.series();
    whole = new Lazy<>(() -> model.covariogram(Factors::spectrum, span + 2 * reach));
  }

  /** Returns the share of an effect's variance that a whole window explains (A.3). */
  public double explained(IndexEffect effect) {
    BitSet window = new BitSet();
    window.set(0, n * ((effect.twoSided() ? 2 : 1) * reach + 1));
    Weights weights = weights(effect, window);
    double total = weights.part.at(effect.series(), effect.series(), 0);
    return total > 0 ? 1 - weights.variance / total : Double.NaN;
  }

  synchronized Weights weights(IndexEffect effect, BitSet window) {
    return solved.computeIfAbsent(
        new Key(window, effect.series(), effect.index()),
        key ->
            new Weights(
                effect.series(),
                parts.computeIfAbsent(effect.index(), this::part),
                window.stream().toArray(),
                factors.computeIfAbsent(window, this::factor)));
  }

  private Covariogram part(int index) {
    int from = Math.max(0, index - 1);
    int to = index == 0 ? model.indexes() : index;
    return model.covariogram(band -> band.common(from, to), span + 2 * reach);
  }

  private double[][] factor(BitSet window) {
    int[] places = window.stream().toArray();
    Covariogram covariances = whole.get();
    double[][] lower = new double[places.length][];
    for (int a = 0; a < places.length; a++) {
      Job.checkpoint();
      double[] row = new double[a + 1];
      for (int b = 0; b <= a; b++) {
        row[b] = covariances.at(places[a] % n, places[b] % n, places[a] / n - places[b] / n);
      }
      Triangular.append(lower, row);
    }
    return lower;
  }

  /** The solution of the normal equations (A.2) for one effect at time 0 and one window. */
  final class Weights {
    /** The variance of the projection's error. */
    final double variance;

    private final int target;
    private final Covariogram part;
    private final int[] series;
    private final int[] times;
    private final double[] slopes;

    /** The error's covariance with each series, and last with the effect, by time from -span. */
    private final Lazy<double[][]> errorCovariances = new Lazy<>(this::errorCovariances);

    private Weights(int target, Covariogram part, int[] places, double[][] lower) {
      this.target = target;
      this.part = part;
      series = Arrays.stream(places).map(place -> place % n).toArray();
      times = Arrays.stream(places).map(place -> place / n - reach).toArray();
      slopes = new double[places.length];
      Arrays.setAll(slopes, a -> part.at(series[a], target, times[a]));
      Triangular.solve(lower, slopes, slopes.length);
      variance = Math.max(0, part.at(target, target, 0) - Vectors.dot(slopes, slopes));
      Triangular.solveTransposed(lower, slopes);
    }

    /** Returns the weighted sum of values, by series and time, in the window about a time. */
    double apply(double[][] values, int time) {
      double sum = 0;
      for (int a = 0; a < slopes.length; a++) {
        sum += slopes[a] * values[series[a]][time + times[a]];
      }
      return sum;
    }

    /** Returns the covariance of this error with that of another projection, so much earlier. */
    double covariance(Weights earlier, int distance) {
      double[][] covariances = errorCovariances.get();
      int time = span + reach - distance;
      return covariances[n][time] - earlier.apply(covariances, time);
    }

    private double[][] errorCovariances() {
      double[][] result = new double[n + 1][span + 2 * reach + 1];
      for (int j = 0; j <= n; j++) {
        Job.checkpoint();
        Covariogram withData = j < n ? whole.get() : part;
        int other = j < n ? j : target;
        for (int at = 0; at < result[j].length; at++) {
          int time = at - span - reach;
          double sum = part.at(target, other, -time);
          for (int a = 0; a < slopes.length; a++) {
            sum -= slopes[a] * withData.at(series[a], other, times[a] - time);
          }
          result[j][at] = sum;
        }
      }
      return result;
    }
  }
}
