package org.mixfreq.internal.bayes;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;
import org.mixfreq.internal.bayes.FactorSystem.Member;
import org.mixfreq.internal.bayes.Profile.Kind;
import org.mixfreq.internal.engine.precision.PanelForm;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.internal.work.Parallel;
import org.mixfreq.time.Period;

/**
 * Simulation-based calibration of the factor model, as in {@link CalibrationTest}. The ranked
 * quantities are those that a factor's sign and scale do not change.
 */
class FactorCalibrationTest {
  private static final int REPLICATIONS = Integer.getInteger("mixfreq.replications", 100);
  private static final int LENGTH = 24;
  private static final int DRAWS = 19;
  private static final int THINNING = 8;
  private static final int BINS = 5;
  private static final int WIDTH = 4;
  private static final int HIDDEN = 3;

  /**
   * Two growth rates, a log level, and a growth rate with a drifting mean of which only quarterly
   * sums are seen. There are two global factors, and one for the first two series.
   */
  private static final FactorSystem MODEL =
      new FactorSystem(
          new FactorPrior(
              new PanelForm(
                  new int[] {2, 1}, new int[][] {{0, 1, 2}, {0, 1, 2}, {0, 1}, {0, 1}}, 2, 2),
              1,
              List.of(HIDDEN),
              true,
              Sampling.USUAL),
          List.of(
              new Profile(Kind.STATIONARY, 0.5, 1, 0, 1, 1, 1),
              new Profile(Kind.STATIONARY, -1, 0.5, 0, 1, 1, 1.5),
              new Profile(Kind.TRENDING, 0, 8, 0.2, 0.5, 1, 2),
              new Profile(Kind.STATIONARY, 0, 2, 0, 1, 1 / 3.0, 1)),
          1);

  private static final FactorStart START =
      new FactorStart(
          new double[][] {{.5, .5, .5, .5}, {0, .5, .5, .5}, {.5, .5, 0, 0}},
          new boolean[][] {
            {true, true, true, true}, {false, true, true, true}, {true, true, false, false}
          },
          new boolean[] {true, true, false, false});

  @Test
  void theTruthHasAUniformRank() {
    List<int[]> ranks = Parallel.map(REPLICATIONS, FactorCalibrationTest::ranks);
    int quantities = ranks.get(0).length;
    double limit =
        new ChiSquaredDistribution(BINS - 1).inverseCumulativeProbability(1 - 0.01 / quantities);
    for (int q = 0; q < quantities; q++) {
      int[] counts = new int[BINS];
      for (int[] one : ranks) {
        counts[one[q] * BINS / (DRAWS + 1)]++;
      }
      double expected = (double) REPLICATIONS / BINS;
      double statistic =
          Arrays.stream(counts).mapToDouble(n -> Math.pow(n - expected, 2) / expected).sum();
      assertTrue(statistic < limit, "quantity " + q + " has ranks " + Arrays.toString(counts));
    }
  }

  private static int[] ranks(int seed) {
    Dice dice = new Dice(seed, 7);
    double[] truth = fromThePrior(dice);
    double[][] path = new double[MODEL.variables()][LENGTH + 1];
    FutureShocks shocks = new FutureShocks(MODEL.tails(), MODEL.spread(truth), 0, dice);
    List<Equations> system = MODEL.equations(truth);
    for (int t = 0; t <= LENGTH; t++) {
      Equations.advance(system, path, 0, t, shocks.next(t));
    }
    Sample data = observed(path);
    Chain chain = new FactorChain(MODEL, new Unknowns(data, path.length, system), START, dice);
    double[] actual = watched(truth, path);
    int[] ranks = new int[actual.length + 2];
    List<double[]> kept = new ArrayList<>();
    for (int sweep = -59; sweep <= THINNING * DRAWS; sweep++) {
      chain.sweep();
      if (sweep > 0 && sweep % THINNING == 0) {
        double[] drawn = watched(chain.parameters(), chain.path());
        Arrays.setAll(ranks, q -> ranks[q] + (q < drawn.length && drawn[q] < actual[q] ? 1 : 0));
        kept.add(chain.parameters().clone());
      }
    }
    PathDraws answers = new PathDraws(MODEL, ParameterDraws.of(kept), data, DRAWS, seed);
    int[] times = {13, LENGTH};
    for (int k = 0; k < times.length; k++) {
      double value = path[HIDDEN][times[k]];
      double[] values = answers.values(Combination.of(HIDDEN, times[k], 1));
      ranks[actual.length + k] = (int) Arrays.stream(values).filter(x -> x < value).count();
    }
    return ranks;
  }

  private static double[] watched(double[] parameters, double[][] path) {
    double first = Math.exp(parameters[MODEL.logShockAt(0)]);
    double second = Math.exp(parameters[MODEL.logShockAt(1)]);
    double third = Math.exp(parameters[MODEL.logShockAt(2)]);
    double anchor = parameters[MODEL.loadingAt(0, 0, 0)];
    double[] drift = path[MODEL.drift(HIDDEN)];
    return new double[] {
      anchor * anchor * first,
      anchor * parameters[MODEL.loadingAt(HIDDEN, 0, 0)] * first,
      anchor * parameters[MODEL.loadingAt(2, 0, 1)] * first,
      Math.pow(parameters[MODEL.loadingAt(2, 1, 0)], 2) * second,
      Math.pow(parameters[MODEL.loadingAt(1, 2, 0)], 2) * third,
      parameters[MODEL.dynamicsAt(0, 0, 1)],
      Math.pow(parameters[MODEL.dynamicsAt(0, 1, 1)], 2) * second / first,
      parameters[MODEL.dynamicsAt(2, 2, 2)],
      parameters[MODEL.ownAt(2, 1)],
      parameters[MODEL.ownAt(HIDDEN, 1)],
      parameters[MODEL.meanAt(0)],
      parameters[MODEL.meanAt(2)],
      parameters[MODEL.logVarianceAt(1)],
      parameters[MODEL.logVarianceAt(HIDDEN)],
      parameters[MODEL.logDriftAt(HIDDEN)],
      parameters[MODEL.logSpreadAt()],
      parameters[MODEL.logPassingAt(0)],
      parameters[MODEL.logPassingAt(2)],
      anchor * path[WIDTH][9],
      Math.pow(path[WIDTH + 1][0], 2) / second,
      drift[LENGTH - 1],
      Math.abs(drift[LENGTH - 1] - drift[0]),
      path[HIDDEN][13],
      path[0][LENGTH - 1]
    };
  }

  private static double[] fromThePrior(Dice dice) {
    double[] parameters = MODEL.usual();
    parameters[MODEL.logSpreadAt()] += Volatility.SPREAD_DOUBT * dice.normal();
    parameters[MODEL.logDriftAt(HIDDEN)] += 2 * FactorPrior.DRIFT_DOUBT * dice.normal();

    for (int i = 0; i < WIDTH; i++) {
      Member one = MODEL.members[i];
      double weight = FactorPrior.varianceWeight(one.profile(), LENGTH);
      parameters[MODEL.meanAt(i)] += one.drifts() ? 0 : MODEL.meanDeviation(i) * dice.normal();
      parameters[MODEL.logVarianceAt(i)] += Math.log(weight / dice.chiSquared(weight).sample());
      for (int k : one.factors()) {
        for (int lag = 0; lag <= START.lags(MODEL, i) && START.free()[k][i]; lag++) {
          parameters[MODEL.loadingAt(i, k, lag)] =
              one.spread() * FactorPrior.loading(one.profile(), lag) * dice.normal();
        }
      }
      double[] own = new double[2];
      do {
        Arrays.setAll(own, j -> FactorPrior.own(one.profile(), j + 1) * dice.normal());
      } while (own[1] + Math.abs(own[0]) >= 1 || own[1] <= -1);
      System.arraycopy(own, 0, parameters, MODEL.ownAt(i, 1), 2);
    }
    for (int k = 0; k < MODEL.factors; k++) {
      parameters[MODEL.logPassingAt(k)] += FactorPrior.PASSING_DOUBT * dice.normal();
    }
    drawBlock(0, parameters, dice);
    drawBlock(2, parameters, dice);
    return parameters;
  }

  private static void drawBlock(int first, double[] parameters, Dice dice) {
    do {
      for (int k = first; k < MODEL.blockTo[first]; k++) {
        for (int j = first; j < MODEL.blockTo[first]; j++) {
          for (int lag = 1; lag <= 2; lag++) {
            parameters[MODEL.dynamicsAt(k, j, lag)] =
                FactorPrior.dynamicsCentre(j == k, lag)
                    + FactorPrior.dynamics(j == k, lag) * dice.normal();
          }
        }
      }
    } while (Matrices.largestRoot(FactorSteps.lags(MODEL, parameters, first)) >= 1);
  }

  private static Sample observed(double[][] path) {
    Period origin = Period.parse("2000-01");
    List<Observation> all = new ArrayList<>();
    for (int t = 0; t < LENGTH; t++) {
      for (int v = t + 1 < LENGTH ? 0 : 1; v < (t % 3 == 2 ? WIDTH : HIDDEN); v++) {
        double[] weights = Vectors.filled(v == HIDDEN ? 3 : 1, 1);
        Combination row = Combination.consecutive(v, t + 1 - weights.length, weights);
        all.add(new Observation(v, origin.plus(t), t, row, 0, row.over(path[v], 0), 1));
      }
    }
    Scaling scaling = Scaling.none("a", "b", "c", "d");
    return new Sample(
        origin, 0, LENGTH, scaling.names(), scaling, all, Sample.Presample.STATIONARY);
  }
}
