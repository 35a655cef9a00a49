package org.mixfreq.internal.engine.kalman;

import org.mixfreq.internal.optim.Real;

/** Blocks of equations that several model families write. */
public final class Equations {
  private Equations() {}

  /** The element of a lag's matrix in a row and a column. */
  public interface Elements {
    Real get(int lag, int row, int column);
  }

  /**
   * Writes x(t) = A1 x(t-1) + ... + B0 e(t), with B0 lower triangular, so that the shocks need no
   * state. Each variable is regressed on the current values of those before it: with B0 = U D and U
   * unit lower triangular, U⁻¹ x(t) = U⁻¹ A1 x(t-1) + ... + D e(t).
   *
   * @param first the number of the first variable
   * @param elements gives B0 at lag 0, and the autoregressive matrices at lags from 1
   */
  public static void autoregression(
      Structure.Writer out, int first, int size, int lags, Elements elements) {
    for (int i = 0; i < size; i++) {
      Real[] current = new Real[i];
      for (int j = i - 1; j >= 0; j--) {
        Real rest = elements.get(0, i, j);
        for (int k = j + 1; k < i; k++) {
          rest = rest.minus(current[k].times(elements.get(0, k, j)));
        }
        Real pivot = elements.get(0, j, j);
        current[j] = pivot.value() == 0 && rest.value() == 0 ? Real.ZERO : rest.over(pivot);
        out.term(first + j, 0, current[j]);
      }
      for (int lag = 1; lag <= lags; lag++) {
        for (int j = 0; j < size; j++) {
          Real weight = elements.get(lag, i, j);
          for (int k = 0; k < i; k++) {
            weight = weight.minus(current[k].times(elements.get(lag, k, j)));
          }
          out.term(first + j, lag, weight);
        }
      }
      out.generate(first + i, elements.get(0, i, i).times(elements.get(0, i, i)));
    }
  }
}
