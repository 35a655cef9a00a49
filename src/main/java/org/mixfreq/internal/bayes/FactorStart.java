package org.mixfreq.internal.bayes;

import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;
import org.mixfreq.internal.bayes.FactorSystem.Member;
import org.mixfreq.internal.linalg.Rows;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;

/**
 * Where the chains start, and what tells the factors apart.
 *
 * <p>Each factor has an anchor: a series that loads on no lags, which fixes the factor's timing,
 * and on none of the block's later factors, which tells it from those.
 *
 * @param loadings the principal components' loadings, by factor and series, which also give each
 *     factor its sign
 * @param free whether a series loads on a factor, by factor and series
 * @param anchors whether a series is an anchor
 */
@SuppressWarnings("ArrayRecordComponent")
record FactorStart(double[][] loadings, boolean[][] free, boolean[] anchors) {
  /** The most spreads by which a value counts, so that a crisis does not decide the start. */
  private static final double CLIP = 3;

  private static final int ITERATIONS = 60;

  /**
   * Takes as a factor's anchor the series that its component explains best, and later ones least.
   */
  static FactorStart of(FactorSystem model, Unknowns unknowns) {
    double[][] data = standardised(model, unknowns);
    boolean[][] free = new boolean[model.factors][model.width];
    for (int i = 0; i < model.width; i++) {
      for (int k : model.members[i].factors()) {
        free[k][i] = true;
      }
    }
    double[][] loadings = components(Vectors.copy(data), free);
    boolean[] anchors = new boolean[model.width];
    for (int k = 0; k < model.factors; k++) {
      int factor = k;
      int anchor =
          IntStream.range(0, model.width)
              .filter(i -> free[factor][i])
              .boxed()
              .max(Comparator.comparingDouble(i -> purity(model, loadings, factor, i)))
              .orElseThrow();
      anchors[anchor] = true;
      IntStream.range(k + 1, model.blockTo[k]).forEach(later -> free[later][anchor] = false);
    }
    return new FactorStart(components(data, free), free, anchors);
  }

  /** Returns the longest lag of the factors that a series loads on. */
  int lags(FactorSystem model, int series) {
    return anchors[series] ? 0 : model.loadingLags;
  }

  private static double purity(FactorSystem model, double[][] loadings, int factor, int series) {
    Profile profile = model.members[series].profile();
    // A smooth series is likely to follow the others, so it needs its lags most.
    double prompt = model.loadingLags == 0 ? 1 : Math.min(1, profile.roughness() / 2);
    double share = Math.pow(loadings[factor][series], 2) * profile.seen() * prompt;
    for (int later = factor + 1; later < model.blockTo[factor]; later++) {
      share -= Math.pow(loadings[later][series], 2);
    }
    return share;
  }

  /** Fills each series' gaps on its own, as the model does when all loadings are zero. */
  private static double[][] standardised(FactorSystem model, Unknowns unknowns) {
    PathSampler paths = new PathSampler(unknowns);
    paths.use(model.equations(model.usual()));
    paths.weigh(new double[model.variables()][0]);
    double[] filled = paths.mean();
    double[][] data = new double[model.width][unknowns.length];
    for (int i = 0; i < model.width; i++) {
      Member one = model.members[i];
      // Series that wander are correlated by chance, so they count for less.
      double weight = Math.sqrt(FactorPrior.news(one.profile()));
      double before = 0;
      for (int t = 0; t < unknowns.length; t++) {
        int number = unknowns.numbers[i][t];
        double value = number < 0 ? unknowns.known[i][t] : filled[number];
        double gap = (value - one.changes() * before - one.profile().level()) / one.spread();
        data[i][t] = t == 0 ? 0 : weight * Math.max(-CLIP, Math.min(CLIP, gap));
        before = value;
      }
    }
    return data;
  }

  /** Takes one component after another out of the data, each from the series that load on it. */
  private static double[][] components(double[][] data, boolean[][] free) {
    int length = data[0].length;
    double[][] loadings = new double[free.length][data.length];
    double[] score = new double[length];
    for (int k = 0; k < free.length; k++) {
      boolean[] loads = free[k];
      double[] own = loadings[k];
      Arrays.setAll(own, i -> loads[i] ? 1 + 0.1 * Math.sin(i) : 0);
      for (int step = 0; step < ITERATIONS; step++) {
        Job.checkpoint();
        Rows.sum(own, data, 0, data.length, score, length);
        double size = Math.max(1e-9, Math.sqrt(Vectors.dot(score, score) / length));
        Arrays.setAll(score, t -> score[t] / size);
        Arrays.setAll(own, i -> loads[i] ? Vectors.dot(score, data[i]) / length : 0);
      }
      for (int i = 0; i < data.length; i++) {
        Vectors.addScaled(-own[i], score, data[i]);
      }
      loadings[k] = Vectors.times(Math.copySign(1, Vectors.sum(own)), own);
    }
    return loadings;
  }

  /** Returns a chain's first parameters. Chains start apart, so that R-hat can show a failure. */
  double[] parameters(FactorSystem model, Dice dice) {
    double[] parameters = model.usual();
    for (int i = 0; i < model.width; i++) {
      Member one = model.members[i];
      parameters[model.logVarianceAt(i)] += 0.5 * dice.normal();
      for (int slot = 0; slot < one.factors().length; slot++) {
        parameters[model.loadingAt(i, slot, 0)] =
            one.spread() * loadings[one.factors()[slot]][i] * (0.6 + 0.15 * dice.normal());
      }
    }
    return parameters;
  }
}
