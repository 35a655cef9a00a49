package org.mixfreq.internal.engine.projection;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import org.mixfreq.internal.model.Responses;

/** Sample paths and shock responses of a process that is known only by its autocovariances. */
public final class Draws {
  /**
   * The length of the past from which a shock is the prediction error, unless the memory is
   * shorter.
   */
  private static final int PAST = 1000;

  private Draws() {}

  /** Draws a path whose differences are stationary, from its first d values. */
  public static double[] draw(
      double[] autocovariances, double[] differencing, double[] start, int length, Random random) {
    double[] normals =
        DoubleStream.generate(random::nextGaussian)
            .limit(Math.max(0, length - start.length))
            .toArray();
    return summed(
        differencing, start, toeplitzFactor(autocovariances, normals.length).colour(normals));
  }

  /**
   * Reads the responses off a column of the Cholesky factor, far enough from its start to have
   * settled.
   */
  static Responses responses(
      List<String> names, IntFunction<double[]> autocovariances, double[] differencing) {
    Map<Integer, double[]> computed = new ConcurrentHashMap<>();
    IntFunction<double[]> response =
        horizon -> {
          double[] shock = new double[PAST + horizon + 1];
          shock[PAST] = 1;
          double[] path =
              summed(
                  differencing,
                  new double[differencing.length - 1],
                  toeplitzFactor(autocovariances.apply(shock.length), shock.length).colour(shock));
          return Arrays.copyOfRange(path, path.length - horizon - 1, path.length);
        };
    return new Responses() {
      @Override
      public List<String> shocks() {
        return names;
      }

      @Override
      public int draws() {
        return 0;
      }

      @Override
      public double[][] of(int latent, int horizon, int draw) {
        return new double[][] {computed.computeIfAbsent(horizon, response::apply).clone()};
      }
    };
  }

  private static Skyline toeplitzFactor(double[] autocovariances, int size) {
    return Toeplitz.factor(autocovariances, size)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The autocovariances are not positive definite. Check the model's"
                        + " parameters."));
  }

  private static double[] summed(double[] differencing, double[] start, double[] differences) {
    double[] path = Arrays.copyOf(start, start.length + differences.length);
    for (int t = start.length; t < path.length; t++) {
      path[t] = differences[t - start.length];
      for (int k = 1; k < differencing.length; k++) {
        path[t] -= differencing[k] * path[t - k];
      }
    }
    return path;
  }
}
