package org.mixfreq.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Autoregressions;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.optim.Partials;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;

/** Starting values from principal components and regressions, as standardised elements. */
final class FactorStarts {
  /** The lags of an autoregression that stands in for any dynamics. */
  private static final int LONG_LAGS = 8;

  /** The most series that are each given two factors as their state. */
  private static final int MAX_STATES = 3;

  private final int periods;
  private final boolean[] hidden;
  private final Map<Part, double[][]> parts = new EnumMap<>(Part.class);

  /**
   * Each latent series with its values spread evenly over the periods that they cover, and zero in
   * gaps.
   */
  private final double[][] filled;

  /** Each latent series' own observations, which leave out totals. */
  private final List<List<Observation>> own;

  FactorStarts(Sample sample) {
    hidden = sample.hidden();
    periods = sample.length();
    filled = new double[sample.width()][periods];
    own = Stream.<List<Observation>>generate(ArrayList::new).limit(filled.length).toList();
    for (Observation observation : sample.observations()) {
      Combination row = observation.row();
      int[] terms = IntStream.range(0, row.size()).filter(j -> row.variable(j) >= 0).toArray();
      double sum = Arrays.stream(terms).mapToDouble(j -> Math.abs(row.weight(j))).sum();
      int latent = row.variable(terms[0]);
      if (Arrays.stream(terms).allMatch(j -> row.variable(j) == latent)) {
        own.get(latent).add(observation);
        Arrays.stream(terms)
            .forEach(
                j ->
                    filled[latent][row.time(j)] +=
                        observation.value() * row.weight(j) / (sum * row.largestWeight()));
      }
    }
  }

  /** A part of each series, which the factors may be meant to explain. */
  private enum Part {
    WHOLE,
    /** What the series' own past does not predict. */
    SURPRISE,
    /** A moving average. */
    SLOW,
    /** What a long autoregression does not predict. */
    SHOCK
  }

  /** Returns one part of each series, with unit variance. */
  private double[][] parts(Part part) {
    return parts.computeIfAbsent(
        part,
        key ->
            IntStream.range(0, filled.length)
                .mapToObj(i -> part(i, part))
                .toArray(double[][]::new));
  }

  private double[] part(int latent, Part part) {
    double[] whole = filled[latent];
    double[] result = whole.clone();
    if (part == Part.SLOW) {
      for (int t = 1; t < periods; t++) {
        result[t] += 0.7 * result[t - 1];
      }
      for (int t = periods - 2; t >= 0; t--) {
        result[t] += 0.7 * result[t + 1];
      }
    } else if (part == Part.SURPRISE && !hidden[latent]) {
      result = lessLags(whole, autoregression(whole, 1));
    } else if (part == Part.SHOCK && periods > 4 * LONG_LAGS) {
      result = lessLags(whole, autoregression(whole, LONG_LAGS));
    }
    return Vectors.times(Math.sqrt(periods / Math.max(Vectors.dot(result, result), 1e-8)), result);
  }

  private static double[] autoregression(double[] series, int lags) {
    return Autoregressions.yuleWalker(new double[][] {series}, lags).stream()
        .skip(1)
        .mapToDouble(matrix -> matrix.get(0))
        .toArray();
  }

  /** Applies an autoregression's polynomial, with zeros for the periods that lack a lag. */
  private static double[] lessLags(double[] series, double[] coefficients) {
    double[] result = new double[series.length];
    for (int t = coefficients.length; t < series.length; t++) {
      result[t] = series[t];
      for (int k = 0; k < coefficients.length; k++) {
        result[t] -= coefficients[k] * series[t - 1 - k];
      }
    }
    return result;
  }

  /** Returns the leading principal components, each with unit variance. */
  double[][] components(int count) {
    return components(filled, filled, count);
  }

  /** Applies the weights of some series' leading principal components to other series. */
  private double[][] components(double[][] weighed, double[][] summed, int count) {
    Matrices.Spectrum spectrum = Matrices.spectrum(Matrices.gram(weighed));
    double[][] factors = new double[count][periods];
    for (int k = 0; k < count; k++) {
      double norm = Math.sqrt(periods / Math.max(spectrum.values()[k], 1e-8));
      for (int i = 0; i < filled.length; i++) {
        Vectors.addScaled(norm * spectrum.vectors().get(i, k), summed[i], factors[k]);
      }
    }
    return factors;
  }

  /**
   * Returns the sets of factors that every search tries after the plain components. In most, one
   * factor is the slow part of one series, since a weak factor often ends up as a second component
   * of a single series.
   */
  Stream<double[][]> rivals(FactorShape shape) {
    int count = shape.factors();
    double[][] leading = leading(count);
    double[][] slow = parts(Part.SLOW);
    return Stream.concat(
        Stream.of(
            leading,
            count > 1 && shape.p() > 0 ? withSlowFactor(count) : components(slow, slow, count)),
        seen().map(i -> with(leading, count - 1, slow[i])));
  }

  /** Returns further sets of factors, made of other parts of single series. */
  Stream<double[][]> others(FactorShape shape) {
    int last = shape.factors() - 1;
    double[][] leading = leading(shape.factors());
    double[][] whole = parts(Part.WHOLE);
    return Stream.concat(
        seen().map(i -> with(leading, last, whole[i])),
        seen()
            .map(
                i ->
                    last > 0 && shape.p() > 0
                        ? with(with(leading, last, parts(Part.SLOW)[i]), 0, whole[i])
                        : with(leading, last, parts(Part.SURPRISE)[i])));
  }

  /**
   * Returns sets in which two factors are one series and its shock, the state of an ARMA model. A
   * series whose own term has too few lags for it, as after one difference too many, can gain more
   * from that than all gain from a common factor. Those that promise most come first.
   */
  Stream<double[][]> states(FactorShape shape) {
    int last = shape.factors() - 1;
    if (last == 0 || shape.p() == 0 || periods <= 4 * LONG_LAGS) {
      return Stream.empty();
    }
    double[][] leading = leading(shape.factors());
    double[] shares = new double[filled.length];
    Arrays.setAll(shares, i -> unexplained(i, LONG_LAGS) / unexplained(i, shape.q()));
    return seen()
        .sorted(Comparator.comparingDouble(i -> shares[i]))
        .limit(MAX_STATES)
        .map(i -> with(with(leading, last, parts(Part.SHOCK)[i]), last - 1, parts(Part.WHOLE)[i]));
  }

  /** Returns the deviation of what an autoregression leaves of a series. */
  private double unexplained(int latent, int lags) {
    return Autoregressions.yuleWalker(new double[][] {filled[latent]}, lags).get(0).get(0);
  }

  /** Returns the series that are not hidden, or all if all are. */
  private Stream<Integer> seen() {
    boolean none = IntStream.range(0, hidden.length).allMatch(i -> hidden[i]);
    return IntStream.range(0, hidden.length).filter(i -> none || !hidden[i]).boxed();
  }

  /**
   * Returns the sums of the series whose surprises move together most. Plain components also join
   * series that only share their persistence, which own terms can explain as well.
   */
  private double[][] leading(int count) {
    return components(parts(Part.SURPRISE), parts(Part.WHOLE), count);
  }

  /**
   * Returns the leading components, with the last replaced by a slow-moving average of the first.
   */
  private double[][] withSlowFactor(int count) {
    double[][] factors = components(count);
    double[] slow = factors[count - 1];
    for (int t = 1; t < periods; t++) {
      slow[t] = 0.7 * slow[t - 1] + 0.3 * factors[0][t - 1] + 0.1 * slow[t];
    }
    return factors;
  }

  /** Replaces one factor, but for a trace that keeps the set independent. */
  private static double[][] with(double[][] factors, int place, double[] other) {
    double[][] result = factors.clone();
    result[place] = other.clone();
    Vectors.addScaled(0.1, factors[place], result[place]);
    return result;
  }

  /** Fits the rest of the model to given factors by least squares. */
  double[] given(double[][] factors, FactorShape shape) {
    double[] elements = new double[shape.elements()];
    List<SimpleMatrix> var = Autoregressions.yuleWalker(factors, shape.p());
    for (int lag = 0; lag <= shape.p(); lag++) {
      shape.put(elements, shape.factor(lag, 0, 0), var.get(lag));
    }
    for (int i = 0; i < shape.series(); i++) {
      if (own.get(i).isEmpty()) {
        // A part that is seen only in a total has no regression.
        for (int k = 0; k < factors.length; k++) {
          elements[shape.loading(i, k)] = 0.5 / (1 + k + i);
        }
        elements[shape.own(i, 0)] = 0.7;
      } else {
        regress(i, columns(i, factors), shape, elements);
      }
    }
    return elements;
  }

  /** Returns each factor, and then the series itself, as the series' values weigh them. */
  private double[][] columns(int latent, double[][] factors) {
    List<Observation> observations = own.get(latent);
    int count = factors.length;
    double[][] columns = new double[count + 1][observations.size()];
    for (int r = 0; r < observations.size(); r++) {
      Combination row = observations.get(r).row();
      double squares = 0;
      for (int j = 0; j < row.size(); j++) {
        squares += row.weight(j) * row.weight(j);
        for (int k = 0; k < count && row.variable(j) >= 0; k++) {
          columns[k][r] += row.weight(j) * factors[k][row.time(j)];
        }
      }
      columns[count][r] = observations.get(r).value();
      for (double[] column : columns) {
        column[r] /= Math.sqrt(squares);
      }
    }
    return columns;
  }

  /** Sets one series' loadings and own term, each in turn given the other. */
  private void regress(int latent, double[][] columns, FactorShape shape, double[] elements) {
    int count = shape.factors();
    int length = columns[count].length;
    int lags = hidden[latent] || length <= 2 * shape.q() ? 0 : shape.q();
    double[] ar = new double[0];
    double[] rest = columns[count];
    for (int round = 0; round < (lags == 0 ? 1 : 3); round++) {
      double[] known = ar;
      SimpleMatrix moments =
          Matrices.gram(
              Arrays.stream(columns).map(one -> lessLags(one, known)).toArray(double[][]::new));
      SimpleMatrix slopes =
          moments
              .extractMatrix(0, count, 0, count)
              .plus(SimpleMatrix.identity(count).scale(0.1))
              .solve(moments.extractMatrix(0, count, count, count + 1));
      rest = columns[count].clone();
      for (int k = 0; k < count; k++) {
        // Factors that are made from the series overstate what is common.
        elements[shape.loading(latent, k)] = 0.85 * slopes.get(k);
        Vectors.addScaled(-0.85 * slopes.get(k), columns[k], rest);
      }
      ar = lags == 0 ? ar : autoregression(rest, lags);
    }
    double[] angles = Partials.angles(ar);
    System.arraycopy(angles, 0, elements, shape.own(latent, 1), lags);
    double[] shocks = lessLags(rest, ar);
    elements[shape.own(latent, 0)] =
        Math.sqrt(0.1 * Partials.shockShare(angles) + Vectors.dot(shocks, shocks) / length);
  }
}
