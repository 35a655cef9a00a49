package org.mixfreq.arima;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.engine.projection.SecondOrder;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.series.Calendar;
import org.mixfreq.internal.work.Job;
import org.mixfreq.time.Frequency;

/**
 * A process whose log spectrum is a short cosine series, with poles at zero and the seasonal
 * frequencies. Autocovariances are integrals of the spectrum.
 */
final class GexpProcess implements SecondOrder {
  private static final double MAX_MEMORY = 0.499;
  private final Map<Integer, SpectralGrid> grids = new ConcurrentHashMap<>();

  private final int terms;

  /** The number of equal steps from frequency 0 to π. Each end of a step has a memory. */
  private final int steps;

  private final double[] differencing;
  private final List<String> all = new ArrayList<>();
  private final double[] fixed;
  private final int[] free;

  /** Makes the process, with a free memory at so many of the poles from zero up. */
  GexpProcess(int terms, int poles, UnivariateOptions options, Frequency base) {
    this.terms = terms;
    if (poles > 1) {
      Calendar.requireEven(
          base, "Seasonal long memory", "Use .longMemory(), or aggregate to months.");
    }
    steps = Calendar.isUneven(base) ? 1 : Math.max(1, base.perYear() / 2);
    differencing = options.differencing().polynomial(base);
    IntStream.rangeClosed(1, terms).forEach(k -> all.add("g" + k));
    IntStream.range(0, Math.min(poles, base.perYear() / 2 + 1)).forEach(k -> all.add("memory" + k));
    fixed = Arrays.copyOf(options.resolve(all), terms + steps + 1);
    free = IntStream.range(0, fixed.length).filter(k -> Double.isNaN(fixed[k])).toArray();
  }

  @Override
  public double[] differencing() {
    return differencing;
  }

  @Override
  public List<String> names() {
    return Arrays.stream(free).mapToObj(all::get).toList();
  }

  @Override
  public double[] report(double[] point) {
    return IntStream.range(0, free.length)
        .mapToDouble(k -> free[k] < terms ? point[k] : MAX_MEMORY * Math.sin(point[k]))
        .toArray();
  }

  @Override
  public double[] pointNamed(Map<String, Double> estimates) {
    return Arrays.stream(free)
        .mapToDouble(
            k -> {
              double value = estimates.getOrDefault(all.get(k), 0.0);
              return k < terms ? value : Math.asin(Math.max(-1, Math.min(1, value / MAX_MEMORY)));
            })
        .toArray();
  }

  private double[] values(double[] point) {
    double[] values = fixed.clone();
    double[] reported = report(point);
    IntStream.range(0, free.length).forEach(k -> values[free[k]] = reported[k]);
    return values;
  }

  @Override
  public List<double[]> starts() {
    return List.of(Arrays.stream(free).mapToDouble(k -> k < terms ? 0 : 0.5).toArray());
  }

  @Override
  public Optional<double[]> drawn(Random random) {
    return Optional.of(
        Arrays.stream(free)
            .mapToDouble(k -> (k < terms ? 1.5 : 0.6) * random.nextGaussian())
            .toArray());
  }

  @Override
  public double[] autocovariances(double[] point, int maxLag) {
    double[] values = values(point);
    if (!stationary(values)) {
      return new double[0];
    }
    SpectralGrid grid = grid(maxLag);
    double[] result = cosineSums(grid.frequencies(values), grid.masses(values), maxLag);
    return Double.isFinite(result[0]) ? result : new double[0];
  }

  private SpectralGrid grid(int maxLag) {
    return grids.computeIfAbsent(maxLag, lags -> new SpectralGrid(terms, steps, lags));
  }

  /** Sums over the lags once for each node, since only the slivers' nodes move with the point. */
  @Override
  public ToDoubleFunction<double[]> weightedSum(double[] weights, int maxLag) {
    SpectralGrid grid = grid(maxLag);
    double[] known = cosineSeries(weights, grid.frequencies(values(new double[free.length])));
    return point -> {
      double[] values = values(point);
      if (!stationary(values)) {
        return Double.NaN;
      }
      double[] series = known.clone();
      System.arraycopy(
          cosineSeries(weights, Arrays.copyOf(grid.frequencies(values), grid.slivers)),
          0,
          series,
          0,
          grid.slivers);
      return Vectors.dot(grid.masses(values), series);
    };
  }

  /**
   * Returns Whittle's information. Near the bound of a memory its curvature is the sine's, not the
   * data's.
   */
  @Override
  public SimpleMatrix information(double[] point) {
    double[][] all = grid(0).weightedSlopes();
    return Matrices.gram(
            IntStream.range(0, free.length)
                .mapToObj(
                    k ->
                        Vectors.times(
                            free[k] < terms
                                ? 1
                                : MAX_MEMORY * Math.max(0.3, Math.abs(Math.cos(point[k]))),
                            all[free[k]]))
                .toArray(double[][]::new))
        .scale(0.5);
  }

  private boolean stationary(double[] values) {
    return Arrays.stream(values).skip(terms).noneMatch(memory -> Math.abs(memory) >= 0.5);
  }

  /**
   * Returns the sum over k of weights[k] cos(k frequency) at each frequency, by Horner's rule on
   * the unit circle.
   */
  private static double[] cosineSeries(double[] weights, double[] frequencies) {
    double[] cosines = Arrays.stream(frequencies).map(Math::cos).toArray();
    double[] sines = Arrays.stream(frequencies).map(Math::sin).toArray();
    double[] real = new double[frequencies.length];
    double[] imaginary = new double[frequencies.length];
    for (int lag = weights.length - 1; lag >= 0; lag--) {
      turn(real, imaginary, cosines, sines, weights[lag]);
    }
    return real;
  }

  /**
   * Rotates each complex number by its angle, and adds a real one. The compiler turns this into
   * vector instructions.
   */
  private static void turn(
      double[] real, double[] imaginary, double[] cosines, double[] sines, double added) {
    for (int k = 0; k < real.length; k++) {
      double x = real[k];
      double y = imaginary[k];
      real[k] = x * cosines[k] - y * sines[k] + added;
      imaginary[k] = x * sines[k] + y * cosines[k];
    }
  }

  /**
   * Turns each node by its angle once per lag, which unlike Chebyshev's recursion is accurate near
   * 0 and π.
   */
  private static double[] cosineSums(double[] frequencies, double[] masses, int maxLag) {
    double[] cosines = Arrays.stream(frequencies).map(Math::cos).toArray();
    double[] sines = Arrays.stream(frequencies).map(Math::sin).toArray();
    double[] ones = Vectors.filled(masses.length, 1);
    double[] real = masses.clone();
    double[] imaginary = new double[masses.length];
    double[] sums = new double[maxLag + 1];
    for (int lag = 0; lag <= maxLag; lag++) {
      if (lag % 256 == 255) {
        Job.checkpoint();
      }
      sums[lag] = Vectors.dot(real, ones);
      turn(real, imaginary, cosines, sines, 0);
    }
    return sums;
  }

  @Override
  public double density(double[] point, double frequency) {
    return grid(0).density(values(point), 0, frequency);
  }

  @Override
  public List<String> warnings(double[] point) {
    double[] reported = report(point);
    return IntStream.range(0, free.length)
        .filter(k -> free[k] >= terms && Math.abs(reported[k]) > 0.495)
        .mapToObj(
            k ->
                all.get(free[k])
                    + " is at the boundary of "
                    + (reported[k] > 0
                        ? "1/2. Consider differencing"
                        : "-1/2. The series may be differenced too often")
                    + " at that frequency.")
        .toList();
  }
}
