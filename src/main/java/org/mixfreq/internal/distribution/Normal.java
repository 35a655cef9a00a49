package org.mixfreq.internal.distribution;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.mixfreq.internal.linalg.Distributions;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Randoms;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.series.Curve;
import org.mixfreq.internal.series.Quantity;
import org.mixfreq.internal.series.QuantityPath;
import org.mixfreq.internal.series.Transformation.BoxCox;
import org.mixfreq.internal.series.Transformation.Times;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.internal.work.Memory;
import org.mixfreq.time.Period;

/**
 * Jointly normal quantities, seen through a monotone curve and shifted. Whatever stays of that form
 * is exact. Sums of curved values, and ratios unless the curve is exponential, go by draws.
 */
final class Normal implements Marginals {
  /** The curve 100 exp(z), which less 100 is a percent change. */
  private static final Curve PERCENT = new Curve(List.of(new Times(0.01), new BoxCox(0)));

  /** The numbers that the draws behind a derived distribution take, within these limits. */
  private static final int NUMBERS = 4_000_000;

  private static final int FEWEST_DRAWS = 2_000;
  private static final int MOST_DRAWS = 100_000;

  /**
   * The number of periods from which simulating the model is cheaper than factoring their
   * covariance. The thousands of draws behind a derived distribution repay three times as many.
   */
  private static final int MANY_PERIODS = 100;

  /** The number of quantiles over which a score without a closed form is integrated. */
  private static final int QUANTILES = 2000;

  private final QuantityPath projected;
  private final Curve curve;
  private final double shift;
  private final Lazy<double[]> deviations = new Lazy<>(this::computeDeviations);
  private final Lazy<Drawn> drawn = new Lazy<>(this::computeDrawn);

  Normal(QuantityPath projected, Curve curve, double shift) {
    this.projected = projected;
    this.curve = curve;
    this.shift = shift;
  }

  private Posterior posterior(int index) {
    return (Posterior) projected.predictor(index);
  }

  private double[] computeDeviations() {
    return projected.deviations();
  }

  private double spread(int index) {
    return deviations.get()[index];
  }

  @Override
  public List<Period> periods() {
    return projected.periods();
  }

  @Override
  public double mean(int index) {
    return shift
        + (curve.isLinear()
            ? curve.level(projected.mean(index))
            : curve.mean(projected.mean(index), spread(index)));
  }

  @Override
  public double deviation(int index) {
    return curve.deviation(projected.mean(index), spread(index));
  }

  @Override
  public double quantile(int index, double probability) {
    double z = curve.direction() * Distributions.normalQuantile(probability);
    return shift + curve.level(projected.mean(index) + (z == 0 ? 0 : z * spread(index)));
  }

  /** Returns how many standard deviations a value lies above the median. */
  private double standardised(int index, double value) {
    return curve.direction()
        * (curve.quantity(value - shift) - projected.mean(index))
        / spread(index);
  }

  @Override
  public double probabilityBelow(int index, double limit) {
    if (spread(index) == 0) {
      return Drawn.isBelow(quantile(index, 0.5), limit) ? 1 : 0;
    }
    return Distributions.normalTail(-standardised(index, limit));
  }

  @Override
  public double logDensity(int index, double value) {
    double z = standardised(index, value);
    return Double.isFinite(z)
        ? -(z * z + Math.log(2 * Math.PI)) / 2
            - Math.log(spread(index) * Math.abs(curve.slope(curve.quantity(value - shift))))
        : Double.NEGATIVE_INFINITY;
  }

  @Override
  public double crps(int index, double outcome) {
    if (curve.isLinear() && spread(index) > 0) {
      double z = standardised(index, outcome);
      double density = Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
      return deviation(index)
          * (z * (1 - 2 * Distributions.normalTail(z)) + 2 * density - 1 / Math.sqrt(Math.PI));
    }
    return Drawn.crps(
        IntStream.range(0, QUANTILES)
            .mapToDouble(k -> quantile(index, (k + 0.5) / QUANTILES))
            .toArray(),
        outcome);
  }

  @Override
  public boolean isSkewed() {
    return !curve.isLinear();
  }

  @Override
  public String whyUnbounded() {
    return curve.whyUnbounded();
  }

  private double[][] ofQuantities() {
    projected.requireJoint();
    int size = periods().size();
    Memory.require(
        16.0 * size * size,
        "The covariance of " + size + " periods",
        "Keep fewer, with between(from, to).");
    return Job.run(
        "Error covariance",
        () ->
            ((Posterior) projected.predictor())
                .covariance(
                    IntStream.range(0, size)
                        .mapToObj(i -> projected.quantity(i).flatten())
                        .toList()));
  }

  @Override
  public double[][] covariance() {
    double[][] result = ofQuantities();
    for (int i = 0; i < result.length; i++) {
      Job.checkpoint();
      for (int j = 0; j <= i; j++) {
        result[i][j] = curve.covariance(moments(i), curve, moments(j), result[i][j]);
        result[j][i] = result[i][j];
      }
    }
    return result;
  }

  @Override
  public double covariance(int index, Marginals other, int otherIndex) {
    Normal theirs = (Normal) other;
    double ofQuantities =
        posterior(index)
            .covariance(
                List.of(
                    projected.quantity(index).flatten(),
                    theirs.projected.quantity(otherIndex).flatten()))[0][1];
    return curve.covariance(moments(index), theirs.curve, theirs.moments(otherIndex), ofQuantities);
  }

  private double[] moments(int index) {
    return new double[] {projected.mean(index), spread(index)};
  }

  @Override
  public double[][] draws(int count, long seed) {
    return Arrays.stream(errors(count, seed, MANY_PERIODS))
        .map(errors -> levels(errors, 1))
        .toArray(double[][]::new);
  }

  /** Draws the errors of the quantities, by the model's own means from so many periods on. */
  private double[][] errors(int count, long seed, int many) {
    Drawn.requireRoom(count, periods().size());
    projected.requireJoint();
    return (periods().size() < many ? Optional.<double[][]>empty() : simulated(count, seed))
        .orElseGet(() -> fromCovariance(count, seed));
  }

  private Optional<double[][]> simulated(int count, long seed) {
    Quantity.Graph graph = Quantity.graph(projected.quantities());
    UniformRandomProvider seeds = Randoms.uniform(seed);
    return ((Posterior) projected.predictor())
        .errors(graph.nodes().stream().map(Quantity.Node::terms).toList())
        .map(
            draw -> {
              double[][] errors = new double[count][];
              for (int k = 0; k < count; k++) {
                double[] own = draw.apply(seeds.nextLong());
                double[] all = graph.apply(n -> own[n]);
                // What the data fix has no error, not even that of rounding.
                Arrays.setAll(all, i -> spread(i) == 0 ? 0 : all[i]);
                errors[k] = all;
              }
              return errors;
            });
  }

  private double[][] fromCovariance(int count, long seed) {
    double[][] root = Matrices.root(ofQuantities());
    NormalizedGaussianSampler normal = Randoms.normal(seed);
    double[][] errors = new double[count][periods().size()];
    for (double[] draw : errors) {
      Job.checkpoint();
      for (double[] column : root) {
        Vectors.addScaled(normal.sample(), column, draw);
      }
    }
    return errors;
  }

  private double[] levels(double[] errors, int sign) {
    double[] levels = new double[errors.length];
    Arrays.setAll(levels, i -> shift + curve.level(projected.mean(i) + sign * errors[i]));
    return levels;
  }

  @Override
  public Drawn drawn() {
    return drawn.get();
  }

  /** Each draw also serves with its sign reversed, which keeps the centre from wandering. */
  private Drawn computeDrawn() {
    int pairs =
        Math.max(FEWEST_DRAWS, Math.min(MOST_DRAWS, NUMBERS / Math.max(1, periods().size()))) / 2;
    double[][] values = new double[periods().size()][2 * pairs];
    double[][] errors = errors(pairs, 1, 3 * MANY_PERIODS);
    for (int draw = 0; draw < 2 * pairs; draw++) {
      double[] levels = levels(errors[draw / 2], 1 - 2 * (draw % 2));
      for (int i = 0; i < levels.length; i++) {
        values[i][draw] = levels[i];
      }
    }
    return Drawn.of(periods(), values, isSkewed(), whyUnbounded());
  }

  @Override
  public Marginals keep(Predicate<Period> wanted) {
    return new Normal(projected.keep(wanted), curve, shift);
  }

  @Override
  public Marginals relativeTo(int[] base) {
    return shift != 0
        ? drawn().relativeTo(base)
        : new Normal(
            projected.relativeTo(base, curve),
            curve.isExponential() ? Curve.EXPONENTIAL : Curve.IDENTITY,
            0);
  }

  @Override
  public Marginals sums(List<Sum> sums) {
    boolean single =
        sums.stream()
            .allMatch(sum -> sum.terms().length == 1 && sum.weights()[0] == 1 && sum.offset() == 0);
    if (!single && !curve.isLinear()) {
      return drawn().sums(sums);
    }
    projected.requireJoint();
    return new Normal(
        projected.with(
            sums.stream().map(Sum::period).toList(), sums.stream().map(this::quantity).toList()),
        curve,
        shift);
  }

  private Quantity quantity(Sum sum) {
    Quantity total = Quantity.of(sum.offset() == 0 ? 0 : curve.quantity(sum.offset()));
    for (int j = 0; j < sum.terms().length; j++) {
      total = total.plus(sum.weights()[j], projected.quantity(sum.terms()[j]));
    }
    return total;
  }

  @Override
  public Marginals percentChanges(List<Ratio> ratios) {
    if (!curve.isExponential() || shift != 0) {
      return drawn().percentChanges(ratios);
    }
    projected.requireJoint();
    return new Normal(
        projected.with(
            ratios.stream().map(ratio -> periods().get(ratio.later())).toList(),
            ratios.stream()
                .map(
                    ratio ->
                        projected
                            .quantity(ratio.later())
                            .plus(-1, projected.quantity(ratio.earlier()))
                            .times(ratio.power()))
                .toList()),
        PERCENT,
        -100);
  }
}
