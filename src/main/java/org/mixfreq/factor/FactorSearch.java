package org.mixfreq.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;
import org.mixfreq.internal.engine.kalman.Likelihood;
import org.mixfreq.internal.engine.kalman.Plan;
import org.mixfreq.internal.engine.kalman.Smoother;
import org.mixfreq.internal.engine.kalman.StateSpaceSolution;
import org.mixfreq.internal.engine.precision.SeriesOrder;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.model.Search;
import org.mixfreq.internal.model.Solution;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.optim.MultiStart;
import org.mixfreq.internal.optim.Partials;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Sample;

/**
 * Finds the maximum of a factor model's likelihood.
 *
 * <p>Peaks come from two sources that hardly interact: what the factors stand for, and the dynamics
 * of a hidden series' own term, which quarterly data barely tell from their aliases. So the search
 * first tries several sets of factors, and then, from the best, several dynamics for each hidden
 * series.
 */
final class FactorSearch {
  /** The most hidden series whose own terms get further starts. */
  private static final int MAX_SERIES = 6;

  /** The factors' largest root. Nearer to 1, rounding decides whether they are stationary. */
  private static final double MAX_ROOT = 1 - 1e-7;

  /** The angles of own terms that are nearly a trend, an alternation or a long cycle. */
  private static final double[][] REMAINDERS = {{1.35}, {-1.4}, {1.45, -1.3}};

  /** The angle of an own term that is nearly a constant. */
  private static final double[] CONSTANT = {1.56};

  /** The deviation of an own term's shock below which the term has all but vanished. */
  private static final double VANISHED = 0.03;

  private final Sample sample;
  private final int iterationLimit;
  private final List<double[]> hints;
  private final FactorShape shape;
  private final FactorDynamics model;
  private final Plan plan;
  private final FactorStarts guesses;

  private FactorSearch(Sample sample, int iterationLimit, FactorShape shape, List<double[]> hints) {
    this.sample = sample;
    this.iterationLimit = iterationLimit;
    this.shape = shape;
    this.hints = hints;
    model = FactorDynamics.of(shape, sample.scaling(), FactorDynamics.Form.SEARCH);
    plan = Plan.of(model.structure(), sample);
    guesses = new FactorStarts(sample);
  }

  /** Returns the maximum, at a point of the identified model. */
  static Maximum maximise(FactorDynamics identified, Sample sample, Search search) {
    FactorShape shape = identified.shape;
    SeriesOrder order = new SeriesOrder(sample);
    List<double[]> hints =
        search.hints().stream()
            .flatMap(hint -> hinted(hint, shape))
            .map(hint -> shape.reordered(hint, order.forward()))
            .toList();
    FactorSearch sorted = new FactorSearch(order.sample(), search.iterationLimit(), shape, hints);
    Maximum maximum = sorted.maximise();
    double[] elements = shape.reordered(sorted.model.elements(maximum.point()), order.back());
    return maximum.movedTo(identify(identified, sample, elements, maximum.value()));
  }

  /**
   * Rotates a peak to the identified form. Where the first series barely span the factors, their
   * loadings are first moved apart, by too little to change the likelihood.
   */
  private static double[] identify(
      FactorDynamics identified, Sample sample, double[] elements, double value) {
    FactorShape shape = identified.shape;
    SimpleMatrix top = shape.loadings(elements).rows(0, shape.factors());
    if (top.conditionP2() < 1e6 && Math.abs(top.determinant()) > 1e-100) {
      return identified.point(shape.rotated(elements, top));
    }
    SimpleSVD<SimpleMatrix> axes = top.svd();
    SimpleMatrix apart = axes.getU().mult(axes.getV().transpose());
    for (double size = 1e-7; size < 0.1; size *= 3) {
      SimpleMatrix moved = top.plus(size, apart);
      double[] nearby = elements.clone();
      shape.put(nearby, 0, moved);
      double[] point = identified.point(shape.rotated(nearby, moved));
      if (moved.conditionP2() < 1e6
          && Math.abs(new Likelihood(identified, sample).value(point) - value) < 0.01) {
        return point;
      }
    }
    throw new IllegalArgumentException(
        "The factors are identified by the first series, "
            + String.join(", ", sample.scaling().names().subList(0, shape.factors()))
            + ", but these do not load on distinct factors. Put other series first, or use fewer"
            + " factors.");
  }

  private Maximum maximise() {
    List<double[]> starts = starts();
    Maximum maximum = explore(starts, point -> true).finish();
    return isStationary(maximum.point()) ? maximum : explore(starts, this::isStationary).finish();
  }

  private boolean isStationary(double[] point) {
    return shape.largestFactorRoot(model.elements(point)) < MAX_ROOT;
  }

  private MultiStart explore(List<double[]> starts, Predicate<double[]> allowed) {
    MultiStart searches =
        new MultiStart(() -> new Likelihood(model, sample, plan, allowed), iterationLimit);
    FactorTerrain terrain = new FactorTerrain(model, sample);
    searches.tryFrom(starts).explore(guesses.rivals(shape).map(this::given), terrain);
    if (!searches.isUnanimous()) {
      searches.explore(guesses.others(shape).map(this::given), terrain);
    }
    searches.explore(guesses.states(shape).map(this::given), terrain);
    searches.explore(withOtherRemainders(searches.best()), terrain);
    boolean[] hidden = sample.hidden();
    for (int round = 0; round < 2; round++) {
      IntStream.range(0, hidden.length)
          .filter(i -> hidden[i])
          .limit(MAX_SERIES)
          .forEach(i -> searches.tryFrom(otherOwnTerms(searches.best(), i)));
      double before = searches.value();
      if (round > 0
          || searches.tryFrom(otherFactorDynamics(searches.best())).value() < before + 0.1) {
        break;
      }
    }

    return searches;
  }

  /** Returns the start from principal components, and those from smaller models. */
  private List<double[]> starts() {
    Stream<double[]> smaller = hints.isEmpty() ? withOneLagLess() : hints.stream();
    return Stream.concat(
            Stream.of(given(guesses.components(shape.factors()))), smaller.map(this::searchPoint))
        .toList();
  }

  private double[] given(double[][] factors) {
    return searchPoint(guesses.given(factors, shape));
  }

  /**
   * Returns the next smaller model's estimate, where that was found by chance and might not be
   * again.
   */
  private Stream<double[]> withOneLagLess() {
    if (shape.factors() == 1 || shape.p() <= 3) {
      return Stream.empty();
    }
    FactorSearch smaller =
        new FactorSearch(
            sample,
            iterationLimit,
            new FactorShape(shape.series(), shape.factors(), shape.p() - 1, shape.q()),
            List.of());
    double[] point = smaller.explore(smaller.starts(), any -> true).best();
    return smaller.isStationary(point)
        ? Stream.of(shape.embed(smaller.shape, smaller.model.elements(point)))
        : Stream.empty();
  }

  /**
   * Returns the estimate of a factor model that this one contains, with any further factors all but
   * idle.
   */
  private static Stream<double[]> hinted(Solution hint, FactorShape shape) {
    if (!(hint instanceof StateSpaceSolution solution
            && solution.dynamics() instanceof FactorDynamics small)
        || !shape.contains(small.shape)
        || small.parameters().isEmpty()) {
      return Stream.empty();
    }
    double[] elements = shape.embed(small.shape, small.elements(solution.maximum().point()));
    for (int k = small.shape.factors(); k < shape.factors(); k++) {
      elements[shape.factor(0, k, k)] = 1;
      elements[shape.loading(k, k)] = 1e-4;
    }
    return Stream.of(elements);
  }

  /**
   * Rotates the factors so that their shocks are uncorrelated, and the loadings of about unit size.
   */
  private double[] searchPoint(double[] elements) {
    SimpleMatrix loadings = shape.loadings(elements);
    SimpleMatrix metric =
        loadings.transpose().mult(loadings).plus(1e-6, SimpleMatrix.identity(shape.factors()));
    SimpleMatrix scale =
        new SimpleMatrix(Matrices.cholesky(metric.toArray2()).orElseThrow()).transpose();
    SimpleMatrix axes =
        Matrices.spectrum(Matrices.gram(scale.mult(shape.matrix(elements, 0)).toArray2()))
            .vectors();
    return model.point(shape.rotated(elements, axes.transpose().mult(scale)));
  }

  /**
   * Returns a point with a hidden series' own term replaced by each of its promising alternatives.
   */
  private List<double[]> otherOwnTerms(double[] point, int latent) {
    int series = sample.series().indexOf(sample.scaling().names().get(latent));
    if (shape.q() == 0 || series < 0 || sample.of(series).isEmpty()) {
      return List.of();
    }
    double[] current = model.elements(point);
    double[] elements = current.clone();
    Arrays.fill(elements, shape.own(latent, 0), shape.own(latent + 1, 0), 0);
    elements[shape.own(latent, 0)] = 1e-3;
    Optional<Posterior> rest =
        Smoother.posterior(model, sample.without(series), model.point(elements));
    List<double[]> points = new ArrayList<>();
    for (double[] own :
        rest.map(
                others ->
                    OwnTermScout.peaks(
                        sample.of(series),
                        others::mean,
                        others::variance,
                        shape.q(),
                        shape.q() + 1))
            .orElse(List.of())) {
      System.arraycopy(own, 0, elements, shape.own(latent, 0), own.length);
      if (!OwnTermScout.isNear(
          own, Arrays.copyOfRange(current, shape.own(latent, 0), shape.own(latent + 1, 0)))) {
        points.add(model.point(elements));
      }
    }
    return points;
  }

  /**
   * Returns a point with other own terms for the series that the factors explain best, if they all
   * but absorb it. What remains of such a series may be a faint trend, alternation or cycle.
   */
  private Stream<double[]> withOtherRemainders(double[] point) {
    double[] elements = model.elements(point);
    SimpleMatrix impacts = shape.loadings(elements).mult(shape.matrix(elements, 0));
    boolean[] hidden = sample.hidden();
    IntToDoubleFunction ratio =
        i -> Math.abs(elements[shape.own(i, 0)]) / impacts.getRow(i).normF();
    return IntStream.range(0, shape.series())
        .filter(i -> shape.q() > 0 && !hidden[i] && ratio.applyAsDouble(i) < 1.5)
        .boxed()
        .sorted(Comparator.comparingDouble(ratio::applyAsDouble))
        .limit(shape.factors())
        .flatMap(i -> withRemainders(elements, i));
  }

  /**
   * Returns starts with one series' own term replaced. One that has all but vanished may also be a
   * constant, the gap between the means of two series that repeat each other.
   */
  private Stream<double[]> withRemainders(double[] elements, int latent) {
    double present = Math.abs(elements[shape.own(latent, 0)]);
    return Stream.concat(
        Arrays.stream(REMAINDERS)
            .filter(angles -> angles.length <= shape.q())
            .map(angles -> withRemainder(elements, latent, angles, 0.3)),
        present < VANISHED
            ? Stream.of(withRemainder(elements, latent, CONSTANT, Math.max(present, 1e-3)))
            : Stream.empty());
  }

  private double[] withRemainder(double[] elements, int latent, double[] angles, double size) {
    double[] start = elements.clone();
    System.arraycopy(Arrays.copyOf(angles, shape.q()), 0, start, shape.own(latent, 1), shape.q());
    start[shape.own(latent, 0)] = size * Math.sqrt(Partials.shockShare(angles));
    return model.point(start);
  }

  /**
   * Returns a point with its factors' dynamics shaken at random, for the cycles that longer lags
   * can hold.
   */
  private List<double[]> otherFactorDynamics(double[] point) {
    Random random = new Random(1);
    List<double[]> points = new ArrayList<>();
    for (int k = 0; shape.factors() > 1 && k < 4 * (shape.p() - 2); k++) {
      double[] elements = model.elements(point);
      for (int e = shape.factor(1, 0, 0); e < shape.own(0, 0); e++) {
        elements[e] = elements[e] / 2 + (k % 2 == 0 ? 0.3 : 0.5) * random.nextGaussian();
      }
      double shrink = Math.min(1, 0.9 / shape.largestFactorRoot(elements));
      for (int e = shape.factor(1, 0, 0); e < shape.own(0, 0); e++) {
        int lag = (e - shape.factor(0, 0, 0)) / (shape.factors() * shape.factors());
        elements[e] *= Math.pow(shrink, lag);
      }
      points.add(model.point(elements));
    }
    return points;
  }
}
