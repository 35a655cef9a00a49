package org.mixfreq.internal.checks;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Observation;

/** Tells a series that moves like a trend or a random walk from one that returns to its mean. */
public final class Trends {
  private Trends() {}

  public static boolean isTrending(List<Observation> own) {
    double[] values = own.stream().mapToDouble(Observation::value).toArray();
    double mean = Vectors.sum(values) / values.length;
    double spread = Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum();
    double steps =
        IntStream.range(1, values.length)
            .mapToDouble(t -> Math.pow(values[t] - values[t - 1], 2))
            .sum();
    // This estimates 1 less the first autocorrelation, which is of order 1/n under a unit root.
    double reversion = steps / (2 * spread);
    return reversion < 0.15 && reversion * values.length < 12;
  }

  public static String warning(String series) {
    return series
        + " looks like a trending level, but the model is stationary. Consider differencing it with"
        + " .diff() or .growth().";
  }
}
