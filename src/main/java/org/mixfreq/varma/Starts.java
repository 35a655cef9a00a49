package org.mixfreq.varma;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.work.Parallel;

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

  /** Runs EM for a VAR from each {@link #diagonal} start, under some assumption about the start. */
  List<VarEm.Run> runEm(int p, Sample.Presample presample, int steps) {
    Shape var = new Shape(hidden.length, p, 0);
    VarEm em = new VarEm(sample.with(presample), p);
    double[] ownLags = anyHidden() && p > 0 ? new double[] {0.5, -0.5} : new double[1];
    return Parallel.map(ownLags.length, k -> em.run(diagonal(var, ownLags[k]), steps));
  }

  /**
   * Returns a VAR with the lagged effects of its hidden series redrawn. What the data do not show
   * of such a series can serve as a factor for the others in many ways, and each way is a peak.
   */
  List<double[]> withOtherHiddenEffects(Shape var, double[] elements, int count) {
    Random random = new Random(1);
    List<double[]> redrawn = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      double[] start = elements.clone();
      for (int e = 0; e < var.ma(0, 0, 0); e++) {
        if (hidden[var.column(e)]) {
          boolean own = var.row(e) == var.column(e);
          // The first four try both signs of the own effect with both of the others'.
          double systematic =
              var.lag(e) > 1 ? 0 : own ? (k % 2 == 0 ? -0.6 : 0.6) : (k < 2 ? -0.3 : 0.3);
          start[e] = k < 4 ? systematic : 0.4 * random.nextGaussian() / Math.sqrt(var.p());
        }
      }
      redrawn.add(stationary(var, start));
    }
    VarEm em = new VarEm(sample.with(Sample.Presample.ZERO), var.p());
    return embedded(var, Parallel.map(count, k -> em.run(redrawn.get(k), EM_STEPS)));
  }

  /**
   * Returns a VAR after a few EM steps from a zero start, which are the cheapest, in a model's
   * layout.
   */
  List<double[]> afterEm(Shape shape) {
    return embedded(shape, runEm(shape.p(), Sample.Presample.ZERO, EM_STEPS));
  }

  static List<double[]> embedded(Shape shape, List<VarEm.Run> runs) {
    Shape var = new Shape(shape.series(), shape.p(), 0);
    return runs.stream().map(run -> shape.embed(var, stationary(var, run.elements()))).toList();
  }

  private static double[] stationary(Shape target, double[] elements) {
    return stationary(target, elements, MAX_ROOT);
  }

  /** Shrinks all roots alike until no AR root is beyond a limit. */
  static double[] stationary(Shape target, double[] elements, double limit) {
    double root = target.coefficients(elements).largestArRoot();
    return root <= limit ? elements : shrunk(target, elements, limit / root);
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
