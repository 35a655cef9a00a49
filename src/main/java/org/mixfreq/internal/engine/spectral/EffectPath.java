package org.mixfreq.internal.engine.spectral;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.work.Job;

/** One effect's projections through a sample, each on as much of its window as was observed. */
final class EffectPath {
  private final double[][] values;
  private final EffectProjector.Weights[] weights;

  /** The errors' covariances, in rows up to the diagonal that are filled when first needed. */
  private final Map<Integer, double[]> covariances = new ConcurrentHashMap<>();

  /** Takes detrended values by series and time, with NaN where there is none. */
  EffectPath(EffectProjector projector, IndexEffect effect, double[][] values) {
    this.values = values;
    int n = values.length;
    weights = new EffectProjector.Weights[values[0].length];
    for (int t = 0; t < weights.length; t++) {
      Job.checkpoint();
      BitSet window = new BitSet();
      int start = t - effect.reach();
      int end = Math.min(weights.length - 1, effect.twoSided() ? t + effect.reach() : t);
      for (int u = Math.max(0, start); u <= end; u++) {
        for (int i = 0; i < n; i++) {
          window.set((u - start) * n + i, !Double.isNaN(values[i][u]));
        }
      }
      weights[t] = projector.weights(effect, window);
    }
  }

  double mean(int time) {
    return weights[time].apply(values, time);
  }

  /** Returns the error variance of a weighted sum of this effect over time. */
  double variance(Combination sum) {
    double variance = 0;
    for (int a = 0; a < sum.size(); a++) {
      double own = sum.weight(a) * weights[sum.time(a)].variance;
      if (a > 0) {
        double[] row = covariances.computeIfAbsent(sum.time(a), this::row);
        for (int b = 0; b < a; b++) {
          own += 2 * sum.weight(b) * row[sum.time(b)];
        }
      }
      variance += sum.weight(a) * own;
    }
    return Math.max(0, variance);
  }

  private double[] row(int time) {
    Job.checkpoint();
    double[] row = new double[time];
    Arrays.setAll(row, earlier -> weights[time].covariance(weights[earlier], time - earlier));
    return row;
  }
}
