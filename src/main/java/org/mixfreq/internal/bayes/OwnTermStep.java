package org.mixfreq.internal.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mixfreq.internal.bayes.FactorSystem.Member;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;

/**
 * Moves the autoregression and the variance of a mostly unobserved series' own term, given the
 * factors but with the series' unknown values integrated out. Given those values, they would take
 * hundreds of sweeps to cross their posterior. The chain must draw the unknown values next.
 */
final class OwnTermStep {
  /**
   * The log variance of a published sum rises by about so much with the own term's coefficients.
   * The proposal lowers the shocks' variance to match, since the data tell that of the sums well.
   */
  private static final double RISE = 1.6;

  private final FactorSystem model;
  private final int series;
  private final Member member;
  private final Chain chain;
  private final Dice dice;
  private final PathSampler paths;
  private final int values;

  private OwnTermStep(FactorSystem model, int series, Sample own, Chain chain, Dice dice) {
    this.model = model;
    this.series = series;
    this.chain = chain;
    this.dice = dice;
    member = model.members[series];
    values = own.observations().size();
    paths = new PathSampler(new Unknowns(own, 1, equations(chain.parameters())));
  }

  /** Returns the step for a series, unless a row ties it to another variable or it has none. */
  static Optional<OwnTermStep> of(
      FactorSystem model, int series, Unknowns unknowns, Chain chain, Dice dice) {
    List<Observation> own = new ArrayList<>();
    for (Observation one : unknowns.observations) {
      Combination row = one.row();
      long terms = IntStream.range(0, row.size()).filter(k -> row.variable(k) == series).count();
      if (terms == row.size()) {
        Combination.Builder alone = new Combination.Builder();
        IntStream.range(0, row.size()).forEach(k -> alone.add(0, row.time(k), row.weight(k)));
        own.add(
            new Observation(
                0,
                one.period(),
                one.time(),
                alone.build(),
                one.noiseVariance(),
                one.value(),
                one.unit()));
      } else if (terms > 0) {
        return Optional.empty();
      }
    }
    return own.stream()
        .findFirst()
        .map(
            first ->
                new Sample(
                    first.period(),
                    0,
                    unknowns.length,
                    List.of(""),
                    Scaling.none(""),
                    own,
                    Sample.Presample.STATIONARY))
        .map(sample -> new OwnTermStep(model, series, sample, chain, dice));
  }

  /** Returns the series' equations as those of variable 0, without the terms that are held. */
  private List<Equations> equations(double[] parameters) {
    List<Equations> system = new ArrayList<>();
    int last = Math.max(1, model.q + member.changes());
    for (int t = 0; t <= last; t++) {
      double[][] weights = new double[t + 1][1];
      for (int back = 0; back <= Math.min(model.q, t - member.changes()); back++) {
        double weight = back == 0 ? 1 : -parameters[model.ownAt(series, back)];
        weights[back][0] += weight;
        weights[back + member.changes()][0] -= member.changes() * weight;
      }
      weights[0][0] = 1;
      double variance =
          t == 0 ? model.start(series)[1] : Math.exp(parameters[model.logVarianceAt(series)]);
      system.add(
          new Equations(
              t,
              t == last ? Equations.FOR_EVER : t + 1,
              new int[1],
              new int[t + 1],
              IntStream.rangeClosed(0, t).toArray(),
              weights,
              new double[1],
              new double[] {variance}));
    }
    return system;
  }

  void draw() {
    double[] now = chain.parameters();
    double[] next = now.clone();
    double[] lags = new double[model.q];
    for (int lag = 1; lag <= model.q; lag++) {
      next[model.ownAt(series, lag)] += FactorPrior.own(member.profile(), lag) * dice.normal();
      lags[lag - 1] = next[model.ownAt(series, lag)];
    }
    if (SeriesSteps.isStationary(lags)) {
      next[model.logVarianceAt(series)] +=
          RISE * (persistence(now) - persistence(next)) + dice.normal() / Math.sqrt(values);
      double[] own = ownTerm(now);
      if (dice.accepts(logDensity(next, own) - logDensity(now, own))) {
        System.arraycopy(next, 0, now, 0, now.length);
      }
    }
  }

  private double persistence(double[] parameters) {
    return Arrays.stream(parameters, model.ownAt(series, 1), model.ownAt(series, model.q + 1))
        .sum();
  }

  private double[] ownTerm(double[] parameters) {
    double[][] path = chain.path();
    double[] own = path[series].clone();
    double mean = parameters[model.meanAt(series)];
    for (int t = 0; t < own.length; t++) {
      own[t] -= mean + member.changes() * path[series][Math.max(0, t - 1)];
    }
    if (member.drifts()) {
      Vectors.addScaled(-1, path[member.drift()], own);
    }
    for (int slot = 0; slot < member.factors().length; slot++) {
      double[] factor = path[model.width + member.factors()[slot]];
      for (int lag = 0; lag <= model.loadingLags; lag++) {
        double loading = parameters[model.loadingAt(series, slot, lag)];
        for (int t = 0; t < own.length; t++) {
          own[t] -= loading * factor[Math.max(0, t - lag)];
        }
      }
    }
    own[0] *= 1 - member.changes();
    return own;
  }

  /** Returns the log of the prior times the density of the series' published values. */
  private double logDensity(double[] parameters, double[] own) {
    double[] shocks = own.clone();
    double logVariance = parameters[model.logVarianceAt(series)];
    double weight = FactorPrior.varianceWeight(member.profile(), own.length);
    double squares =
        (weight + own.length - 1) * logVariance
            + weight * FactorPrior.variance(member.profile()) * Math.exp(-logVariance);
    for (int lag = 1; lag <= model.q; lag++) {
      double coefficient = parameters[model.ownAt(series, lag)];
      for (int t = lag; t < own.length; t++) {
        shocks[t] -= coefficient * own[t - lag];
      }
      double gap = coefficient - FactorPrior.ownCentre(member.profile(), lag);
      squares += Math.pow(gap / FactorPrior.own(member.profile(), lag), 2);
    }
    shocks[0] = chain.path()[series][0] - model.start(series)[0];
    paths.useBeside(
        equations(parameters), new double[][] {chain.path()[series]}, new double[][] {shocks});
    paths.weigh(new double[][] {chain.scales().weights()[series]});
    return paths.logDensity() - squares / 2;
  }
}
