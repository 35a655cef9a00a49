package org.mixfreq.internal.engine.spectral;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Future;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;

/** The series with their deterministic terms, and the indexes' effects, given the data. */
final class IndexPosterior implements Posterior {
  private final IndexSpectrum model;
  private final Posterior detrended;
  private final Lazy<double[][]> values;
  private final Map<Integer, EffectProjector> projectors = new HashMap<>();
  private final Map<Integer, EffectPath> effects = new HashMap<>();

  /** Takes the detrended series' distribution, and their plain values by series and time. */
  IndexPosterior(IndexSpectrum model, Posterior detrended, Supplier<double[][]> values) {
    this.model = model;
    this.detrended = detrended;
    this.values = new Lazy<>(values);
  }

  @Override
  public double mean(Combination target) {
    double sum = model.filter().deterministic(target) + detrended.mean(only(target, false));
    for (int term = 0; term < target.size(); term++) {
      if (target.variable(term) >= model.series()) {
        sum += target.weight(term) * path(target.variable(term)).mean(target.time(term));
      }
    }
    return sum;
  }

  /**
   * A target holds at most one effect, and beside it only the published level that it grows from.
   */
  @Override
  public double variance(Combination target) {
    Combination effect = only(target, true);
    return detrended.variance(only(target, false))
        + (effect.size() == 0 ? 0 : path(effect.variable(0)).variance(effect));
  }

  /** The effects are estimated within the sample alone, so they need no rules. */
  @Override
  public Optional<Future> future(int until) {
    return detrended.future(until).map(future -> future.plus(model.filter()::deterministic));
  }

  @Override
  public Optional<LongFunction<double[]>> errors(List<Combination> targets) {
    return targets.stream().anyMatch(target -> only(target, true).size() > 0)
        ? Optional.empty()
        : detrended.errors(targets);
  }

  @Override
  public Posterior asOf(int time) {
    return new IndexPosterior(model, detrended.asOf(time), () -> until(time));
  }

  private double[][] until(int time) {
    double[][] known = Vectors.copy(values.get());
    for (double[] series : known) {
      Arrays.fill(series, Math.min(series.length, time + 1), series.length, Double.NaN);
    }
    return known;
  }

  private Combination only(Combination target, boolean wantsEffects) {
    Combination.Builder kept = new Combination.Builder();
    for (int term = 0; term < target.size(); term++) {
      if ((target.variable(term) >= model.series()) == wantsEffects) {
        kept.add(target.variable(term), target.time(term), target.weight(term));
      }
    }
    return kept.build();
  }

  private synchronized EffectPath path(int variable) {
    return effects.computeIfAbsent(
        variable, key -> Job.run("Projecting", () -> project(IndexEffect.numbered(key, model))));
  }

  private EffectPath project(IndexEffect effect) {
    double[][] data = values.get();
    EffectProjector projector =
        projectors.computeIfAbsent(
            effect.reach(), reach -> new EffectProjector(model, reach, data[0].length));
    return new EffectPath(projector, effect, data);
  }
}
