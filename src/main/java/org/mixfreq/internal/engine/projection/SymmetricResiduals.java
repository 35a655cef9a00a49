package org.mixfreq.internal.engine.projection;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.work.Job;

/**
 * The residuals of McElroy and Monsell (2015, section 2.4): V^(-1/2) D y, where D takes every value
 * relative to one block of initial values, V is the covariance of D y, and the root is symmetric.
 *
 * <p>The engine's own contrasts are M D y for a square M, and equal L e for the standardised
 * innovations e. So D y = G e with G = M⁻¹ L. If G = U S W' by singular values, the residuals are U
 * W' e. This rotates the innovations without forming V, which is badly conditioned.
 */
final class SymmetricResiduals {
  /** The cost is cubic, and takes about a minute at this size. */
  private static final int MOST_VALUES = 2000;

  private SymmetricResiduals() {}

  /**
   * Returns the residuals of the highest frequency first, and each frequency's in order of time.
   */
  static double[] of(ContrastSample data, Gls fitted) {
    int size = fitted.residuals().length;
    if (size > MOST_VALUES) {
      throw new IllegalArgumentException(
          "Symmetric residuals need a dense matrix, and are limited to "
              + MOST_VALUES
              + " values, not "
              + size
              + ". Use residuals(), or a shorter sample.");
    }
    int[] others = afterInitialValues(data);
    int count = data.contrasts.observations.size();
    SimpleMatrix contrasts = new SimpleMatrix(size, size);
    SimpleMatrix root = new SimpleMatrix(size, size);
    for (int k = 0; k < size; k++) {
      Job.checkpoint();
      // A symmetric root depends on each value's scale, so the values go back to their own units.
      double[] value = new double[count];
      value[others[k]] = 1 / data.contrasts.observations.get(others[k]).unit();
      contrasts.setColumn(k, 0, data.contrasts.difference(value));
      double[] shock = new double[size];
      shock[k] = 1;
      root.setColumn(k, 0, fitted.factor().colour(shock));
    }
    SimpleSVD<SimpleMatrix> parts = contrasts.solve(root).svd();
    SimpleMatrix innovations = new SimpleMatrix(fitted.residuals());
    return parts.getU().mult(parts.getV().transpose().mult(innovations)).getDDRM().getData();
  }

  /** Returns the positions of all the observations but the first d contiguous base periods. */
  private static int[] afterInitialValues(ContrastSample data) {
    List<Observation> all = data.contrasts.observations;
    int order = data.contrasts.differencing.length - 1;
    int[] base =
        IntStream.range(0, all.size())
            .filter(j -> all.get(j).period().frequency() == data.sample.origin().frequency())
            .toArray();
    int start = 0;
    while (order > 0
        && start + order <= base.length
        && all.get(base[start + order - 1]).time() - all.get(base[start]).time() != order - 1) {
      start++;
    }
    if (start + order > base.length) {
      throw new IllegalArgumentException(
          "Symmetric residuals start from "
              + order
              + " contiguous "
              + data.sample.origin().frequency().adjective()
              + " values, which "
              + data.sample.series().get(0)
              + " does not have. Use residuals(), which take any sample.");
    }
    int[] initial = Arrays.copyOfRange(base, start, start + order);
    return IntStream.range(0, all.size())
        .filter(j -> Arrays.binarySearch(initial, j) < 0)
        .boxed()
        .sorted(Comparator.comparingInt(j -> -all.get(j).period().frequency().perYear()))
        .mapToInt(j -> j)
        .toArray();
  }
}
