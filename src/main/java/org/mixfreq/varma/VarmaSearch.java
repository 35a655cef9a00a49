package org.mixfreq.varma;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.optim.MultiStart;
import org.mixfreq.internal.sample.DataChecks;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Search;
import org.mixfreq.internal.statespace.Likelihood;
import org.mixfreq.internal.statespace.Plan;

/** Finds the maximum of a VARMA likelihood from several starts. */
final class VarmaSearch {
  private final Sample sample;
  private final Search search;
  private final Starts starts;

  VarmaSearch(Sample sample, Search search) {
    this.sample = sample;
    this.search = search;
    starts = new Starts(sample);
  }

  Maximum maximise(MappedElements model) {
    DataChecks.requireEstimable(sample, model.names().size());
    List<double[]> points =
        Stream.concat(
                Stream.of(model.start()), search.hintedValues().stream().map(model::pointNamed))
            .toList();
    return withinBounds(model, points, climb(model, points, point -> true));
  }

  Maximum maximise(FreeElements model) {
    DataChecks.requireEstimable(sample, model.size());
    if (model.size() == 0) {
      return climb(model, List.of(new double[0]), point -> true);
    }
    List<double[]> points =
        Stream.concat(
                candidates(model).stream(),
                search.hintedValues().stream().map(model::elementsNamed))
            .map(elements -> feasible(model, elements))
            .toList();
    Maximum maximum =
        withinBounds(model, points, reflected(model, climb(model, points, point -> true)));
    return maximum.movedTo(model.withPositiveImpacts(maximum.point()));
  }

  /** Returns the starts. Larger and restricted models have more peaks, and get more of them. */
  private List<double[]> candidates(FreeElements model) {
    Shape shape = model.shape;
    int n = shape.series();
    boolean restricted = !model.isUnrestricted(e -> true);
    boolean wide = restricted || shape.p() + shape.q() > 2;
    List<double[]> candidates = new ArrayList<>();
    if (shape.q() == 0 || wide) {
      candidates.addAll(starts.afterEm(shape));
    }
    if (shape.q() > 0 || (shape.p() > 1 && starts.anyHidden() && search.hints().isEmpty())) {
      Shape smaller =
          shape.q() > 0 ? new Shape(n, shape.p(), shape.q() - 1) : new Shape(n, shape.p() - 1, 0);
      candidates.add(shape.embed(smaller, roughEstimate(smaller)));
    }
    if (shape.p() > 0 && shape.q() > 0) {
      Shape smaller = new Shape(n, shape.p() - 1, shape.q() - 1);
      double[] estimate = roughEstimate(smaller);
      candidates.add(Starts.withCommonRoot(shape, smaller, estimate, 0.8));
      if (wide || n == 1) {
        candidates.add(Starts.withCommonRoot(shape, smaller, estimate, -0.6));
      }
    }
    if (restricted || (shape.p() == 0 && shape.q() > 0)) {
      candidates.add(starts.diagonal(shape, 0.5));
    }
    return candidates;
  }

  /** Estimates a smaller unrestricted model roughly, as a start for the real one. */
  private double[] roughEstimate(Shape shape) {
    List<double[]> elements = starts.afterEm(shape);
    if (shape.p() + shape.q() == 0) {
      return elements.get(0);
    }
    FreeElements model = FreeElements.unrestricted(shape, sample.scaling());
    Plan plan = Plan.of(model.structure(), sample);
    List<double[]> points = elements.stream().map(model::point).toList();
    return model.elements(
        MultiStart.roughly(
            () -> new Likelihood(model, sample, plan, point -> true),
            points,
            search.iterationLimit()));
  }

  /** Imposes the fixed elements on a start, and shrinks the free ones until it is within bounds. */
  private double[] feasible(FreeElements model, double[] elements) {
    for (double factor : new double[] {1, 0.9, 0.7, 0.4, 0}) {
      double[] point = model.point(Starts.shrunk(model.shape, elements, factor));
      if (isWithinBounds(model, point)) {
        return point;
      }
    }
    return model.point(elements);
  }

  private Maximum climb(VarmaDynamics model, List<double[]> points, Predicate<double[]> allowed) {
    Plan plan = Plan.of(model.structure(), sample);
    return MultiStart.maximise(
        () -> new Likelihood(model, sample, plan, allowed), points, search.iterationLimit());
  }

  private Maximum reflected(FreeElements model, Maximum maximum) {
    boolean equivalent =
        sample.presample() == Sample.Presample.STATIONARY
            && model.isUnrestricted(e -> !model.shape.isAr(e));
    if (!equivalent || model.standardised(maximum.point(), sample.first()).largestMaRoot() <= 1) {
      return maximum;
    }
    return maximum.movedTo(
        model.point(Invertibility.reflect(model.shape, model.elements(maximum.point()))));
  }

  /**
   * Roots cost more than the likelihood, so the search ignores them. Only if it ends outside the
   * bounds is it repeated with a barrier, provided that the restrictions leave a start inside.
   */
  private Maximum withinBounds(VarmaDynamics model, List<double[]> points, Maximum free) {
    if (model.variesOverTime() || isWithinBounds(model, free.point())) {
      return free;
    }
    List<double[]> inside = points.stream().filter(start -> isWithinBounds(model, start)).toList();
    return inside.isEmpty() ? free : climb(model, inside, point -> isWithinBounds(model, point));
  }

  private boolean isWithinBounds(VarmaDynamics model, double[] point) {
    Coefficients coefficients = model.standardised(point, sample.first());
    return coefficients.largestArRoot() < 1 && coefficients.largestMaRoot() <= 1 + 1e-4;
  }
}
