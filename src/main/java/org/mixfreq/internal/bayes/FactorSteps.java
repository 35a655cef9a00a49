package org.mixfreq.internal.bayes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.bayes.FactorSystem.Member;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;

/**
 * Draws the factors' VAR, and moves the factors in ways that leave every series' fit as it is.
 *
 * <p>Many series pin the factors down given the loadings, and the loadings given the factors, so a
 * plain Gibbs sampler would hardly move a factor's level, its scale, or its overlap with another.
 * Each of those is drawn here together with what makes up for it (Liu and Sabatti 2000).
 */
final class FactorSteps {
  /** The mean absolute value of a standard normal variable. */
  private static final double NORMAL_SIZE = Math.sqrt(2 / Math.PI);

  /** The most mean absolute values by which one period counts in a factor's scale. */
  private static final double CLIP = 4;

  private final FactorSystem model;
  private final FactorStart start;
  private final Chain chain;
  private final Dice dice;
  private final double[] parameters;
  private final int length;
  private final WeightedRegression regression;

  /** The series that load on each factor. */
  private final int[][] loaded;

  /** The factors' lasting parts and their shocks, and the passing shocks. */
  private final double[][] paths;

  private final double[][] passing;

  private final double[][] shocks;
  private final double[][] effects;
  private final double[] ones;

  FactorSteps(FactorSystem model, FactorStart start, Chain chain, Dice dice) {
    this.model = model;
    this.start = start;
    this.chain = chain;
    this.dice = dice;
    parameters = chain.parameters();
    paths = Arrays.copyOfRange(chain.path(), model.lasting(0), model.lasting(model.factors));
    length = paths[0].length;
    regression = new WeightedRegression(model.factors * model.p, length, dice);
    loaded = new int[model.factors][];
    Arrays.setAll(
        loaded, k -> IntStream.range(0, model.width).filter(i -> start.free()[k][i]).toArray());
    shocks = new double[model.factors][length];
    passing = new double[model.factors][length];
    effects = new double[model.factors][length];
    ones = Vectors.filled(length, 1);
  }

  void draw() {
    for (int k = 0; k < model.factors; k++) {
      drawDynamics(k);
      double[] factor = chain.path()[model.width + k];
      for (int t = 0; t < length; t++) {
        passing[k][t] = factor[t] - paths[k][t];
      }
    }
    for (int k = 0; k < model.factors; k++) {
      shift(k);
      for (int other = 0; other < model.factors; other++) {
        boolean[] loads = start.free()[other];
        if (other != k && Arrays.stream(loaded[k]).allMatch(i -> loads[i])) {
          blend(k, other);
        }
      }
    }
    for (int k = 0; k < model.factors; k++) {
      drawVariances(k);
    }
  }

  private double logShock(int k) {
    return parameters[model.logShockAt(k)];
  }

  private void weigh(int k) {
    regression.weigh(chain.scales().weights()[model.lasting(k)], logShock(k));
  }

  private void weighPassing(int k) {
    regression.weigh(
        chain.scales().weights()[model.width + k], logShock(k) + parameters[model.logPassingAt(k)]);
  }

  /** The prior allows only a stationary VAR, so any other draw is refused. */
  private void drawDynamics(int k) {
    weigh(k);
    regression.clear();
    for (int j = model.blockFrom[k]; j < model.blockTo[k]; j++) {
      double unit = Math.exp((logShock(k) - logShock(j)) / 2);
      for (int lag = 1; lag <= model.p; lag++) {
        double deviation = unit * FactorPrior.dynamics(j == k, lag);
        double[] column = regression.add(FactorPrior.dynamicsCentre(j == k, lag), deviation);
        WeightedRegression.delay(paths[j], lag, 0, column);
      }
    }
    int at = model.dynamicsAt(k, model.blockFrom[k], 1);
    double[] drawn = regression.draw(paths[k]);
    double[] before = Arrays.copyOfRange(parameters, at, at + drawn.length);
    System.arraycopy(drawn, 0, parameters, at, drawn.length);
    if (drawn.length == model.p ? !SeriesSteps.isStationary(drawn) : isExplosive(k)) {
      drawn = before;
      System.arraycopy(drawn, 0, parameters, at, drawn.length);
    }
    System.arraycopy(paths[k], 0, shocks[k], 0, length);
    regression.subtract(drawn, shocks[k]);
  }

  private boolean isExplosive(int k) {
    return !(Matrices.largestRoot(lags(model, parameters, k)) < 1);
  }

  /** Returns the matrices of the VAR of a factor's block. */
  static List<SimpleMatrix> lags(FactorSystem model, double[] parameters, int factor) {
    int first = model.blockFrom[factor];
    int size = model.blockTo[factor] - first;
    double[][][] lags = new double[model.p][size][size];
    for (int lag = 1; lag <= model.p; lag++) {
      for (int row = 0; row < size; row++) {
        for (int j = 0; j < size; j++) {
          lags[lag - 1][row][j] = parameters[model.dynamicsAt(first + row, first + j, lag)];
        }
      }
    }
    return Arrays.stream(lags).map(SimpleMatrix::new).toList();
  }

  /** The normal density of one number c, as a product of terms in which it is linear. */
  private static final class Line {
    private double slope;
    private double bend;

    /** Counts the term gap + c × rate, which is normal with mean zero. */
    void add(double gap, double rate, double deviation) {
      slope -= gap * rate / (deviation * deviation);
      bend += rate * rate / (deviation * deviation);
    }
  }

  /**
   * Draws how much of a series to add to a factor's lasting part, given the other terms in that,
   * and adds it.
   */
  private double add(int k, double[] source, Line line) {
    line.add(paths[k][0], source[0], firstDeviation(k));
    for (int e = model.blockFrom[k]; e < model.blockTo[k]; e++) {
      double[] effect = effects[e];
      Arrays.fill(effect, 0);
      Vectors.addScaled(e == k ? 1 : 0, source, effect);
      for (int lag = 1; lag <= model.p; lag++) {
        double coefficient = parameters[model.dynamicsAt(e, k, lag)];
        for (int t = lag; t < length; t++) {
          effect[t] -= coefficient * source[t - lag];
        }
      }
      weigh(e);
      line.slope -= regression.product(effect, shocks[e]);
      line.bend += regression.product(effect, effect);
    }
    double amount = (line.slope + Math.sqrt(line.bend) * dice.normal()) / line.bend;
    Vectors.addScaled(amount, source, paths[k]);
    for (int e = model.blockFrom[k]; e < model.blockTo[k]; e++) {
      Vectors.addScaled(amount, effects[e], shocks[e]);
    }
    return amount;
  }

  private double firstDeviation(int k) {
    return Math.sqrt(FactorPrior.FIRST_FACTOR * Math.exp(logShock(k)));
  }

  /** Returns the squares of a factor's parts in period 0, over their relative prior variance. */
  double firstSquares(int k) {
    return (paths[k][0] * paths[k][0] + passing[k][0] * passing[k][0]) / FactorPrior.FIRST_FACTOR;
  }

  private int loadingAt(int i, int k, int lag) {
    return model.loadingAt(i, model.members[i].slot(k), lag);
  }

  /** Raises a factor in all periods, and lowers the series' means to match. */
  private void shift(int k) {
    Line line = new Line();
    double[] totals = new double[model.width];
    for (int i : loaded[k]) {
      Member one = model.members[i];
      for (int lag = 0; lag <= model.loadingLags; lag++) {
        totals[i] += parameters[loadingAt(i, k, lag)];
      }
      double mean = one.drifts() ? chain.path()[one.drift()][0] : parameters[model.meanAt(i)];
      line.add(mean - model.meanCentre(i), -totals[i], model.meanDeviation(i));
    }
    double amount = add(k, ones, line);
    for (int i : loaded[k]) {
      if (model.members[i].drifts()) {
        Vectors.addScaled(-amount * totals[i], ones, chain.path()[model.members[i].drift()]);
      } else {
        parameters[model.meanAt(i)] -= amount * totals[i];
      }
    }
  }

  /** Adds some of another factor to one, and lowers the loadings on that other to match. */
  private void blend(int k, int other) {
    Line line = new Line();
    double unit = Math.exp(-logShock(other) / 2);
    for (int i : loaded[k]) {
      for (int lag = 0; lag <= model.loadingLags; lag++) {
        line.add(
            parameters[loadingAt(i, other, lag)],
            -parameters[loadingAt(i, k, lag)],
            unit * deviation(i, lag));
      }
    }
    line.add(passing[k][0], passing[other][0], firstDeviation(k));
    weighPassing(k);
    line.slope -= regression.product(passing[other], passing[k]);
    line.bend += regression.product(passing[other], passing[other]);
    double amount = add(k, paths[other], line);
    Vectors.addScaled(amount, passing[other], passing[k]);
    for (int i : loaded[k]) {
      for (int lag = 0; lag <= model.loadingLags; lag++) {
        parameters[loadingAt(i, other, lag)] -= amount * parameters[loadingAt(i, k, lag)];
      }
    }
  }

  private double deviation(int i, int lag) {
    return model.members[i].spread() * FactorPrior.loading(model.members[i].profile(), lag);
  }

  int loadingCount(int k) {
    return Arrays.stream(loaded[k]).map(i -> start.lags(model, i) + 1).sum();
  }

  /** Returns the sum of the squares of a factor's loadings, each over its prior deviation. */
  double loadingSquares(int k) {
    double sum = 0;
    for (int i : loaded[k]) {
      for (int lag = 0; lag <= model.loadingLags; lag++) {
        double size = parameters[loadingAt(i, k, lag)] / deviation(i, lag);
        sum += size * size;
      }
    }
    return sum;
  }

  /** The variance's log has a flat prior, but the priors of other parameters are relative to it. */
  private void drawVariances(int k) {
    double now = logShock(k);
    weigh(k);
    double inverse = regression.product(shocks[k], shocks[k]) + firstSquares(k) * Math.exp(-now);
    double direct = loadingSquares(k) * Math.exp(now);
    for (int j = model.blockFrom[k]; j < model.blockTo[k]; j++) {
      double ratio = Math.exp(logShock(j) - now);
      for (int lag = 1; j != k && lag <= model.p; lag++) {
        double deviation = FactorPrior.dynamics(false, lag);
        inverse += Math.pow(parameters[model.dynamicsAt(k, j, lag)] / deviation, 2) * ratio;
        direct += Math.pow(parameters[model.dynamicsAt(j, k, lag)] / deviation, 2) / ratio;
      }
    }
    double a = loadingCount(k) - length - 1;
    double b = inverse;
    double c = direct;
    weighPassing(k);
    double squares = regression.product(passing[k], passing[k]);
    double gap = parameters[model.logPassingAt(k)] - Math.log(FactorPrior.PASSING);
    double width = 8 / Math.sqrt(length);
    double rise =
        dice.slice(
            0,
            width,
            x -> passingPrior(gap - x) + (a * x - b * Math.exp(-x) - c * Math.exp(x)) / 2);
    double passingRise =
        dice.slice(
            0,
            width,
            x -> passingPrior(gap - rise + x) - ((length - 1) * x + squares * Math.exp(-x)) / 2);
    parameters[model.logShockAt(k)] += rise;
    parameters[model.logPassingAt(k)] += passingRise - rise;
  }

  private static double passingPrior(double gap) {
    return -Math.pow(gap / FactorPrior.PASSING_DOUBT, 2) / 2;
  }

  /**
   * Gives each factor the mean absolute value of a standard normal variable, and the sign with
   * which its loadings agree with those of its principal component.
   */
  void normalise() {
    for (int k = 0; k < model.factors; k++) {
      double agreement = 0;
      for (int i : loaded[k]) {
        agreement +=
            start.loadings()[k][i] * parameters[loadingAt(i, k, 0)] / model.members[i].spread();
      }
      double size = size(k, CLIP * size(k, Double.POSITIVE_INFINITY));
      rescale(k, Math.copySign(NORMAL_SIZE / size, agreement));
    }
  }

  private double size(int k, double most) {
    double sum = 0;
    for (int t = 0; t < length; t++) {
      sum += Math.min(most, Math.abs(paths[k][t] + passing[k][t]));
    }
    return sum / length;
  }

  private void rescale(int k, double factor) {
    double[] whole = chain.path()[model.width + k];
    for (int t = 0; t < length; t++) {
      whole[t] = factor * (paths[k][t] + passing[k][t]);
      paths[k][t] *= factor;
    }
    parameters[model.logShockAt(k)] += Math.log(factor * factor);
    for (int i : loaded[k]) {
      for (int lag = 0; lag <= model.loadingLags; lag++) {
        parameters[loadingAt(i, k, lag)] /= factor;
      }
    }
    for (int j = model.blockFrom[k]; j < model.blockTo[k]; j++) {
      for (int lag = 1; j != k && lag <= model.p; lag++) {
        parameters[model.dynamicsAt(k, j, lag)] *= factor;
        parameters[model.dynamicsAt(j, k, lag)] /= factor;
      }
    }
  }
}
