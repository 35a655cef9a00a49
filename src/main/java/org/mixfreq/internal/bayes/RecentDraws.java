package org.mixfreq.internal.bayes;

import java.util.List;
import java.util.function.Function;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Predictor;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Sampled;
import org.mixfreq.internal.work.Lazy;

/**
 * The distribution near the end of some data, from their last years alone. A filtered series needs
 * one for each period, so its cost would otherwise grow with the square of the length. A sum that
 * reaches further back is taken from all the data, and is not joint with the others.
 */
final class RecentDraws implements Sampled {
  /** The periods in which the scales and the unknown values forget how they started. */
  private static final int RUN_IN = 36;

  /** The fewest values of each series that are kept. */
  private static final int VALUES = 6;

  private final int from;
  private final Sampled recent;
  private final Lazy<Sampled> whole;

  /** Takes the longest lag of the model, and what makes its distribution for any data. */
  RecentDraws(Sample data, int reach, Function<Sample, Sampled> given) {
    int first = data.length() - RUN_IN - 2 * reach;
    for (List<Observation> own : data.bySeries()) {
      if (!own.isEmpty()) {
        first = Math.min(first, own.get(Math.max(0, own.size() - VALUES)).row().time(0));
      }
    }
    from = Math.max(0, first);
    List<Observation> kept =
        data.observations().stream()
            .filter(one -> one.row().time(0) >= from)
            .map(this::moved)
            .toList();
    recent =
        given.apply(
            new Sample(
                data.origin().plus(from),
                0,
                data.length() - from,
                data.series(),
                data.scaling(),
                kept,
                data.presample()));
    whole = new Lazy<>(() -> given.apply(data));
  }

  private Observation moved(Observation one) {
    return new Observation(
        one.series(),
        one.period(),
        one.time() - from,
        one.row().later(-from),
        one.noiseVariance(),
        one.value(),
        one.unit());
  }

  private boolean holds(Combination target) {
    return target.size() == 0 || target.time(0) >= from;
  }

  @Override
  public int count() {
    return recent.count();
  }

  @Override
  public double[] values(Combination target) {
    return holds(target) ? recent.values(target.later(-from)) : whole.get().values(target);
  }

  @Override
  public double mean(Combination target) {
    return holds(target) ? recent.mean(target.later(-from)) : whole.get().mean(target);
  }

  @Override
  public Predictor asOf(int time) {
    return whole.get().asOf(time);
  }
}
