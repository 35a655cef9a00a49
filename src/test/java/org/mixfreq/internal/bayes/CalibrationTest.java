package org.mixfreq.internal.bayes;

import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.ChiSquaredDistribution;
import org.junit.jupiter.api.Test;
import org.mixfreq.internal.bayes.Profile.Kind;
import org.mixfreq.internal.bayes.VarPrior.Group;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.internal.work.Parallel;
import org.mixfreq.time.Period;

/**
 * Simulation-based calibration (Talts and others 2018). If parameters come from the prior and data
 * from the model, a right sampler puts the truth at a uniform rank among its draws. The property
 * {@code mixfreq.replications} makes the test longer and sharper.
 */
class CalibrationTest {
  private static final int REPLICATIONS = Integer.getInteger("mixfreq.replications", 200);
  private static final int LENGTH = 30;
  private static final int DRAWS = 19;
  private static final int BINS = 5;
  private static final int HIDDEN = 2;

  /** A growth rate, a log level, and a growth rate of which only quarterly sums are seen. */
  private static final VarSystem MODEL =
      new VarSystem(
          new VarPrior(3, 0, VarPrior.USUAL_WEIGHT, Sampling.USUAL, Map.of()),
          List.of(
              new Profile(Kind.STATIONARY, 0.5, 1, 0, 1, 1, 1),
              new Profile(Kind.TRENDING, 0, 8, 0.2, 0.5, 1, 2),
              new Profile(Kind.STATIONARY, 0, 2, 0, 1, 1 / 3.0, 1)),
          12);

  @Test
  void theTruthHasAUniformRank() {
    List<int[]> ranks = Parallel.map(REPLICATIONS, CalibrationTest::ranks);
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
    double[][] path = new double[3][LENGTH + 1];
    FutureShocks shocks = new FutureShocks(MODEL.tails(), MODEL.spread(truth), 0, dice);
    List<Equations> system = MODEL.equations(truth);
    for (int t = 0; t <= LENGTH; t++) {
      Equations.advance(system, path, 0, t, shocks.next(t));
    }
    Sample data = observed(path);
    Chain chain = MODEL.chain(new Unknowns(data, 3, system), dice);
    double[] actual = watched(truth, path);
    int[] ranks = new int[actual.length + 2];
    List<double[]> kept = new ArrayList<>();
    for (int sweep = -59; sweep <= 8 * DRAWS; sweep++) {
      chain.sweep();
      if (sweep > 0 && sweep % 8 == 0) {
        double[] drawn = watched(chain.parameters(), chain.path());
        Arrays.setAll(ranks, q -> ranks[q] + (q < drawn.length && drawn[q] < actual[q] ? 1 : 0));
        kept.add(chain.parameters().clone());
      }
    }
    // A fit's answers come from a second pass over the kept draws, which must be calibrated too.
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
    return new double[] {
      parameters[MODEL.coefficientAt(HIDDEN, 0)],
      parameters[MODEL.coefficientAt(HIDDEN, 3 + HIDDEN)],
      parameters[MODEL.coefficientAt(HIDDEN, 9 + HIDDEN)],
      parameters[MODEL.coefficientAt(0, 4)],
      parameters[MODEL.coefficientAt(1, 10)],
      parameters[MODEL.meanAt(1)],
      parameters[MODEL.meanAt(HIDDEN)],
      parameters[MODEL.logVarianceAt(0)],
      parameters[MODEL.logVarianceAt(HIDDEN)],
      parameters[MODEL.logTightnessAt(Group.SAME_PERIOD)],
      parameters[MODEL.logTightnessAt(Group.OTHER_LAGS)],
      parameters[MODEL.logSpreadAt()],
      path[HIDDEN][13],
      path[0][LENGTH - 1]
    };
  }

  private static double[] fromThePrior(Dice dice) {
    double[] parameters = MODEL.usual();
    for (Group group : VarPrior.LEARNT) {
      parameters[MODEL.logTightnessAt(group)] += VarPrior.TIGHTNESS_DOUBT * dice.normal();
    }
    parameters[MODEL.logSpreadAt()] += Volatility.SPREAD_DOUBT * dice.normal();
    double weight = VarPrior.USUAL_WEIGHT;
    for (int e = 0; e < 3; e++) {
      parameters[MODEL.meanAt(e)] += MODEL.meanPrior(e).deviation() * dice.normal();
      parameters[MODEL.logVarianceAt(e)] += Math.log(weight / dice.chiSquared(weight).sample());
      for (int c = 0; c < MODEL.columns.length; c++) {
        parameters[MODEL.coefficientAt(e, c)] =
            MODEL.centre(e, c) + MODEL.deviation(parameters, e, c) * dice.normal();
      }
    }
    return parameters;
  }

  private static Sample observed(double[][] path) {
    Period origin = Period.parse("2000-01");
    List<Observation> all = new ArrayList<>();
    for (int t = 0; t < LENGTH; t++) {
      for (int v : IntStream.range(t + 1 < LENGTH ? 0 : 1, t % 3 == 2 ? 3 : 2).toArray()) {
        double[] weights = Vectors.filled(v == HIDDEN ? 3 : 1, 1);
        Combination row = Combination.consecutive(v, t + 1 - weights.length, weights);
        all.add(new Observation(v, origin.plus(t), t, row, 0, row.over(path[v], 0), 1));
      }
    }
    Scaling scaling = Scaling.none("a", "b", "c");
    return new Sample(
        origin, 0, LENGTH, scaling.names(), scaling, all, Sample.Presample.STATIONARY);
  }
}
