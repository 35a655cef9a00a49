package org.mixfreq.internal.engine.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.LongFunction;
import org.mixfreq.internal.engine.kalman.DiffuseRegression.Estimate;
import org.mixfreq.internal.engine.kalman.Step.Operation;
import org.mixfreq.internal.engine.kalman.Structure.Equation;
import org.mixfreq.internal.engine.kalman.Structure.Term;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Future;
import org.mixfreq.internal.sample.Posterior;

/**
 * Projects any weighted sum of a model's variables on the data.
 *
 * <p>Future terms are substituted back through the equations. The rest is carried through the
 * filter as one extra state, which keeps the correlation between the errors of different periods,
 * at a cost linear in the span of the sum. A sum that the data leave diffuse has NaN as its mean
 * and its variance.
 */
final class StatePosterior implements Posterior {
  /** The share of a variance's gross terms below which what is left is rounding. */
  private static final double ROUNDING = 1e-11;

  private static final Comparator<Entry> BY_TIME = Comparator.comparingInt(Entry::time);

  private final Smoother smoother;
  private final Plan plan;
  private final IntFunction<double[]> coefficientsAt;

  /** The number of values used before each period. */
  private final int[] observedBefore;

  /** The last period whose data are used. */
  private final int last;

  /** What those data say of the diffuse values. */
  private final Estimate diffuse;

  StatePosterior(Smoother smoother, IntFunction<double[]> coefficientsAt) {
    this(smoother, coefficientsAt, countObservations(smoother.plan), smoother.plan.length - 1);
  }

  private StatePosterior(
      Smoother smoother, IntFunction<double[]> coefficientsAt, int[] observedBefore, int last) {
    this.smoother = smoother;
    this.plan = smoother.plan;
    this.coefficientsAt = coefficientsAt;
    this.observedBefore = observedBefore;
    this.last = last;
    diffuse = smoother.estimateAsOf(last);
  }

  private static int[] countObservations(Plan plan) {
    int[] before = new int[plan.length + 1];
    for (int t = plan.first; t < plan.length; t++) {
      before[t + 1] = before[t] + plan.steps[t].observations;
    }
    return before;
  }

  @Override
  public Posterior asOf(int time) {
    return new StatePosterior(smoother, coefficientsAt, observedBefore, Math.min(time, last));
  }

  @Override
  public double mean(Combination target) {
    Projection projection = new Projection(target);
    if (last < plan.length - 1) {
      projection.carry(last);
      return projection.unlessDiffuse(
          projection.known
              + projection.filteredMean
              + Vectors.dot(projection.slopes, diffuse.mean()));
    }
    double mean = projection.known;
    for (Entry entry : projection.entries) {
      mean += entry.weight() * smoother.mean(entry.time(), entry.slot(), diffuse.mean());
    }
    projection.smoothSlopes();
    return projection.unlessDiffuse(mean);
  }

  @Override
  public double variance(Combination target) {
    Projection projection = new Projection(target);
    if (last < plan.length - 1) {
      projection.carry(last);
    } else if (!projection.entries.isEmpty()) {
      int end = projection.entries.get(projection.entries.size() - 1).time();
      projection.carry(end);
      projection.useLaterData(end);
      projection.smoothSlopes();
    }
    double variance = projection.variance + diffuse.variance(projection.slopes);
    return projection.unlessDiffuse(variance > ROUNDING * projection.gross ? variance : 0);
  }

  @Override
  public Optional<Future> future(int until) {
    List<Equation> equations = plan.structure.equations();
    int from = Math.max(last + 1, plan.first);
    int states = equations.stream().mapToInt(one -> one.terms().size()).max().orElse(0);
    return Future.isFar(until - from, states)
        ? Optional.of(
            new Future(
                from + plan.structure.depth(),
                this,
                equations.stream().map(this::rule).toList(),
                sum -> 0))
        : Optional.empty();
  }

  private Future.Rule rule(Equation equation) {
    return new Future.Rule(
        equation.variable(),
        equation.terms().stream().mapToInt(Term::variable).toArray(),
        equation.terms().stream().mapToInt(Term::lag).toArray(),
        0,
        time -> {
          double[] coefficients = coefficientsAt.apply(time);
          return new Future.Values(
              equation.intercept(coefficients),
              Arrays.copyOfRange(coefficients, equation.offset(), equation.varianceAt()),
              coefficients[equation.varianceAt()]
                  * smoother.data.scales.squared(equation.variable(), time));
        });
  }

  @Override
  public Optional<LongFunction<double[]>> errors(List<Combination> targets) {
    return last < plan.length - 1
        ? Optional.empty()
        : Optional.of(new SimulationSmoother(smoother, coefficientsAt).errors(targets));
  }

  /** A term of the target, located at the end of the first period that holds it. */
  private record Entry(int time, int slot, double weight) {}

  private final class Projection {
    private final List<Entry> entries = new ArrayList<>();

    /** The covariance of the terms met so far with the state. */
    private final double[] cross = new double[plan.maxWidth];

    /** The slopes of the sum's mean in the diffuse values. */
    private final double[] slopes = new double[smoother.columns.length];

    private double largestWeight;
    private double known;
    private double filteredMean;
    private double variance;
    private double gross;

    Projection(Combination target) {
      Combination past = withoutFuture(target);
      double[] onStart = new double[last < 0 ? plan.initial.size() : 0];
      for (int j = 0; j < past.size(); j++) {
        int variable = past.variable(j);
        double weight = past.weight(j);
        if (plan.isKnown(variable, past.time(j))) {
          known += weight * smoother.data.known(variable, past.time(j));
          continue;
        }
        int time = plan.firstHeld(variable, past.time(j));
        boolean filtered = time >= plan.first && time <= last;
        int slot =
            filtered
                ? plan.steps[time].layout.indexOf(new Term(variable, time - past.time(j)))
                : -1;
        if (slot >= 0) {
          entries.add(new Entry(time, slot, weight));
          largestWeight = Math.max(largestWeight, Math.abs(weight));
        } else if (variable < 0) {
          variance += weight * weight;
        } else if (last < 0 && -past.time(j) <= plan.structure.depth(variable)) {
          onStart[plan.initial.indexOf(new Term(variable, -past.time(j)))] = weight;
        } else {
          throw new IllegalArgumentException(
              "The estimate reaches back before the sample. Start the sample earlier.");
        }
      }
      // A noise can enter the state later than its own time.
      entries.sort(BY_TIME);
      InitialState start = smoother.filter.start;
      if (last < 0 && start != null) {
        useStart(start, onStart);
      }
    }

    /** Before any data, the lags have the distribution that they start from. */
    private void useStart(InitialState start, double[] weights) {
      known += Vectors.dot(weights, start.mean);
      for (int i = 0; i < weights.length; i++) {
        variance +=
            weights[i]
                * Vectors.dot(
                    weights, 0, start.covariance.data, i * weights.length, weights.length);
      }
      int[] slots = plan.structure.diffuseSlots();
      Arrays.setAll(slopes, j -> weights[slots[j]]);
    }

    double unlessDiffuse(double value) {
      return diffuse.fixes(slopes, largestWeight) ? value : Double.NaN;
    }

    /** Sets the slopes to those given all the data. */
    void smoothSlopes() {
      for (int j = 0; j < slopes.length; j++) {
        slopes[j] = 0;
        for (Entry entry : entries) {
          slopes[j] += entry.weight() * smoother.slope(entry.time(), entry.slot(), j);
        }
      }
    }

    /** Replaces each variable past the data by its equation, and counts its shock's variance. */
    private Combination withoutFuture(Combination target) {
      int from = Math.max(last + 1, plan.first);
      if (target.size() == 0 || target.time(target.size() - 1) < from) {
        return target;
      }
      List<Equation> equations = plan.structure.equations();
      double[][] future = new double[target.time(target.size() - 1) - from + 1][equations.size()];
      Combination.Builder past = new Combination.Builder();
      for (int j = 0; j < target.size(); j++) {
        if (target.time(j) >= from && target.variable(j) >= 0) {
          future[target.time(j) - from][target.variable(j)] = target.weight(j);
        } else {
          past.add(target.variable(j), target.time(j), target.weight(j));
        }
      }
      for (int ahead = future.length - 1; ahead >= 0; ahead--) {
        double[] coefficients = coefficientsAt.apply(from + ahead);
        for (int e = equations.size() - 1; e >= 0; e--) {
          Equation equation = equations.get(e);
          double weight = future[ahead][equation.variable()];
          variance +=
              weight
                  * weight
                  * coefficients[equation.varianceAt()]
                  * smoother.data.scales.squared(equation.variable(), from + ahead);
          known += weight * equation.intercept(coefficients);
          for (int j = 0; weight != 0 && j < equation.terms().size(); j++) {
            Term term = equation.terms().get(j);
            double share = weight * coefficients[equation.offset() + j];
            if (term.lag() <= ahead) {
              future[ahead - term.lag()][term.variable()] += share;
            } else {
              past.add(term.variable(), from + ahead - term.lag(), share);
            }
          }
        }
      }
      return past.build();
    }

    /** Conditions the sum on the data up to the end of a period. */
    void carry(int end) {
      int next = 0;
      for (int t = entries.isEmpty() ? end + 1 : entries.get(0).time(); t <= end; t++) {
        if (next > 0) {
          cross(t);
        }
        int width = plan.steps[t].width;
        double[] covariance = smoother.filter.frame(t).covariance;
        for (; next < entries.size() && entries.get(next).time() == t; next++) {
          int slot = entries.get(next).slot();
          double weight = entries.get(next).weight();
          double own = weight * weight * covariance[slot * width + slot];
          variance += own + 2 * weight * cross[slot];
          gross += Math.abs(own) + 1e-3 * weight * weight;
          filteredMean += weight * smoother.filter.means.history[t * plan.maxWidth + slot];
          for (int j = 0; j < slopes.length; j++) {
            slopes[j] += weight * smoother.columns[j].history[t * plan.maxWidth + slot];
          }
          for (int i = 0; i < width; i++) {
            cross[i] += weight * covariance[slot * width + i];
          }
        }
      }
    }

    /** Moves the covariance with the state through one period's operations. */
    private void cross(int time) {
      int[] kept = plan.steps[time - 1].kept;
      for (int i = 0; i < kept.length; i++) {
        cross[i] = cross[kept[i]];
      }
      Step step = plan.steps[time];
      Frame frame = smoother.filter.frame(time);
      double[] weights = smoother.weights(time);
      for (Operation operation : step.operations) {
        double sum = 0;
        for (int j = 0; j < operation.slots.length; j++) {
          sum += weights[operation.weightsAt + j] * cross[operation.slots[j]];
        }
        int observation = operation.observation;
        if (observation < 0) {
          cross[operation.width] = sum;
          continue;
        }
        double gain = sum * frame.precisions[observation];
        variance -= gain * sum;
        filteredMean +=
            gain * smoother.filter.means.innovations[observedBefore[time] + observation];
        for (int j = 0; j < slopes.length; j++) {
          slopes[j] += gain * smoother.columns[j].innovations[observedBefore[time] + observation];
        }
        for (int i = 0; i < operation.width; i++) {
          cross[i] -= frame.gains[observation][i] * sum;
        }
      }
    }

    void useLaterData(int time) {
      Step step = plan.steps[time];
      double[] weighting = smoother.weighting(time);
      for (int i : step.kept) {
        for (int j : step.kept) {
          variance -= cross[i] * weighting[i * step.width + j] * cross[j];
        }
      }
    }
  }
}
