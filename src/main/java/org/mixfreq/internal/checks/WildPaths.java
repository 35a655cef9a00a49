package org.mixfreq.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Predictor;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.time.Period;

/**
 * Finds latent paths that swing far more than the published values around them. The weights of a
 * quarter cancel a cycle of three months, so such a cycle can take any size at no cost in
 * likelihood.
 *
 * <p>The yardstick is the size that independent latent values would need to give the published
 * ones. Growth rates of a level that is pure noise, the roughest real case, are 2.5 times as large.
 */
public final class WildPaths {
  /** A path is wild throughout if it is so many times as large as the yardstick. */
  private static final double THROUGHOUT = 3;

  /** A single value is wild if it is so many times the usual size ... */
  private static final double AGAINST_USUAL = 8;

  /** ... and so many times the yardstick of the published values around it. */
  private static final double AGAINST_NEARBY = 2.5;

  private static final int FEWEST = 8;

  private final Sample data;
  private final int latent;
  private final boolean inChanges;
  private final List<Measure> measures = new ArrayList<>();

  /** A published value over the root of its squared weights, and the times that those cover. */
  private record Measure(int from, int to, double size) {}

  private WildPaths(Sample data, int latent, List<Observation> own, boolean inChanges) {
    this.data = data;
    this.latent = latent;
    this.inChanges = inChanges;
    for (int i = inChanges ? 1 : 0; i < own.size(); i++) {
      Observation one = own.get(i);
      if (inChanges) {
        measureChange(own.get(i - 1), one);
      } else {
        measure(weights(one.row(), one.row().time(0), one.time()), one.time(), one.value());
      }
    }
  }

  /**
   * Returns a warning if a series of a lower frequency has a wild latent path.
   *
   * @param inChanges whether the series trends, so that its changes are to be judged
   */
  public static Optional<String> warning(
      Sample data, List<Observation> own, Predictor posterior, boolean inChanges) {
    if (own.size() < FEWEST
        || own.stream().allMatch(one -> one.period().frequency() == data.origin().frequency())) {
      return Optional.empty();
    }
    int latent = data.scaling().names().indexOf(data.series().get(own.get(0).series()));
    return latent < 0
        ? Optional.empty()
        : new WildPaths(data, latent, own, inChanges).judge(posterior);
  }

  private double[] weights(Combination row, int from, int to) {
    double[] weights = new double[to - from + 1];
    IntStream.range(0, row.size())
        .filter(j -> row.variable(j) == latent)
        .forEach(j -> weights[row.time(j) - from] = row.weight(j));
    return weights;
  }

  /** The change between two values is a weighted sum of the latent changes between them. */
  private void measureChange(Observation earlier, Observation later) {
    int from = Math.min(earlier.row().time(0), later.row().time(0));
    double[] before = weights(earlier.row(), from, later.time());
    double[] after = weights(later.row(), from, later.time());
    double ratio = Arrays.stream(after).sum() / Arrays.stream(before).sum();
    double[] onChanges = new double[after.length - 1];
    double running = 0;
    for (int t = after.length - 1; t > 0; t--) {
      running += after[t] - ratio * before[t];
      onChanges[t - 1] = running;
    }
    measure(onChanges, later.time(), later.value() - ratio * earlier.value());
  }

  private void measure(double[] weights, int end, double value) {
    double size = value / Math.sqrt(Arrays.stream(weights).map(weight -> weight * weight).sum());
    if (Double.isFinite(size)) {
      measures.add(new Measure(end - weights.length + 1, end, size));
    }
  }

  private Optional<String> judge(Predictor posterior) {
    if (measures.size() < FEWEST) {
      return Optional.empty();
    }
    int from = Math.max(data.lead() + 1, measures.get(0).from());
    int to = measures.get(measures.size() - 1).to();
    double[] levels =
        IntStream.rangeClosed(from - 1, to)
            .mapToDouble(t -> posterior.mean(Combination.of(latent, t, 1)))
            .toArray();
    double[] path =
        IntStream.range(1, levels.length)
            .mapToDouble(t -> levels[t] - (inChanges ? levels[t - 1] : 0))
            .toArray();
    // Where some base periods are published, their own size is the fair comparison.
    double yardstick =
        Math.max(
            size(measures.stream().filter(one -> one.to() > one.from()).toList()),
            size(measures.stream().filter(one -> one.to() == one.from()).toList()));
    double spread = Math.sqrt(Arrays.stream(path).map(value -> value * value).average().orElse(0));
    if (spread > THROUGHOUT * yardstick) {
      int worst =
          IntStream.range(0, path.length)
              .boxed()
              .max(Comparator.comparingDouble(t -> Math.abs(path[t])))
              .orElseThrow();
      return Optional.of(
          opening(from + worst, path[worst])
              + ", and varies "
              + Numbers.fixed(spread / yardstick, 1)
              + " times as much as the published values suggest. The model has a short cycle that"
              + " their weights cancel, so the data cannot check it. Do not use this path.");
    }
    return spike(path, from);
  }

  private Optional<String> spike(double[] path, int from) {
    double[] nearby = new double[data.length()];
    for (Measure one : measures) {
      for (int t = Math.max(0, one.from()); t <= one.to(); t++) {
        nearby[t] = Math.max(nearby[t], Math.abs(one.size()));
      }
    }
    double usual =
        Math.max(median(path), median(measures.stream().mapToDouble(Measure::size).toArray()));
    return IntStream.range(0, path.length)
        .filter(t -> nearby[from + t] > 0)
        .filter(
            t ->
                Math.abs(path[t])
                    > Math.max(AGAINST_USUAL * usual, AGAINST_NEARBY * nearby[from + t]))
        .boxed()
        .max(Comparator.comparingDouble(t -> Math.abs(path[t])))
        .map(
            t ->
                opening(from + t, path[t])
                    + ", far more than the published values around it suggest. The model reads too"
                    + " much into an unusual value of another series. Do not use the path there.");
  }

  private String opening(int time, double standardised) {
    Period period = data.origin().plus(time);
    double value =
        standardised * data.scaling().units()[latent]
            + (inChanges ? 0 : data.scaling().means()[latent]);
    return "The latent "
        + period.frequency().adjective()
        + " path of "
        + data.scaling().names().get(latent)
        + " is wild: it "
        + (inChanges ? "changes by " : "reaches ")
        + Numbers.brief(value)
        + " in "
        + period;
  }

  private static double size(List<Measure> some) {
    return Math.sqrt(some.stream().mapToDouble(one -> one.size() * one.size()).average().orElse(0));
  }

  /** Returns the standard deviation of a normal variable whose median size these values have. */
  private static double median(double[] values) {
    return values.length == 0
        ? 0
        : Arrays.stream(values).map(Math::abs).sorted().toArray()[values.length / 2] / 0.6745;
  }
}
