package org.mixfreq.internal.projection;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.optim.Objective;

/**
 * The likelihood as a function of a process's parameters. With observation errors the variance
 * cannot be concentrated out, and the log of its ratio to a first guess is one more parameter, the
 * last.
 */
final class ProjectionLikelihood implements Objective {
  private static final double STEP = 1e-5;

  private final SecondOrder process;
  private final Differenced data;
  private final int size;

  ProjectionLikelihood(SecondOrder process, Differenced data) {
    this.process = process;
    this.data = data;
    size = process.names().size();
  }

  List<double[]> starts() {
    return process.starts().stream()
        .map(start -> Arrays.copyOf(start, data.noisy ? size + 1 : size))
        .toList();
  }

  /**
   * Returns the factor by which the process's autocovariances are multiplied before any
   * concentration.
   */
  double multiplier(double[] point) {
    return data.noisy
        ? Math.exp(point[size]) * Vectors.dot(data.data, data.data) / data.data.length
        : 1;
  }

  private double[] autocovariances(double[] point) {
    return Vectors.times(
        multiplier(point),
        process.autocovariances(Arrays.copyOf(point, size), data.sample.length()));
  }

  Optional<Gls> fit(double[] point) {
    double[] autocovariances = autocovariances(point);
    return autocovariances.length == 0 ? Optional.empty() : Gls.fit(data, autocovariances);
  }

  @Override
  public double valueAndGradient(double[] point, double[] gradient, double floor) {
    double[] autocovariances = autocovariances(point);
    if (autocovariances.length == 0) {
      return Double.NEGATIVE_INFINITY;
    }
    Gls gls = Gls.fit(data, autocovariances).orElse(null);
    double value = gls == null ? Double.NEGATIVE_INFINITY : gls.logLikelihood();
    if (gls == null || !(value > floor)) {
      return Double.isNaN(value) ? Double.NEGATIVE_INFINITY : value;
    }
    double[] byLag = point.length == 0 ? new double[0] : gls.gradient(data, autocovariances.length);
    ToDoubleFunction<double[]> sum = process.weightedSum(byLag, data.sample.length());
    ToDoubleFunction<double[]> scaled =
        at -> multiplier(at) * sum.applyAsDouble(Arrays.copyOf(at, size));
    for (int k = 0; k < point.length; k++) {
      double up = scaled.applyAsDouble(Vectors.shifted(point, k, STEP));
      double down = scaled.applyAsDouble(Vectors.shifted(point, k, -STEP));
      if (!Double.isFinite(up - down)) {
        return Double.NEGATIVE_INFINITY;
      }
      gradient[k] = (up - down) / (2 * STEP);
    }
    return value;
  }

  @Override
  public void tolerate(double gain) {}

  /** Each parameter of these models carries about one unit of information per value. */
  @Override
  public SimpleMatrix information(double[] point) {
    return SimpleMatrix.identity(point.length).scale(data.data.length);
  }

  /** Returns the sum over the values of the outer product of each one's score. */
  Optional<SimpleMatrix> outerProduct(double[] point) {
    double[][] scores = new double[point.length][];
    for (int k = 0; k < point.length; k++) {
      Optional<Gls> up = fit(Vectors.shifted(point, k, STEP));
      Optional<Gls> down = fit(Vectors.shifted(point, k, -STEP));
      if (up.isEmpty() || down.isEmpty()) {
        return Optional.empty();
      }
      scores[k] = Vectors.times(1 / (2 * STEP), up.get().logDensities());
      Vectors.addScaled(-1 / (2 * STEP), down.get().logDensities(), scores[k]);
    }
    return Optional.of(Matrices.gram(scores));
  }
}
