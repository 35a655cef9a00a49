package org.mixfreq.varma;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.engine.kalman.Likelihood;
import org.mixfreq.internal.lags.ArmaScout;
import org.mixfreq.internal.lags.LagFactor;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Polynomials;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Sample;

/**
 * Further starts that are made from an estimate, as standardised elements unless they say
 * otherwise.
 */
final class Rivals {
  private final Sample sample;
  private final boolean[] hidden;
  private final Random random = new Random(2);

  /** The number of starts with other common roots so far. */
  private int draws;

  Rivals(Sample sample) {
    this.sample = sample;
    hidden = sample.hidden();
  }

  /** Returns whether the sample is one series that is mostly seen, so that the scout applies. */
  boolean canScout() {
    return hidden.length == 1 && !hidden[0];
  }

  /** Returns the scout's peaks for the ARMA model of one series. */
  Stream<double[]> scouted(FreeElements model, double[] point) {
    Shape shape = model.shape;
    double[] elements = model.elements(point);
    int impact = shape.ma(0, 0, 0);
    ArmaScout.Arma estimate =
        new ArmaScout.Arma(
            Polynomials.oneMinus(1, Arrays.copyOf(elements, impact)),
            Vectors.times(
                1 / elements[impact], Arrays.copyOfRange(elements, impact, elements.length)));
    double deviation = Math.abs(elements[impact]);
    return ArmaScout.rivals(shocks(model, point), estimate, 1).stream()
        .map(
            rival ->
                IntStream.range(0, elements.length)
                    .mapToDouble(
                        e -> e < impact ? -rival.ar()[e + 1] : deviation * rival.ma()[e - impact])
                    .toArray());
  }

  /** Returns the scout's peaks for each pair of one series' factors that can cancel, as points. */
  List<double[]> scouted(FactoredElements model, double[] point) {
    double[] elements = model.stored.elements(point);
    List<double[]> points = new ArrayList<>();
    for (int[] pair : LagFactor.cancellingPairs(model.factors)) {
      int[] from = Arrays.stream(pair).map(f -> model.position(f, 0, 0, 0)).toArray();
      double[][] sides = new double[2][];
      Arrays.setAll(
          sides,
          k ->
              Polynomials.oneMinus(
                  1, Arrays.copyOfRange(elements, from[k], model.position(pair[k] + 1, 0, 0, 0))));
      for (ArmaScout.Arma rival :
          ArmaScout.rivals(
              shocks(model, point),
              new ArmaScout.Arma(sides[0], sides[1]),
              model.factors.get(pair[0]).spacing())) {
        double[] start = elements.clone();
        System.arraycopy(Vectors.times(-1, rival.ar()), 1, start, from[0], sides[0].length - 1);
        System.arraycopy(Vectors.times(-1, rival.ma()), 1, start, from[1], sides[1].length - 1);
        points.add(model.stored.point(start));
      }
    }
    return points;
  }

  /** Returns the standardised innovations, or none where a rough climb has ended out of bounds. */
  private double[] shocks(VarmaDynamics model, double[] point) {
    Likelihood likelihood = new Likelihood(model, sample);
    return Double.isFinite(likelihood.value(point)) ? likelihood.whitened(point) : new double[0];
  }

  /** Returns a point with about half of its coefficients redrawn. */
  double[] shaken(FactoredElements model, double[] point) {
    double[] elements = model.stored.elements(point);
    Shape shape = model.stored.shape;
    for (int e = 0; shape.isAr(e); e++) {
      if (random.nextBoolean()) {
        elements[e] = (shape.row(e) == shape.column(e) ? 0.6 : 0.3) * random.nextGaussian();
      }
    }
    return model.stored.point(elements);
  }

  /**
   * Redraws how the hidden series depend on the past, and how the others depend on them. Their
   * shocks become their own again, since an estimate often ties them to the others' shocks.
   */
  double[] withOtherHiddenSeries(Shape shape, double[] elements) {
    double[] start = elements.clone();
    for (int e = 0; e < start.length; e++) {
      boolean row = hidden[shape.row(e)];
      boolean own = shape.row(e) == shape.column(e);
      if (shape.isImpact(e) && row) {
        start[e] = own ? 0.5 : 0.3 * random.nextGaussian();
      } else if (!shape.isImpact(e) && (row || hidden[shape.column(e)])) {
        start[e] = (own ? 0.6 : 0.3) * random.nextGaussian();
      }
    }
    return Starts.stationary(shape, start, 0.97);
  }

  /**
   * Replaces A1 by a random matrix with a large root, and B1 by what nearly cancels it: half of the
   * first responses to the shocks remain. In every third draw all roots are near 1 or -1 and cancel
   * almost wholly, since the peak of a faint trend or slow cycle is too narrow to be hit by chance.
   */
  double[] withOtherCommonRoots(Shape shape, double[] elements) {
    int n = shape.series();
    SimpleMatrix change = new SimpleMatrix(n, n, true, gaussians(n * n)).scale(0.7);
    SimpleMatrix impact = new SimpleMatrix(shape.coefficients(elements).ma(0));
    SimpleMatrix first = new SimpleMatrix(shape.coefficients(elements).ar(1));
    SimpleMatrix response =
        first.mult(impact).plus(new SimpleMatrix(shape.coefficients(elements).ma(1)));
    double root = 0.7 + 0.28 * random.nextDouble();
    boolean faint = draws % 3 == 0;
    SimpleMatrix pattern =
        faint ? SimpleMatrix.identity(n).scale(draws == 6 ? -1 : 1).plus(0.15, change) : change;
    draws++;
    SimpleMatrix ar = pattern.scale((faint ? 0.97 : root) / Matrices.largestRoot(List.of(pattern)));
    SimpleMatrix ma = response.scale(faint ? 0.05 : 0.5).minus(ar.mult(impact));
    double[] start = elements.clone();
    System.arraycopy(ar.getDDRM().data, 0, start, shape.ar(1, 0, 0), n * n);
    System.arraycopy(ma.getDDRM().data, 0, start, shape.ma(1, 0, 0), n * n);
    return Starts.stationary(shape, start, 0.98);
  }

  private double[] gaussians(int count) {
    return IntStream.range(0, count).mapToDouble(k -> random.nextGaussian()).toArray();
  }
}
