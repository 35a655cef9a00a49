package org.mixfreq.internal.engine.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.engine.kalman.Structure.Equation;
import org.mixfreq.internal.engine.kalman.Structure.Term;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;

/**
 * The mean and covariance of the state before the grid, and their derivatives.
 *
 * <p>For the stationary variables it solves m = T m + c and P = T P T' + Q (Zadrozny 1990, equation
 * 3.8) by doubling. The others are independent of them. A diffuse one has mean zero and variance
 * one here, and {@link DiffusePass} does the rest.
 */
final class InitialState {
  /** Enough doublings for a root within 1e-9 of the unit circle. */
  private static final int MAX_DOUBLINGS = 36;

  private final Transition transition;
  private final int size;
  private final List<DMatrixRMaj> powers = new ArrayList<>();
  private final DMatrixRMaj product;
  private final DMatrixRMaj adjoint;
  private final DMatrixRMaj matrixGradient;
  private int doublings;

  private final boolean hasIntercepts;

  /** The slots whose start is given or diffuse, and where a given one's numbers stand, or -1. */
  private final int[] declared;

  private final int[] givenAt;

  /** The mean of {@link Structure#state()}. */
  final double[] mean;

  final DMatrixRMaj covariance;

  InitialState(Structure structure) {
    transition = new Transition(structure);
    size = transition.matrix.numRows;
    product = new DMatrixRMaj(size, size);
    adjoint = new DMatrixRMaj(size, size);
    matrixGradient = new DMatrixRMaj(size, size);
    covariance = new DMatrixRMaj(size, size);
    mean = new double[size];
    powers.add(transition.matrix);
    hasIntercepts = structure.equations().stream().anyMatch(Equation::hasIntercept);
    List<Term> state = structure.state();
    declared =
        IntStream.range(0, size)
            .filter(slot -> !structure.startsStationary(state.get(slot).variable()))
            .toArray();
    givenAt = Arrays.stream(declared).map(slot -> structure.givenAt(state.get(slot))).toArray();
  }

  /** Computes the moments, and returns false if the variables that must be stationary are not. */
  boolean solve(double[] coefficients) {
    transition.update(coefficients);
    covariance.setTo(transition.shockCovariance);
    clearDeclared(transition.matrix);
    clearDeclared(covariance);
    if (!sumCovariance()) {
      return false;
    }
    if (hasIntercepts) {
      transition.intercepts(coefficients, mean);
      sumPowers(mean, false);
    }
    for (int k = 0; k < declared.length; k++) {
      int at = givenAt[k];
      mean[declared[k]] = at < 0 ? 0 : coefficients[at];
      covariance.set(declared[k], declared[k], at < 0 ? 1 : coefficients[at + 1]);
    }
    return true;
  }

  private void clearDeclared(DMatrixRMaj matrix) {
    for (int slot : declared) {
      for (int i = 0; i < size; i++) {
        matrix.set(slot, i, 0);
        matrix.set(i, slot, 0);
      }
    }
  }

  /** Multiplies a vector by the sum of all powers of T, or of its transpose. */
  private void sumPowers(double[] vector, boolean transposed) {
    DMatrixRMaj sum = DMatrixRMaj.wrap(size, 1, vector);
    for (DMatrixRMaj power : powers.subList(0, doublings + 1)) {
      if (transposed) {
        CommonOps_DDRM.multAddTransA(power, sum.copy(), sum);
      } else {
        CommonOps_DDRM.multAdd(power, sum.copy(), sum);
      }
    }
  }

  /** Returns the effects on the state of independent unit normals that give it its covariance. */
  double[][] effects() {
    Matrices.Spectrum spectrum = Matrices.spectrum(SimpleMatrix.wrap(covariance));
    double[][] effects = spectrum.vectors().transpose().toArray2();
    Arrays.setAll(
        effects, k -> Vectors.times(Math.sqrt(Math.max(0, spectrum.values()[k])), effects[k]));
    return effects;
  }

  private boolean sumCovariance() {
    for (doublings = 0; doublings < MAX_DOUBLINGS; doublings++) {
      DMatrixRMaj power = powers.get(doublings);
      double largest = Vectors.maxAbs(power.data);
      if (largest * size < 1e-8) {
        symmetrise(covariance);
        return true;
      }
      if (!(largest < 1e12)) {
        return false;
      }
      addSandwich(power, covariance);
      if (powers.size() == doublings + 1) {
        powers.add(new DMatrixRMaj(size, size));
      }
      powers.get(doublings + 1).zero();
      addProduct(power, power, powers.get(doublings + 1));
    }
    return false;
  }

  /** Adds to the coefficients' gradient what comes through the last solution. */
  void pullBack(
      double[] coefficients,
      double[] meanGradient,
      double[] covarianceGradient,
      double[] gradient) {
    System.arraycopy(covarianceGradient, 0, adjoint.data, 0, size * size);
    double[] interceptGradient = Arrays.copyOf(meanGradient, size);
    for (int k = 0; k < declared.length; k++) {
      if (givenAt[k] >= 0) {
        gradient[givenAt[k]] += meanGradient[declared[k]];
        gradient[givenAt[k] + 1] += adjoint.get(declared[k], declared[k]);
      }
      interceptGradient[declared[k]] = 0;
    }
    clearDeclared(adjoint);
    for (int k = 0; k < doublings; k++) {
      addSandwich(CommonOps_DDRM.transpose(powers.get(k), matrixGradient), adjoint);
    }
    product.zero();
    addProduct(transition.matrix, covariance, product);
    CommonOps_DDRM.mult(2, adjoint, product, matrixGradient);
    if (hasIntercepts) {
      sumPowers(interceptGradient, true);
      CommonOps_DDRM.multAddTransB(
          DMatrixRMaj.wrap(size, 1, interceptGradient),
          DMatrixRMaj.wrap(size, 1, mean),
          matrixGradient);
    }
    transition.pullBack(coefficients, matrixGradient, interceptGradient, adjoint, gradient);
  }

  /** Adds A S A' to a symmetric S. */
  private void addSandwich(DMatrixRMaj a, DMatrixRMaj symmetric) {
    Job.checkpoint();
    product.zero();
    addProduct(a, symmetric, product);
    CommonOps_DDRM.transpose(product);
    addProduct(a, product, symmetric);
  }

  /** Adds A B to C, and skips the zeros of A. Most of a transition matrix only shifts lags. */
  private void addProduct(DMatrixRMaj a, DMatrixRMaj b, DMatrixRMaj c) {
    double[] from = b.data;
    double[] to = c.data;
    for (int i = 0; i < size; i++) {
      for (int k = 0; k < size; k++) {
        double factor = a.data[i * size + k];
        if (factor != 0) {
          for (int j = 0; j < size; j++) {
            to[i * size + j] += factor * from[k * size + j];
          }
        }
      }
    }
  }

  private void symmetrise(DMatrixRMaj matrix) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        matrix.set(j, i, matrix.get(i, j));
      }
    }
  }
}
