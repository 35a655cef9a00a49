package org.mixfreq.internal.engine.kalman;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mixfreq.internal.engine.kalman.Structure.Equation;
import org.mixfreq.internal.engine.kalman.Structure.Term;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;

/**
 * The numbers that a {@link Plan} runs on, apart from the coefficients: the observed values and the
 * scales of the shocks. Either can be replaced without compiling the plan again.
 */
public final class Data {
  final Plan plan;

  /** The observations in the order of use. */
  final List<Observation> used;

  /** Each used observation's value, less the part that known variables give through its row. */
  final double[] targets;

  /** For each coefficient that multiplies data, those data by period; otherwise empty. */
  final double[][] regressors;

  final Scales scales;

  /**
   * For each period, the factor on each equation's variance, after a one that serves equation -1. A
   * period with the same factors as a cycle earlier shares that period's array.
   */
  final double[][] varianceFactors;

  /** Where a settled filter can take whole cycles at a time. */
  final List<Stretch> stretches;

  private final double[][] known;

  /** Takes the values of all observations, of which some are used in the given order. */
  Data(Plan plan, List<Observation> all, List<Observation> used, List<Stretch> stretches) {
    this.plan = plan;
    this.used = used;
    this.stretches = stretches;
    known = new double[plan.structure.variables()][plan.length];
    for (Observation one : all) {
      if (plan.fixes(one)) {
        known[one.row().variable(0)][one.time()] = one.value() / one.row().weight(0);
      }
    }
    targets = new double[used.size()];
    for (int k = 0; k < targets.length; k++) {
      targets[k] = target(used.get(k));
    }
    regressors = collectRegressors();
    scales = Scales.NONE;
    varianceFactors = new double[plan.length][];
    Arrays.fill(varianceFactors, Vectors.filled(plan.structure.variables() + 1, 1));
  }

  private Data(Data values, Scales scales) {
    plan = values.plan;
    used = values.used;
    known = values.known;
    targets = values.targets;
    regressors = values.regressors;
    this.scales = scales;
    List<Equation> equations = plan.structure.equations();
    double[][] factors = new double[plan.length][];
    for (int t = plan.first; t < plan.length; t++) {
      double[] row = Vectors.filled(equations.size() + 1, 1);
      for (int e = 0; e < equations.size(); e++) {
        row[e + 1] = scales.squared(equations.get(e).variable(), t);
      }
      int before = t - plan.cycle;
      factors[t] = before >= 0 && Arrays.equals(row, factors[before]) ? factors[before] : row;
    }
    varianceFactors = factors;
    stretches = Stretch.of(plan, time -> factors[time] == factors[time - plan.cycle]);
  }

  /** Returns the same values under other scales, which replace any earlier ones. */
  public Data with(Scales others) {
    return others.equals(scales) ? this : new Data(this, others);
  }

  /** Returns a known value, and zero for any other. */
  double known(int variable, int time) {
    return variable < 0 || time < 0 ? 0 : known[variable][time];
  }

  private double target(Observation observation) {
    Combination row = observation.row();
    if (plan.isDirect(observation)) {
      return known(row.variable(0), row.time(0));
    }
    double target = observation.value();
    for (int j = 0; j < row.size(); j++) {
      target -= row.weight(j) * known(row.variable(j), row.time(j));
    }
    return target;
  }

  /**
   * Shifted copies of the data let the known part of an equation be summed by vector instructions.
   * An intercept multiplies a column of ones.
   */
  private double[][] collectRegressors() {
    Structure structure = plan.structure;
    double[][] result = new double[structure.size()][0];
    Map<Term, double[]> shifted = new HashMap<>();
    for (Equation equation : structure.equations()) {
      for (int j = 0; j < equation.terms().size(); j++) {
        result[equation.offset() + j] =
            shifted.computeIfAbsent(equation.terms().get(j), this::shift);
      }
      if (equation.hasIntercept()) {
        result[equation.interceptAt()] = Vectors.filled(plan.length, 1);
      }
    }
    return result;
  }

  private double[] shift(Term term) {
    if (!plan.bringsData(term)) {
      return new double[0];
    }
    double[] column = new double[plan.length];
    System.arraycopy(known[term.variable()], 0, column, term.lag(), plan.length - term.lag());
    return column;
  }
}
