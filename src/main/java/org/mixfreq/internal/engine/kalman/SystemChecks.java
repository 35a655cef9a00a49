package org.mixfreq.internal.engine.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;

/**
 * The conditions under which the filter converges and is stable (Zadrozny 1990, appendix).
 *
 * <p>The paper sets aside states that only store lags. Here a direction of the state is set aside
 * if it dies out in finitely many periods, which makes the answer independent of the state's form.
 */
public final class SystemChecks {
  private static final double RANK_TOLERANCE = 1e-8;

  private final Transition transition;
  private final Structure structure;
  private final SimpleMatrix matrix;
  private final double[] coefficients;
  private final int size;

  public SystemChecks(Structure structure, double[] coefficients) {
    this.structure = structure;
    this.coefficients = coefficients.clone();
    transition = new Transition(structure);
    transition.update(coefficients);
    matrix = SimpleMatrix.wrap(transition.matrix);
    size = matrix.getNumRows();
  }

  /**
   * Returns the largest root of what the shocks cannot move, or zero if the state is controllable.
   */
  public double uncontrollableRoot() {
    List<Structure.Term> state = structure.state();
    List<SimpleMatrix> impacts = new ArrayList<>();
    for (int e = 0; e < structure.variables() && size > 0; e++) {
      SimpleMatrix impact = new SimpleMatrix(size, 1);
      double deviation = Math.sqrt(coefficients[structure.equations().get(e).varianceAt()]);
      for (int i = 0; i < size; i++) {
        impact.set(
            i,
            state.get(i).lag() == 1
                ? deviation * transition.row(state.get(i).variable())[size + e]
                : 0);
      }
      impacts.add(impact);
    }
    return largestRootOutside(impacts, matrix);
  }

  /**
   * Returns the largest root of what never shows in data sampled as in the last two years, or zero
   * if the state is reconstructible.
   */
  public double unreconstructibleRoot(Sample sample) {
    if (size == 0) {
      return 0;
    }
    int year = sample.origin().frequency().perYear();
    int from = Math.max(0, sample.length() - 2 * year - sample.lead());
    List<SimpleMatrix> powers = new ArrayList<>(List.of(SimpleMatrix.identity(size)));
    while (powers.size() <= Math.max(year, sample.length() - from)) {
      powers.add(matrix.transpose().mult(powers.get(powers.size() - 1)));
    }
    List<SimpleMatrix> rows = new ArrayList<>();
    for (Observation observation : sample.observations()) {
      Combination row = observation.row();
      if (row.time(0) < from) {
        continue;
      }
      SimpleMatrix onState = new SimpleMatrix(size, 1);
      for (int j = 0; j < row.size(); j++) {
        if (row.variable(j) >= 0) {
          SimpleMatrix current =
              new SimpleMatrix(Arrays.copyOf(transition.row(row.variable(j)), size));
          onState = onState.plus(row.weight(j), powers.get(row.time(j) - from).mult(current));
        }
      }
      rows.add(onState);
    }
    return Math.pow(largestRootOutside(rows, powers.get(year)), 1.0 / year);
  }

  /** Returns the map's largest root on what is left once all that the seeds reach is removed. */
  private double largestRootOutside(List<SimpleMatrix> seeds, SimpleMatrix map) {
    List<SimpleMatrix> basis = new ArrayList<>();
    seeds.forEach(seed -> extend(basis, seed));
    for (int i = 0; i < basis.size(); i++) {
      extend(basis, map.mult(basis.get(i)));
    }
    if (basis.size() == size) {
      return 0;
    }
    SimpleMatrix outside = SimpleMatrix.identity(size);
    for (SimpleMatrix direction : basis) {
      outside = outside.minus(direction.mult(direction.transpose()));
    }
    SimpleMatrix rest = outside.mult(map).mult(outside);
    SimpleMatrix power = rest;
    for (int k = basis.size() + 1; k < size; k++) {
      power = power.mult(rest);
    }
    return power.normF() < RANK_TOLERANCE ? 0 : Matrices.largestRoot(List.of(rest));
  }

  private void extend(List<SimpleMatrix> basis, SimpleMatrix candidate) {
    SimpleMatrix rest = candidate;
    for (int pass = 0; pass < 2; pass++) {
      for (SimpleMatrix direction : basis) {
        rest = rest.plus(-rest.dot(direction), direction);
      }
    }
    if (basis.size() < size && rest.normF() > RANK_TOLERANCE) {
      basis.add(rest.divide(rest.normF()));
    }
  }
}
