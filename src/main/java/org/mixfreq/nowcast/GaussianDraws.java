package org.mixfreq.nowcast;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongFunction;
import java.util.stream.IntStream;
import org.mixfreq.internal.bayes.Dice;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Predictor;
import org.mixfreq.internal.sample.Sampled;
import org.mixfreq.internal.work.Job;

/**
 * Joint draws from a Gaussian posterior, so that it can be mixed with sampled ones. Each variable's
 * path is drawn whole when it is first needed. A model with no simulation smoother draws from a
 * root of that path's covariance, so its different series are then independent.
 */
final class GaussianDraws implements Sampled {
  private static final int DRAWS = 1000;

  private final Posterior posterior;
  private final int length;

  /** Each variable's errors, by time and then by draw. The other half have the opposite sign. */
  private final Map<Integer, double[][]> paths = new HashMap<>();

  private GaussianDraws(Posterior posterior, int length) {
    this.posterior = posterior;
    this.length = length;
  }

  /** Returns any predictor as draws, given the length of its data's grid. */
  static Sampled of(Predictor predictor, int length) {
    return predictor instanceof Posterior gaussian
        ? new GaussianDraws(gaussian, length)
        : (Sampled) predictor;
  }

  @Override
  public int count() {
    return DRAWS;
  }

  @Override
  public double mean(Combination target) {
    return posterior.mean(target);
  }

  @Override
  public Predictor asOf(int time) {
    return of(posterior.asOf(time), length);
  }

  @Override
  public synchronized double[] values(Combination target) {
    double[] errors = new double[DRAWS / 2];
    for (int j = target.size() - 1; j >= 0; j--) {
      Vectors.addScaled(target.weight(j), errors(target.variable(j), target.time(j)), errors);
    }
    double mean = mean(target);
    double[] values = new double[DRAWS];
    Arrays.setAll(values, d -> mean + (d % 2 == 0 ? 1 : -1) * errors[d / 2]);
    return values;
  }

  private double[] errors(int variable, int time) {
    double[][] path = paths.get(variable);
    if (path == null || time >= path.length) {
      List<Combination> cells =
          IntStream.range(0, length + 2 * Math.max(6, time + 1 - length))
              .mapToObj(t -> Combination.of(variable, t, 1))
              .toList();
      path =
          posterior
              .errors(cells)
              .map(errors -> simulated(errors, cells.size()))
              .orElseGet(() -> fromCovariance(cells));
      paths.put(variable, path);
    }
    return path[time];
  }

  private static double[][] simulated(LongFunction<double[]> errors, int periods) {
    double[][] path = new double[periods][DRAWS / 2];
    for (int d = 0; d < DRAWS / 2; d++) {
      Job.checkpoint();
      double[] draw = errors.apply(d);
      for (int t = 0; t < periods; t++) {
        path[t][d] = draw[t];
      }
    }
    return path;
  }

  /** Works forwards in time, so that a longer path starts with the same draws. */
  private double[][] fromCovariance(List<Combination> cells) {
    List<Combination> open = cells.stream().filter(one -> posterior.variance(one) > 0).toList();
    double[][] root = posterior.covariance(open);
    double[][] shocks = new double[open.size()][DRAWS / 2];
    double[][] path = new double[cells.size()][DRAWS / 2];
    for (int i = 0; i < root.length; i++) {
      Job.checkpoint();
      Dice dice = new Dice(0, open.get(i).variable(0), open.get(i).time(0));
      Arrays.setAll(shocks[i], d -> dice.normal());
      double variance = root[i][i];
      for (int j = 0; j <= i; j++) {
        double rest = root[i][j] - Vectors.dot(root[i], 0, root[j], 0, j);
        if (j < i) {
          root[i][j] = root[j][j] > 0 ? rest / root[j][j] : 0;
        } else {
          root[i][i] = rest > 1e-8 * variance ? Math.sqrt(rest) : 0;
        }
        Vectors.addScaled(root[i][j], shocks[j], path[open.get(i).time(0)]);
      }
    }
    return path;
  }
}
