package org.mixfreq.internal.series;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.series.Transformation.BoxCox;
import org.mixfreq.internal.series.Transformation.Difference;
import org.mixfreq.internal.series.Transformation.Pointwise;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * Undoes a series' transformations on estimates of it.
 *
 * <p>Differences and scalings are undone on the quantities themselves, which stay Gaussian and keep
 * the correlation of their errors. What is left, the {@link #curve}, maps each one to a level.
 */
public final class Levels {
  private static final int RECENT = 36;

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
   * latest published level in the sample.
   */
  public List<Quantity> published(List<Period> periods, boolean withError) {
    Map<Integer, Map<Period, Quantity>> memo = new HashMap<>();
    // Periods before the first published level go back from it, the latest first.
    for (int i = periods.size() - 1; i >= 0; i--) {
      if (isBeforeFirst(linearFrom, periods.get(i))) {
        published(linearFrom, periods.get(i), withError, memo);
      }
    }
    return periods.stream().map(period -> published(linearFrom, period, withError, memo)).toList();
  }

  private Quantity published(
      int stage, Period period, boolean withError, Map<Integer, Map<Period, Quantity>> memo) {
    Map<Period, Quantity> done = memo.computeIfAbsent(stage, key -> new HashMap<>());
    Values values = stages.values().get(stage);
    Quantity result = done.get(period);
    if (result != null) {
      return result;
    } else if (values.has(period) && !period.endsAfter(knownUntil())) {
      result = Quantity.of(values.at(period));
    } else if (stage == stages.steps().size()) {
      result = layout.published(series, period, withError);
    } else if (stages.steps().get(stage).isScaling()) {
      result =
          published(stage + 1, period, withError, memo).times(1 / stages.factor(stage, period));
    } else if (isBeforeFirst(stage, period)
        && stages.steps().get(stage).equals(new Difference(false))) {
      Period next = period.plus(1);
      result =
          published(stage, next, withError, memo)
              .plus(-1, published(stage + 1, next, withError, memo));
    } else if (period.endsAfter(layout.eve())) {
      Stages.Link link = stages.link(stage, period);
      result =
          published(stage + 1, period, withError, memo)
              .plus(link.shift(), Quantity.of(1))
              .plus(link.ratio(), published(stage, link.previous(), withError, memo));
    } else {
      throw noAnchor();
    }
    done.put(period, result);
    return result;
  }

  private boolean isBeforeFirst(int stage, Period period) {
    Values values = stages.values().get(stage);
    return values.size() > 0
        && values.period(0).frequency() == period.frequency()
        && values.period(0).endsAfter(period)
        && layout.holds(values.period(0));
  }

  /** Returns the latent level in each base period of the sample. */
  public List<Quantity> latent() {
    Sample sample = layout.complete();
    return path(0, sample.length(), knownUntil(), linearFrom)
        .orElseThrow(this::noAnchor)
        .subList(sample.lead(), sample.length());
  }

  /**
   * Returns, for each base period of the sample, the latent level so many periods later, grown from
   * levels that were published by then. Before the first of them, the later ones must serve.
   */
  public List<Quantity> inRealTime(int ahead) {
    Sample sample = layout.complete();
    Values levels = stages.values().get(linearFrom);
    List<Quantity> result = new ArrayList<>();
    for (int time = sample.lead(); time < sample.length(); time = sample.lead() + result.size()) {
      // The periods up to the next published level share one path.
      int next = levels.countUntil(knownAt(time));
      int stop = next < levels.size() ? layout.time(levels.period(next)) : sample.length();
      int count = Math.max(1, Math.min(stop, sample.length()) - time);
      List<Quantity> path = pathEnding(time + ahead + count, time, knownAt(time));
      result.addAll(path.subList(path.size() - count, path.size()));
    }
    return result;
  }

  /** Returns the latent level so many periods after or before a time, as known at that time. */
  Quantity latentAsOf(int time, int ahead) {
    List<Quantity> path = pathEnding(time + ahead + 1, Math.min(time, time + ahead), knownAt(time));
    return path.get(path.size() - 1);
  }

  private Period knownAt(int time) {
    Period now = layout.complete().origin().plus(time);
    return now.endsAfter(knownUntil()) ? knownUntil() : now;
  }

  /** A recent level nearly always serves, which spares the path from the start. */
  private List<Quantity> pathEnding(int end, int time, Period until) {
    for (int reach = RECENT; reach < time; reach *= 3) {
      Optional<List<Quantity>> recent = path(time - reach, end, until, linearFrom);
      if (recent.isPresent()) {
        return recent.get();
      }
    }
    return path(0, end, until, linearFrom)
        .or(() -> path(0, Math.max(end, layout.complete().length()), knownUntil(), linearFrom))
        .orElseThrow(this::noAnchor)
        .subList(0, end);
  }

  /**
   * Returns the levels of a part of the latent series through the sample, starting where the whole
   * does.
   */
  public List<Quantity> component(List<Quantity> modelled) {
    Sample sample = layout.complete();
    List<Quantity> path = modelled;
    for (int stage = stages.steps().size() - 1; stage >= linearFrom; stage--) {
      if (stages.steps().get(stage).isScaling()) {
        path = scaled(path, stage);
      } else {
        List<Quantity> whole =
            path(0, sample.length(), knownUntil(), stage).orElseThrow(this::noAnchor);
        NavigableMap<Integer, Quantity> starts = new TreeMap<>();
        for (int t = 0; t < Math.min(lag(stage), path.size()); t++) {
          starts.put(t, whole.get(sample.lead() + t));
        }
        path = cumulate(path, starts, lag(stage)).orElseThrow(this::noAnchor);
      }
    }
    return path;
  }

  /**
   * Undoes the scalings of any quantities on the modelled scale, for a series that is not
   * differenced.
   */
  public List<Quantity> pointwise(List<Quantity> modelled) {
    List<Quantity> path = modelled;
    for (int stage = linearFrom; stage < stages.steps().size(); stage++) {
      if (!stages.steps().get(stage).isScaling()) {
        throw new IllegalArgumentException(
            "This estimate of "
                + stages.describe()
                + " has no level to grow from. Fit the undifferenced series, and let the model"
                + " difference it.");
      }
      path = scaled(path, stage);
    }
    return path;
  }

  private Period knownUntil() {
    return layout.until();
  }

  /**
   * Returns the latent series at a stage, from one time up to another, unless no level in between
   * anchors it.
   */
  private Optional<List<Quantity>> path(int from, int to, Period until, int wanted) {
    requireLatentLevel();
    Period origin = layout.complete().origin();
    List<Quantity> path =
        IntStream.range(from, to).mapToObj(t -> layout.latent(series, origin.plus(t))).toList();
    for (int stage = stages.steps().size() - 1; stage >= wanted; stage--) {
      if (stages.steps().get(stage).isScaling()) {
        path = scaled(path, stage);
        continue;
      }
      path = cumulate(path, anchors(stage, path, from, until), lag(stage)).orElse(null);
      if (path == null) {
        return Optional.empty();
      }
    }
    return Optional.of(path);
  }

  private void requireLatentLevel() {
    Stages.Given given = stages.given();
    if (linearFrom > 0
        && given != null
        && given.stage() >= linearFrom
        && Math.abs(
                published
                        .weights(linearFrom, knownUntil().last(layout.frequencyOf(series)), base)
                        .sum()
                    - 1)
            > 1e-9) {
      throw stages.noLatentLevel();
    }
  }

  private List<Quantity> scaled(List<Quantity> path, int stage) {
    double factor = stages.latentFactor(stage, base);
    return path.stream().map(one -> one.times(1 / factor)).toList();
  }

  /** Returns the number of base periods that a stage's difference spans. */
  private int lag(int stage) {
    return stages.steps().get(stage) instanceof Difference change && change.seasonal()
        ? Calendar.yearLag(base)
        : 1;
  }

  /**
   * Sums changes over a lag outwards, for each period from the first anchor of its season at or
   * after it, or else from the last. A season with no anchor leaves no result.
   */
  private static Optional<List<Quantity>> cumulate(
      List<Quantity> changes, NavigableMap<Integer, Quantity> anchors, int lag) {
    Quantity[] levels = new Quantity[changes.size()];
    anchors.forEach((time, level) -> levels[time] = level);
    for (int t = levels.length - 1 - lag; t >= 0; t--) {
      if (levels[t] == null && levels[t + lag] != null) {
        levels[t] = levels[t + lag].plus(-1, changes.get(t + lag));
      }
    }
    for (int t = 0; t < levels.length; t++) {
      if (levels[t] == null) {
        if (t < lag) {
          return Optional.empty();
        }
        levels[t] = levels[t - lag].plus(1, changes.get(t));
      }
    }
    return Optional.of(List.of(levels));
  }

  /**
   * Solves each published level's own equation for the latent level at the end of its weights. With
   * observation errors the levels disagree with each other, and only the latest is used.
   */
  private NavigableMap<Integer, Quantity> anchors(
      int stage, List<Quantity> changes, int from, Period until) {
    NavigableMap<Integer, Quantity> anchors = new TreeMap<>();
    Values values = stages.values().get(stage);
    for (int i = values.countUntil(until) - 1;
        i >= 0 && layout.time(values.period(i)) >= from;
        i--) {
      Period period = values.period(i);
      Weights weights = stages.weights(stage, period, base);
      int end = layout.time(period) - published.delay() - from;
      if (end < Math.max(0, weights.lags().length - 2)
          || end >= changes.size()
          || weights.sumsToZero()
          || (lag(stage) > 1 && weights.lags().length > 1)) {
        continue;
      }
      Quantity total = Quantity.of(values.number(i) - weights.offset());
      double earlier = weights.sum();
      for (int j = 0; j < weights.lags().length - 1; j++) {
        earlier -= weights.lags()[j];
        total = total.plus(earlier, changes.get(end - j));
      }
      anchors.put(end, total.times(1 / weights.sum()));
      if (published.errorVariance().at(period) > 0 && anchors.size() >= lag(stage)) {
        break;
      }
    }
    return anchors;
  }

  private IllegalArgumentException noAnchor() {
    return new IllegalArgumentException(
        stages.name()
            + " has no published level in the sample to grow from, or after a seasonal difference"
            + " none for some "
            + base.unit()
            + " of the year. Extend the sample, or use the"
            + " estimate on the modelled scale.");
  }
}
