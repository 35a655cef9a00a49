package org.mixfreq.internal.bayes;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.mixfreq.internal.bayes.FactorSystem.Member;
import org.mixfreq.internal.linalg.Vectors;

/**
 * Draws each series' parameters given the factors and the scales: its loadings and its mean, its
 * own term's autoregression, the variance of that term's shocks, and the speed of its mean's drift.
 */
final class SeriesSteps {
  private final FactorSystem model;
  private final FactorStart start;
  private final Chain chain;
  private final Dice dice;
  private final double[] parameters;
  private final int length;
  private final WeightedRegression regression;
  private final ContinuousSampler[] chiSquared;

  /** The factors by factor, lag and period. */
  private final double[][][] lagged;

  private final double[] ones;
  private final double[] own;
  private final double[] shocks;
  private final double[] scratch;

  SeriesSteps(FactorSystem model, FactorStart start, Chain chain, Dice dice) {
    this.model = model;
    this.start = start;
    this.chain = chain;
    this.dice = dice;
    parameters = chain.parameters();
    length = chain.path()[0].length;
    int most = Math.max(model.q, model.factors * (model.loadingLags + 1) + 1);
    regression = new WeightedRegression(most, length, dice);
    chiSquared =
        Arrays.stream(model.members)
            .map(
                one ->
                    dice.chiSquared(FactorPrior.varianceWeight(one.profile(), length) + length - 1))
            .toArray(ContinuousSampler[]::new);
    lagged = new double[model.factors][model.loadingLags + 1][length];
    ones = Vectors.filled(length, 1);
    own = new double[length];
    shocks = new double[length];
    scratch = new double[length];
  }

  void draw() {
    for (int k = 0; k < model.factors; k++) {
      double[] factor = chain.path()[model.width + k];
      for (int lag = 0; lag <= model.loadingLags; lag++) {
        WeightedRegression.delay(factor, lag, factor[0], lagged[k][lag]);
      }
    }
    for (int i = 0; i < model.width; i++) {
      Member one = model.members[i];
      double[] x = chain.path()[i];
      System.arraycopy(x, 0, own, 0, length);
      for (int t = 1; one.changes() == 1 && t < length; t++) {
        own[t] -= x[t - 1];
      }
      if (one.drifts()) {
        Vectors.addScaled(-1, chain.path()[one.drift()], own);
      }
      regression.weigh(chain.scales().weights()[i], parameters[model.logVarianceAt(i)]);
      drawLoadings(i);
      drawOwnLags(i);
      filter(i, own, shocks);
      if (one.drifts()) {
        drawDrift(i);
      }
      double squares =
          regression.product(shocks, shocks) * Math.exp(parameters[model.logVarianceAt(i)]);
      double prior =
          FactorPrior.varianceWeight(one.profile(), length) * FactorPrior.variance(one.profile());
      parameters[model.logVarianceAt(i)] = Math.log((prior + squares) / chiSquared[i].sample());
    }
  }

  /** Gives the shocks that a series' own autoregression would need to follow some values. */
  private void filter(int i, double[] values, double[] result) {
    System.arraycopy(values, 0, result, 0, length);
    for (int lag = 1; lag <= model.q; lag++) {
      WeightedRegression.delay(values, lag, 0, scratch);
      // A series has no change in period 0.
      Arrays.fill(scratch, 0, Math.min(length, lag + model.members[i].changes()), 0);
      Vectors.addScaled(-parameters[model.ownAt(i, lag)], scratch, result);
    }
  }

  /** Also takes the new mean and common component out of {@link #own}. */
  private void drawLoadings(int i) {
    Member one = model.members[i];
    int[] places = new int[one.factors().length * (model.loadingLags + 1) + 1];
    double[][] sources = new double[places.length][];
    int count = 0;
    regression.clear();
    for (int slot = 0; slot < one.factors().length; slot++) {
      int k = one.factors()[slot];
      double unit = one.spread() * Math.exp(-parameters[model.logShockAt(k)] / 2);
      for (int lag = 0; start.free()[k][i] && lag <= start.lags(model, i); lag++) {
        filter(
            i, lagged[k][lag], regression.add(0, unit * FactorPrior.loading(one.profile(), lag)));
        places[count] = model.loadingAt(i, slot, lag);
        sources[count++] = lagged[k][lag];
      }
    }
    if (!one.drifts()) {
      filter(i, ones, regression.add(model.meanCentre(i), model.meanDeviation(i)));
      places[count] = model.meanAt(i);
      sources[count] = ones;
    }
    filter(i, own, shocks);
    double[] drawn = regression.draw(shocks);
    for (int c = 0; c < drawn.length; c++) {
      parameters[places[c]] = drawn[c];
      Vectors.addScaled(-drawn[c], sources[c], own);
    }
    if (one.changes() == 1) {
      own[0] = 0;
    }
  }

  /** The prior allows only stationary terms, so any other draw is refused. */
  private void drawOwnLags(int i) {
    Profile profile = model.members[i].profile();
    regression.clear();
    for (int lag = 1; lag <= model.q; lag++) {
      double[] column =
          regression.add(FactorPrior.ownCentre(profile, lag), FactorPrior.own(profile, lag));
      WeightedRegression.delay(own, lag, 0, column);
    }
    double[] drawn = regression.draw(own);
    if (isStationary(drawn)) {
      System.arraycopy(drawn, 0, parameters, model.ownAt(i, 1), model.q);
    }
  }

  /**
   * Runs Levinson's recursion backwards, to see whether all partial autocorrelations are below 1.
   */
  static boolean isStationary(double[] coefficients) {
    double[] now = coefficients;
    for (int order = now.length - 1; order >= 0; order--) {
      double last = now[order];
      if (!(Math.abs(last) < 1)) {
        return false;
      }
      double[] lower = new double[order];
      for (int k = 0; k < order; k++) {
        lower[k] = (now[k] + last * now[order - 1 - k]) / (1 - last * last);
      }
      now = lower;
    }
    return true;
  }

  /**
   * Draws the variance of a drifting mean's shocks given its path, and then stretches that path
   * around its average together with the variance, which the path alone would hold almost still.
   */
  private void drawDrift(int i) {
    double[] path = chain.path()[model.members[i].drift()];
    double squares =
        IntStream.range(1, length).mapToDouble(t -> Math.pow(path[t] - path[t - 1], 2)).sum();
    double now =
        dice.slice(
            parameters[model.logDriftAt(i)],
            6 / Math.sqrt(length),
            x -> driftPrior(i, x) - ((length - 1) * x + squares * Math.exp(-x)) / 2);
    double average = Vectors.sum(path) / length;
    double[] swings = Arrays.stream(path).map(value -> value - average).toArray();
    filter(i, swings, own);
    double slope = regression.product(own, shocks);
    double bend = regression.product(own, own);
    double next =
        dice.slice(
            now,
            4,
            x -> {
              double more = Math.expm1((x - now) / 2);
              double gap =
                  (path[0] + more * swings[0] - model.meanCentre(i)) / model.meanDeviation(i);
              return driftPrior(i, x) + slope * more - (bend * more * more + gap * gap) / 2;
            });
    parameters[model.logDriftAt(i)] = next;
    Vectors.addScaled(Math.expm1((next - now) / 2), swings, path);
    Vectors.addScaled(-Math.expm1((next - now) / 2), own, shocks);
  }

  private double driftPrior(int i, double logVariance) {
    double gap = (logVariance - model.usualLogDrift(i)) / (2 * FactorPrior.DRIFT_DOUBT);
    return -gap * gap / 2;
  }
}
