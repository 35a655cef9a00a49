package org.mixfreq.internal.series;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mixfreq.internal.series.Transformation.BoxCox;
import org.mixfreq.internal.series.Transformation.Difference;
import org.mixfreq.internal.series.Transformation.Pointwise;
import org.mixfreq.internal.series.Transformation.Times;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * Undoes a series' transformations on estimates of it.
 *
 * <p>Differences and scalings are undone on the quantities themselves, which stay Gaussian and keep
 * the correlation of their errors. What is left, the {@link #curve}, maps each one to a level.
 */
public final class Levels {
  private final Layout layout;
  private final int series;
  private final Published published;
  private final Stages stages;
  private final Frequency base;

  /** The earliest stage from which only linear steps lead to the modelled scale. */
  private final int linearFrom;

  public Levels(Layout layout, int series) {
    this.layout = layout;
    this.series = series;
    published = layout.series().get(series);
    stages = published.stages();
    base = layout.complete().origin().frequency();
    List<Transformation> steps = stages.steps();
    linearFrom =
        IntStream.range(0, steps.size())
                .filter(k -> steps.get(k) instanceof BoxCox)
                .max()
                .orElse(-1)
            + 1;
    if (steps.subList(0, linearFrom).stream().anyMatch(Difference.class::isInstance)) {
      throw new IllegalArgumentException(
          "The levels of "
              + stages.describe()
              + " have no closed form, because the log follows a difference. Take the log first.");
    }
  }

  /** Returns the map from the quantities to levels. */
  public Curve curve() {
    return new Curve(
        stages.steps().subList(0, linearFrom).stream().map(Pointwise.class::cast).toList());
  }

  /**
   * Returns the levels of periods at the series' own frequency, in order. Each grows from the
   * latest published level that ends no later than a given period.
   */
  public List<Quantity> published(List<Period> periods, Period knownUntil, boolean withError) {
    Map<Integer, Map<Period, Quantity>> memo = new HashMap<>();
    return periods.stream()
        .map(period -> published(linearFrom, period, knownUntil, withError, memo))
        .toList();
  }

  private Quantity published(
      int stage,
      Period period,
      Period knownUntil,
      boolean withError,
      Map<Integer, Map<Period, Quantity>> memo) {
    Map<Period, Quantity> done = memo.computeIfAbsent(stage, key -> new HashMap<>());
    Values values = stages.values().get(stage);
    Quantity result = done.get(period);
    if (result != null) {
      return result;
    } else if (values.has(period) && !period.endsAfter(knownUntil)) {
      result = Quantity.of(values.at(period));
    } else if (stage == stages.steps().size()) {
      result = layout.published(series, period, withError);
    } else if (stages.steps().get(stage) instanceof Times times) {
      result = published(stage + 1, period, knownUntil, withError, memo).times(1 / times.factor());
    } else if (period.endsAfter(layout.complete().first().plus(-1))) {
      Stages.Link link = stages.link(stage, period);
      result =
          published(stage + 1, period, knownUntil, withError, memo)
              .plus(link.shift(), Quantity.of(1))
              .plus(link.ratio(), published(stage, link.previous(), knownUntil, withError, memo));
    } else {
      throw noAnchor();
    }
    done.put(period, result);
    return result;
  }

  /**
   * Returns the latent level in each base period from the grid's origin to a given one.
   *
   * @param modelled the quantity on the modelled scale in each base period
   */
  public List<Quantity> latent(Function<Period, Quantity> modelled, Period to) {
    Period origin = layout.complete().origin();
    List<Quantity> path =
        IntStream.rangeClosed(0, to.since(origin))
            .mapToObj(t -> modelled.apply(origin.plus(t)))
            .toList();
    for (int stage = stages.steps().size() - 1; stage >= linearFrom; stage--) {
      path =
          stages.steps().get(stage) instanceof Times times
              ? path.stream().map(one -> one.times(1 / times.factor())).toList()
              : cumulate(stage, path);
    }
    Stages.Given given = stages.given();
    if (linearFrom > 0 && given != null && given.stage() >= linearFrom) {
      Period any = to.last(layout.frequencyOf(series));
      if (Math.abs(published.weights(linearFrom, any, base).sum() - 1) > 1e-9) {
        throw stages.noLatentLevel();
      }
    }
    return path;
  }

  /**
   * Sums changes outwards from published levels. An exact series uses, for each period, the first
   * level that covers or follows it, so it meets every one of them. With observation errors the
   * levels disagree with each other, and only the latest is used.
   */
  private List<Quantity> cumulate(int stage, List<Quantity> changes) {
    NavigableMap<Integer, Quantity> anchors = anchors(stage, changes);
    Quantity[] levels = new Quantity[changes.size()];
    anchors.forEach((time, level) -> levels[time] = level);
    for (int t = anchors.lastKey() - 1; t >= 0; t--) {
      if (!anchors.containsKey(t)) {
        levels[t] = levels[t + 1].plus(-1, changes.get(t + 1));
      }
    }
    for (int t = anchors.lastKey() + 1; t < levels.length; t++) {
      levels[t] = levels[t - 1].plus(1, changes.get(t));
    }
    return List.of(levels);
  }

  /** Solves each published level's own equation for the latent level at the end of its weights. */
  private NavigableMap<Integer, Quantity> anchors(int stage, List<Quantity> changes) {
    NavigableMap<Integer, Quantity> anchors = new TreeMap<>();
    Values values = stages.values().get(stage);
    Period until = layout.lastObserved(series).orElse(layout.complete().last());
    for (int i = values.size() - 1; i >= 0; i--) {
      Period period = values.period(i);
      if (period.endsAfter(until) || layout.time(period) >= changes.size()) {
        continue;
      }
      Weights weights = stages.weights(stage, period, base);
      int end = layout.time(period) - published.delay();
      if (end < Math.max(0, weights.lags().length - 2) || weights.sumsToZero()) {
        continue;
      }
      Quantity total = Quantity.of(values.number(i) - weights.offset());
      double earlier = weights.sum();
      for (int j = 0; j < weights.lags().length - 1; j++) {
        earlier -= weights.lags()[j];
        total = total.plus(earlier, changes.get(end - j));
      }
      anchors.put(end, total.times(1 / weights.sum()));
      if (published.errorVariance().applyAsDouble(period) > 0) {
        break;
      }
    }
    if (anchors.isEmpty()) {
      throw noAnchor();
    }
    return anchors;
  }

  private IllegalArgumentException noAnchor() {
    return new IllegalArgumentException(
        stages.name()
            + " has no published level in the sample to grow from. Extend the sample, or use the"
            + " estimate on the modelled scale.");
  }
}
