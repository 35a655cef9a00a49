package org.mixfreq.internal.engine.spectral;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Future;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.work.Lazy;

/**
 * The detrended series given the data, under an autoregression. Past the end of complete data that
 * takes only the chain rule of forecasting. Whatever touches a gap goes to the state-space engine.
 */
final class ChainRule implements Posterior {
  private final ImpliedVar model;
  private final double[][] values;
  private final Lazy<Posterior> engine;

  /** The first time from which nothing is observed. */
  private final int end;

  /** Whether the values that the first forecast needs are all there. */
  private final boolean ready;

  /** The latest values and then the forecasts so far, by time and series. */
  private final List<double[]> path = new ArrayList<>();

  /** Takes values by series and time, with NaN in the gaps, of which those before a time count. */
  ChainRule(ImpliedVar model, double[][] values, int until, Supplier<Posterior> engine) {
    this.model = model;
    this.values = values;
    this.engine = new Lazy<>(engine);
    int time = until;
    while (time > 0 && Arrays.stream(column(time - 1)).allMatch(Double::isNaN)) {
      time--;
    }
    end = time;
    for (int t = Math.max(0, end - model.lags().length); t < end; t++) {
      path.add(column(t));
    }
    ready =
        path.size() == model.lags().length
            && path.stream().noneMatch(column -> Double.isNaN(Vectors.sum(column)));
  }

  private double[] column(int time) {
    double[] column = new double[values.length];
    Arrays.setAll(column, i -> values[i][time]);
    return column;
  }

  private boolean reaches(Combination target) {
    for (int term = 0; term < target.size(); term++) {
      int series = target.variable(term);
      int time = target.time(term);
      if (series < 0 || time < 0 || (time < end ? Double.isNaN(values[series][time]) : !ready)) {
        return false;
      }
    }
    return true;
  }

  @Override
  public double mean(Combination target) {
    if (!reaches(target)) {
      return engine.get().mean(target);
    }
    double sum = 0;
    for (int term = 0; term < target.size(); term++) {
      int series = target.variable(term);
      int time = target.time(term);
      sum += target.weight(term) * (time < end ? values[series][time] : forecast(time)[series]);
    }
    return sum;
  }

  private synchronized double[] forecast(int time) {
    int order = model.lags().length;
    while (path.size() <= order + time - end) {
      double[] next = new double[values.length];
      for (int lag = 1; lag <= order; lag++) {
        for (int i = 0; i < next.length; i++) {
          next[i] += Vectors.dot(model.lags()[lag - 1][i], path.get(path.size() - lag));
        }
      }
      path.add(next);
    }
    return path.get(order + time - end);
  }

  @Override
  public double variance(Combination target) {
    if (!reaches(target)) {
      return engine.get().variance(target);
    }
    int steps = target.size() == 0 ? 0 : Math.max(0, target.time(target.size() - 1) - end + 1);
    double[][] weights = new double[steps][values.length];
    for (int term = 0; term < target.size(); term++) {
      if (target.time(term) >= end) {
        weights[target.time(term) - end][target.variable(term)] = target.weight(term);
      }
    }
    model.toInnovations(weights);
    return Arrays.stream(weights).mapToDouble(model::variance).sum();
  }

  @Override
  public Optional<Future> future(int until) {
    return Future.isFar(until - end, values.length * model.lags().length)
        ? engine.get().future(until)
        : Optional.empty();
  }

  @Override
  public Optional<LongFunction<double[]>> errors(List<Combination> targets) {
    return engine.get().errors(targets);
  }

  @Override
  public Posterior asOf(int time) {
    return new ChainRule(model, values, Math.min(end, time + 1), () -> engine.get().asOf(time));
  }
}
