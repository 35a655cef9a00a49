package org.mixfreq.internal.engine.kalman;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import org.mixfreq.internal.engine.kalman.Structure.Equation;
import org.mixfreq.internal.engine.kalman.Structure.Term;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;

/**
 * One random path of a model's variables, which grows as far as it is asked for. A seed gives the
 * same path on every JDK.
 */
public final class Simulation {
  private final Structure structure;
  private final IntFunction<double[]> coefficientsAt;
  private final Scales scales;
  private final Random random;
  private final int depth;
  private final double[][] paths;
  private final Map<Term, Double> noise = new HashMap<>();
  private ToDoubleFunction<Term> newNoise;

  /** The number of periods that have their values. */
  private int length;

  /**
   * Draws a path of so many periods, with unscaled shocks and any diffuse values at zero.
   *
   * @param fromStart whether to draw the model's own start rather than to begin from zero
   */
  public Simulation(
      Structure structure,
      IntFunction<double[]> coefficientsAt,
      int length,
      boolean fromStart,
      long seed) {
    this(structure, coefficientsAt, Scales.NONE, random(seed), 0);
    if (fromStart) {
      drawStart(new double[structure.diffuseSlots().length]);
    }
    extendTo(length);
  }

  /** Makes a path whose start and so many first periods are zero until they are {@link #set}. */
  Simulation(
      Structure structure,
      IntFunction<double[]> coefficientsAt,
      Scales scales,
      Random random,
      int filled) {
    this.structure = structure;
    this.coefficientsAt = coefficientsAt;
    this.scales = scales;
    this.random = random;
    length = filled;
    depth = structure.depth();
    paths = new double[structure.variables()][depth + length];
    newNoise = term -> random.nextGaussian();
  }

  /** Random's first draws are correlated across neighbouring seeds unless the seed is mixed. */
  static Random random(long seed) {
    return new Random(new SplittableRandom(seed).nextLong());
  }

  /** Gives each noise a seed of its own, so that no value depends on the order of the questions. */
  void seedNoiseApart() {
    long seed = random.nextLong();
    newNoise = term -> random(seed + ((long) term.lag() << 32) + term.variable()).nextGaussian();
  }

  /** Draws the values before the first period, except the diffuse ones, which are supplied. */
  void drawStart(double[] diffuse) {
    if (depth == 0) {
      return;
    }
    InitialState start = new InitialState(structure);
    if (!start.solve(coefficientsAt.apply(0))) {
      throw new IllegalArgumentException(
          "The model is not stationary, so it has no distribution to start from. Make its AR roots"
              + " smaller than 1.");
    }
    double[] values = start.mean.clone();
    for (double[] effect : start.effects()) {
      Vectors.addScaled(random.nextGaussian(), effect, values);
    }
    List<Term> state = structure.state();
    int[] slots = structure.diffuseSlots();
    for (int j = 0; j < slots.length; j++) {
      values[slots[j]] = diffuse[j];
    }
    for (int i = 0; i < values.length; i++) {
      set(state.get(i).variable(), -state.get(i).lag(), values[i]);
    }
  }

  /** Draws the periods that a path of this length still lacks. */
  void extendTo(int periods) {
    if (depth + periods > paths[0].length) {
      int room = depth + Math.max(periods, length + length / 8);
      Arrays.setAll(paths, variable -> Arrays.copyOf(paths[variable], room));
    }
    for (; length < periods; length++) {
      double[] coefficients = coefficientsAt.apply(length);
      for (Equation equation : structure.equations()) {
        double variance =
            coefficients[equation.varianceAt()] * scales.squared(equation.variable(), length);
        double value =
            equation.intercept(coefficients) + Math.sqrt(variance) * random.nextGaussian();
        for (int j = 0; j < equation.terms().size(); j++) {
          Term term = equation.terms().get(j);
          value +=
              coefficients[equation.offset() + j]
                  * paths[term.variable()][depth + length - term.lag()];
        }
        paths[equation.variable()][depth + length] = value;
      }
    }
  }

  void set(int variable, int time, double value) {
    if (variable >= 0) {
      paths[variable][depth + time] = value;
    } else {
      noise.put(new Term(variable, time), value);
    }
  }

  public double value(int variable, int time) {
    if (variable < 0) {
      return noise.computeIfAbsent(new Term(variable, time), newNoise::applyAsDouble);
    }
    if (time >= length) {
      extendTo(time + 1);
    }
    return paths[variable][depth + time];
  }

  double value(Combination sum) {
    double total = 0;
    for (int j = 0; j < sum.size(); j++) {
      total += sum.weight(j) * value(sum.variable(j), sum.time(j));
    }
    return total;
  }
}
