package org.mixfreq.varma;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.optim.Real;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.internal.statespace.Dynamics;
import org.mixfreq.internal.statespace.Structure;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.time.Period;

/** A VARMA model's equations. Subclasses say how the parameters determine its matrices. */
abstract class VarmaDynamics implements Dynamics {
  final Shape shape;
  final Scaling scaling;

  /** What one standardised unit of each element is in the data's units. */
  final double[] units;

  private final Lazy<Structure> structure = new Lazy<>(this::recordStructure);

  VarmaDynamics(Shape shape, Scaling scaling) {
    this.shape = shape;
    this.scaling = scaling;
    units = shape.units(scaling);
  }

  /** Returns the standardised elements in the layout of the shape. */
  abstract Real[] elements(Real[] parameters, Period period);

  /** Returns whether an element is zero at all parameters. */
  abstract boolean isZero(int element);

  /**
   * Returns whether there is no MA part and B0 is lower triangular with a free or non-zero
   * diagonal.
   */
  final boolean isRecursive() {
    int n = shape.series();
    return shape.q() == 0
        && IntStream.range(0, n * n)
            .allMatch(k -> k / n > k % n || isZero(shape.ma(0, k / n, k % n)) == (k / n < k % n));
  }

  /** Returns the coefficients in the data's units. */
  final Coefficients inUnits(double[] parameters, Period period) {
    double[] elements = Real.values(elements(Real.of(parameters), period));
    Arrays.setAll(elements, e -> elements[e] * units[e]);
    return shape.coefficients(elements);
  }

  /**
   * Returns the coefficients of the standardised series, whose roots are the better conditioned.
   */
  final Coefficients standardised(double[] parameters, Period period) {
    return shape.coefficients(Real.values(elements(Real.of(parameters), period)));
  }

  @Override
  public final Structure structure() {
    return structure.get();
  }

  private Structure recordStructure() {
    Real[] ones = Real.of(Vectors.filled(shape.elements(), 1));
    return Structure.of(out -> write(ones, out), shape.p());
  }

  @Override
  public final void write(Real[] parameters, Period period, Structure.Writer out) {
    write(elements(parameters, period), out);
  }

  private void write(Real[] elements, Structure.Writer out) {
    if (isRecursive()) {
      writeRecursive(elements, out);
    } else {
      writeWithShocks(elements, out);
    }
  }

  /** Makes the shocks variables of their own, numbered after the series. */
  private void writeWithShocks(Real[] elements, Structure.Writer out) {
    int n = shape.series();
    for (int j = 0; j < n; j++) {
      out.generate(n + j, Real.ONE);
    }
    for (int i = 0; i < n; i++) {
      for (int matrix = 1; matrix <= shape.p() + shape.q() + 1; matrix++) {
        for (int j = 0; j < n; j++) {
          int e = shape.ar(matrix, i, j);
          if (!isZero(e)) {
            out.term(shape.isAr(e) ? j : n + j, shape.lag(e), elements[e]);
          }
        }
      }
      out.generate(i, Real.ZERO);
    }
  }

  /**
   * Regresses each series on the current values of those before it, so that the shocks need no
   * state: with B0 = U D and U unit lower triangular, U⁻¹ x(t) = U⁻¹ A x(t-1) + ... + D e(t).
   */
  private void writeRecursive(Real[] elements, Structure.Writer out) {
    int n = shape.series();
    Real[][] current = new Real[n][n];
    for (int i = 0; i < n; i++) {
      for (int j = i - 1; j >= 0; j--) {
        Real rest = elements[shape.ma(0, i, j)];
        for (int k = j + 1; k < i; k++) {
          rest = rest.minus(current[i][k].times(elements[shape.ma(0, k, j)]));
        }
        current[i][j] = rest.over(elements[shape.ma(0, j, j)]);
        out.term(j, 0, current[i][j]);
      }
      for (int lag = 1; lag <= shape.p(); lag++) {
        for (int j = 0; j < n; j++) {
          Real weight = elements[shape.ar(lag, i, j)];
          for (int k = 0; k < i; k++) {
            weight = weight.minus(current[i][k].times(elements[shape.ar(lag, k, j)]));
          }
          out.term(j, lag, weight);
        }
      }
      Real deviation = elements[shape.ma(0, i, i)];
      out.generate(i, deviation.times(deviation));
    }
  }
}
