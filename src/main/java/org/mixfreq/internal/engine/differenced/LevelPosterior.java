package org.mixfreq.internal.engine.differenced;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.LongFunction;
import org.mixfreq.internal.engine.differenced.DifferencedSample.Restated;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Future;
import org.mixfreq.internal.sample.Future.Rule;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Memory;

/**
 * Projects a sum of levels as nearby observed values plus a sum of differences. It is NaN while the
 * initial values are incomplete. The variables past the levels are those of the differences' model.
 */
record LevelPosterior(
    DifferencedSample data,
    Scaling scaling,
    Posterior differences,
    int knownUntil,
    boolean openAsZero)
    implements Posterior {
  LevelPosterior(DifferencedSample data, Scaling scaling, Posterior differences, int knownUntil) {
    this(data, scaling, differences, knownUntil, false);
  }

  private Optional<Restated> restate(Combination target) {
    Job.checkpoint();
    Optional<Restated> levels = data.restate(target, data.values, scaling, knownUntil, openAsZero);
    Combination.Builder own = new Combination.Builder();
    for (int j = 0; j < target.size(); j++) {
      if (target.variable(j) >= width()) {
        own.add(target.variable(j) - width(), data.time(target.time(j)), target.weight(j));
      }
    }
    return own.build().size() == 0
        ? levels
        : levels.map(sum -> new Restated(sum.known(), own.add(1, sum.unknown()).build()));
  }

  private int width() {
    return data.levels.width();
  }

  @Override
  public double mean(Combination target) {
    return restate(target)
        .map(sum -> sum.known() + differences.mean(sum.unknown()))
        .orElse(Double.NaN);
  }

  @Override
  public double variance(Combination target) {
    return restate(target).map(sum -> differences.variance(sum.unknown())).orElse(Double.NaN);
  }

  @Override
  public Optional<Future> future(int until) {
    return knownUntil == Integer.MAX_VALUE
        ? differences.future(data.time(until)).map(inner -> summed(inner, until))
        : Optional.empty();
  }

  /** Follows the differences' rules with those that add them up. */
  private Future summed(Future inner, int until) {
    Future.Builder all = new Future.Builder(width() + inner.rules().size());
    for (Rule rule : inner.rules()) {
      all.add(
          new Rule(
              width() + rule.variable(),
              Arrays.stream(rule.sources()).map(source -> width() + source).toArray(),
              rule.lags(),
              rule.noiseLags(),
              time -> rule.at().apply(data.time(time))));
    }
    for (int s = 0; s < width(); s++) {
      double unit = data.levels.scaling().units()[s];
      all.integrate(
          s,
          data.differencing.get(s),
          new Future.Input(scaling.means()[s] / unit, scaling.units()[s] / unit, width() + s, 0));
    }
    int longest = data.differencing.stream().mapToInt(one -> one.length).max().orElse(0);
    // Quarterly values leave the months open under a seasonal difference, but not the quarters. So
    // the start takes any level, and the last sums are restated in full to refuse the open ones.
    return all.build(
        inner.from() - data.time(0) + longest,
        new LevelPosterior(data, scaling, differences, knownUntil, true),
        sum ->
            sum.time(sum.size() - 1) <= until - longest || restate(sum).isPresent()
                ? 0
                : Double.NaN);
  }

  @Override
  public Optional<LongFunction<double[]>> errors(List<Combination> targets) {
    List<Combination> sums = new ArrayList<>();
    double terms = 0;
    for (Combination target : targets) {
      Restated sum = restate(target).orElse(null);
      if (sum == null) {
        return Optional.empty();
      }
      sums.add(sum.unknown());
      terms += sum.unknown().size();
      Memory.require(16 * terms, "Drawing so many periods", "Use a shorter horizon.");
    }
    return differences.errors(sums);
  }

  @Override
  public Posterior asOf(int time) {
    return new LevelPosterior(
        data, scaling, differences.asOf(Math.max(-1, data.time(time))), Math.min(time, knownUntil));
  }
}
