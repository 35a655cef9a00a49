package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;
import net.jqwik.api.statistics.StatisticsReport.StatisticsReportMode;
import org.junit.jupiter.api.Test;
import org.mixfreq.data.Datasets;
import org.mixfreq.internal.engine.kalman.Dynamics;
import org.mixfreq.internal.engine.kalman.Likelihood;
import org.mixfreq.internal.engine.kalman.Plan;
import org.mixfreq.internal.engine.kalman.Smoother;
import org.mixfreq.internal.engine.kalman.StateSpaceSolution;
import org.mixfreq.internal.engine.kalman.SteadyState;
import org.mixfreq.internal.engine.kalman.Structure;
import org.mixfreq.internal.engine.kalman.Structure.Term;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Parameter;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.optim.Real;
import org.mixfreq.internal.optim.Stop;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.testing.RandomCase;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Var;

/** The engine's short cuts against the long way round. */
class EngineProperties {
  /** A random recursive system in which every coefficient is a parameter of its own. */
  private static final class Direct implements Dynamics {
    private final Structure structure;
    private final boolean varies;
    private final double[] point;

    Direct(Random random, int series, boolean varies) {
      this.varies = varies;
      int variables = series + random.nextInt(2);
      structure = Structure.of(out -> draw(random, variables, out), 1);
      point =
          random.doubles(structure.size(), -0.8 / (3 * variables), 0.8 / (3 * variables)).toArray();
      structure
          .equations()
          .forEach(equation -> point[equation.varianceAt()] = 0.5 + random.nextDouble());
    }

    private static void draw(Random random, int variables, Structure.Writer out) {
      for (int variable = variables - 1; variable >= 0; variable--) {
        for (int k = 0; k < 3 * variables; k++) {
          if ((k >= variables || k > variable) && random.nextInt(4) > 0) {
            out.term(k % variables, k / variables, Real.ZERO);
          }
        }
        out.generate(variable, Real.ZERO);
      }
    }

    @Override
    public Structure structure() {
      return structure;
    }

    @Override
    public void write(Real[] parameters, Period period, Structure.Writer out) {
      Arrays.stream(parameters)
          .forEach(
              one -> out.term(0, 0, one.times(varies ? 1 + Math.sin(period.number()) / 5 : 1)));
    }

    @Override
    public boolean variesOverTime() {
      return varies;
    }

    @Override
    public Map<Integer, String> shocks() {
      return Map.of();
    }

    @Override
    public List<Parameter> parameters() {
      return List.of();
    }

    @Override
    public double[] report(double[] parameters) {
      return parameters;
    }
  }

  private static Sample sample(long seed, int months, double gapShare) {
    return sample(new RandomCase(seed, months, gapShare).fit());
  }

  private static Sample sample(Fit fit) {
    return fit.solution().sample();
  }

  @Property(seed = "6", tries = 60)
  void theGradientEqualsFiniteDifferences(
      @ForAll long seed, @ForAll boolean varies, @ForAll Sample.Presample start) {
    Sample sample = sample(seed, varies ? 36 : 240, seed % 2 == 0 ? 0.01 : 0.3).with(start);
    Direct model = new Direct(new Random(seed), sample.width(), varies);
    Likelihood likelihood = new Likelihood(model, sample);
    double[] gradient = new double[model.point.length];
    assertEquals(
        likelihood.value(model.point), likelihood.valueAndGradient(model.point, gradient), 1e-9);
    for (int i = 0; i < gradient.length; i++) {
      double[] up = model.point.clone();
      double[] down = model.point.clone();
      up[i] += 1e-5;
      down[i] -= 1e-5;
      assertEquals(
          (likelihood.value(up) - likelihood.value(down)) / 2e-5,
          gradient[i],
          1e-5 * (1 + Vectors.maxAbs(gradient)));
    }
  }

  @Property(seed = "7", tries = 60)
  void theSteadyStateEqualsTheFullRecursion(@ForAll long seed) {
    Sample sample = sample(seed, 900, 0.004);
    Direct model = new Direct(new Random(seed), sample.width(), false);
    SteadyState.assertSavesWorkOnly(Plan.of(model.structure, sample), model.point);
  }

  @Property(seed = "9", tries = 100)
  @StatisticsReport(StatisticsReportMode.OFF)
  void leapsEqualTheRecursionByPeriod(@ForAll long seed, @ForAll Sample.Presample start) {
    Sample sample = sample(seed, 900, 0.002).with(start);
    Direct model = new Direct(new Random(seed), sample.width(), false);
    int leaps = SteadyState.assertLeapsChangeNothing(Plan.of(model.structure, sample), model.point);
    Statistics.collect(leaps > 1);
    Statistics.coverage(cases -> cases.check(true).percentage(share -> share > 20));
  }

  @Property(seed = "8", tries = 30)
  void lagOneMomentsEqualProjections(@ForAll long seed) {
    Sample sample = sample(seed, 150, 0.01);
    Direct model = new Direct(new Random(seed), sample.width(), false);
    Plan plan = Plan.of(model.structure, sample);
    List<Term> terms =
        List.of(
            new Term(0, 0),
            new Term(sample.width() - 1, Math.min(1, model.structure.depth(sample.width() - 1))));
    double moment = Smoother.run(plan, model.point).orElseThrow().secondMoments(terms).get(0, 1);
    Maximum at = new Maximum(model.point, 0, Stop.CONVERGED, 0, new double[1]);
    Posterior posterior = new StateSpaceSolution(model, sample, at).posterior(sample);
    double expected = 0;
    for (int t = sample.length() - plan.periods(); t < sample.length(); t++) {
      Combination now = Combination.of(0, t, 1);
      Combination before = Combination.of(terms.get(1).variable(), t - terms.get(1).lag(), 1);
      double ofSum =
          posterior.variance(new Combination.Builder().add(1, now).add(1, before).build());
      expected +=
          posterior.mean(now) * posterior.mean(before)
              + (ofSum - posterior.variance(now) - posterior.variance(before)) / 2;
    }
    assertEquals(expected, moment, 1e-7);
  }

  @Test
  void onlyUncertainVariablesTakeState() {
    Panel data =
        Datasets.panel("PAYEMS", "INDPRO", "W875RX1", "CMRMTSPLx")
            .with(Datasets.series("GDPC1").flow())
            .map(Series::growth);
    Sample sample = sample(data.model(Var.of(0)).sample("1960", "2002").fit());
    Structure twelveLags =
        Structure.of(
            out -> {
              for (int i = 0; i < 5; i++) {
                IntStream.range(0, 60).forEach(k -> out.term(k % 5, 1 + k / 5, Real.ZERO));
                out.generate(i, Real.ONE);
              }
            },
            12);
    assertEquals(12, Plan.of(twelveLags, sample.with(Sample.Presample.ZERO)).stateSize());
  }
}
