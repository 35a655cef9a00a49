package org.mixfreq.internal.bayes;

import org.apache.commons.rng.sampling.distribution.ContinuousSampler;

/** Draws the shocks of one period after another, with their scales, where there are no data. */
final class FutureShocks {
  private final Tails tails;
  private final double spread;
  private final Dice dice;
  private final ContinuousSampler own;
  private final ContinuousSampler common;
  private double logVolatility;

  /** Starts after a period with a given log volatility. */
  FutureShocks(Tails tails, double spread, double logVolatility, Dice dice) {
    this.tails = tails;
    this.spread = spread;
    this.logVolatility = logVolatility;
    this.dice = dice;
    own = dice.chiSquared(Tails.OWN_DEGREES);
    common = dice.chiSquared(Tails.COMMON_DEGREES);
  }

  /** Returns each variable's shock in a period, in standard deviations before the scales. */
  double[] next(int time) {
    boolean scaled = time >= tails.first();
    double shared = 1;
    if (scaled && tails.hasVolatility()) {
      double kept = time == tails.first() ? 0 : tails.persistence();
      logVolatility = kept * logVolatility + spread * Math.sqrt(1 - kept * kept) * dice.normal();
      shared = Math.exp(logVolatility);
    }
    if (scaled && tails.common()) {
      shared *= Tails.COMMON_DEGREES / common.sample();
    }
    double[] shocks = new double[tails.own().length];
    for (int v = 0; v < shocks.length; v++) {
      double single = scaled && tails.own()[v] ? Tails.OWN_DEGREES / own.sample() : 1;
      shocks[v] = dice.normal() * Math.sqrt(single * (tails.shared()[v] ? shared : 1));
    }
    return shocks;
  }
}
