package org.mixfreq.factor;

import java.util.Optional;
import java.util.stream.DoubleStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.optim.MultiStart;
import org.mixfreq.internal.sample.Sample;

/** Tells a factor model's peaks apart, and guesses its curvature, at points of the search. */
final class FactorTerrain implements MultiStart.Terrain {
  private final FactorDynamics model;
  private final FactorShape shape;
  private final boolean[] hidden;
  private final int periods;

  FactorTerrain(FactorDynamics model, Sample sample) {
    this.model = model;
    shape = model.shape;
    hidden = sample.hidden();
    periods = sample.length();
  }

  /**
   * Returns the own terms and the trace of each lag of the factors, which no rotation changes. The
   * dynamics of a hidden series' own term are left out, since they have a search of their own.
   */
  @Override
  public double[] features(double[] point) {
    double[] elements = model.elements(point);
    DoubleStream.Builder features = DoubleStream.builder();
    for (int i = 0; i < shape.series(); i++) {
      double deviation = Math.abs(elements[shape.own(i, 0)]);
      features.add(hidden[i] ? deviation / 2 : Math.log(0.05 + deviation));
      for (int lag = 1; lag <= shape.q() && !hidden[i]; lag++) {
        features.add(Math.sin(elements[shape.own(i, lag)]));
      }
    }
    for (int lag = 1; lag <= shape.p(); lag++) {
      features.add(shape.matrix(elements, lag).trace());
    }
    return features.build().toArray();
  }

  /** Returns about the diagonal that the information would have if the factors were seen. */
  @Override
  public Optional<SimpleMatrix> information(double[] point) {
    double[] elements = model.elements(point);
    double[] diagonal = new double[elements.length];
    for (int k = 0; k < shape.factors(); k++) {
      double shock = square(elements[shape.factor(0, k, k)]);
      for (int j = 0; j < shape.factors(); j++) {
        diagonal[shape.factor(0, k, j)] = 1 / shock;
        for (int lag = 1; lag <= shape.p(); lag++) {
          diagonal[shape.factor(lag, k, j)] =
              Math.max(1, square(elements[shape.factor(0, j, j)]) / shock)
                  / Math.max(0.1, 1 - square(elements[shape.factor(1, j, j)]));
        }
      }
    }
    for (int i = 0; i < shape.series(); i++) {
      double seen = hidden[i] ? 1 / 3.0 : 1;
      double own = square(elements[shape.own(i, 0)]);
      diagonal[shape.own(i, 0)] = 2 * seen / own;
      for (int lag = 1; lag <= shape.q(); lag++) {
        diagonal[shape.own(i, lag)] = seen * seen;
      }
      for (int k = 0; k < shape.factors(); k++) {
        diagonal[shape.loading(i, k)] = seen * square(elements[shape.factor(0, k, k)]) / own;
      }
    }
    return Optional.of(SimpleMatrix.diag(model.point(diagonal)).scale(0.7 * periods));
  }

  /** Returns a square that is safe to divide by. */
  private static double square(double value) {
    return value * value + 1e-6;
  }
}
