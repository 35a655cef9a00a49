package org.mixfreq.internal.bayes;

import java.util.List;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;

/**
 * One draw of the Bayesian VAR in the usual form x(t) = A1 x(t-1) + ... + u(t), for the
 * standardised series in the panel's order.
 *
 * @param lags the coefficients by lag from 1, equation and series
 * @param covariance that of u at the sample's average volatility
 */
@SuppressWarnings("ArrayRecordComponent")
record ReducedForm(double[][][] lags, double[][] covariance) {
  static ReducedForm of(VarSystem model, double[] parameters) {
    List<Equations> system = model.equations(parameters);
    Equations steady = system.get(system.size() - 1);
    int width = model.width;
    double[][] terms = steady.coefficients();
    // Each row holds an equation's lag coefficients and then its loadings on the shocks.
    int past = width * model.lags;
    double[][] rows = new double[width][past + width];
    double usual = model.usualScale(parameters);
    for (int e = 0; e < width; e++) {
      for (int k = 0; k < past; k++) {
        rows[e][k] = -terms[width + k][e];
      }
      rows[e][past + e] = Math.sqrt(usual * steady.variances()[e]);
      for (int j = 0; j < e; j++) {
        Vectors.addScaled(-terms[j][e], rows[j], rows[e]);
      }
      rows[e] = Vectors.times(1 / terms[e][e], rows[e]);
    }
    int[] latents = model.ordering().latents();
    double[][][] lags = new double[model.lags][width][width];
    double[][] covariance = new double[width][width];
    for (int e = 0; e < width; e++) {
      for (int k = 0; k < past; k++) {
        lags[k / width][latents[e]][latents[k % width]] = rows[e][k];
      }
      for (int j = 0; j < width; j++) {
        covariance[latents[e]][latents[j]] = Vectors.dot(rows[e], past, rows[j], past, width);
      }
    }
    return new ReducedForm(lags, covariance);
  }

  /** Returns a series' responses by shock and lag, with shocks orthogonal in the panel's order. */
  double[][] responses(int series, int horizon) {
    int width = covariance.length;
    double[][] impact = Matrices.cholesky(covariance).orElseThrow();
    double[][] weights = new double[horizon + 1][width];
    weights[0][series] = 1;
    double[][] responses = new double[width][horizon + 1];
    for (int h = 0; h <= horizon; h++) {
      for (int lag = 1; lag <= Math.min(h, lags.length); lag++) {
        for (int j = 0; j < width; j++) {
          Vectors.addScaled(weights[h - lag][j], lags[lag - 1][j], weights[h]);
        }
      }
      for (int j = 0; j < width; j++) {
        for (int shock = 0; shock <= j; shock++) {
          responses[shock][h] += weights[h][j] * impact[j][shock];
        }
      }
    }
    return responses;
  }
}
