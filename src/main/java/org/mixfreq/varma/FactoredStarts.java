package org.mixfreq.varma;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.lags.LagFactor;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Search;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.optim.Stop;
import org.mixfreq.internal.optim.Wilson;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.work.Job;

/**
 * Starting values for a multiplicative model, and its conditional estimate where the data are
 * complete.
 */
final class FactoredStarts {
  /** The gain in conditional log-likelihood at which a start is good enough. */
  private static final double ROUGH = 1e-2;

  private final FactoredElements model;
  private final FreeElements stored;
  private final Sample sample;

  /**
   * The values by series and period if all are observed and the covariance is free, and else none.
   */
  private final double[][] data;

  /** The number of free coefficients, which come before the elements of B0. */
  private final int coefficients;

  FactoredStarts(FactoredElements model, Sample sample) {
    this.model = model;
    this.sample = sample;
    stored = model.stored;
    int n = sample.width();
    coefficients = stored.size() - n * (n + 1) / 2;
    data =
        stored.isUnrestricted(stored.shape::isImpact) ? sample.completeValues() : new double[0][];
  }

  /** Returns whether the likelihood is the one that Wilson's alternation maximises. */
  boolean isConditional() {
    return data.length > 0 && sample.presample() != Sample.Presample.STATIONARY;
  }

  /** Returns admissible starts, if the fixed elements leave any. */
  List<double[]> points(Search search) {
    List<double[]> own = new ArrayList<>(List.of(diagonal(0.1, 0.3)));
    boolean hidden = new Starts(sample).anyHidden();
    if (model.shape.p() > 0 && (model.shape.q() > 0 || hidden)) {
      own.addAll(List.of(diagonal(0.8, 0.6), diagonal(-0.6, -0.5), diagonal(0.5, -0.2)));
    } else if (hidden) {
      own.add(diagonal(0, -0.3));
    }
    if (data.length > 0) {
      double[] univariate = withoutCrossEffects(own.get(0));
      own.add(isConditional() ? univariate : conditional(List.of(univariate), ROUGH, 10).point());

    } else if (model.shape.p() > 0
        && model.factors.get(0).names().get(0).equals("phi1")
        && model.factors.get(0).isFull()) {
      Shape var = new Shape(sample.width(), model.factors.get(0).size(), 0);
      for (double[] estimate : new Starts(sample).afterEm(var)) {
        double[] elements = stored.elements(diagonal(0, 0.05));
        model.put(0, var.coefficients(estimate), elements);
        own.add(stored.point(elements));
      }
    }
    search.hintedValues(sample.series()).forEach(values -> own.add(named(values)));
    return own.stream().map(this::admissible).toList();
  }

  /** Gives the first matrix of each factor one value on its diagonal. */
  private double[] diagonal(double ar, double ma) {
    double[] elements = new double[stored.shape.elements()];
    for (int i = 0; i < sample.width(); i++) {
      elements[stored.shape.ma(0, i, i)] = 1;
      for (int f = 0; f < model.factors.size(); f++) {
        LagFactor factor = model.factors.get(f);
        elements[model.position(f, 0, i, i)] =
            factor.isFull() ? (factor.autoregressive() ? ar : ma) : 0;
      }
    }
    return stored.point(elements);
  }

  /** Reads another fit's estimates, which may be those of the form with B0 to Bq. */
  private double[] named(Map<String, Double> values) {
    double[] elements = stored.elementsNamed(values);
    for (int f = 0; f < model.factors.size(); f++) {
      LagFactor factor = model.factors.get(f);
      boolean regular = factor.names().get(0).matches("(phi|theta)1") && factor.isFull();
      String plain = factor.autoregressive() ? "A1[" : "B1[";
      if (regular && values.keySet().stream().anyMatch(name -> name.startsWith(plain))) {
        Shape shape = new Shape(sample.width(), factor.size(), factor.size());
        model.put(
            f,
            shape.coefficients(
                FreeElements.unrestricted(shape, model.scaling).elementsNamed(values)),
            elements);
      }
    }
    return stored.point(elements);
  }

  /** Moves the free coefficients towards zero until the model is stationary and invertible. */
  double[] admissible(double[] point) {
    double[] elements = stored.elements(point);
    for (double factor : new double[] {1, 0.98, 0.9, 0.7, 0.4, 0}) {
      double[] shrunk =
          stored.point(
              IntStream.range(0, elements.length)
                  .mapToDouble(e -> elements[e] * (stored.shape.isAr(e) ? factor : 1))
                  .toArray());
      if (model.isAdmissible(shrunk, sample.first())) {
        return shrunk;
      }
    }
    return point;
  }

  /** Estimates each series on its own, which is where the paper starts. */
  private double[] withoutCrossEffects(double[] start) {
    double[] onDiagonal =
        stored.point(
            IntStream.range(0, stored.shape.elements())
                .mapToDouble(e -> stored.shape.row(e) == stored.shape.column(e) ? 1 : 0)
                .toArray());
    int[] own = IntStream.range(0, coefficients).filter(k -> onDiagonal[k] == 1).toArray();
    UnaryOperator<double[]> whole =
        part -> {
          double[] point = start.clone();
          IntStream.range(0, own.length).forEach(k -> point[own[k]] = part[k]);
          return point;
        };
    double[] from = Arrays.stream(own).mapToDouble(k -> start[k]).toArray();
    return whole.apply(
        Wilson.maximise(part -> shocks(whole.apply(part)), List.of(from), ROUGH, 10).point());
  }

  /** Maximises the conditional likelihood of complete data. */
  Maximum conditional(List<double[]> starts, double tolerance, int iterationLimit) {
    Maximum maximum =
        Wilson.maximise(
            this::shocks,
            starts.stream().map(start -> Arrays.copyOf(start, coefficients)).toList(),
            tolerance,
            iterationLimit);
    double[] elements = stored.elements(Arrays.copyOf(maximum.point(), stored.size()));
    double[][] impact =
        Wilson.impact(shocks(maximum.point()))
            .orElse(SimpleMatrix.identity(data.length).toArray2());
    IntStream.range(0, data.length)
        .forEach(
            i -> System.arraycopy(impact[i], 0, elements, stored.shape.ma(0, i, 0), data.length));
    Stop stop = coefficients == 0 ? Stop.CONVERGED : maximum.stop();
    return new Maximum(
        stored.point(elements), maximum.value(), stop, maximum.iterations(), maximum.peaks());
  }

  /** Applies the AR factors from the right, and then undoes the MA factors from the left (A.3). */
  private double[][] shocks(double[] point) {
    Job.checkpoint();
    double[] elements = stored.elements(Arrays.copyOf(point, stored.size()));
    double[][] series = data;
    for (int f = model.factors.size() - 1; f >= 0; f--) {
      if (model.factors.get(f).autoregressive()) {
        series = addLags(f, elements, -1, series, Vectors.copy(series));
      }
    }
    int given =
        sample.presample() == Sample.Presample.CONDITIONAL
            ? Math.min(model.shape.p(), data[0].length)
            : 0;
    series =
        Arrays.stream(series)
            .map(one -> Arrays.copyOfRange(one, given, one.length))
            .toArray(double[][]::new);
    for (int f = 0; f < model.factors.size(); f++) {
      if (!model.factors.get(f).autoregressive()) {
        addLags(f, elements, 1, series, series);
      }
    }
    return series;
  }

  /**
   * Adds a factor's lagged terms, period by period. With one array for both, that inverts the
   * factor.
   */
  private double[][] addLags(
      int factor, double[] elements, int sign, double[][] from, double[][] to) {
    int n = from.length;
    int[] lags = model.factors.get(factor).lags().stream().mapToInt(Integer::intValue).toArray();
    int first = model.position(factor, 0, 0, 0);
    for (int t = lags[0]; t < to[0].length; t++) {
      for (int k = 0; k < lags.length && lags[k] <= t; k++) {
        for (int i = 0; i < n; i++) {
          double sum = 0;
          for (int j = 0; j < n; j++) {
            sum += elements[first + (k * n + i) * n + j] * from[j][t - lags[k]];
          }
          to[i][t] += sign * sum;
        }
      }
    }
    return to;
  }
}
