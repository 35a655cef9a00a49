package org.mixfreq.internal.series;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Posterior;

/** The joint distribution of some normal variables, whose slots are taken and given up again. */
final class Carried {
  /** The share of a variance's gross terms below which what is left is rounding. */
  private static final double ROUNDING = 1e-13;

  private final BitSet taken = new BitSet();
  private double[] means = new double[0];
  private double[][] covariance = new double[0][];
  private double[] spare = new double[0];

  /** Returns the number of slots up to the last that is taken. */
  int size() {
    return taken.length();
  }

  /** Returns a free slot, with a variable that is zero. */
  int open() {
    int slot = taken.nextClearBit(0);
    taken.set(slot);
    if (slot == means.length) {
      int room = slot + 4 + slot / 8;
      double[][] old = covariance;
      means = Arrays.copyOf(means, room);
      spare = new double[room];
      covariance = new double[room][];
      Arrays.setAll(covariance, i -> i < slot ? Arrays.copyOf(old[i], room) : new double[room]);
    }
    set(slot, 0, new int[0], new double[0]);
    return slot;
  }

  void release(int slot) {
    taken.clear(slot);
  }

  double mean(int slot) {
    return means[slot];
  }

  double variance(int slot) {
    return covariance[slot][slot];
  }

  /** Puts sums of a posterior's variables into slots, and returns whether the data fix them all. */
  boolean start(Posterior posterior, Map<Integer, Combination> sums) {
    double[] deviations = new double[means.length];
    sums.forEach(
        (slot, sum) -> {
          means[slot] = sum.size() == 0 ? 0 : posterior.mean(sum);
          deviations[slot] = sum.size() == 0 ? 0 : Math.sqrt(posterior.variance(sum));
        });
    // A covariance may come from the variance of a sum, whose two parts must then be of one size.
    List<Map.Entry<Integer, Combination>> uncertain =
        sums.entrySet().stream().filter(one -> deviations[one.getKey()] > 0).toList();
    double[][] correlations =
        posterior.covariance(
            uncertain.stream()
                .map(
                    one ->
                        new Combination.Builder()
                            .add(1 / deviations[one.getKey()], one.getValue())
                            .build())
                .toList());
    for (int i = 0; i < correlations.length; i++) {
      int row = uncertain.get(i).getKey();
      for (int j = 0; j < correlations.length; j++) {
        int column = uncertain.get(j).getKey();
        covariance[row][column] = correlations[i][j] * deviations[row] * deviations[column];
      }
    }
    return Double.isFinite(Vectors.sum(means) + Vectors.sum(deviations));
  }

  /** Makes a slot a constant plus a weighted sum of slots, among which it may be itself. */
  void set(int slot, double constant, int[] sources, double[] weights) {
    double[] row = spare;
    Arrays.fill(row, 0);
    double mean = constant;
    double gross = 0;
    for (int j = 0; j < sources.length; j++) {
      mean += weights[j] * means[sources[j]];
      gross += weights[j] * weights[j] * variance(sources[j]);
      Vectors.addScaled(weights[j], covariance[sources[j]], row);
    }
    double variance = 0;
    for (int j = 0; j < sources.length; j++) {
      variance += weights[j] * row[sources[j]];
    }
    row[slot] = variance < ROUNDING * gross ? 0 : variance;
    means[slot] = mean;
    spare = covariance[slot];
    covariance[slot] = row;
    for (int i = 0; i < row.length; i++) {
      covariance[i][slot] = row[i];
    }
  }

  void addCovariance(int one, int other, double amount) {
    covariance[one][other] += amount;
    covariance[other][one] = covariance[one][other];
  }
}
