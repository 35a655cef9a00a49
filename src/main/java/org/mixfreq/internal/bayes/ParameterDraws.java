package org.mixfreq.internal.bayes;

import java.nio.ByteBuffer;
import java.util.Base64;
import java.util.List;

/**
 * The draws of a model's parameters that a fit keeps. Each is rounded to one of 256 steps between
 * the parameter's least and greatest draw, which adds under 0.01% to a normal posterior's variance.
 * A fit uses the rounded draws from the start, so a saved one gives the very same answers.
 */
public final class ParameterDraws {
  /** The most numbers that are kept, so that a saved fit stays near 3 MB. */
  private static final int BUDGET = 2_000_000;

  private static final int FEWEST = 100;
  private static final int STEPS = 255;

  private final int count;
  private final double[] least;
  private final double[] step;
  private final byte[] codes;

  private ParameterDraws(int count, int size) {
    this.count = count;
    least = new double[size];
    step = new double[size];
    codes = new byte[Math.multiplyExact(count, size)];
  }

  /** Returns the most draws of so many parameters that are kept. */
  static int most(int size) {
    return Math.max(FEWEST, BUDGET / size);
  }

  public static ParameterDraws of(List<double[]> draws) {
    int size = draws.get(0).length;
    ParameterDraws kept = new ParameterDraws(draws.size(), size);
    for (int k = 0; k < size; k++) {
      double low = Double.POSITIVE_INFINITY;
      double high = Double.NEGATIVE_INFINITY;
      for (double[] draw : draws) {
        low = Math.min(low, draw[k]);
        high = Math.max(high, draw[k]);
      }
      kept.least[k] = low;
      kept.step[k] = (high - low) / STEPS;
      for (int d = 0; high > low && d < kept.count; d++) {
        kept.codes[d * size + k] = (byte) Math.round((draws.get(d)[k] - low) / kept.step[k]);
      }
    }
    return kept;
  }

  public int count() {
    return count;
  }

  public double[] get(int draw) {
    double[] values = least.clone();
    for (int k = 0; k < values.length; k++) {
      values[k] += step[k] * Byte.toUnsignedInt(codes[draw * values.length + k]);
    }
    return values;
  }

  /** Returns the average of the draws. */
  public double[] mean() {
    double[] mean = new double[least.length];
    for (int d = 0; d < count; d++) {
      double[] draw = get(d);
      for (int k = 0; k < mean.length; k++) {
        mean[k] += draw[k] / count;
      }
    }
    return mean;
  }

  /** Returns Base64 of each parameter's least value and step, and then of each draw's bytes. */
  public String saved() {
    ByteBuffer bytes = ByteBuffer.allocate(2 * Double.BYTES * least.length + codes.length);
    for (int k = 0; k < least.length; k++) {
      bytes.putDouble(least[k]).putDouble(step[k]);
    }
    return Base64.getEncoder().encodeToString(bytes.put(codes).array());
  }

  /** Reads what {@link #saved} wrote for a model with so many parameters. */
  public static ParameterDraws restore(String saved, int size) {
    ByteBuffer bytes = ByteBuffer.wrap(Base64.getDecoder().decode(saved));
    int count = bytes.remaining() / size - 2 * Double.BYTES;
    if (count < 1 || bytes.remaining() % size != 0) {
      throw new IllegalArgumentException("The draws do not match the model's parameters.");
    }
    ParameterDraws kept = new ParameterDraws(count, size);
    for (int k = 0; k < size; k++) {
      kept.least[k] = bytes.getDouble();
      kept.step[k] = bytes.getDouble();
      if (!Double.isFinite(kept.least[k] + kept.step[k])) {
        throw new IllegalArgumentException("The draws hold a value that is not a number.");
      }
    }
    bytes.get(kept.codes);
    return kept;
  }
}
