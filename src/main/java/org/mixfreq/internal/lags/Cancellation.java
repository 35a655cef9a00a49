package org.mixfreq.internal.lags;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.data.Complex_F64;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.linalg.Matrices;

/**
 * Finds AR and MA factors that nearly cancel: they have roots close together, at which one
 * combination of the equations vanishes on both sides (Ledolter 1977, after equation 3.12).
 */
public final class Cancellation {
  private static final double CLOSE = 0.1;

  private Cancellation() {}

  /** Compares the factors of equal spacing, given the standardised coefficients of each. */
  public static List<String> warnings(
      List<LagFactor> factors, IntFunction<List<SimpleMatrix>> coefficients) {
    List<String> warnings = new ArrayList<>();
    for (int a = 0; a < factors.size(); a++) {
      for (int m = 0; m < factors.size(); m++) {
        LagFactor ar = factors.get(a);
        LagFactor ma = factors.get(m);
        if (ar.autoregressive() && !ma.autoregressive() && ar.spacing() == ma.spacing()) {
          warning(
                  ar.title(),
                  ar.dense(coefficients.apply(a)),
                  ma.title(),
                  ma.dense(coefficients.apply(m)))
              .ifPresent(warnings::add);
        }
      }
    }
    return warnings;
  }

  /** Compares I - ar1 B - ... with I - ma1 B - .... */
  public static Optional<String> warning(
      String arName, List<SimpleMatrix> ar, String maName, List<SimpleMatrix> ma) {
    for (Complex_F64 root : Matrices.roots(ar)) {
      for (Complex_F64 other : Matrices.roots(ma)) {
        // A root of exactly zero comes from a coefficient that was fixed there.
        if (Math.min(root.getMagnitude(), other.getMagnitude()) > 1e-6
            && root.minus(other).getMagnitude() < CLOSE
            && smallestSingularValue(at(root, ar).concatColumns(at(root, ma))) < CLOSE) {
          return Optional.of(
              "The AR and MA parts nearly cancel: "
                  + arName
                  + " has a root at "
                  + text(root)
                  + ", and "
                  + maName
                  + " one at "
                  + text(other)
                  + ". Their estimates are then poorly determined, though forecasts are not. Try"
                  + " lowering both orders.");
        }
      }
    }
    return Optional.empty();
  }

  /** Evaluates z^p I - C1 z^(p-1) - ..., as a real matrix of twice the size. */
  private static SimpleMatrix at(Complex_F64 z, List<SimpleMatrix> lags) {
    SimpleMatrix real = SimpleMatrix.identity(lags.get(0).getNumRows());
    SimpleMatrix imaginary = real.createLike();
    for (SimpleMatrix lag : lags) {
      SimpleMatrix turned = real.scale(z.real).plus(-z.imaginary, imaginary).minus(lag);
      imaginary = real.scale(z.imaginary).plus(z.real, imaginary);
      real = turned;
    }
    return real.concatColumns(imaginary.negative()).concatRows(imaginary.concatColumns(real));
  }

  private static double smallestSingularValue(SimpleMatrix wide) {
    double[] squares = Matrices.spectrum(Matrices.gram(wide.toArray2())).values();
    return Math.sqrt(Math.max(0, squares[squares.length - 1]));
  }

  private static String text(Complex_F64 root) {
    return Numbers.fixed(root.real, 2)
        + (Math.abs(root.imaginary) < 0.005
            ? ""
            : " ± " + Numbers.fixed(Math.abs(root.imaginary), 2) + "i");
  }
}
