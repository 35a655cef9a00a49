package org.mixfreq.internal.bayes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Rows;

/**
 * Draws the coefficients of a mostly unobserved series with its unknown values integrated out.
 * Given those values the coefficients look far better known than they are, so a plain Gibbs sampler
 * moves them only slowly. The chain must draw the unknown values next.
 *
 * <p>A Metropolis step moves weight between the series' own lags, which its published sums can
 * hardly tell apart. Its main coefficients on other series are then normal, and are drawn exactly.
 */
final class HiddenStep {
  /** With more series than this, each first lag matters too little to repay its cost here. */
  private static final int FEW = 8;

  private final VarSystem model;
  private final int series;
  private final Dice dice;
  private final double[] parameters;

  /** The columns of the own lags that can trade weight with the average of the first ones. */
  private final int[] traded;

  /** The columns of other series that are drawn: the same period, and the first lag if few. */
  private final int[] others;

  private PathSampler current;
  private PathSampler proposed;

  /** Works on a chain's parameters in place. The unknowns are those of this series alone. */
  HiddenStep(VarSystem model, int series, Unknowns alone, double[] parameters, Dice dice) {
    this.model = model;
    this.series = series;
    this.parameters = parameters;
    this.dice = dice;
    current = new PathSampler(alone);
    proposed = new PathSampler(alone);
    others =
        IntStream.range(0, model.width <= FEW ? 2 * model.width : series)
            .filter(c -> c < series || (c >= model.width && c != model.width + series))
            .toArray();
    traded =
        IntStream.range(1, Math.min(4, Math.max(2, model.averaged(series))))
            .map(lag -> lag * model.width + series)
            .toArray();
  }

  /** Takes the chain's state, with the shocks and the columns of its current parameters. */
  void draw(double[][] path, double[][] shocks, double[][] columns, double[][] weights) {
    List<Equations> system = model.equations(parameters);
    current.useBeside(system, path, shocks);
    current.weigh(weights);
    double[] next = parameters.clone();
    double[][] moved = shocks.clone();
    moved[series] = shocks[series].clone();
    double ratio = 0;
    double sum = 0;
    int average = model.averaged(series) * model.width + series;
    for (int c : traded) {
      double change = 0.7 * model.deviation(parameters, series, c) * dice.normal();
      ratio += move(next, c, change, columns, moved[series]);
      sum += change;
    }
    if (model.averaged(series) > 1) {
      ratio += move(next, average, -sum, columns, moved[series]);
    }
    proposed.useBeside(model.equations(next), path, moved);
    proposed.weigh(weights);
    if (dice.accepts(ratio + proposed.logDensity() - current.logDensity())) {
      System.arraycopy(next, 0, parameters, 0, next.length);
      PathSampler spare = current;
      current = proposed;
      proposed = spare;
    }
    drawOnOthers(columns);
  }

  /** Changes a coefficient and the shocks, and returns the change in the log prior. */
  private double move(double[] next, int c, double change, double[][] columns, double[] shocks) {
    double deviation = model.deviation(parameters, series, c);
    double gap = next[model.coefficientAt(series, c)] - model.centre(series, c);
    next[model.coefficientAt(series, c)] += change;
    double[][] regressor = {model.factors.get(series).regressor(c, parameters, columns)};
    Rows.addSum(new double[] {-change}, regressor, 0, 1, shocks, 1, shocks.length);
    return -change * (gap + change / 2) / (deviation * deviation);
  }

  private void drawOnOthers(double[][] columns) {
    int size = others.length;
    double[][] precision = new double[size][size];
    double[] right = new double[size];
    double[][] regressors = new double[size][];
    Arrays.setAll(
        regressors, k -> model.factors.get(series).regressor(others[k], parameters, columns));
    current.regress(series, regressors, 1, precision, right);
    for (int k = 0; k < size; k++) {
      double prior = Math.pow(model.deviation(parameters, series, others[k]), -2);
      precision[k][k] += prior;
      right[k] -= prior * parameters[model.coefficientAt(series, others[k])];
    }
    double[] changes = dice.normal(precision, right);
    for (int k = 0; k < size; k++) {
      parameters[model.coefficientAt(series, others[k])] += changes[k];
    }
  }
}
