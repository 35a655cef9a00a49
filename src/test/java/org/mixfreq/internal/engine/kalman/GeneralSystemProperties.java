package org.mixfreq.internal.engine.kalman;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import net.jqwik.api.Assume;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;
import net.jqwik.api.statistics.StatisticsReport.StatisticsReportMode;
import org.mixfreq.internal.engine.kalman.KalmanFilter.Keep;
import org.mixfreq.internal.engine.kalman.Structure.Term;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Solution.Innovation;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.testing.Dense;

/** Starts, intercepts, scales, new data and draws, on random systems against dense algebra. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF)
@Tag("slow")
class GeneralSystemProperties {
  private static final int LENGTH = 24;
  private static final int DRAWS = 1500;

  /** Dense algebra cannot tell a direction that the data barely fix from one that is open. */
  private static Dense dense(RandomSystem system) {
    Dense dense = system.dense(one -> true);
    Assume.that(dense.isClearCut());
    return dense;
  }

  private static void assertMoments(double[] expected, double mean, double variance) {
    double scale = Double.isNaN(expected[0]) ? 0 : 1 + Math.abs(expected[0]) + expected[1];
    assertEquals(expected[0], mean, 1e-6 * scale, "mean");
    assertEquals(expected[1], variance, 1e-6 * scale, "variance");
  }

  @Property(seed = "1", tries = 100)
  @StatisticsReport(StatisticsReportMode.OFF)
  void likelihoodsAndPosteriorsEqualDenseAlgebra(@ForAll long seed) {
    RandomSystem system = new RandomSystem(seed, LENGTH, false);
    Dense dense = dense(system);
    StateSpaceSolution solution = system.solution();
    assertEquals(dense.logLikelihood(), solution.logLikelihood(system.sample), 1e-6);
    assertEquals(dense.counted(), solution.counted(system.sample).size());
    Posterior posterior = solution.posterior(system.sample);
    Random random = new Random(seed);
    int time = random.nextInt(LENGTH) - 1;
    Dense earlier = system.dense(one -> one.time() <= time);
    Posterior asOf = posterior.asOf(time);
    for (int k = 0; k < 8; k++) {
      Combination sum = system.target(random);
      assertMoments(system.project(dense, sum), posterior.mean(sum), posterior.variance(sum));
      if (earlier.isClearCut()) {
        assertMoments(system.project(earlier, sum), asOf.mean(sum), asOf.variance(sum));
      }
    }
    int fixed = system.sample.observations().size() - dense.counted();
    Statistics.collect(system.diffuse() == 0 ? "none" : fixed < system.diffuse() ? "open" : "all");
    Statistics.coverage(
        cases ->
            Stream.of("none", "open", "all").forEach(kind -> cases.check(kind).count(n -> n > 1)));
  }

  @Property(seed = "2", tries = 30)
  void innovationsEqualDenseAlgebra(@ForAll long seed) {
    RandomSystem system = new RandomSystem(seed, LENGTH, false);
    Dense all = dense(system);
    List<Innovation> innovations = system.solution().innovations(system.sample);
    assertEquals(all.counted(), innovations.size());
    for (Innovation innovation : innovations) {
      Observation own = innovation.observation();
      Dense earlier = system.dense(one -> one.time() < own.time());
      if (Double.isNaN(system.project(earlier, own.row())[0])) {
        earlier =
            system.dense(
                one ->
                    one.time() < own.time()
                        || (one.time() == own.time() && one.series() < own.series()));
      }
      if (earlier.isClearCut()) {
        assertMoments(
            system.project(earlier, own.row()),
            own.value() - innovation.value(),
            innovation.variance() - own.noiseVariance());
      }
    }
  }

  @Property(seed = "3", tries = 60)
  void theGradientEqualsFiniteDifferences(@ForAll long seed, @ForAll boolean regular) {
    RandomSystem system = new RandomSystem(seed, regular ? 300 : LENGTH, regular);
    if (!regular) {
      dense(system);
    }
    assertGradient(new Likelihood(system, system.sample), system.point);
  }

  static void assertGradient(Likelihood likelihood, double[] point) {
    double[] gradient = new double[point.length];
    // Another point comes first, to show that nothing is left over from an earlier run.
    likelihood.valueAndGradient(Vectors.times(0.9, point), gradient);
    double value = likelihood.valueAndGradient(point, gradient);
    assertEquals(likelihood.value(point), value, 1e-10 * Math.abs(value));
    for (int i = 0; i < gradient.length; i++) {
      double up = likelihood.value(Vectors.shifted(point, i, 1e-6));
      double down = likelihood.value(Vectors.shifted(point, i, -1e-6));
      // Moving a seasonal root can let the data fix one more diffuse value. The likelihood jumps
      // there, and has no derivative.
      if (Math.abs(up + down - 2 * value) < 1 || point[i] != -1) {
        assertEquals((up - down) / 2e-6, gradient[i], 1e-4 * (1 + Vectors.maxAbs(gradient)));
      }
    }
  }

  /** The plain run never settles, leaps or folds the diffuse values into the state. */
  @Property(seed = "4", tries = 60)
  @StatisticsReport(StatisticsReportMode.OFF)
  void shortCutsChangeNothing(@ForAll long seed) {
    RandomSystem system = new RandomSystem(seed, 900, true);
    Plan plan = Plan.of(system.structure(), system.sample);
    Scales scales = system.scales(system.sample.origin());
    Data data = plan.data().with(scales);
    KalmanFilter plain = new KalmanFilter(plan, 0).on(data);
    plain.settleWithin(-1);
    double expected = plain.run(system.point, Keep.ALL);
    double[] expectedGradient = new double[system.point.length];
    new FilterAdjoint(plain).run(system.point, expectedGradient);

    KalmanFilter quick = new KalmanFilter(plan, 0);
    FilterAdjoint adjoint = new FilterAdjoint(quick);
    double[] gradient = new double[system.point.length];
    quick.run(system.point, Keep.FOR_GRADIENT);
    adjoint.run(system.point, gradient);
    for (Keep keep : List.of(Keep.NOTHING, Keep.ALL, Keep.FOR_GRADIENT)) {
      assertEquals(expected, quick.on(data).run(system.point, keep), 1e-9 * Math.abs(expected));
    }
    assertArrayEquals(plain.innovations(), quick.innovations(), 1e-5);
    adjoint.run(system.point, gradient);
    assertArrayEquals(expectedGradient, gradient, 1e-6 * (1 + Vectors.maxAbs(gradient)));
    Statistics.collect(system.diffuse() > 0 && scales.at(0, 450) != 1 && quick.taken.size() > 1);
    Statistics.coverage(cases -> cases.check(true).percentage(share -> share > 10));
  }

  @Property(seed = "5", tries = 30)
  void aPlanTakesNewValuesAndScales(@ForAll long seed) {
    RandomSystem system = new RandomSystem(seed, LENGTH, false);
    Dense dense = dense(system);
    Sample zeros =
        system.sample.with(
            system.sample.observations().stream().map(one -> one.plus(-one.value())).toList());
    Plan plan = Plan.of(system.structure(), zeros);
    Likelihood planned = new Likelihood(system, zeros, plan, point -> true);
    double before = planned.value(system.point);
    Likelihood other = new Likelihood(system, system.sample, plan, point -> true);
    assertEquals(dense.logLikelihood() + jacobian(plan), other.value(system.point), 1e-6);
    assertEquals(before, planned.value(system.point));

    Data data =
        plan.data(system.sample)
            .with((variable, time) -> 3)
            .with(system.scales(system.sample.origin()));
    Smoother smoother = Smoother.run(data, other.coefficients(system.point)).orElseThrow();
    Posterior posterior =
        smoother.posterior(time -> system.coefficients(system.point, zeros.origin().plus(time)));
    Combination sum = system.target(new Random(seed));
    assertMoments(system.project(dense, sum), posterior.mean(sum), posterior.variance(sum));
  }

  /** The filter divides an exact value of one variable by its weight. */
  private static double jacobian(Plan plan) {
    return plan.data().used.stream()
        .filter(plan::isDirect)
        .mapToDouble(one -> Math.log(one.row().weight(0)))
        .sum();
  }

  @Property(seed = "6", tries = 20)
  void secondMomentsEqualDenseAlgebra(@ForAll long seed) {
    RandomSystem system = new RandomSystem(seed, LENGTH, false);
    Dense dense = dense(system);
    double expected = 0;
    for (int t = 0; t < LENGTH; t++) {
      double[] moments =
          system.project(dense, new Combination.Builder().add(0, t, 1).add(0, t - 1, 1).build());
      expected += moments[0] * moments[0] + moments[1];
    }
    Assume.that(!Double.isNaN(expected));
    Data data =
        Plan.of(system.structure(), system.sample)
            .data()
            .with(system.scales(system.sample.origin()));
    Smoother smoother =
        Smoother.run(data, system.solution().likelihood().coefficients(system.point)).orElseThrow();
    assertEquals(
        expected,
        smoother.secondMoments(List.of(new Term(0, 0), new Term(0, 1))).elementSum(),
        1e-6 * expected);
  }

  /** Each sum spans several variables and periods, so its variance tests the joint distribution. */
  @Property(seed = "7", tries = 20)
  void drawsHaveTheDenseDistribution(@ForAll long seed) {
    RandomSystem system = new RandomSystem(seed, LENGTH, false);
    Dense dense = dense(system);
    SimulationSmoother smoother = system.solution().draws(system.sample);
    Random random = new Random(seed);
    List<Combination> sums = Stream.generate(() -> system.target(random)).limit(8).toList();
    assertDistribution(system, dense, sums, smoother::draw);

    ToDoubleFunction<Combination> draw = smoother.draw(seed);
    for (Observation one : system.sample.observations()) {
      if (one.noiseVariance() == 0) {
        assertEquals(one.value(), draw.applyAsDouble(one.row()), 1e-7);
      }
    }
    List<Combination> questions = new ArrayList<>(sums);
    questions.add(Combination.of(-9, LENGTH + 1, 1));
    double[] values = questions.stream().mapToDouble(draw).toArray();
    ToDoubleFunction<Combination> again = smoother.draw(seed);
    for (int k = values.length - 1; k >= 0; k--) {
      assertEquals(values[k], again.applyAsDouble(questions.get(k)));
    }
    assertNotEquals(values[8], smoother.draw(seed + 1).applyAsDouble(questions.get(8)));
  }

  @Property(seed = "8", tries = 20)
  void simulationsHaveTheModelsDistribution(@ForAll long seed) {
    RandomSystem system = new RandomSystem(seed, 8, false);
    Assume.that(system.diffuse() == 0);
    Random random = new Random(seed);
    StateSpaceSolution solution = system.solution();
    assertDistribution(
        system,
        new Dense(),
        Stream.generate(() -> system.target(random)).limit(4).toList(),
        draw -> solution.simulate(system.sample, draw));
  }

  private static void assertDistribution(
      RandomSystem system,
      Dense dense,
      List<Combination> sums,
      LongFunction<ToDoubleFunction<Combination>> source) {
    double[][] values = new double[sums.size()][DRAWS];
    for (int draw = 0; draw < DRAWS; draw++) {
      ToDoubleFunction<Combination> path = source.apply(draw);
      for (int k = 0; k < values.length; k++) {
        values[k][draw] = path.applyAsDouble(sums.get(k));
      }
    }
    for (int k = 0; k < values.length; k++) {
      double[] expected = system.project(dense, sums.get(k));
      if (Double.isNaN(expected[0])) {
        assertTrue(Double.isNaN(values[k][0]), "an open sum has no draw");
        continue;
      }
      Vectors.addScaled(-expected[0], Vectors.filled(DRAWS, 1), values[k]);
      double variance = Math.max(0, expected[1]);
      assertEquals(0, Vectors.sum(values[k]) / DRAWS, 1e-6 + 4.5 * Math.sqrt(variance / DRAWS));
      assertEquals(
          variance,
          Vectors.dot(values[k], values[k]) / DRAWS,
          1e-6 + 4.5 * variance * Math.sqrt(2.0 / DRAWS));
    }
  }
}
