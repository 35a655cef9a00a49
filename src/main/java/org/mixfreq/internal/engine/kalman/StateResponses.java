package org.mixfreq.internal.engine.kalman;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.engine.kalman.Structure.Equation;
import org.mixfreq.internal.engine.kalman.Structure.Term;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Responses;
import org.mixfreq.internal.work.Job;
import org.mixfreq.time.Period;

/** Responses at the estimates, and at seeded draws from their asymptotic normal distribution. */
final class StateResponses implements Responses {
  private static final int DRAWS = 1000;

  private final Structure structure;
  private final Map<Integer, String> shocks;
  private final List<double[]> coefficients = new ArrayList<>();

  StateResponses(
      Dynamics dynamics, Period period, double[] point, Optional<SimpleMatrix> covariance) {
    structure = dynamics.structure();
    shocks = dynamics.shocks();
    coefficients.add(dynamics.coefficients(point, period));
    double[][] factor =
        covariance.flatMap(matrix -> Matrices.cholesky(matrix.toArray2())).orElse(new double[0][]);
    Random random = new Random(1);
    for (int draw = 0; draw < DRAWS && factor.length > 0; draw++) {
      Job.checkpoint();
      double[] normals = DoubleStream.generate(random::nextGaussian).limit(point.length).toArray();
      double[] drawn =
          dynamics.coefficients(
              IntStream.range(0, point.length)
                  .mapToDouble(i -> point[i] + Vectors.dot(factor[i], normals))
                  .toArray(),
              period);
      if (Double.isFinite(Vectors.sum(drawn))) {
        coefficients.add(drawn);
      }
    }
  }

  @Override
  public List<String> shocks() {
    return List.copyOf(shocks.values());
  }

  @Override
  public int draws() {
    return coefficients.size() - 1;
  }

  /** Substitutes the series back through the equations, which meets every shock in one pass. */
  @Override
  public double[][] of(int latent, int horizon, int draw) {
    double[] numbers = coefficients.get(draw);
    double[][] weights = new double[structure.variables()][horizon + 1];
    double[] deviations = new double[structure.variables()];
    weights[latent][0] = 1;
    for (int lag = 0; lag <= horizon; lag++) {
      for (int e = structure.variables() - 1; e >= 0; e--) {
        Equation equation = structure.equations().get(e);
        deviations[equation.variable()] = Math.sqrt(numbers[equation.varianceAt()]);
        double weight = weights[equation.variable()][lag];
        for (int j = 0; weight != 0 && j < equation.terms().size(); j++) {
          Term term = equation.terms().get(j);
          if (lag + term.lag() <= horizon) {
            weights[term.variable()][lag + term.lag()] += weight * numbers[equation.offset() + j];
          }
        }
      }
    }
    return shocks.keySet().stream()
        .map(variable -> Vectors.times(deviations[variable], weights[variable]))
        .toArray(double[][]::new);
  }
}
