package org.mixfreq.internal.engine.projection;

import java.util.Arrays;
import org.mixfreq.internal.linalg.Fourier;
import org.mixfreq.internal.linalg.Vectors;

/** Weights on consecutive periods of one series, from a first one on. */
@SuppressWarnings("ArrayRecordComponent")
public record Span(int first, double[] weights) {
  /** The length from which a fast Fourier transform beats a double loop. */
  private static final int LONG = 128;

  int last() {
    return first + weights.length - 1;
  }

  /** Returns the inner product with values that start at a given period. */
  double dot(double[] values, int from) {
    double sum = 0;
    for (int k = 0; k < weights.length; k++) {
      sum += weights[k] * values[first + k - from];
    }
    return sum;
  }

  /** Returns the inner product over the periods that both have. */
  double dot(Span other) {
    int from = Math.max(first, other.first);
    return Vectors.dot(
        weights,
        from - first,
        other.weights,
        from - other.first,
        Math.min(last(), other.last()) - from + 1);
  }

  /** Returns the covariance of this sum with each period from one to another. */
  double[] covariances(double[] autocovariances, int from, int to) {
    double[] result = new double[Math.max(0, to - from + 1)];
    int reach = autocovariances.length - 1;
    if (Math.min(reach, Math.min(weights.length, result.length)) > LONG) {
      return convolved(autocovariances, from, result.length);
    }
    for (int k = Math.max(0, from - reach - first);
        k < weights.length && first + k <= to + reach;
        k++) {
      int time = first + k;
      for (int t = Math.max(from, time - reach);
          weights[k] != 0 && t <= Math.min(to, time + reach);
          t++) {
        result[t - from] += weights[k] * autocovariances[Math.abs(t - time)];
      }
    }
    return result;
  }

  private double[] convolved(double[] autocovariances, int from, int count) {
    int needed = weights.length + count - 1;
    double[] byLag = new double[Fourier.padded(needed)];
    for (int k = 0; k < needed; k++) {
      int lag = Math.abs(from - last() + k);
      byLag[k] = lag < autocovariances.length ? autocovariances[lag] : 0;
    }
    return Arrays.copyOfRange(
        Fourier.convolved(byLag, Arrays.copyOf(weights, byLag.length)), weights.length - 1, needed);
  }

  /** Returns the weights on δ(B) x of this sum of x, which δ must annihilate. */
  Span dividedBy(double[] differencing) {
    int order = differencing.length - 1;
    double[] rest = weights.clone();
    for (int s = rest.length - 1; s >= order; s--) {
      for (int k = 1; k <= order && rest[s] != 0; k++) {
        rest[s - k] -= differencing[k] * rest[s];
      }
    }
    return new Span(
        first + order, Arrays.copyOfRange(rest, Math.min(order, rest.length), rest.length));
  }
}
