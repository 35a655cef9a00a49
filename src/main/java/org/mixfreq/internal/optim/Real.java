package org.mixfreq.internal.optim;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A number that remembers how it was computed, for reverse-mode differentiation.
 *
 * <p>A model writes its map from parameters to coefficients once, in these numbers, and a {@link
 * Tape} carries the filter's gradient back through it. Arithmetic on constants records nothing.
 */
public final class Real {
  public static final Real ZERO = of(0);
  public static final Real ONE = of(1);

  private final double value;
  private final @Nullable Tape tape;
  private final @Nullable Real left;
  private final @Nullable Real right;
  private final double leftSlope;
  private final double rightSlope;
  private double adjoint;

  private Real(
      double value,
      @Nullable Tape tape,
      @Nullable Real left,
      double leftSlope,
      @Nullable Real right,
      double rightSlope) {
    this.value = value;
    this.tape = tape;
    this.left = left;
    this.leftSlope = leftSlope;
    this.right = right;
    this.rightSlope = rightSlope;
  }

  /** Returns a constant. */
  public static Real of(double value) {
    return new Real(value, null, null, 0, null, 0);
  }

  /** Returns constants. */
  public static Real[] of(double[] values) {
    Real[] result = new Real[values.length];
    Arrays.setAll(result, i -> of(values[i]));
    return result;
  }

  public static double[] values(Real[] reals) {
    double[] result = new double[reals.length];
    Arrays.setAll(result, i -> reals[i].value);
    return result;
  }

  static Real input(double value, Tape tape) {
    return new Real(value, tape, null, 0, null, 0);
  }

  public double value() {
    return value;
  }

  /** Returns whether derivatives are being taken with respect to this number. */
  public boolean isRecorded() {
    return tape != null;
  }

  public Real plus(Real other) {
    return derived(value + other.value, 1, other, 1);
  }

  public Real minus(Real other) {
    return derived(value - other.value, 1, other, -1);
  }

  public Real times(Real other) {
    return derived(value * other.value, other.value, other, value);
  }

  public Real times(double factor) {
    return derived(value * factor, factor, ZERO, 0);
  }

  public Real over(Real other) {
    double ratio = value / other.value;
    return derived(ratio, 1 / other.value, other, -ratio / other.value);
  }

  /** Returns the same value, with a further dependence on another number at a known slope. */
  public Real dependingOn(Real other, double slope) {
    return derived(value, 1, other, slope);
  }

  private Real derived(double result, double slope, Real other, double otherSlope) {
    Tape recorder = tape != null ? tape : other.tape;
    if (recorder == null) {
      return of(result);
    }
    Real real = new Real(result, recorder, this, slope, other, otherSlope);
    recorder.record(real);
    return real;
  }

  void addAdjoint(double amount) {
    if (tape != null) {
      adjoint += amount;
    }
  }

  double adjoint() {
    return adjoint;
  }

  void passAdjointOn() {
    if (left != null && right != null) {
      left.addAdjoint(adjoint * leftSlope);
      right.addAdjoint(adjoint * rightSlope);
    }
  }
}
