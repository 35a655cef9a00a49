package org.mixfreq.internal.regression;

import java.util.Arrays;
import java.util.Optional;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;

/**
 * A least-squares regression. On values and columns that an engine has whitened, it is generalised
 * least squares.
 *
 * @param covariance that of the coefficients, if the residuals have unit variance
 * @param explained by how much the regression lowered the sum of squares
 */
@SuppressWarnings("ArrayRecordComponent")
public record Regression(
    double[] coefficients, double[][] covariance, double[] residuals, double explained) {
  /** Returns the regression, unless the columns are collinear. */
  public static Optional<Regression> of(double[] values, double[][] columns) {
    if (columns.length == 0) {
      return Optional.of(new Regression(new double[0], columns, values, 0));
    }
    double[] moments =
        Arrays.stream(columns).mapToDouble(column -> Vectors.dot(column, values)).toArray();
    return Matrices.inverseIfPositive(Matrices.gram(columns))
        .map(SimpleMatrix::toArray2)
        .map(
            covariance -> {
              double[] coefficients =
                  Arrays.stream(covariance).mapToDouble(row -> Vectors.dot(row, moments)).toArray();
              double[] residuals = values.clone();
              for (int k = 0; k < columns.length; k++) {
                Vectors.addScaled(-coefficients[k], columns[k], residuals);
              }
              return new Regression(
                  coefficients, covariance, residuals, Vectors.dot(coefficients, moments));
            });
  }

  /** Returns the covariance of the coefficients, each multiplied by its own unit. */
  public double[][] covarianceIn(double[] units) {
    double[][] scaled = new double[units.length][units.length];
    for (int k = 0; k < units.length; k++) {
      for (int j = 0; j < units.length; j++) {
        scaled[k][j] = covariance[k][j] * units[k] * units[j];
      }
    }
    return scaled;
  }
}
