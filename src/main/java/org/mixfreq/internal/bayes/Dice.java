package org.mixfreq.internal.bayes;

import java.util.function.DoubleUnaryOperator;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.AhrensDieterMarsagliaTsangGammaSampler;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.mixfreq.internal.linalg.Randoms;
import org.mixfreq.internal.linalg.Vectors;

/** One thread's seeded random numbers, in the distributions that Gibbs samplers need. */
public final class Dice {
  private final UniformRandomProvider source;
  private final NormalizedGaussianSampler normal;

  /** Starts the stream that a seed and some further numbers, such as a chain's, name together. */
  public Dice(long seed, long... stream) {
    long key = seed;
    for (long part : stream) {
      key = Randoms.uniform(key).nextLong() + part;
    }
    source = Randoms.uniform(key);
    normal = ZigguratSampler.NormalizedGaussian.of(source);
  }

  public double normal() {
    return normal.sample();
  }

  /** Returns a whole number from zero up to, but not including, a bound. */
  public int below(int bound) {
    return source.nextInt(bound);
  }

  /** Returns a sampler of the chi-squared distribution. */
  public ContinuousSampler chiSquared(double degrees) {
    return AhrensDieterMarsagliaTsangGammaSampler.of(source, degrees / 2, 2);
  }

  /** Decides on a Metropolis-Hastings proposal. A ratio that is not a number is refused. */
  public boolean accepts(double logRatio) {
    return Math.log(source.nextDouble()) < logRatio;
  }

  /**
   * Moves a number by slice sampling (Neal 2003), which leaves a density as it is.
   *
   * @param width the farthest that it can move, best a few standard deviations
   */
  public double slice(double now, double width, DoubleUnaryOperator logDensity) {
    double level = logDensity.applyAsDouble(now) + Math.log(source.nextDouble());
    double low = now - width * source.nextDouble();
    double high = low + width;
    for (int tries = 0; tries < 60; tries++) {
      double next = low + (high - low) * source.nextDouble();
      if (logDensity.applyAsDouble(next) > level) {
        return next;
      } else if (next < now) {
        low = next;
      } else {
        high = next;
      }
    }
    return now;
  }

  /**
   * Draws from the normal distribution with precision P and mean P⁻¹ b. It reads the lower triangle
   * of P, and overwrites it with its Cholesky factor.
   */
  public double[] normal(double[][] precision, double[] b) {
    int size = b.length;
    double[] x = new double[size];
    for (int i = 0; i < size; i++) {
      double[] row = precision[i];
      for (int j = 0; j < i; j++) {
        row[j] = (row[j] - Vectors.dot(row, 0, precision[j], 0, j)) / precision[j][j];
      }
      row[i] = Math.sqrt(row[i] - Vectors.dot(row, 0, row, 0, i));
      x[i] = (b[i] - Vectors.dot(row, 0, x, 0, i)) / row[i];
    }
    for (int i = size - 1; i >= 0; i--) {
      x[i] = (x[i] + normal()) / precision[i][i];
      for (int j = 0; j < i; j++) {
        x[j] -= precision[i][j] * x[i];
      }
    }
    return x;
  }
}
