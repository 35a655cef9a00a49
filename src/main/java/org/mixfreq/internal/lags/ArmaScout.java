package org.mixfreq.internal.lags;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Polynomials;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.optim.Bfgs;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.optim.Objective;

/**
 * Lists the promising peaks of one series' ARMA likelihood, for any engine to climb exactly.
 *
 * <p>AR and MA roots that nearly cancel put a narrow bump or dip into the spectrum, and the
 * likelihood has a peak for each place where the data have one. The scout builds the model up from
 * lower orders, adds such roots wherever they promise most, and climbs the conditional sum of
 * squares, which costs a small part of an exact likelihood.
 */
public final class ArmaScout {
  private static final double[] REAL_ROOTS = {0.97, -0.97, 0.8, -0.8, 0.3};
  private static final double[] MODULI = {0.85, 0.96};
  private static final int CYCLES_PER_MODULUS = 4;
  private static final int FREQUENCIES = 120;
  private static final int AUTOCORRELATIONS = 80;

  /** The most values that the scout reads. */
  private static final int MAX_LENGTH = 2000;

  /** How far behind the best a peak may be, since the exact likelihood ranks them otherwise. */
  private static final double MARGIN = 5;

  private static final int MAX_PEAKS = 6;

  /** The largest root that a start may have. */
  private static final double MAX_ROOT = 0.995;

  /** An AR and an MA polynomial, from lag 0 in steps of their spacing. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Arma(double[] ar, double[] ma) {
    private Arma times(double... common) {
      return new Arma(Polynomials.multiply(ar, common), Polynomials.multiply(ma, common));
    }

    private Arma padded(int p, int q) {
      return new Arma(Arrays.copyOf(ar, p + 1), Arrays.copyOf(ma, q + 1));
    }

    private double[] point() {
      double[] point = Arrays.copyOfRange(ar, 1, ar.length + ma.length - 1);
      System.arraycopy(ma, 1, point, ar.length - 1, ma.length - 1);
      return point;
    }

    private static Arma at(double[] point, int p) {
      double[] ar = Vectors.filled(p + 1, 1);
      double[] ma = Vectors.filled(point.length - p + 1, 1);
      System.arraycopy(point, 0, ar, 1, p);
      System.arraycopy(point, p, ma, 1, point.length - p);
      return new Arma(ar, ma);
    }
  }

  private final double[] series;
  private final int spacing;

  private ArmaScout(double[] series, int spacing) {
    this.series = series;
    this.spacing = spacing;
  }

  /**
   * Returns stationary and invertible rivals of an estimate, the most likely first.
   *
   * @param shocks the estimate's standardised innovations. They stand in for the data, so that
   *     differences, effects and other factors are already taken out
   */
  public static List<Arma> rivals(double[] shocks, Arma estimate, int spacing) {
    if (!(Vectors.dot(shocks, shocks) > 0)) {
      return List.of();
    }
    double[] last =
        Arrays.copyOfRange(shocks, Math.max(0, shocks.length - MAX_LENGTH), shocks.length);
    ArmaScout scout = new ArmaScout(filtered(last, estimate.ma, estimate.ar, spacing), spacing);
    int p = estimate.ar.length - 1;
    int q = estimate.ma.length - 1;
    List<Arma> diagonal = new ArrayList<>();
    List<Maximum> peaks = List.of();
    for (int less = Math.min(3, Math.min(p, q)); less >= 0; less--) {
      peaks = scout.peaks(p - less, q - less, diagonal);
      diagonal.add(0, Arma.at(peaks.get(0).point(), p - less));
    }
    List<Arma> distinct = new ArrayList<>();
    for (Maximum peak : peaks) {
      Arma found = Arma.at(peak.point(), p);
      if (Double.isFinite(peak.value())
          && distinct.size() < MAX_PEAKS
          && peak.value() > peaks.get(0).value() - MARGIN
          && distinct.stream().noneMatch(other -> isNear(other.point(), peak.point()))) {
        distinct.add(found);
      }
    }
    return distinct.stream().map(one -> new Arma(inside(one.ar), inside(one.ma))).toList();
  }

  private static boolean isNear(double[] one, double[] other) {
    return IntStream.range(0, one.length).allMatch(k -> Math.abs(one[k] - other[k]) < 0.06);
  }

  /** Shrinks all roots alike until they are inside the unit circle. */
  private static double[] inside(double[] polynomial) {
    double root =
        Matrices.largestRoot(
            Arrays.stream(polynomial).skip(1).mapToObj(one -> SimpleMatrix.diag(-one)).toList());
    double factor = Math.min(1, MAX_ROOT / root);
    return IntStream.range(0, polynomial.length)
        .mapToDouble(k -> polynomial[k] * Math.pow(factor, k))
        .toArray();
  }

  /** Returns peaks, the highest first, given the best models with 1, 2, ... fewer of each lag. */
  private List<Maximum> peaks(int p, int q, List<Arma> smaller) {
    Arma white = new Arma(new double[] {1}, new double[] {1});
    List<Arma> starts = new ArrayList<>(List.of(white.padded(p, q)));
    if (!smaller.isEmpty()) {
      Arrays.stream(REAL_ROOTS).forEach(root -> starts.add(smaller.get(0).times(1, -root)));
      starts.add(Arma.at(climb(smaller.get(0).padded(p, q - 1)).point(), p).padded(p, q));
      starts.add(Arma.at(climb(smaller.get(0).padded(p - 1, q)).point(), p - 1).padded(p, q));
    }
    if (smaller.size() > 1) {
      Arma base = smaller.get(1);
      cycles(filtered(series, base.ar, base.ma, spacing))
          .forEach(one -> starts.add(base.times(one)));
      starts.add(base.times(1, 0, -0.9));
    }
    return starts.stream()
        .map(this::climb)
        .sorted(Comparator.comparingDouble(peak -> -peak.value()))
        .toList();
  }

  private Maximum climb(Arma start) {
    return new Bfgs(new Squares(start.ar.length - 1), start.point()).climb(5e-3, 40).result();
  }

  /**
   * Returns the pairs of complex roots that gain most when they are put on both sides and then
   * pulled apart, by the score test on some residuals.
   */
  private List<double[]> cycles(double[] residuals) {
    double[] covariances = new double[Math.min(AUTOCORRELATIONS, residuals.length / spacing)];
    Arrays.setAll(covariances, k -> lagged(residuals, residuals, k * spacing));
    List<double[]> cycles = new ArrayList<>();
    for (double modulus : MODULI) {
      double[] damped = covariances.clone();
      Arrays.setAll(damped, k -> k == 0 ? 0 : damped[k] * Math.pow(modulus, k));
      double[] gains = new double[FREQUENCIES + 1];
      Arrays.setAll(gains, j -> squaredGain(damped, Math.PI * j / FREQUENCIES));
      IntStream.range(1, FREQUENCIES)
          .filter(
              j ->
                  (j == 1 || gains[j] > gains[j - 1])
                      && (j == FREQUENCIES - 1 || gains[j] >= gains[j + 1]))
          .boxed()
          .sorted(Comparator.comparingDouble(j -> -gains[j]))
          .limit(CYCLES_PER_MODULUS)
          .map(j -> -2 * modulus * Math.cos(Math.PI * j / FREQUENCIES))
          .forEach(first -> cycles.add(new double[] {1, first, modulus * modulus}));
    }
    return cycles;
  }

  /** Returns a polynomial's squared gain by Goertzel's recursion, which needs one cosine. */
  private static double squaredGain(double[] polynomial, double frequency) {
    double twice = 2 * Math.cos(frequency);
    double last = 0;
    double before = 0;
    for (double coefficient : polynomial) {
      double next = coefficient + twice * last - before;
      before = last;
      last = next;
    }
    return last * last + before * before - twice * last * before;
  }

  private static double lagged(double[] now, double[] earlier, int lag) {
    return lag < now.length ? Vectors.dot(now, lag, earlier, 0, now.length - lag) : 0;
  }

  /** Applies a ratio of two polynomials to a series that was zero before. */
  private static double[] filtered(double[] input, double[] above, double[] below, int spacing) {
    double[] output = new double[input.length];
    for (int t = 0; t < input.length; t++) {
      double sum = input[t];
      for (int k = 1; k < above.length && k * spacing <= t; k++) {
        sum += above[k] * input[t - k * spacing];
      }
      for (int k = Math.min(below.length - 1, spacing == 1 ? t : t / spacing); k > 0; k--) {
        sum -= below[k] * output[t - k * spacing];
      }
      output[t] = sum;
    }
    return output;
  }

  /** The conditional log-likelihood, with the variance concentrated out. */
  private final class Squares implements Objective {
    private static final double[] ONE = {1};

    private final int p;

    Squares(int p) {
      this.p = p;
    }

    /** Returns the series whose lags are the residuals' slopes by the AR and the MA part. */
    private double[][] slopes(Arma arma, double[] undone, double[] residuals) {
      return new double[][] {undone, Vectors.times(-1, filtered(residuals, ONE, arma.ma, spacing))};
    }

    private int lag(int parameter) {
      return spacing * (1 + (parameter < p ? parameter : parameter - p));
    }

    @Override
    public double valueAndGradient(double[] point, double[] gradient, double floor) {
      Arma arma = Arma.at(point, p);
      double[] undone = filtered(series, ONE, arma.ma, spacing);
      double[] residuals = filtered(undone, arma.ar, ONE, spacing);
      double squares = Vectors.dot(residuals, residuals);
      double value = -series.length / 2.0 * Math.log(squares);
      if (value > floor) {
        double[][] slopes = slopes(arma, undone, residuals);
        Arrays.setAll(
            gradient,
            k -> -series.length / squares * lagged(residuals, slopes[k < p ? 0 : 1], lag(k)));
      }
      return Double.isFinite(value) ? value : Double.NEGATIVE_INFINITY;
    }

    @Override
    public SimpleMatrix information(double[] point) {
      Arma arma = Arma.at(point, p);
      double[] undone = filtered(series, ONE, arma.ma, spacing);
      double[] residuals = filtered(undone, arma.ar, ONE, spacing);
      double[][] slopes = slopes(arma, undone, residuals);
      double[][] rows = new double[point.length][series.length];
      for (int k = 0; k < point.length; k++) {
        int lag = Math.min(lag(k), series.length);
        System.arraycopy(slopes[k < p ? 0 : 1], 0, rows[k], lag, series.length - lag);
      }
      return Matrices.gram(rows).scale(series.length / Vectors.dot(residuals, residuals));
    }
  }
}
