package org.mixfreq.internal.optim;

import org.ejml.simple.SimpleMatrix;

/** A log-likelihood to maximise. It is minus infinity where the parameters are not allowed. */
public interface Objective {
  double value(double[] point);

  /** Returns the value and, where it is finite, fills in the gradient. */
  double valueAndGradient(double[] point, double[] gradient);

  /** Returns a positive semi-definite approximation to minus the Hessian. */
  SimpleMatrix information(double[] point);
}
