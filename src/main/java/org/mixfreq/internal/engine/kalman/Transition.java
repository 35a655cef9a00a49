package org.mixfreq.internal.engine.kalman;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.mixfreq.internal.engine.kalman.Structure.Equation;
import org.mixfreq.internal.engine.kalman.Structure.Term;
import org.mixfreq.internal.linalg.Vectors;

/**
 * The equations solved out into dense form: each current variable as a function of the lagged state
 * and of the current shocks. The filter never uses it; the start and the checks do.
 */
final class Transition {
  private final Structure structure;
  private final List<Term> state;
  private final int[] position;

  /** By variable, the weights on the state, followed by the weights on each equation's shock. */
  private final double[][] rows;

  private final double[][] rowGradients;

  /** The state's transition matrix. */
  final DMatrixRMaj matrix;

  /** The covariance of what the shocks add to the state. */
  final DMatrixRMaj shockCovariance;

  Transition(Structure structure) {
    this.structure = structure;
    state = structure.state();
    position = new int[structure.variables()];
    Arrays.setAll(position, variable -> state.indexOf(new Term(variable, 1)));
    rows = new double[position.length][state.size() + position.length];
    rowGradients = new double[position.length][state.size() + position.length];
    matrix = new DMatrixRMaj(state.size(), state.size());
    shockCovariance = new DMatrixRMaj(state.size(), state.size());
    for (int i = 0; i < state.size(); i++) {
      if (state.get(i).lag() > 1) {
        matrix.set(i, i - 1, 1);
      }
    }
  }

  /** Returns a variable's weights on the lagged state, then on the shocks in equation order. */
  double[] row(int variable) {
    return rows[variable];
  }

  void update(double[] coefficients) {
    int size = state.size();
    List<Equation> equations = structure.equations();
    for (int e = 0; e < equations.size(); e++) {
      Equation equation = equations.get(e);
      double[] row = rows[equation.variable()];
      Arrays.fill(row, 0);
      row[size + e] = 1;
      for (int j = 0; j < equation.terms().size(); j++) {
        Term term = equation.terms().get(j);
        double weight = coefficients[equation.offset() + j];
        if (term.lag() == 0) {
          Vectors.addScaled(weight, rows[term.variable()], row);
        } else {
          row[position[term.variable()] + term.lag() - 1] += weight;
        }
      }
    }
    for (int a = 0; a < position.length; a++) {
      if (position[a] < 0) {
        continue;
      }
      System.arraycopy(rows[a], 0, matrix.data, position[a] * size, size);
      for (int b = 0; b < position.length; b++) {
        if (position[b] >= 0) {
          double sum = 0;
          for (int e = 0; e < equations.size(); e++) {
            sum +=
                rows[a][size + e] * rows[b][size + e] * coefficients[equations.get(e).varianceAt()];
          }
          shockCovariance.set(position[a], position[b], sum);
        }
      }
    }
  }

  /** Fills in what the intercepts add to the state. Each one acts as its equation's shock does. */
  void intercepts(double[] coefficients, double[] result) {
    Arrays.fill(result, 0);
    List<Equation> equations = structure.equations();
    for (int a = 0; a < position.length; a++) {
      for (int e = 0; position[a] >= 0 && e < equations.size(); e++) {
        result[position[a]] += rows[a][state.size() + e] * equations.get(e).intercept(coefficients);
      }
    }
  }

  /** Adds to the coefficients' gradient what comes through the two matrices and the intercepts. */
  void pullBack(
      double[] coefficients,
      DMatrixRMaj matrixGradient,
      double[] interceptGradient,
      DMatrixRMaj shockGradient,
      double[] gradient) {
    int size = state.size();
    List<Equation> equations = structure.equations();
    for (int a = 0; a < position.length; a++) {
      Arrays.fill(rowGradients[a], 0);
      if (position[a] < 0) {
        continue;
      }
      System.arraycopy(matrixGradient.data, position[a] * size, rowGradients[a], 0, size);
      for (int e = 0; e < equations.size(); e++) {
        if (equations.get(e).hasIntercept()) {
          int at = equations.get(e).interceptAt();
          rowGradients[a][size + e] += interceptGradient[position[a]] * coefficients[at];
          gradient[at] += interceptGradient[position[a]] * rows[a][size + e];
        }
      }
      for (int b = 0; b < position.length; b++) {
        for (int e = 0; position[b] >= 0 && e < equations.size(); e++) {
          int varianceAt = equations.get(e).varianceAt();
          double shared = shockGradient.get(position[a], position[b]) * rows[b][size + e];
          rowGradients[a][size + e] += 2 * shared * coefficients[varianceAt];
          gradient[varianceAt] += shared * rows[a][size + e];
        }
      }
    }
    for (int e = equations.size() - 1; e >= 0; e--) {
      Equation equation = equations.get(e);
      double[] rowGradient = rowGradients[equation.variable()];
      for (int j = 0; j < equation.terms().size(); j++) {
        Term term = equation.terms().get(j);
        int at = equation.offset() + j;
        if (term.lag() == 0) {
          gradient[at] += Vectors.dot(rowGradient, rows[term.variable()]);
          Vectors.addScaled(coefficients[at], rowGradient, rowGradients[term.variable()]);
        } else {
          gradient[at] += rowGradient[position[term.variable()] + term.lag() - 1];
        }
      }
    }
  }
}
