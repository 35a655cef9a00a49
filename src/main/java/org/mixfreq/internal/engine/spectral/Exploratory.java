package org.mixfreq.internal.engine.spectral;

/**
 * The criterion of k unrestricted indexes as a function of the own variances Ψ alone.
 *
 * <p>With S = L L*, let γ be the eigenvalues of L⁻¹ Ψ L⁻*. The best loadings take up the k smallest
 * that are below one, and each of the others adds ln γ + 1/γ - 1. That matrix is linear in Ψ, so
 * the criterion is smooth where an own variance is zero.
 */
final class Exploratory implements Criterion {
  private final int n;
  private final int indexes;
  private final ComplexMatrix spectrum;
  private final ComplexMatrix whitener;
  private final ComplexMatrix whitened;
  private final HermitianEigen eigen;
  private final double[] weights;
  private final double[] pairRe;
  private final double[] pairIm;
  private final double[][] couplings;
  private final double[][] byRe;
  private final double[][] byIm;

  /** How many eigenvalues the indexes take up at the latest point. */
  private int common;

  Exploratory(ComplexMatrix spectrum, int indexes) {
    this.spectrum = spectrum;
    this.indexes = indexes;
    n = spectrum.rows;
    whitener = spectrum.cholesky().inverseOfLower();
    whitened = new ComplexMatrix(n, n);
    eigen = new HermitianEigen(n);
    weights = new double[n];
    pairRe = new double[n];
    pairIm = new double[n];
    couplings = new double[indexes][n];
    byRe = new double[n][n];
    byIm = new double[n][n];
  }

  @Override
  public double value(double[] own) {
    for (int i = 0; i < n; i++) {
      double[] re = whitener.re[i];
      double[] im = whitener.im[i];
      for (int j = 0; j <= i; j++) {
        double[] otherRe = whitener.re[j];
        double[] otherIm = whitener.im[j];
        double a = 0;
        double b = 0;
        for (int m = 0; m <= j; m++) {
          a += own[m] * (re[m] * otherRe[m] + im[m] * otherIm[m]);
          b += own[m] * (im[m] * otherRe[m] - re[m] * otherIm[m]);
        }
        whitened.re[i][j] = a;
        whitened.im[i][j] = b;
      }
    }
    eigen.decompose(whitened, whitener);
    common = 0;
    while (common < indexes && eigen.values[common] < 1) {
      common++;
    }
    if (!(eigen.values[common] > 1e-12)) {
      return Double.POSITIVE_INFINITY;
    }
    double sum = 0;
    for (int m = common; m < n; m++) {
      weights[m] = 1 / eigen.values[m];
      sum += weights[m] - 1 - Math.log(weights[m]);
    }
    return sum;
  }

  /** Uses the first and second orders of the perturbation of the eigenvalues. */
  @Override
  public void differentiate(double[] gradient, double[][] hessian, double[][] information) {
    for (int m = 0; m < n; m++) {
      for (int i = 0; i < n; i++) {
        byRe[i][m] = eigen.vectors[m][i];
        byIm[i][m] = eigen.vectors[m][n + i];
      }
      for (int l = 0; l < common && m >= common; l++) {
        double gap = Math.max(1e-10, eigen.values[m] - eigen.values[l]);
        couplings[l][m] = 2 * weights[m] * (1 - weights[m]) / gap;
      }
    }
    for (int i = 0; i < n; i++) {
      for (int j = 0; j <= i; j++) {
        differentiate(i, j, gradient, hessian[i], information[i]);
      }
    }
  }

  private void differentiate(
      int i, int j, double[] gradient, double[] hessian, double[] information) {
    double[] re = byRe[i];
    double[] im = byIm[i];
    double[] otherRe = byRe[j];
    double[] otherIm = byIm[j];
    double onceRe = 0;
    double onceIm = 0;
    double twiceRe = 0;
    double twiceIm = 0;
    for (int m = common; m < n; m++) {
      double a = re[m] * otherRe[m] + im[m] * otherIm[m];
      double b = im[m] * otherRe[m] - re[m] * otherIm[m];
      pairRe[m] = a;
      pairIm[m] = b;
      double weight = weights[m];
      onceRe += weight * a;
      onceIm += weight * b;
      twiceRe += weight * weight * a;
      twiceIm += weight * weight * b;
    }
    information[j] = onceRe * onceRe + onceIm * onceIm;
    double second = 2 * (onceRe * twiceRe + onceIm * twiceIm) - information[j];
    for (int l = 0; l < common; l++) {
      double a = re[l] * otherRe[l] + im[l] * otherIm[l];
      double b = im[l] * otherRe[l] - re[l] * otherIm[l];
      double[] coupling = couplings[l];
      for (int m = common; m < n; m++) {
        second += coupling[m] * (a * pairRe[m] + b * pairIm[m]);
      }
    }
    hessian[j] = second;
    if (i == j) {
      gradient[i] = onceRe - twiceRe;
    }
  }

  /** Returns the best loadings for given own variances. They make Λ* Ψ⁻¹ Λ diagonal. */
  ComplexMatrix loadings(double[] own) {
    value(own);
    ComplexMatrix directions = new ComplexMatrix(n, indexes);
    for (int l = 0; l < common; l++) {
      double length = Math.sqrt(1 - eigen.values[l]);
      for (int i = 0; i < n; i++) {
        directions.re[i][l] = length * eigen.vectors[l][i];
        directions.im[i][l] = length * eigen.vectors[l][n + i];
      }
    }
    return spectrum.times(directions);
  }
}
