package org.mixfreq.varma;

import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Matrices;

/**
 * Finds the invertible moving average that has the same autocovariances as a given one.
 *
 * <p>The exact likelihood cannot tell the two apart. So the search may cross the unit circle
 * freely, where a barrier would stall it, and the estimate is reflected back at the end.
 */
final class Invertibility {
  private static final int MAX_REDUCTIONS = 60;

  private Invertibility() {}

  /** Stacks q periods into an MA(1) and solves its Riccati equation by cyclic reduction. */
  static double[] reflect(Shape shape, double[] elements) {
    int n = shape.series();
    int q = shape.q();
    Coefficients given = shape.coefficients(elements);
    SimpleMatrix current = new SimpleMatrix(n * q, n * q);
    SimpleMatrix previous = new SimpleMatrix(n * q, n * q);
    for (int i = 0; i < q; i++) {
      for (int j = 0; j <= i; j++) {
        current.insertIntoThis(i * n, j * n, new SimpleMatrix(given.ma(i - j)));
        previous.insertIntoThis(j * n, i * n, new SimpleMatrix(given.ma(q - i + j)));
      }
    }
    SimpleMatrix lagged = previous.mult(current.transpose());
    SimpleMatrix coupling = lagged;
    SimpleMatrix middle =
        current.mult(current.transpose()).plus(previous.mult(previous.transpose()));
    SimpleMatrix innovation = middle;
    for (int k = 0; k < MAX_REDUCTIONS && coupling.elementMaxAbs() > 1e-12; k++) {
      SimpleMatrix inverse = Matrices.inverseIfPositive(middle).orElse(null);
      if (inverse == null) {
        break;
      }
      SimpleMatrix explained = coupling.mult(inverse).mult(coupling.transpose());
      innovation = innovation.minus(explained);
      middle = middle.minus(explained).minus(coupling.transpose().mult(inverse).mult(coupling));
      coupling = coupling.mult(inverse).mult(coupling);
    }
    double[][] factor = Matrices.cholesky(innovation.toArray2()).orElse(new double[n * q][n * q]);
    if (IntStream.range(0, n).anyMatch(i -> factor[i][i] == 0)) {
      return elements;
    }
    double[] result = elements.clone();
    for (int row = 0; row < n * q; row++) {
      System.arraycopy(factor[row], 0, result, shape.ma(row / n, row % n, 0), n);
    }
    SimpleMatrix last =
        lagged
            .extractMatrix(0, n, 0, n)
            .mult(new SimpleMatrix(factor).extractMatrix(0, n, 0, n).invert().transpose());
    System.arraycopy(last.getDDRM().data, 0, result, shape.ma(q, 0, 0), n * n);
    return result;
  }
}
