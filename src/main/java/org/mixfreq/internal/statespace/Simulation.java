package org.mixfreq.internal.statespace;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.statespace.Structure.Equation;
import org.mixfreq.internal.statespace.Structure.Term;

/** One random path of a model's variables. A seed gives the same path on every JDK. */
public final class Simulation {
  private final Random random;
  private final int depth;
  private final double[][] paths;
  private final Map<Term, Double> noise = new HashMap<>();

  /**
   * Draws a path of so many periods.
   *
   * @param stationary whether to start from the stationary distribution rather than from zero
   */
  public Simulation(
      Structure structure,
      IntFunction<double[]> coefficientsAt,
      int length,
      boolean stationary,
      long seed) {
    // Random's first draws are correlated across neighbouring seeds unless the seed is mixed.
    random = new Random(new SplittableRandom(seed).nextLong());
    depth = structure.depth();
    paths = new double[structure.variables()][depth + length];
    if (stationary && depth > 0) {
      drawStart(structure, coefficientsAt.apply(0));
    }
    for (int t = 0; t < length; t++) {
      double[] coefficients = coefficientsAt.apply(t);
      for (Equation equation : structure.equations()) {
        double value = Math.sqrt(coefficients[equation.varianceAt()]) * random.nextGaussian();
        for (int j = 0; j < equation.terms().size(); j++) {
          Term term = equation.terms().get(j);
          value +=
              coefficients[equation.offset() + j] * paths[term.variable()][depth + t - term.lag()];
        }
        paths[equation.variable()][depth + t] = value;
      }
    }
  }

  private void drawStart(Structure structure, double[] coefficients) {
    StationaryStart start = new StationaryStart(structure);
    if (!start.solve(coefficients)) {
      throw new IllegalArgumentException(
          "The model is not stationary, so it has no distribution to start from. Make its AR roots"
              + " smaller than 1.");
    }
    Matrices.Spectrum spectrum = Matrices.spectrum(SimpleMatrix.wrap(start.covariance));
    List<Term> state = structure.state();
    for (int k = 0; k < state.size(); k++) {
      double draw = Math.sqrt(Math.max(0, spectrum.values()[k])) * random.nextGaussian();
      for (int i = 0; i < state.size(); i++) {
        paths[state.get(i).variable()][depth - state.get(i).lag()] +=
            draw * spectrum.vectors().get(i, k);
      }
    }
  }

  public double value(int variable, int time) {
    return variable >= 0
        ? paths[variable][depth + time]
        : noise.computeIfAbsent(new Term(variable, time), key -> random.nextGaussian());
  }

  double value(Combination sum) {
    double total = 0;
    for (int j = 0; j < sum.size(); j++) {
      total += sum.weight(j) * value(sum.variable(j), sum.time(j));
    }
    return total;
  }
}
