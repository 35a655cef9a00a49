package org.mixfreq.internal.bayes;

import java.util.Arrays;
import org.mixfreq.internal.linalg.Rows;
import org.mixfreq.internal.linalg.Vectors;

/**
 * Draws the coefficients of a regression with known precisions and independent normal priors. It
 * keeps its room from one use to the next. Period 0 never counts.
 */
final class WeightedRegression {
  private final Dice dice;
  private final double[] precisions;
  private final double[] weighted;
  private final double[][] columns;
  private final double[] centres;
  private final double[] deviations;
  private int size;

  WeightedRegression(int most, int length, Dice dice) {
    this.dice = dice;
    precisions = new double[length];
    weighted = new double[length];
    columns = new double[most][length];
    centres = new double[most];
    deviations = new double[most];
  }

  /** Sets the shocks' precisions from their scales' weights and their variance. */
  void weigh(double[] weights, double logVariance) {
    double inverse = Math.exp(-logVariance);
    for (int t = 1; t < precisions.length; t++) {
      precisions[t] = inverse * weights[t];
    }
  }

  /** Removes all regressors. */
  void clear() {
    size = 0;
  }

  /** Adds a regressor with its coefficient's prior, and returns it for the caller to fill. */
  double[] add(double centre, double deviation) {
    centres[size] = centre;
    deviations[size] = deviation;
    return columns[size++];
  }

  /** Returns the sum of the products of two series, each period's times its precision. */
  double product(double[] x, double[] y) {
    weigh(x);
    return Vectors.dot(weighted, y);
  }

  private void weigh(double[] x) {
    for (int t = 0; t < weighted.length; t++) {
      weighted[t] = precisions[t] * x[t];
    }
  }

  double[] draw(double[] outcome) {
    double[][] precision = new double[size][size];
    double[] right = new double[size];
    for (int k = 0; k < size; k++) {
      weigh(columns[k]);
      Rows.dots(weighted, columns, 0, k + 1, precision[k]);
      double prior = 1 / (deviations[k] * deviations[k]);
      precision[k][k] += prior;
      right[k] = Vectors.dot(weighted, outcome) + prior * centres[k];
    }
    return dice.normal(precision, right);
  }

  /** Subtracts the fit of some coefficients from an outcome. */
  void subtract(double[] coefficients, double[] outcome) {
    Rows.addSum(Vectors.times(-1, coefficients), columns, 0, size, outcome, 0, outcome.length);
  }

  /** Copies a series so many periods later, with a given value before it starts. */
  static void delay(double[] from, int lag, double before, double[] to) {
    int gap = Math.min(lag, to.length);
    System.arraycopy(from, 0, to, gap, to.length - gap);
    Arrays.fill(to, 0, gap, before);
  }
}
