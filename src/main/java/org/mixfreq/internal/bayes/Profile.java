package org.mixfreq.internal.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.io.json.Json;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;

/**
 * What a latent series looks like, by medians that a crisis does not move. Priors are stated in
 * these terms. All numbers are in the sample's standardised units and for one base period.
 *
 * @param level the median of the series
 * @param spread its standard deviation, from the median absolute deviation
 * @param drift the median change
 * @param step the standard deviation of the changes, likewise
 * @param seen the number of its values over the number of periods
 * @param roughness the variance of the published values' changes over that of the values
 */
public record Profile(
    Kind kind,
    double level,
    double spread,
    double drift,
    double step,
    double seen,
    double roughness) {
  /** The roughness of a series whose autocorrelation is 0.85. */
  private static final double SMOOTH = 0.3;

  /** How a series moves in the long run. */
  public enum Kind {
    /** It returns to its mean quickly, as growth rates do. */
    STATIONARY,
    /** It wanders, with no clear direction, as an interest rate does. */
    PERSISTENT,
    /** It wanders with a drift, as a log level does. */
    TRENDING
  }

  /** A published value as a weighted sum of one series in consecutive periods. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Seen(int first, double[] weights, double value) {
    double total() {
      return Vectors.sum(weights);
    }

    double norm() {
      return Math.sqrt(Vectors.dot(weights, weights));
    }

    boolean showsLevel() {
      return Math.abs(total()) > 1e-6 * norm();
    }

    /** Returns the change in the mean since an earlier value, as a sum of the series' changes. */
    Seen since(Seen earlier) {
      int from = Math.min(first, earlier.first);
      int to = Math.max(first + weights.length, earlier.first + earlier.weights.length);
      double[] sums = new double[to - from];
      double later = total();
      double before = earlier.total();
      double running = 0;
      for (int t = to - 1; t >= from; t--) {
        running += at(t) / later - earlier.at(t) / before;
        sums[t - from] = running;
      }
      return new Seen(from, sums, value / later - earlier.value / before);
    }

    private double at(int time) {
      return time >= first && time < first + weights.length ? weights[time - first] : 0;
    }
  }

  /** Describes each latent series, in the panel's order. */
  public static List<Profile> of(Sample data) {
    List<List<Seen>> alone = new ArrayList<>();
    List<List<Seen>> inTotals = new ArrayList<>();
    for (int v = 0; v < data.width(); v++) {
      alone.add(new ArrayList<>());
      inTotals.add(new ArrayList<>());
    }
    for (Observation one : data.observations()) {
      Combination row = one.row();
      int[] latents =
          IntStream.range(0, row.size())
              .map(row::variable)
              .filter(v -> v >= 0)
              .distinct()
              .toArray();
      double[] weights = new double[row.time(row.size() - 1) - row.time(0) + 1];
      for (int k = 0; k < row.size(); k++) {
        weights[row.time(k) - row.time(0)] += row.variable(k) >= 0 ? row.weight(k) : 0;
      }
      Seen seen = new Seen(row.time(0), weights, one.value());
      for (int v : seen.norm() > 0 ? latents : new int[0]) {
        (latents.length == 1 ? alone : inTotals).get(v).add(seen);
      }
    }
    double periods = data.length() - data.lead();
    return IntStream.range(0, data.width())
        .mapToObj(
            v ->
                of(
                    alone.get(v).size() < 3 && !inTotals.get(v).isEmpty()
                        ? inTotals.get(v)
                        : alone.get(v),
                    alone.get(v).size() / periods))
        .toList();
  }

  private static Profile of(List<Seen> values, double seen) {
    List<Seen> levels = values.stream().filter(Seen::showsLevel).toList();
    List<Seen> changes =
        IntStream.range(1, levels.size())
            .mapToObj(k -> levels.get(k).since(levels.get(k - 1)))
            .filter(one -> one.norm() > 1e-6 && one.showsLevel())
            .toList();
    double level = centre(levels);
    if (changes.size() < 5) {
      return new Profile(Kind.STATIONARY, level, scatter(values, level), 0, 1, seen, 2);
    }
    double drift = centre(changes);
    double step = scatter(changes, drift);
    double width =
        deviation(levels.stream().mapToDouble(one -> one.value / one.total() - level).toArray());
    double ratio =
        deviation(changes.stream().mapToDouble(one -> one.value - drift * one.total()).toArray())
            / width;
    if (ratio * ratio > SMOOTH) {
      return new Profile(
          Kind.STATIONARY, level, scatter(values, level), drift, step, seen, ratio * ratio);
    }
    // A series trends if it has gone much further than its changes would take it by chance.
    double span = changes.stream().mapToDouble(Seen::total).sum();
    double gone = changes.stream().mapToDouble(Seen::value).sum();
    double chance =
        Math.sqrt(
            changes.stream()
                .mapToDouble(one -> Math.pow(one.value - gone / span * one.total(), 2))
                .sum());
    boolean trends =
        Math.abs(gone) > 2 * chance
            || Math.min(gone * Math.signum(drift), Math.abs(drift) * span)
                > 3 * step * Math.sqrt(span);
    return new Profile(
        trends ? Kind.TRENDING : Kind.PERSISTENT, level, width, drift, step, seen, ratio * ratio);
  }

  private static double centre(List<Seen> values) {
    return median(values.stream().mapToDouble(one -> one.value / one.total()).toArray());
  }

  /** Returns the standard deviation of independent periods that would give such sums. */
  private static double scatter(List<Seen> values, double centre) {
    return deviation(
        values.stream()
            .mapToDouble(one -> (one.value - centre * one.total()) / one.norm())
            .toArray());
  }

  /** The mean absolute deviation steps in for a series that mostly stands still. */
  private static double deviation(double[] deviations) {
    double[] sizes = Arrays.stream(deviations).map(Math::abs).toArray();
    double size = Math.max(1.4826 * median(sizes), 0.6 * Arrays.stream(sizes).average().orElse(0));
    return size > 1e-9 ? size : 1;
  }

  private static double median(double[] values) {
    Arrays.sort(values);
    int count = values.length;
    return count == 0 ? 0 : (values[count / 2] + values[(count - 1) / 2]) / 2;
  }

  /** Returns whether the series is seen in at most half of the periods. */
  public boolean isHidden() {
    return seen <= 0.5;
  }

  /** Returns the profile as a saved fit holds it, since the draws are stated in its terms. */
  public Fields saved() {
    return new Fields()
        .put("kind", kind)
        .put("numbers", new double[] {level, spread, drift, step, seen, roughness});
  }

  public static Profile restore(Json saved) {
    double[] x = saved.get("numbers").numbers();
    return new Profile(saved.get("kind").constant(Kind.class), x[0], x[1], x[2], x[3], x[4], x[5]);
  }

  /** Returns the same series as one of another kind. */
  Profile as(Kind other) {
    return new Profile(other, level, spread, drift, step, seen, roughness);
  }

  /**
   * Puts the hidden series last, the least seen at the very end, and otherwise the smooth first.
   */
  public static Ordering order(List<Profile> all) {
    // Rounding keeps a change of units from reordering two series that are equally rough.
    Comparator<Profile> order =
        Comparator.<Profile>comparingDouble(one -> one.isHidden() ? -one.seen : -1)
            .thenComparingDouble(one -> (float) one.roughness)
            .thenComparingDouble(one -> (float) one.spread)
            .thenComparingDouble(Profile::level);
    return new Ordering(
        IntStream.range(0, all.size())
            .boxed()
            .sorted(Comparator.comparing(all::get, order))
            .mapToInt(v -> v)
            .toArray());
  }
}
