package org.mixfreq.internal.series;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Predictor;
import org.mixfreq.internal.sample.Sampled;
import org.mixfreq.internal.series.ForwardPass.Moments;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.internal.work.Memory;
import org.mixfreq.time.Period;

/** Quantities by period, with the distribution that they are to be estimated from. */
public final class QuantityPath {
  private final List<Period> periods;
  private final List<Quantity> quantities;
  private final Predictor predictor;

  /** The last time whose data each period's estimate may use, or null if all use all the data. */
  private final @Nullable ToIntFunction<Period> knownAt;

  private final Lazy<Moments> distant = new Lazy<>(this::computeDistant);
  private final Lazy<double[]> means = new Lazy<>(this::computeMeans);

  public QuantityPath(
      List<Period> periods,
      List<Quantity> quantities,
      Predictor predictor,
      @Nullable ToIntFunction<Period> knownAt) {
    this.periods = periods;
    this.quantities = quantities;
    this.predictor = predictor;
    this.knownAt = knownAt;
  }

  /** Returns the distribution given all the data. */
  public Predictor predictor() {
    return predictor;
  }

  /** Returns the distribution that one period is estimated from. */
  public Predictor predictor(int index) {
    Job.checkpoint();
    return knownAt == null ? predictor : predictor.asOf(knownAt.applyAsInt(periods.get(index)));
  }

  private double[] computeMeans() {
    if (knownAt == null) {
      return Job.run("Estimates", this::jointMeans);
    }
    // One sum takes one pass through the filter, where each of a level's parts would take its own.
    return each(
        "Estimates",
        i -> {
          Combination sum = quantities.get(i).flatten();
          return Quantity.evaluate(List.of(quantities.get(i)), any -> 0)[0]
              + (sum.size() > 0 ? predictor(i).mean(sum) : 0);
        });
  }

  private double[] jointMeans() {
    Moments far = distant.get();
    int[] near = IntStream.range(0, periods.size()).filter(i -> !far.reached().get(i)).toArray();
    double[] direct =
        Quantity.evaluate(Arrays.stream(near).mapToObj(quantities::get).toList(), predictor::mean);
    double[] all = Arrays.copyOf(far.means(), periods.size());
    IntStream.range(0, near.length).forEach(k -> all[near[k]] = direct[k]);
    return all;
  }

  private Moments computeDistant() {
    return knownAt == null && predictor instanceof Posterior posterior
        ? ForwardPass.of(posterior, quantities).orElse(Moments.NONE)
        : Moments.NONE;
  }

  /** Returns each quantity's standard deviation, under a Gaussian distribution. */
  public double[] deviations() {
    return each(
        "Standard errors",
        i ->
            Math.sqrt(
                distant.get().reached().get(i)
                    ? distant.get().variances()[i]
                    : ((Posterior) predictor(i)).variance(quantity(i).flatten())));
  }

  public List<Quantity> quantities() {
    return quantities;
  }

  private double[] each(String title, IntToDoubleFunction value) {
    return Job.run(title, () -> IntStream.range(0, periods.size()).mapToDouble(value).toArray());
  }

  public List<Period> periods() {
    return periods;
  }

  public double mean(int index) {
    return means.get()[index];
  }

  public Quantity quantity(int index) {
    return quantities.get(index);
  }

  /** Returns each quantity in each draw of a sampled distribution. */
  public double[][] draws() {
    Memory.require(
        32.0 * periods.size() * ((Sampled) predictor).count(),
        "The draws of " + periods.size() + " periods",
        "Use a shorter horizon.");
    return Job.run(
        "Draws",
        () ->
            knownAt == null
                ? Quantity.inEachDraw(quantities, (Sampled) predictor)
                : IntStream.range(0, periods.size())
                    .mapToObj(
                        i -> {
                          Quantity flat =
                              Quantity.of(
                                  Quantity.evaluate(List.of(quantity(i)), any -> 0)[0],
                                  quantity(i).flatten());
                          return Quantity.inEachDraw(List.of(flat), (Sampled) predictor(i))[0];
                        })
                    .toArray(double[][]::new));
  }

  /** Throws unless all periods use the same data. */
  public void requireJoint() {
    if (knownAt != null) {
      throw new IllegalArgumentException(
          "Each period of a filtered estimate uses other data, so it has no joint covariance or"
              + " distribution. Use latent(name).");
    }
  }

  /** Returns other quantities under the same distribution. */
  public QuantityPath with(List<Period> otherPeriods, List<Quantity> others) {
    return new QuantityPath(otherPeriods, others, predictor, knownAt);
  }

  public QuantityPath keep(Predicate<Period> wanted) {
    int[] kept =
        IntStream.range(0, periods.size()).filter(i -> wanted.test(periods.get(i))).toArray();
    return new QuantityPath(
        Arrays.stream(kept).mapToObj(periods::get).toList(),
        Arrays.stream(kept).mapToObj(quantities::get).toList(),
        predictor,
        knownAt);
  }

  /**
   * Returns 100 times each level over the mean level of some base periods: its log if the curve is
   * exponential, and otherwise its linear approximation about the estimates. The base's own error
   * is part of each ratio, except where each period has its own data and the base is a constant.
   */
  public QuantityPath relativeTo(int[] base, Curve curve) {
    boolean logs = curve.isExponential();
    double level =
        Arrays.stream(base).mapToDouble(i -> curve.level(mean(i))).average().orElseThrow();
    if (!(Math.abs(level) > 0)) {
      throw noIndex();
    }
    IntFunction<Quantity> error = i -> quantities.get(i).plus(-mean(i), Quantity.of(1));
    Quantity sum = Quantity.of(0);
    for (int k = 0; k < base.length && knownAt == null; k++) {
      sum = sum.plus(curve.slope(mean(base[k])) / (level * base.length), error.apply(base[k]));
    }
    Quantity baseError = sum;
    IntFunction<Quantity> relative =
        i -> {
          double ratio = 100 * curve.level(mean(i)) / level;
          return logs
              ? Quantity.of(Math.log(ratio)).plus(1, error.apply(i)).plus(-1, baseError)
              : Quantity.of(ratio)
                  .plus(100 * curve.slope(mean(i)) / level, error.apply(i))
                  .plus(-ratio, baseError);
        };
    return new QuantityPath(
        periods,
        IntStream.range(0, periods.size()).mapToObj(relative).toList(),
        predictor,
        knownAt);
  }

  public static IllegalArgumentException noIndex() {
    return new IllegalArgumentException(
        "The level in the base period is zero, so there is no index. Choose another period.");
  }
}
