package org.mixfreq.internal.engine.kalman;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import java.util.function.ToDoubleFunction;
import org.mixfreq.internal.engine.kalman.Step.Operation;
import org.mixfreq.internal.engine.kalman.Structure.Term;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.work.Job;

/**
 * Draws all of a model's variables from their joint distribution given the data.
 *
 * <p>The smoother's error has the same distribution whatever the data are. So a draw is the
 * smoothed mean plus the error that the smoother makes on simulated shocks. That takes one pass
 * forwards and one backwards with the stored gains, and computes no covariance. Several threads may
 * draw at once.
 */
public final class SimulationSmoother {
  private final Smoother smoother;
  private final Plan plan;
  private final IntFunction<double[]> coefficientsAt;
  private final Posterior posterior;

  /** The effects of independent unit normals on the initial state. */
  private final double[][] startEffects;

  /**
   * Prepares to draw.
   *
   * @param coefficientsAt gives the coefficients of the periods past the sample
   */
  public SimulationSmoother(Smoother smoother, IntFunction<double[]> coefficientsAt) {
    this.smoother = smoother;
    this.coefficientsAt = coefficientsAt;
    plan = smoother.plan;
    posterior = smoother.posterior(coefficientsAt);
    InitialState start = smoother.filter.start;
    startEffects = start == null ? new double[0][] : start.effects();
  }

  /**
   * Returns one draw, as the value of any weighted sum, in the sample or past its end. It depends
   * on the seed alone, and serves one thread. A sum that the data leave diffuse is NaN.
   */
  public ToDoubleFunction<Combination> draw(long seed) {
    Job.checkpoint();
    Draw draw = new Draw(Simulation.random(seed));
    Simulation path = draw.path();
    path.seedNoiseApart();
    return smoother.estimate().fixesAll()
        ? path::value
        : sum -> Double.isNaN(posterior.mean(sum)) ? Double.NaN : path.value(sum);
  }

  /** Returns what draws some sums' distances from their means, given a seed. */
  LongFunction<double[]> errors(List<Combination> sums) {
    // A draw whose shocks are all zero is the path of the means.
    Simulation still = new Draw(new NoShocks()).path();
    double[] means = sums.stream().mapToDouble(still::value).toArray();
    return seed -> {
      ToDoubleFunction<Combination> draw = draw(seed);
      double[] errors = new double[means.length];
      Arrays.setAll(errors, i -> draw.applyAsDouble(sums.get(i)) - means[i]);
      return errors;
    };
  }

  private static final class NoShocks extends Random {
    private static final long serialVersionUID = 1;

    @Override
    public synchronized double nextGaussian() {
      return 0;
    }
  }

  private final class Draw {
    private final Random random;

    /** The filter's error, and then the smoother's, by period in rows of the largest width. */
    private final double[] errors = new double[plan.length * plan.maxWidth];

    /** The simulated innovations, with the sign that takes their effect out of the error. */
    private final double[] innovations = new double[plan.observations()];

    private final double[] diffuse = smoother.estimate().mean().clone();

    Draw(Random random) {
      this.random = random;
      filter();
      smoother.addLater(innovations, errors, false);
      for (double[] effect : smoother.estimate().spread()) {
        Vectors.addScaled(random.nextGaussian(), effect, diffuse);
      }
    }

    /** Runs the recursion of the filter's error, in which the data play no part. */
    private void filter() {
      double[] error = new double[Kernels.padded(plan.maxWidth)];
      for (double[] effect : startEffects) {
        double shock = random.nextGaussian();
        for (int i = 0; i < effect.length; i++) {
          error[i] += shock * effect[i];
        }
      }
      int observed = 0;
      for (int t = plan.first; t < plan.length; t++) {
        Step step = plan.steps[t];
        Frame frame = smoother.filter.frame(t);
        double[] weights = smoother.weights(t);
        for (Operation operation : step.operations) {
          double variance = frame.shockVariance(operation, weights);
          double sum = variance > 0 ? Math.sqrt(variance) * random.nextGaussian() : 0;
          for (int j = 0; j < operation.slots.length; j++) {
            sum += weights[operation.weightsAt + j] * error[operation.slots[j]];
          }
          if (operation.observation < 0) {
            error[operation.width] = sum;
          } else {
            innovations[observed++] = -sum;
            Kernels.addScaled(-sum, frame.gains[operation.observation], error, operation.width);
          }
        }
        System.arraycopy(error, 0, errors, t * plan.maxWidth, step.width);
        for (int i = 0; i < step.kept.length; i++) {
          error[i] = error[step.kept[i]];
        }
      }
    }

    private double value(int time, int slot) {
      return smoother.mean(time, slot, diffuse) + errors[time * plan.maxWidth + slot];
    }

    /** Reads each variable from the first period that holds it. */
    Simulation path() {
      Simulation path =
          new Simulation(plan.structure, coefficientsAt, smoother.data.scales, random, plan.length);
      for (int t = 0; t < plan.length; t++) {
        for (int variable = 0; variable < plan.structure.variables(); variable++) {
          path.set(variable, t, smoother.data.known(variable, t));
        }
      }
      for (int t = plan.first; t < plan.length; t++) {
        Step step = plan.steps[t];
        List<Term> layout = step.layout;
        for (int slot = t == plan.first ? 0 : step.received; slot < step.width; slot++) {
          Term term = layout.get(slot);
          if (term.variable() < plan.structure.variables() && !term.equals(StepCompiler.SPENT)) {
            path.set(term.variable(), t - term.lag(), value(t, slot));
          }
        }
      }
      return path;
    }
  }
}
