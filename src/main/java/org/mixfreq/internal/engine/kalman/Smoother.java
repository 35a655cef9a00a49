package org.mixfreq.internal.engine.kalman;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.engine.kalman.DiffuseRegression.Estimate;
import org.mixfreq.internal.engine.kalman.KalmanFilter.Keep;
import org.mixfreq.internal.engine.kalman.Step.Operation;
import org.mixfreq.internal.engine.kalman.Structure.Term;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.work.Lazy;

/**
 * The fixed-interval smoother of de Jong (Mariano and Murasawa 2004, equations 20 to 23).
 *
 * <p>It is evaluated at the end of each period, when the state still holds every uncertain
 * regressor of that period, so the lag-one covariances come with the others.
 *
 * <p>The recursions hold any diffuse values at zero. Each mean is linear in those values, so their
 * estimate and its error are added through the slopes.
 */
public final class Smoother {
  private static final double STEADY_TOLERANCE = 1e-12;

  final KalmanFilter filter;
  final Plan plan;
  final Data data;

  /** The slopes of the filtered means and the innovations in each diffuse value. */
  final MeanPass[] columns;

  private final double[] coefficients;
  private final double logLikelihood;

  /** The smoothed state at the end of each period, in rows of the largest width. */
  private final double[] smoothed;

  /** Its slopes in each diffuse value, laid out in the same way. */
  private final double[][] smoothedSlopes;

  private final Lazy<Estimate[]> earlierEstimates = new Lazy<>(this::computeEarlierEstimates);
  private final Lazy<double[][]> weightings = new Lazy<>(this::computeWeightings);

  private Smoother(KalmanFilter filter, double[] coefficients, double logLikelihood) {
    this.filter = filter;
    this.plan = filter.plan;
    this.coefficients = coefficients;
    this.logLikelihood = logLikelihood;
    data = filter.data;
    columns = filter.diffuse == null ? new MeanPass[0] : filter.diffuse.columns;
    smoothed = smooth(filter.means);
    smoothedSlopes = Arrays.stream(columns).map(this::smooth).toArray(double[][]::new);
  }

  /** Smooths a plan's own data, unless they have no likelihood at these coefficients. */
  public static Optional<Smoother> run(Plan plan, double[] coefficients) {
    return run(plan.data(), coefficients);
  }

  /** Smooths the data, unless they have no likelihood at these coefficients. */
  public static Optional<Smoother> run(Data data, double[] coefficients) {
    return run(data, coefficients, KalmanFilter.DEGENERATE);
  }

  /** Smooths the data, and passes over any value that those before it fix to within rounding. */
  static Optional<Smoother> runPastKnownValues(Data data, double[] coefficients) {
    return run(data, coefficients, Double.NEGATIVE_INFINITY);
  }

  private static Optional<Smoother> run(Data data, double[] coefficients, double smallestVariance) {
    KalmanFilter filter = new KalmanFilter(data.plan, smallestVariance).on(data);
    double value = filter.run(coefficients, Keep.ALL);
    return Double.isFinite(value)
        ? Optional.of(new Smoother(filter, coefficients, value))
        : Optional.empty();
  }

  /**
   * Returns the distribution given the data, for a model whose coefficients do not vary over time.
   */
  public static Optional<Posterior> posterior(Dynamics model, Sample sample, double[] point) {
    double[] coefficients = model.coefficients(point, sample.first());
    Data data = Plan.of(model.structure(), sample).data().with(model.scales(sample.origin()));
    return run(data, coefficients).map(smoother -> smoother.posterior(time -> coefficients));
  }

  /** Returns the distribution given the data, from the coefficients of any period. */
  public Posterior posterior(IntFunction<double[]> coefficientsAt) {
    return new StatePosterior(this, coefficientsAt);
  }

  /** Returns the log-likelihood of the standardised data. */
  public double logLikelihood() {
    return logLikelihood;
  }

  /** Returns the array in which a period's operations find their weights. */
  double[] weights(int time) {
    int stride = filter.stride(coefficients);
    if (stride == 0) {
      return filter.weights;
    }
    double[] weights = new double[plan.weightCount];
    plan.steps[time].bind(coefficients, time * stride, weights);
    return weights;
  }

  /** Returns the smoothed mean in a slot at the end of a period, at some diffuse values. */
  double mean(int time, int slot, double[] diffuse) {
    double mean = smoothed[time * plan.maxWidth + slot];
    for (int j = 0; j < diffuse.length; j++) {
      mean += diffuse[j] * slope(time, slot, j);
    }
    return mean;
  }

  /** Returns that mean's slope in one of the diffuse values. */
  double slope(int time, int slot, int diffuse) {
    return smoothedSlopes[diffuse][time * plan.maxWidth + slot];
  }

  /** Returns what all the data say of the diffuse values. */
  Estimate estimate() {
    return filter.diffuse == null ? Estimate.NONE : filter.diffuse.estimate;
  }

  /** Returns what the data up to the end of a period say of them. */
  Estimate estimateAsOf(int time) {
    return filter.diffuse == null || time >= plan.length - 1
        ? estimate()
        : earlierEstimates.get()[Math.max(0, time + 1)];
  }

  private Estimate[] computeEarlierEstimates() {
    DiffusePass pass = Objects.requireNonNull(filter.diffuse);
    DiffuseRegression regression = new DiffuseRegression(columns.length);
    Estimate[] result = new Estimate[plan.length];
    for (int t = 0, observed = 0; t < plan.length; t++) {
      result[t] = regression.estimate();
      for (int k = 0; k < plan.steps[t].observations; k++) {
        regression.add(pass.row(observed++, filter.frame(t).precisions[k]));
      }
    }
    return result;
  }

  /** Returns N such that the smoothed covariance at the end of a period is P - P N P. */
  double[] weighting(int time) {
    return weightings.get()[time];
  }

  private double[] smooth(MeanPass pass) {
    double[] result = pass.history.clone();
    addLater(pass.innovations, result, true);
    return result;
  }

  /**
   * Adds to the state at the end of each period what the later innovations say of it.
   *
   * @param everySlot whether to treat a variable in each period that holds it, or only in the first
   */
  void addLater(double[] innovations, double[] states, boolean everySlot) {
    double[] score = new double[plan.maxWidth];
    int observed = innovations.length;
    for (int t = plan.length - 1; t >= plan.first; t--) {
      Step step = plan.steps[t];
      Frame frame = filter.frame(t);
      double[] weights = weights(t);
      observed -= step.observations;
      MeanAdjoint.spread(step, score);
      for (int i = everySlot || t == plan.first ? 0 : step.received; i < step.width; i++) {
        double shift = 0;
        for (int slot : step.kept) {
          shift += frame.covariance[i * step.width + slot] * score[slot];
        }
        states[t * plan.maxWidth + i] += shift;
      }
      for (int k = step.operations.length - 1; k >= 0; k--) {
        Operation operation = step.operations[k];
        int observation = operation.observation;
        double pull =
            observation < 0
                ? score[operation.width]
                : innovations[observed + observation] * frame.precisions[observation];
        for (int i = 0; observation >= 0 && i < operation.width; i++) {
          pull -= score[i] * frame.gains[observation][i];
        }
        for (int j = 0; j < operation.slots.length; j++) {
          score[operation.slots[j]] += pull * weights[operation.weightsAt + j];
        }
      }
    }
  }

  /** Runs the recursion for N. Like the filter, it shares its matrices once they repeat. */
  private double[][] computeWeightings() {
    double[][] result = new double[plan.length][];
    int last = plan.length - 1;
    int cycle = plan.cycle;
    if (last >= plan.first) {
      result[last] = new double[plan.steps[last].width * plan.steps[last].width];
    }
    for (int t = last - 1; t >= plan.first; t--) {
      boolean repeated =
          t + cycle < last
              && filter.frameOf[t] == filter.frameOf[t + cycle]
              && filter.frameOf[t + 1] == filter.frameOf[t + 1 + cycle];
      if (repeated && result[t + 1] == result[t + 1 + cycle]) {
        result[t] = result[t + cycle];
        continue;
      }
      result[t] = stepBack(t + 1, result[t + 1].clone());
      if (repeated && isClose(result[t], result[t + cycle])) {
        result[t] = result[t + cycle];
      }
    }
    return result;
  }

  private static boolean isClose(double[] a, double[] b) {
    double tolerance = STEADY_TOLERANCE * Vectors.maxAbs(a);
    for (int i = 0; i < a.length; i++) {
      if (Math.abs(a[i] - b[i]) > tolerance) {
        return false;
      }
    }
    return true;
  }

  /** Carries N from the end of a period to the end of the one before. */
  private double[] stepBack(int time, double[] n) {
    Step step = plan.steps[time];
    Frame frame = filter.frame(time);
    double[] weights = weights(time);
    int stride = step.width;
    double[] image = new double[stride];
    for (int k = step.operations.length - 1; k >= 0; k--) {
      Operation operation = step.operations[k];
      int width = operation.width;
      double own;
      if (operation.observation < 0) {
        System.arraycopy(n, width * stride, image, 0, width);
        own = n[width * stride + width];
      } else {
        double[] gain = frame.gains[operation.observation];
        own = frame.precisions[operation.observation];
        for (int i = 0; i < width; i++) {
          double sum = 0;
          for (int j = 0; j < width; j++) {
            sum += n[i * stride + j] * gain[j];
          }
          image[i] = -sum;
          own += sum * gain[i];
        }
      }
      int[] slots = operation.slots;
      for (int j = 0; j < slots.length; j++) {
        image[slots[j]] += own * weights[operation.weightsAt + j] / 2;
      }
      for (int j = 0; j < slots.length; j++) {
        for (int i = 0; i < width; i++) {
          double share = weights[operation.weightsAt + j] * image[i];
          n[slots[j] * stride + i] += share;
          n[i * stride + slots[j]] += share;
        }
      }
    }
    Step previous = plan.steps[time - 1];
    double[] result = new double[previous.width * previous.width];
    for (int i = 0; i < step.received; i++) {
      for (int j = 0; j < step.received; j++) {
        result[previous.kept[i] * previous.width + previous.kept[j]] = n[i * stride + j];
      }
    }
    return result;
  }

  /**
   * Returns the sum over the filtered periods of E[z z' | data], where z lists variables at lags up
   * to their depth. These are the moments that an EM step needs.
   */
  public SimpleMatrix secondMoments(List<Term> terms) {
    int size = terms.size();
    double[] diffuse = estimate().mean();
    double[][] spread = estimate().spread();
    double[][][] errors = new double[spread.length][size][plan.length];
    double[][] paths = new double[size][plan.length];
    IdentityHashMap<Step, int[]> slotsByStep = new IdentityHashMap<>();
    IdentityHashMap<double[], int[]> firstAndCount = new IdentityHashMap<>();
    List<int[]> distinct = new ArrayList<>();
    for (int t = plan.first; t < plan.length; t++) {
      int[] slots =
          slotsByStep.computeIfAbsent(
              plan.steps[t], step -> terms.stream().mapToInt(step.layout::indexOf).toArray());
      for (int i = 0; i < size; i++) {
        Term term = terms.get(i);
        paths[i][t] =
            slots[i] >= 0
                ? mean(t, slots[i], diffuse)
                : data.known(term.variable(), t - term.lag());
        for (int k = 0; k < spread.length && slots[i] >= 0; k++) {
          for (int j = 0; j < diffuse.length; j++) {
            errors[k][i][t] += spread[k][j] * slope(t, slots[i], j);
          }
        }
      }
      int[] entry = firstAndCount.get(weighting(t));
      if (entry == null) {
        entry = new int[] {t, 0};
        firstAndCount.put(weighting(t), entry);
        distinct.add(entry);
      }
      entry[1]++;
    }
    SimpleMatrix moments = Matrices.gram(paths);
    for (double[][] error : errors) {
      moments = moments.plus(Matrices.gram(error));
    }
    for (int[] entry : distinct) {
      addCovariance(
          entry[0],
          entry[1],
          Objects.requireNonNull(slotsByStep.get(plan.steps[entry[0]])),
          moments.getDDRM());
    }
    return moments;
  }

  private void addCovariance(int time, int count, int[] slots, DMatrixRMaj sum) {
    int width = plan.steps[time].width;
    DMatrixRMaj filtered = DMatrixRMaj.wrap(width, width, filter.frame(time).covariance);
    DMatrixRMaj half =
        CommonOps_DDRM.mult(filtered, DMatrixRMaj.wrap(width, width, weighting(time)), null);
    DMatrixRMaj gained = CommonOps_DDRM.mult(half, filtered, null);
    for (int i = 0; i < slots.length; i++) {
      for (int j = 0; slots[i] >= 0 && j < slots.length; j++) {
        if (slots[j] >= 0) {
          sum.add(
              i, j, count * (filtered.get(slots[i], slots[j]) - gained.get(slots[i], slots[j])));
        }
      }
    }
  }
}
