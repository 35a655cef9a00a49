package org.mixfreq.internal.statespace;

import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.mixfreq.internal.linalg.Vectors;

/** Solves P = T P T' + Q (Zadrozny 1990, equation 3.8) by doubling, and differentiates it. */
final class StationaryStart {
  /** Enough doublings for a root within 1e-9 of the unit circle. */
  private static final int MAX_DOUBLINGS = 36;

  private final Transition transition;
  private final int size;
  private final List<DMatrixRMaj> powers = new ArrayList<>();
  private final DMatrixRMaj product;
  private final DMatrixRMaj adjoint;
  private final DMatrixRMaj matrixGradient;
  private int doublings;

  /** The stationary covariance of {@link Structure#state()}. */
  final DMatrixRMaj covariance;

  StationaryStart(Structure structure) {
    transition = new Transition(structure);
    size = transition.matrix.numRows;
    product = new DMatrixRMaj(size, size);
    adjoint = new DMatrixRMaj(size, size);
    matrixGradient = new DMatrixRMaj(size, size);
    covariance = new DMatrixRMaj(size, size);
    powers.add(transition.matrix);
  }

  /** Computes the covariance, and returns false if the model is not stationary. */
  boolean solve(double[] coefficients) {
    transition.update(coefficients);
    covariance.setTo(transition.shockCovariance);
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
      CommonOps_DDRM.mult(power, covariance, product);
      CommonOps_DDRM.multAddTransB(product, power, covariance);
      if (powers.size() == doublings + 1) {
        powers.add(new DMatrixRMaj(size, size));
      }
      CommonOps_DDRM.mult(power, power, powers.get(doublings + 1));
    }
    return false;
  }

  /** Adds to the coefficients' gradient what comes through the last solution. */
  void pullBack(double[] coefficients, double[] covarianceGradient, double[] gradient) {
    System.arraycopy(covarianceGradient, 0, adjoint.data, 0, size * size);
    for (int k = 0; k < doublings; k++) {
      CommonOps_DDRM.mult(adjoint, powers.get(k), product);
      CommonOps_DDRM.multAddTransA(powers.get(k), product, adjoint);
    }
    CommonOps_DDRM.mult(adjoint, transition.matrix, product);
    CommonOps_DDRM.mult(2, product, covariance, matrixGradient);
    transition.pullBack(coefficients, matrixGradient, adjoint, gradient);
  }

  private void symmetrise(DMatrixRMaj matrix) {
    for (int i = 0; i < size; i++) {
      for (int j = 0; j < i; j++) {
        matrix.set(j, i, matrix.get(i, j));
      }
    }
  }
}
