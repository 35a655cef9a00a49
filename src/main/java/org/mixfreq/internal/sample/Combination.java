package org.mixfreq.internal.sample;

import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.mixfreq.internal.linalg.Vectors;

/**
 * A weighted sum of a model's variables at given times: one row of J, or a target to estimate.
 *
 * <p>Variables 0 to n - 1 are the standardised latent series, and a model may number further ones
 * after them. A negative variable is white noise of unit variance, used for observation errors.
 */
public final class Combination {
  public static final Combination EMPTY = new Builder().build();

  private final int[] variables;
  private final int[] times;
  private final double[] weights;

  private Combination(int[] variables, int[] times, double[] weights) {
    this.variables = variables;
    this.times = times;
    this.weights = weights;
  }

  public static Combination of(int variable, int time, double weight) {
    return new Combination(new int[] {variable}, new int[] {time}, new double[] {weight});
  }

  /** Returns the number of terms. They are distinct, and ordered by time and then variable. */
  public int size() {
    return weights.length;
  }

  public int variable(int term) {
    return variables[term];
  }

  public int time(int term) {
    return times[term];
  }

  public double weight(int term) {
    return weights[term];
  }

  /** Returns the largest weight in absolute value. */
  public double largestWeight() {
    return Vectors.maxAbs(weights);
  }

  /** Collects terms in any order. */
  public static final class Builder {
    private final NavigableMap<Long, Double> terms = new TreeMap<>();

    public Builder add(int variable, int time, double weight) {
      terms.merge(((long) time << 32) + variable, weight, Double::sum);
      return this;
    }

    public Builder add(double factor, Combination other) {
      for (int i = 0; i < other.size(); i++) {
        add(other.variables[i], other.times[i], factor * other.weights[i]);
      }
      return this;
    }

    public Combination build() {
      return build(0);
    }

    /** Returns the sum without the terms whose weight is at most a threshold. */
    public Combination build(double negligible) {
      terms.values().removeIf(weight -> Math.abs(weight) <= negligible);
      int size = terms.size();
      Combination result = new Combination(new int[size], new int[size], new double[size]);
      int i = 0;
      for (Map.Entry<Long, Double> term : terms.entrySet()) {
        long key = term.getKey();
        result.variables[i] = (int) key;
        result.times[i] = (int) ((key - (int) key) >> 32);
        result.weights[i++] = term.getValue();
      }
      return result;
    }
  }
}
