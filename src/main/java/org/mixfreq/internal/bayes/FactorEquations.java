package org.mixfreq.internal.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.mixfreq.internal.bayes.FactorSystem.Member;

/**
 * Writes a draw of the factor model as a recursive system. Series that load on the same factors and
 * are mostly known share their terms in batches. A batch has a bounded size, so the cost is linear
 * in the number of series.
 */
final class FactorEquations {
  private static final int BATCH = 12;

  /** A series with more gaps than this stands alone, since they would burden its whole batch. */
  private static final double MOSTLY_SEEN = 0.9;

  private final FactorSystem model;
  private final List<int[]> batches = new ArrayList<>();
  private final double[][] starts;

  FactorEquations(FactorSystem model) {
    this.model = model;
    Map<String, List<Integer>> alike = new LinkedHashMap<>();
    for (int i = 0; i < model.width; i++) {
      Member one = model.members[i];
      String key =
          one.drifts() || one.profile().seen() < MOSTLY_SEEN
              ? Integer.toString(i)
              : Arrays.toString(one.factors()) + one.changes();
      alike.computeIfAbsent(key, any -> new ArrayList<>()).add(i);
    }
    for (List<Integer> all : alike.values()) {
      int count = (all.size() + BATCH - 1) / BATCH;
      for (int b = 0; b < count; b++) {
        List<Integer> part = all.subList(b * all.size() / count, (b + 1) * all.size() / count);
        batches.add(part.stream().mapToInt(i -> i).toArray());
      }
    }
    starts = IntStream.range(0, model.width).mapToObj(model::start).toArray(double[][]::new);
  }

  /** One group's terms, which are added by variable and lag, and then their coefficients. */
  private static final class Group {
    private final int time;
    private final int[] explained;
    private final double[] constants;
    private final double[] variances;
    private int[] variables = new int[0];
    private int[] lags = new int[0];
    private double[][] coefficients = new double[0][];

    Group(int time, int... explained) {
      this.time = time;
      this.explained = explained;
      constants = new double[explained.length];
      variances = new double[explained.length];
    }

    /** Adds some variables' lags as far as the periods go, and returns them by variable and lag. */
    double[][][] terms(int[] more, int shift, int reach) {
      int each = Math.min(time, reach) + 1;
      int at = lags.length;
      variables = Arrays.copyOf(variables, at + more.length * each);
      lags = Arrays.copyOf(lags, variables.length);
      coefficients = Arrays.copyOf(coefficients, variables.length);
      double[][][] added = new double[more.length][each][];
      for (int v = 0; v < more.length; v++) {
        for (int lag = 0; lag < each; lag++, at++) {
          variables[at] = more[v] + shift;
          lags[at] = lag;
          coefficients[at] = new double[explained.length];
          added[v][lag] = coefficients[at];
        }
      }
      return added;
    }

    Equations build(boolean last) {
      int to = last ? Equations.FOR_EVER : time + 1;
      return new Equations(
          time, to, explained, variables, lags, coefficients, constants, variances);
    }
  }

  List<Equations> at(double[] parameters) {
    List<Equations> system = new ArrayList<>();
    for (int k = 0; k < model.factors; k = model.blockTo[k]) {
      int last = Math.max(1, model.p);
      for (int t = 0; t <= last; t++) {
        system.add(block(parameters, k, t).build(t == last));
      }
    }
    for (int k = 0; k < model.factors; k++) {
      system.add(passing(parameters, k, 0).build(false));
      system.add(passing(parameters, k, 1).build(true));
    }
    for (int[] batch : batches) {
      Member first = model.members[batch[0]];
      if (first.drifts()) {
        addDrift(parameters, batch[0], system);
      }
      system.add(start(batch).build(false));
      int last = Math.max(1, model.q + Math.max(model.loadingLags, first.changes()));
      for (int t = 1; t <= last; t++) {
        system.add(series(parameters, batch, t).build(t == last));
      }
    }
    return system;
  }

  private Group block(double[] parameters, int first, int time) {
    int[] own = IntStream.range(first, model.blockTo[first]).map(model::lasting).toArray();
    Group group = new Group(time, own);
    double[][][] terms = group.terms(own, 0, model.p);
    for (int e = 0; e < own.length; e++) {
      terms[e][0][e] = 1;
      for (int j = 0; j < own.length; j++) {
        for (int lag = 1; lag < terms[j].length; lag++) {
          terms[j][lag][e] = -parameters[model.dynamicsAt(first + e, first + j, lag)];
        }
      }
      double variance = Math.exp(parameters[model.logShockAt(first + e)]);
      group.variances[e] = time == 0 ? FactorPrior.FIRST_FACTOR * variance : variance;
    }
    return group;
  }

  private Group passing(double[] parameters, int k, int time) {
    Group group = new Group(time, model.width + k);
    double[][][] terms = group.terms(new int[] {model.width + k, model.lasting(k)}, 0, 0);
    terms[0][0][0] = 1;
    terms[1][0][0] = -1;
    double ratio =
        time == 0 ? FactorPrior.FIRST_FACTOR : Math.exp(parameters[model.logPassingAt(k)]);
    group.variances[0] = ratio * Math.exp(parameters[model.logShockAt(k)]);
    return group;
  }

  private void addDrift(double[] parameters, int series, List<Equations> system) {
    for (int t = 0; t <= 1; t++) {
      Group group = new Group(t, model.members[series].drift());
      double[][] terms = group.terms(group.explained, 0, 1)[0];
      terms[0][0] = 1;
      if (t == 0) {
        group.constants[0] = model.meanCentre(series);
        group.variances[0] = Math.pow(model.meanDeviation(series), 2);
      } else {
        terms[1][0] = -1;
        group.variances[0] = Math.exp(parameters[model.logDriftAt(series)]);
      }
      system.add(group.build(t == 1));
    }
  }

  private Group start(int[] batch) {
    Group group = new Group(0, batch);
    double[][][] terms = group.terms(batch, 0, 0);
    for (int e = 0; e < batch.length; e++) {
      terms[e][0][e] = 1;
      group.constants[e] = starts[batch[e]][0];
      group.variances[e] = starts[batch[e]][1];
    }
    return group;
  }

  private Group series(double[] parameters, int[] batch, int time) {
    Member first = model.members[batch[0]];
    Group group = new Group(time, batch);
    double[][][] own = group.terms(batch, 0, model.q + first.changes());
    double[][][] common = group.terms(first.factors(), model.width, model.q + model.loadingLags);
    double[][][] drift =
        group.terms(first.drifts() ? new int[] {first.drift()} : new int[0], 0, model.q);
    for (int e = 0; e < batch.length; e++) {
      int i = batch[e];
      group.variances[e] = Math.exp(parameters[model.logVarianceAt(i)]);
      for (int back = 0; back <= Math.min(model.q, time - first.changes()); back++) {
        double weight = back == 0 ? 1 : -parameters[model.ownAt(i, back)];
        own[e][back][e] += weight;
        if (first.changes() == 1) {
          own[e][back + 1][e] -= weight;
        }
        if (first.drifts()) {
          drift[0][back][e] -= weight;
        }
        group.constants[e] += weight * parameters[model.meanAt(i)];
        for (int slot = 0; slot < common.length; slot++) {
          for (int lag = 0; lag <= model.loadingLags; lag++) {
            common[slot][Math.min(time, back + lag)][e] -=
                weight * parameters[model.loadingAt(i, slot, lag)];
          }
        }
      }
    }
    return group;
  }
}
