package org.mixfreq.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.Estimate;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Coefficients;

/**
 * Gaussian algebra on whole matrices, with no filter: the check on the state-space engine. Every
 * quantity is a row of loadings on independent unit shocks.
 */
public final class Dense {
  private final List<double[]> rows = new ArrayList<>();
  private final List<Double> values = new ArrayList<>();
  private final List<Double> noises = new ArrayList<>();

  /** Returns each series' loadings on all shocks, by period and series, from a start at zero. */
  public static double[][][] loadings(IntFunction<Coefficients> model, int periods) {
    int n = model.apply(0).size();
    double[][][] x = new double[periods][n][periods * n];
    for (int t = 0; t < periods; t++) {
      Coefficients now = model.apply(t);
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          for (int lag = 1; lag <= Math.min(t, now.arOrder()); lag++) {
            Vectors.addScaled(now.ar(lag)[i][j], x[t - lag][j], x[t][i]);
          }
          for (int lag = 0; lag <= Math.min(t, now.maOrder()); lag++) {
            x[t][i][(t - lag) * n + j] += now.ma(lag)[i][j];
          }
        }
      }
    }
    return x;
  }

  /** Returns the loadings of a weighted sum of one series that ends at a time. */
  public static double[] sum(double[][][] x, int series, int end, double... weights) {
    double[] row = new double[x[0][0].length];
    for (int lag = 0; lag < weights.length && lag <= end; lag++) {
      Vectors.addScaled(weights[lag], x[end - lag][series], row);
    }
    return row;
  }

  public void observe(double[] row, double noiseVariance, double value) {
    rows.add(row);
    noises.add(noiseVariance);
    values.add(value);
  }

  public SimpleMatrix covariance() {
    SimpleMatrix design = new SimpleMatrix(rows.toArray(new double[0][]));
    return design
        .mult(design.transpose())
        .plus(SimpleMatrix.diag(noises.stream().mapToDouble(v -> v).toArray()));
  }

  private SimpleMatrix data() {
    return new SimpleMatrix(values.stream().mapToDouble(v -> v).toArray());
  }

  public double logLikelihood() {
    return logLikelihood(covariance());
  }

  public double logLikelihood(SimpleMatrix covariance) {
    double squares = data().dot(covariance.solve(data()));
    return -(values.size() * Math.log(2 * Math.PI) + Math.log(covariance.determinant()) + squares)
        / 2;
  }

  /** Returns the mean and the variance of a quantity given the observations. */
  public double[] project(double[] target) {
    if (rows.isEmpty()) {
      return new double[] {0, Vectors.dot(target, target)};
    }
    SimpleMatrix cross =
        new SimpleMatrix(rows.stream().mapToDouble(row -> Vectors.dot(row, target)).toArray());
    SimpleMatrix weights = covariance().solve(cross);
    return new double[] {weights.dot(data()), Vectors.dot(target, target) - weights.dot(cross)};
  }

  public void assertProjects(double[] target, Estimate estimate, Period period) {
    double[] expected = project(target);
    double scale = Math.max(1, Vectors.dot(target, target));
    assertEquals(expected[0], estimate.mean().at(period), 1e-7 * scale, "mean in " + period);
    assertEquals(
        expected[1],
        Math.pow(estimate.standardError().at(period), 2),
        1e-7 * scale,
        "variance in " + period);
  }
}
