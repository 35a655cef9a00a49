package org.mixfreq.varma;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.statespace.Plan;
import org.mixfreq.internal.statespace.Smoother;
import org.mixfreq.internal.statespace.Structure.Term;
import org.mixfreq.internal.work.Job;

/** EM steps for an unrestricted VAR (Mariano and Murasawa 2004, equations 24 and 25). */
final class VarEm {
  private final FreeElements model;
  private final Shape shape;
  private final Sample sample;
  private final Plan plan;

  /** The current values, then the lags. */
  private final List<Term> terms = new ArrayList<>();

  VarEm(Sample sample, int p) {
    this.sample = sample;
    shape = new Shape(sample.width(), p, 0);
    model = FreeElements.unrestricted(shape, sample.scaling());
    plan = Plan.of(model.structure(), sample);
    for (int k = 0; k < shape.series() * (p + 1); k++) {
      terms.add(new Term(k % shape.series(), k / shape.series()));
    }
  }

  /** Returns the elements after so many steps, or after the last that could be taken. */
  double[] improve(double[] elements, int steps) {
    double[] current = elements;
    for (int k = 0; k < steps; k++) {
      current = smooth(current).flatMap(this::maximise).orElse(current);
    }
    return current;
  }

  private Optional<Smoother> smooth(double[] elements) {
    Job.checkpoint();
    return Smoother.run(plan, model.coefficients(model.point(elements), sample.first()));
  }

  /** Regresses the current values on their lags, in expectation. */
  private Optional<double[]> maximise(Smoother smoother) {
    int n = shape.series();
    int size = terms.size();
    SimpleMatrix moments = smoother.secondMoments(terms);
    SimpleMatrix residual = moments.extractMatrix(0, n, 0, n);
    double[] elements = new double[shape.elements()];
    if (size > n) {
      SimpleMatrix cross = moments.extractMatrix(0, n, n, size);
      Optional<SimpleMatrix> slopes =
          Matrices.inverseIfPositive(moments.extractMatrix(n, size, n, size)).map(cross::mult);
      if (slopes.isEmpty()) {
        return Optional.empty();
      }
      residual = residual.minus(slopes.get().mult(cross.transpose()));
      for (int k = 0; k < n * (size - n); k++) {
        elements[k] = slopes.get().get(shape.row(k), (shape.lag(k) - 1) * n + shape.column(k));
      }
    }
    return Matrices.cholesky(residual.divide(plan.periods()).toArray2())
        .filter(factor -> IntStream.range(0, n).allMatch(i -> factor[i][i] > 0))
        .map(
            factor -> {
              IntStream.range(0, n)
                  .forEach(i -> System.arraycopy(factor[i], 0, elements, shape.ma(0, i, 0), n));
              return elements;
            });
  }
}
