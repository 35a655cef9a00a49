package org.mixfreq.internal.engine.kalman;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.mixfreq.internal.engine.kalman.Structure.Term;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Parameter;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.optim.Real;
import org.mixfreq.internal.optim.Stop;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.testing.Dense;
import org.mixfreq.time.Period;

/**
 * A random recursive system with every kind of start, intercepts and scales, observed through
 * random sums. Every number that it writes is a parameter of its own.
 */
final class RandomSystem implements Dynamics {
  /** How many periods past the sample the dense algebra reaches. */
  static final int AHEAD = 4;

  private static final Period ORIGIN = Period.parse("2000-01");
  private static final int BURN_IN = 40;
  private static final double[][] OWN_LAGS = {{1}, {2, -1}, {-1, -1}, {0.9}};

  private enum Kind {
    STATIONARY,
    GIVEN,
    DIFFUSE
  }

  /** One variable's equation, with the positions of its numbers among the parameters. */
  private record Variable(
      Kind kind, List<Term> terms, int weights, int variance, int intercept, int start) {}

  final double[] point;
  final Sample sample;
  final int size;

  private final List<Variable> variables = new ArrayList<>();
  private final List<Double> numbers = new ArrayList<>();
  private final Structure structure;
  private final boolean varies;
  private final double[][] scales;
  private final Map<Term, double[]> loadings = new HashMap<>();
  private int columns;

  /**
   * Draws a system and its sample.
   *
   * @param regular whether the sample has long stretches with neither gaps nor changes of scale
   */
  RandomSystem(long seed, int length, boolean regular) {
    Random random = Simulation.random(seed);
    size = 1 + random.nextInt(3);
    varies = !regular && random.nextInt(4) == 0;
    scales = new double[size][length + AHEAD];
    boolean scaled = random.nextBoolean();
    for (int v = 0; v < size; v++) {
      addVariable(random, v, regular);
      for (int t = 0; t < scales[v].length; t++) {
        boolean moves = scaled && (!regular || Math.abs(t - length / 2) < 2);
        scales[v][t] = moves ? 0.5 + 2 * random.nextDouble() : 1;
      }
    }
    point = numbers.stream().mapToDouble(one -> one).toArray();
    structure = Structure.of(out -> write(Real.of(point), ORIGIN, out), 0);
    sample = observe(random, length, regular);
  }

  private void addVariable(Random random, int v, boolean regular) {
    Kind kind = Kind.values()[Math.min(2, random.nextInt(4))];
    double[] own = kind == Kind.STATIONARY ? new double[] {0.3, -0.1} : OWN_LAGS[random.nextInt(4)];
    List<Term> terms = new ArrayList<>();
    int weights = numbers.size();
    for (int lag = 1; lag <= own.length; lag++) {
      terms.add(new Term(v, lag));
      numbers.add(own[lag - 1]);
    }
    for (int other = 0; other < v; other++) {
      if (random.nextBoolean()
          && (kind != Kind.STATIONARY || variables.get(other).kind() == Kind.STATIONARY)) {
        terms.add(new Term(other, random.nextInt(2)));
        numbers.add(0.2 + 0.3 * random.nextDouble());
      }
    }
    int variance =
        add(!regular && v + 1 < size && random.nextInt(5) == 0 ? 0 : 0.5 + random.nextDouble());
    int intercept = random.nextBoolean() ? add(random.nextGaussian()) : -1;
    int start = numbers.size();
    for (int lag = 1; kind == Kind.GIVEN && lag <= own.length; lag++) {
      add(random.nextGaussian());
      add(random.nextInt(3) * random.nextDouble());
    }
    variables.add(new Variable(kind, terms, weights, variance, intercept, start));
  }

  private int add(double number) {
    numbers.add(number);
    return numbers.size() - 1;
  }

  /** Gives each variable a series of spot values, sums or long sums, alone or in a total. */
  private Sample observe(Random random, int length, boolean regular) {
    List<Observation> observations = new ArrayList<>();
    for (int v = 0; v < size; v++) {
      int span = new int[] {1, 1, 3, regular ? 2 : 9}[random.nextInt(4)];
      int other = v > 0 && random.nextInt(3) == 0 ? random.nextInt(v) : -1;
      boolean still = point[variables.get(v).variance()] == 0;
      double noise = still || random.nextInt(3) == 0 ? 0.2 + random.nextDouble() : 0;
      boolean sharedNoise = random.nextInt(4) == 0;
      int from = random.nextInt(3) == 0 ? random.nextInt(20) : 0;
      from = !regular && v + 1 < size && random.nextInt(8) == 0 ? length : from;
      for (int t = span - 1; t < length; t += Math.min(span, 3)) {
        Combination.Builder row = new Combination.Builder();
        for (int lag = 0; lag < span; lag++) {
          row.add(v, t - lag, 1.5 - 0.1 * lag);
        }
        if (other >= 0) {
          row.add(other, t, -0.7);
        }
        if (sharedNoise) {
          row.add(-1 - v, t, 0.6).add(-1 - v, t - 3, -0.4);
        }
        if (t >= from && random.nextDouble() > (regular ? 0.002 : 0.2)) {
          observations.add(
              new Observation(v, ORIGIN.plus(t), t, row.build(), noise, random.nextGaussian(), 1));
        }
      }
    }
    observations.sort((a, b) -> a.time() - b.time());
    Scaling scaling =
        Scaling.none(IntStream.range(0, size).mapToObj(v -> "x" + v).toArray(String[]::new));
    return new Sample(
        ORIGIN, 0, length, scaling.names(), scaling, observations, Sample.Presample.STATIONARY);
  }

  private double drift(int time) {
    return varies ? 1 + Math.sin(Math.max(0, time)) / 20 : 1;
  }

  private int depth(int v) {
    return (int) variables.get(v).terms().stream().filter(term -> term.variable() == v).count();
  }

  @Override
  public void write(Real[] parameters, Period period, Structure.Writer out) {
    double drift = drift(period.since(ORIGIN));
    for (int v = 0; v < size; v++) {
      Variable one = variables.get(v);
      for (int j = 0; j < one.terms().size(); j++) {
        Term term = one.terms().get(j);
        out.term(term.variable(), term.lag(), parameters[one.weights() + j].times(drift));
      }
      Real variance = parameters[one.variance()].times(drift);
      if (one.intercept() < 0) {
        out.generate(v, variance);
      } else {
        out.generate(v, variance, parameters[one.intercept()].times(drift));
      }
      for (int lag = 1; one.kind() == Kind.GIVEN && lag <= depth(v); lag++) {
        int at = one.start() + 2 * (lag - 1);
        out.given(v, lag, parameters[at], parameters[at + 1]);
      }
      if (one.kind() == Kind.DIFFUSE) {
        out.diffuse(v);
      }
    }
  }

  /** Returns the number of diffuse values. */
  int diffuse() {
    return IntStream.range(0, size)
        .map(v -> variables.get(v).kind() == Kind.DIFFUSE ? depth(v) : 0)
        .sum();
  }

  /** Returns a sum's loadings on the diffuse values and the unit shocks, and last its mean. */
  double[] loadings(Combination sum) {
    if (loadings.isEmpty()) {
      solveOut();
    }
    double[] result = blank();
    for (int j = 0; j < sum.size(); j++) {
      Vectors.addScaled(
          sum.weight(j),
          loadings.computeIfAbsent(new Term(sum.variable(j), sum.time(j)), key -> shock(1)),
          result);
    }
    return result;
  }

  private double[] blank() {
    return new double[size * (BURN_IN + 2 * (sample.length() + AHEAD) + 10)];
  }

  private double[] shock(double variance) {
    double[] row = blank();
    row[columns++] = Math.sqrt(variance);
    return row;
  }

  /** Runs the equations on loadings. The stationary variables run in from long before the grid. */
  private void solveOut() {
    for (Kind kind : List.of(Kind.DIFFUSE, Kind.GIVEN)) {
      for (int v = 0; v < size; v++) {
        for (int lag = 1; variables.get(v).kind() == kind && lag <= depth(v); lag++) {
          int at = variables.get(v).start() + 2 * (lag - 1);
          double[] row = shock(kind == Kind.GIVEN ? point[at + 1] : 1);
          row[row.length - 1] = kind == Kind.GIVEN ? point[at] : 0;
          loadings.put(new Term(v, -lag), row);
        }
      }
    }
    for (int t = -BURN_IN; t < sample.length() + AHEAD; t++) {
      for (int v = 0; v < size; v++) {
        Variable one = variables.get(v);
        if (t >= 0 || one.kind() == Kind.STATIONARY) {
          double scale = t < 0 ? 1 : scales[v][t];
          double[] row = shock(point[one.variance()] * drift(t) * scale * scale);
          row[row.length - 1] = one.intercept() < 0 ? 0 : point[one.intercept()] * drift(t);
          for (int j = 0; j < one.terms().size(); j++) {
            Term term = one.terms().get(j);
            Vectors.addScaled(
                point[one.weights() + j] * drift(t),
                loadings.getOrDefault(new Term(term.variable(), t - term.lag()), blank()),
                row);
          }
          loadings.put(new Term(v, t), row);
        }
      }
    }
  }

  /** Returns the dense algebra on some of the observations. */
  Dense dense(Predicate<Observation> included) {
    Dense dense = new Dense(diffuse());
    for (Observation one : sample.observations()) {
      if (included.test(one)) {
        double[] row = loadings(one.row());
        dense.observe(centred(row), one.noiseVariance(), one.value() - row[row.length - 1]);
      }
    }
    return dense;
  }

  /** Returns the mean and the variance of a sum by dense algebra. */
  double[] project(Dense dense, Combination sum) {
    double[] row = loadings(sum);
    double[] moments = dense.project(centred(row));
    moments[0] += row[row.length - 1];
    return moments;
  }

  private static double[] centred(double[] row) {
    return Vectors.shifted(row, row.length - 1, -row[row.length - 1]);
  }

  /** Returns a sum of a few variables and noises, from just before the grid to past its end. */
  Combination target(Random random) {
    Combination.Builder sum = new Combination.Builder();
    int centre = random.nextInt(sample.length() + AHEAD + 1) - 1;
    for (int k = random.nextInt(3); k >= 0; k--) {
      int v = random.nextInt(size);
      int time = Math.max(-1, centre - k * random.nextInt(6));
      sum.add(k > 0 && random.nextInt(4) == 0 ? -1 - v : v, time, 0.5 + random.nextDouble());
    }
    return sum.build();
  }

  StateSpaceSolution solution() {
    return new StateSpaceSolution(
        this, sample, new Maximum(point, 0, Stop.CONVERGED, 0, new double[1]));
  }

  @Override
  public Scales scales(Period origin) {
    return (variable, time) -> scales[variable][time];
  }

  @Override
  public Structure structure() {
    return structure;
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
