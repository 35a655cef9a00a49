package org.mixfreq.internal.distribution;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.ArraySampler;
import org.hipparchus.distribution.continuous.TDistribution;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.linalg.Randoms;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.series.Curve;
import org.mixfreq.internal.series.QuantityPath;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.internal.work.Memory;
import org.mixfreq.time.Period;

/** A distribution that is known by equally likely draws. */
public final class Drawn implements Marginals {
  /** Draws that differ by less than this share of their size are one value that the data fix. */
  private static final double ROUNDING = 1e-9;

  /** The kernel of a density. Its tails keep one outcome beyond all draws from deciding a score. */
  private static final TDistribution KERNEL = new TDistribution(5);

  private final List<Period> periods;
  private final Traits traits;

  /** The values by period and then by draw. */
  private final Lazy<double[][]> values;

  private final Lazy<double[][]> sorted = new Lazy<>(this::sort);

  /** Gives means that are more exact than the averages of the draws, if there are any. */
  private final @Nullable IntToDoubleFunction means;

  /**
   * What the draws cannot say of themselves.
   *
   * @param requireJoint throws if the periods' draws do not belong together
   */
  private record Traits(boolean skewed, String whyUnbounded, Runnable requireJoint) {}

  private Drawn(
      List<Period> periods,
      Supplier<double[][]> values,
      @Nullable IntToDoubleFunction means,
      Traits traits) {
    this.periods = periods;
    this.values = new Lazy<>(values);
    this.means = means;
    this.traits = traits;
  }

  static Drawn of(QuantityPath quantities, Curve curve) {
    return new Drawn(
        quantities.periods(),
        () ->
            Arrays.stream(quantities.draws())
                .map(own -> Arrays.stream(own).map(curve::level).toArray())
                .toArray(double[][]::new),
        curve.isLinear() ? i -> curve.level(quantities.mean(i)) : null,
        new Traits(!curve.isLinear(), curve.whyUnbounded(), quantities::requireJoint));
  }

  /** Returns the distribution of some values, by period and then by draw. */
  public static Drawn of(
      List<Period> periods, double[][] values, boolean skewed, String whyUnbounded) {
    return new Drawn(periods, () -> values, null, new Traits(skewed, whyUnbounded, () -> {}));
  }

  /** Returns the distribution of values that are known. */
  public static Drawn exactly(Values known) {
    return of(
        known.periods(),
        Arrays.stream(known.numbers())
            .mapToObj(value -> new double[] {value})
            .toArray(double[][]::new),
        false,
        "");
  }

  private double[][] sort() {
    double[][] all = Vectors.copy(values.get());
    for (double[] own : all) {
      Job.checkpoint();
      Arrays.sort(own);
      if (own[own.length - 1] - own[0] < ROUNDING * Math.abs(own[0])) {
        Arrays.fill(own, own[own.length / 2]);
      }
    }
    return all;
  }

  /** Returns whether a value is below a limit by more than the rounding of a transformation. */
  public static boolean isBelow(double value, double limit) {
    return value < limit && !(limit - value < 1e-12 * Math.max(1e-3, Math.abs(value)));
  }

  /** Returns the number of draws. */
  public int count() {
    return periods.isEmpty() ? 0 : values.get()[0].length;
  }

  /** Returns one draw of all periods. */
  public double[] path(int draw) {
    traits.requireJoint().run();
    return Arrays.stream(values.get()).mapToDouble(own -> own[draw]).toArray();
  }

  @Override
  public List<Period> periods() {
    return periods;
  }

  @Override
  public double mean(int index) {
    return means != null ? means.applyAsDouble(index) : average(index);
  }

  private double average(int index) {
    double[] own = sorted.get()[index];
    return own[0] == own[own.length - 1] ? own[0] : Vectors.sum(own) / own.length;
  }

  @Override
  public double deviation(int index) {
    double average = average(index);
    return Math.sqrt(
        Arrays.stream(sorted.get()[index])
            .map(value -> (value - average) * (value - average))
            .average()
            .orElseThrow());
  }

  /** Interpolates, with the i-th of n draws at the probability (i - 1/2) / n. */
  @Override
  public double quantile(int index, double probability) {
    double[] own = sorted.get()[index];
    double place = Math.max(0, probability * own.length - 0.5);
    double below = own[(int) place];
    double above = own[Math.min((int) place + 1, own.length - 1)];
    return below == above ? below : below + (place - (int) place) * (above - below);
  }

  @Override
  public double probabilityBelow(int index, double limit) {
    return Arrays.stream(sorted.get()[index]).filter(value -> isBelow(value, limit)).count()
        / (double) count();
  }

  /** Smooths the draws by a kernel whose width follows Silverman's rule on their quartiles. */
  @Override
  public double logDensity(int index, double value) {
    double width =
        0.9 * (quantile(index, 0.75) - quantile(index, 0.25)) / 1.349 * Math.pow(count(), -0.2);
    return width > 0
        ? Math.log(
            Arrays.stream(sorted.get()[index])
                    .map(draw -> KERNEL.density((value - draw) / width))
                    .average()
                    .orElseThrow()
                / width)
        : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double crps(int index, double outcome) {
    return crps(sorted.get()[index], outcome);
  }

  /** Returns twice the mean pinball loss of sorted draws, each taken as a quantile. */
  static double crps(double[] sorted, double outcome) {
    double sum = 0;
    for (int k = 0; k < sorted.length; k++) {
      sum += ((outcome < sorted[k] ? 1 : 0) - (k + 0.5) / sorted.length) * (sorted[k] - outcome);
    }
    return 2 * sum / sorted.length;
  }

  @Override
  public boolean isSkewed() {
    return traits.skewed();
  }

  @Override
  public String whyUnbounded() {
    return traits.whyUnbounded();
  }

  private double[] centred(int index) {
    double average = average(index);
    boolean fixed = deviation(index) == 0;
    return Arrays.stream(values.get()[index]).map(value -> fixed ? 0 : value - average).toArray();
  }

  @Override
  public double[][] covariance() {
    traits.requireJoint().run();
    int size = periods.size();
    Memory.require(
        8.0 * size * (size + count()),
        "The covariance of " + size + " periods",
        "Keep fewer, with between(from, to).");
    double[][] centred = IntStream.range(0, size).mapToObj(this::centred).toArray(double[][]::new);
    double[][] result = new double[size][size];
    for (int i = 0; i < size; i++) {
      Job.checkpoint();
      for (int j = 0; j <= i; j++) {
        result[i][j] = Vectors.dot(centred[i], centred[j]) / count();
        result[j][i] = result[i][j];
      }
    }
    return result;
  }

  @Override
  public double covariance(int index, Marginals other, int otherIndex) {
    return Vectors.dot(centred(index), ((Drawn) other).centred(otherIndex)) / count();
  }

  static void requireRoom(int count, int periods) {
    Memory.require(
        16.0 * count * (periods + 2),
        count + " draws of " + periods + " periods",
        "Ask for fewer draws, or keep fewer periods with between(from, to).");
  }

  /** Hands out the draws in a random order, and none again before all have had their turn. */
  @Override
  public double[][] draws(int count, long seed) {
    requireRoom(count, periods.size());
    UniformRandomProvider random = Randoms.uniform(seed);
    int[] order = IntStream.range(0, Math.max(1, count())).toArray();
    double[][] result = new double[count][];
    for (int k = 0; k < count; k++) {
      if (k % order.length == 0) {
        Job.checkpoint();
        ArraySampler.shuffle(random, order);
      }
      result[k] = path(order[k % order.length]);
    }
    return result;
  }

  @Override
  public Drawn drawn() {
    return this;
  }

  @Override
  public Marginals keep(Predicate<Period> wanted) {
    int[] kept =
        IntStream.range(0, periods.size()).filter(i -> wanted.test(periods.get(i))).toArray();
    return new Drawn(
        Arrays.stream(kept).mapToObj(periods::get).toList(),
        () -> Arrays.stream(kept).mapToObj(i -> values.get()[i]).toArray(double[][]::new),
        means == null ? null : i -> mean(kept[i]),
        traits);
  }

  private Drawn derived(
      List<Period> others,
      IntFunction<IntToDoubleFunction> value,
      @Nullable IntToDoubleFunction exactMeans,
      boolean skewed) {
    traits.requireJoint().run();
    return new Drawn(
        others,
        () ->
            IntStream.range(0, others.size())
                .mapToObj(value)
                .map(own -> IntStream.range(0, count()).mapToDouble(own).toArray())
                .toArray(double[][]::new),
        exactMeans,
        new Traits(skewed, whyUnbounded(), traits.requireJoint()));
  }

  @Override
  public Marginals relativeTo(int[] base) {
    double[][] all = values.get();
    double[] levels =
        IntStream.range(0, count())
            .mapToDouble(
                draw -> Arrays.stream(base).mapToDouble(i -> all[i][draw]).average().orElseThrow())
            .toArray();
    if (Arrays.stream(levels).anyMatch(level -> level == 0)) {
      throw QuantityPath.noIndex();
    }
    return derived(periods, i -> draw -> 100 * all[i][draw] / levels[draw], null, true);
  }

  @Override
  public Marginals sums(List<Sum> sums) {
    return derived(
        sums.stream().map(Sum::period).toList(),
        k -> {
          double[][] all = values.get();
          return draw -> total(sums.get(k), i -> all[i][draw]);
        },
        means == null ? null : k -> total(sums.get(k), this::mean),
        isSkewed());
  }

  private static double total(Sum sum, IntToDoubleFunction value) {
    double total = sum.offset();
    for (int j = 0; j < sum.terms().length; j++) {
      total += sum.weights()[j] * value.applyAsDouble(sum.terms()[j]);
    }
    return total;
  }

  @Override
  public Marginals percentChanges(List<Ratio> ratios) {
    return derived(
        ratios.stream().map(ratio -> periods.get(ratio.later())).toList(),
        k -> {
          Ratio ratio = ratios.get(k);
          double[] later = values.get()[ratio.later()];
          double[] earlier = values.get()[ratio.earlier()];
          // A level that falls through zero has fallen by all of itself, at any rate of
          // compounding.
          return draw ->
              100
                      * (ratio.power() == 1
                          ? later[draw] / earlier[draw]
                          : Math.pow(Math.max(0, later[draw] / earlier[draw]), ratio.power()))
                  - 100;
        },
        null,
        true);
  }
}
