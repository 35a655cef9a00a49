package org.mixfreq.internal.bayes;

import java.util.Arrays;
import org.hipparchus.special.Erf;
import org.mixfreq.internal.linalg.Vectors;

/**
 * How well some chains agree on a quantity, after Vehtari, Gelman, Simpson, Carpenter and Bürkner
 * (2021). Each chain is split in two, and the draws are replaced by the normal scores of their
 * ranks, so that fat tails do no harm.
 *
 * @param rHat the square root of the variance of all draws over that within a half chain
 * @param effective the number of independent draws that would be worth as much
 */
public record Mixing(double rHat, double effective) {
  /** The most R-hat and the fewest effective draws that count as converged. */
  public static final double MOST_R_HAT = 1.05;

  public static final double FEWEST_EFFECTIVE = 100;

  public boolean isGood() {
    return rHat <= MOST_R_HAT && effective >= FEWEST_EFFECTIVE;
  }

  /** Returns the worse of the two in each respect. */
  public Mixing worst(Mixing other) {
    return new Mixing(Math.max(rHat, other.rHat), Math.min(effective, other.effective));
  }

  /** Judges draws by chain and then in order. */
  public static Mixing of(double[][] chains) {
    return of(chains, scores(chains.length * (chains[0].length & -2)));
  }

  /** Returns the normal scores of so many ranks. */
  static double[] scores(int count) {
    double[] scores = new double[count];
    Arrays.setAll(scores, k -> Math.sqrt(2) * Erf.erfInv(2 * (k + 0.625) / (count + 0.25) - 1));
    return scores;
  }

  static Mixing of(double[][] chains, double[] scores) {
    int length = chains[0].length / 2;
    double[][] halves = new double[2 * chains.length][];
    Arrays.setAll(
        halves, h -> Arrays.copyOfRange(chains[h / 2], h % 2 * length, (h % 2 + 1) * length));
    double[] sorted = Arrays.stream(halves).flatMapToDouble(Arrays::stream).sorted().toArray();
    // What the data fix varies by rounding alone.
    if (sorted[sorted.length - 1] - sorted[0] <= 1e-8 * (1 + Math.abs(sorted[0]))) {
      return new Mixing(1, sorted.length);
    }
    double[] means = new double[halves.length];
    for (int h = 0; h < halves.length; h++) {
      double[] half = halves[h];
      for (int i = 0; i < length; i++) {
        half[i] = scores[Arrays.binarySearch(sorted, half[i])];
      }
      means[h] = Vectors.sum(half) / length;
      for (int i = 0; i < length; i++) {
        half[i] -= means[h];
      }
    }
    double grand = Vectors.sum(means) / means.length;
    double between =
        Arrays.stream(means).map(m -> (m - grand) * (m - grand)).sum() / (means.length - 1);
    double biased = autocovariance(halves, 0);
    double within = biased * length / (length - 1);
    double total = biased + between;
    // Geyer's rule adds pairs of autocorrelations while they are positive, and lets none rise.
    double time = -1;
    double last = 2;
    for (int lag = 0; lag + 1 < length && last > 0; lag += 2) {
      double pair = autocovariance(halves, lag) + autocovariance(halves, lag + 1);
      last = Math.min(last, 2 - (2 * within - pair) / total);
      time += 2 * Math.max(0, last);
    }
    return new Mixing(Math.sqrt(total / within), sorted.length / Math.max(1, time));
  }

  private static double autocovariance(double[][] halves, int lag) {
    double sum = 0;
    for (double[] half : halves) {
      sum += Vectors.dot(half, 0, half, lag, half.length - lag);
    }
    return sum / halves.length / halves[0].length;
  }
}
