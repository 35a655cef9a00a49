package org.mixfreq.internal.engine.spectral;

/** The distance of a factor model from a band's cross-spectrum, which is zero at a perfect fit. */
interface Criterion {
  /** Returns the value, which is infinite where the model is singular. */
  double value(double[] point);

  /**
   * Fills in the derivatives at the point of the latest value.
   *
   * @param hessian gets the second derivatives in its lower triangle
   * @param information gets their expectation under the model, likewise
   */
  void differentiate(double[] gradient, double[][] hessian, double[][] information);
}
