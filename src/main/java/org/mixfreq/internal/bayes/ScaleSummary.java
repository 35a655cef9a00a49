package org.mixfreq.internal.bayes;

import java.util.concurrent.atomic.AtomicIntegerArray;

/** What the draws say of the scales: the volatility's path, and which shocks were extreme. */
public final class ScaleSummary {
  /** A shock is extreme if a Student-t scale multiplies its standard deviation by this. */
  public static final double EXTREME = 3;

  private final int variables;
  private final int length;

  /** The log volatility by period and draw. */
  private final float[][] logVolatility;

  private final double[] last;

  /** In how many draws a scale was extreme, by variable and period. The common one comes last. */
  private final AtomicIntegerArray extremes;

  ScaleSummary(SampledModel model, int length, int count) {
    this.length = length;
    variables = model.variables();
    logVolatility = new float[length][count];
    last = new double[count];
    extremes = new AtomicIntegerArray((variables + 1) * length);
  }

  void add(Revisit.Stop stop) {
    Scales scales = stop.scales();
    double[] path = scales.logVolatility();
    last[stop.draw()] = path[length - 1];
    for (int t = 0; t < length; t++) {
      logVolatility[t][stop.draw()] = (float) path[t];
      for (int v = 0; v < variables; v++) {
        if (scales.own(v, t) > EXTREME * EXTREME) {
          extremes.incrementAndGet(v * length + t);
        }
      }
      if (scales.common(t) > EXTREME * EXTREME) {
        extremes.incrementAndGet(variables * length + t);
      }
    }
  }

  double lastLogVolatility(int draw) {
    return last[draw];
  }

  /**
   * Returns the volatility's factor on the shocks' standard deviations, by period from one on and
   * then by draw. In each draw its geometric mean over those periods is 1.
   */
  public double[][] volatility(int from) {
    double[][] factors = new double[length - from][last.length];
    for (int d = 0; d < last.length; d++) {
      double mean = 0;
      for (int t = from; t < length; t++) {
        mean += logVolatility[t][d] / (double) factors.length;
      }
      for (int t = from; t < length; t++) {
        factors[t - from][d] = Math.exp((logVolatility[t][d] - mean) / 2);
      }
    }
    return factors;
  }

  /** Returns the probability that a variable's own scale was extreme, in the model's numbers. */
  public double ownExtreme(int variable, int time) {
    return extremes.get(variable * length + time) / (double) last.length;
  }

  /** Returns the probability that a period's common scale was extreme. */
  public double commonExtreme(int time) {
    return ownExtreme(variables, time);
  }
}
