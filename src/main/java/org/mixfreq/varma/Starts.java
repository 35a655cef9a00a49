package org.mixfreq.varma;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mixfreq.internal.sample.Sample;

/** Starting values for an unrestricted model, as standardised elements. */
final class Starts {
  private static final int EM_STEPS = 3;

  /** The largest AR root that a start may have. */
  private static final double MAX_ROOT = 0.995;

  private final Sample sample;

  /** Whether each latent series is mostly hidden, so that the data barely show its own dynamics. */
  private final boolean[] hidden;

  Starts(Sample sample) {
    this.sample = sample;

    hidden = sample.hidden();
  }

  boolean anyHidden() {
    return IntStream.range(0, hidden.length).anyMatch(i -> hidden[i]);
  }

  /**
   * Returns independent AR(1) series, with one coefficient for the hidden ones and zero for the
   * rest.
   */
  double[] diagonal(Shape target, double ownLag) {
    double[] elements = new double[target.elements()];
    for (int i = 0; i < target.series(); i++) {
      double own = hidden[i] && target.p() > 0 ? ownLag : 0;
      if (target.p() > 0) {
        elements[target.ar(1, i, i)] = own;
      }
      // Parts that are only seen through their total must not start out alike, or they stay alike.
      elements[target.ma(0, i, i)] =
          Math.sqrt(1 - own * own) * (hidden[i] ? 1 - 0.2 * i / target.series() : 1);
    }
    return elements;
  }

  /** Returns a VAR after a few EM steps from each {@link #diagonal} start, in a model's layout. */
  List<double[]> afterEm(Shape shape) {
    Shape var = new Shape(shape.series(), shape.p(), 0);
    VarEm em = new VarEm(sample.with(Sample.Presample.ZERO), shape.p());
    return (anyHidden() && shape.p() > 0 ? DoubleStream.of(0.5, -0.5) : DoubleStream.of(0))
        .mapToObj(
            ownLag ->
                shape.embed(var, stationary(var, em.improve(diagonal(var, ownLag), EM_STEPS))))
        .toList();
  }

  private static double[] stationary(Shape target, double[] elements) {
    double root = target.coefficients(elements).largestArRoot();
    return root <= MAX_ROOT ? elements : shrunk(target, elements, MAX_ROOT / root);
  }

  /** Multiplies every AR and MA root by a factor. */
  static double[] shrunk(Shape target, double[] elements, double factor) {
    return IntStream.range(0, elements.length)
        .mapToDouble(e -> elements[e] * Math.pow(factor, target.lag(e)))
        .toArray();
  }

  /**
   * Multiplies both sides of a model of orders (p - 1, q - 1) by 1 - rL. The likelihood is the
   * same, but the search can now pull the pair of roots apart, and which peak it finds depends on
   * r.
   */
  static double[] withCommonRoot(Shape shape, Shape smaller, double[] elements, double root) {
    double[] embedded = shape.embed(smaller, elements);
    double[] result = embedded.clone();
    int block = shape.series() * shape.series();
    for (int e = 0; e < result.length; e++) {
      if (shape.isAr(e) && shape.lag(e) == 1) {
        result[e] += shape.row(e) == shape.column(e) ? root : 0;
      } else if (!shape.isImpact(e)) {
        result[e] -= root * embedded[e - block];
      }
    }
    return result;
  }
}
