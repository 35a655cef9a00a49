package org.mixfreq.factor;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
  private final Sample sample;
  private final int periods;

  /**
   * Each latent series with its values spread evenly over the periods that they cover, and zero in
   * gaps.
   */
  private final double[][] filled;

  /** Each latent series' own observations, which leave out totals. */
  private final List<List<Observation>> own;

  FactorStarts(Sample sample) {
    this.sample = sample;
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

  /** Returns the leading principal components, each with unit variance. */
  double[][] components(int count) {
    Matrices.Spectrum spectrum = Matrices.spectrum(Matrices.gram(filled));
    double[][] factors = new double[count][periods];
    for (int k = 0; k < count; k++) {
      double norm = Math.sqrt(periods / Math.max(spectrum.values()[k], 1e-8));
      for (int i = 0; i < filled.length; i++) {
        Vectors.addScaled(norm * spectrum.vectors().get(i, k), filled[i], factors[k]);
      }
    }
    return factors;
  }

  /**
   * Returns the leading components, with the last replaced by a slow-moving average of the first.
   */
  double[][] withSlowFactor(int count) {
    double[][] factors = components(count);
    double[] slow = factors[count - 1];
    for (int t = 1; t < periods; t++) {
      slow[t] = 0.7 * slow[t - 1] + 0.3 * factors[0][t - 1] + 0.1 * slow[t];
    }
    return factors;
  }

  /** Returns the leading components, with the last replaced by one of the series. */
  double[][] withSeriesAsFactor(int count, int latent) {
    double[][] factors = components(count);
    Arrays.setAll(factors[count - 1], t -> filled[latent][t] + 0.3 * factors[count - 1][t]);
    return factors;
  }

  /** Fits the rest of the model to given factors by least squares. */
  double[] given(double[][] factors, FactorShape shape) {
    double[] elements = new double[shape.elements()];
    List<SimpleMatrix> var = Autoregressions.yuleWalker(factors, shape.p());
    for (int lag = 0; lag <= shape.p(); lag++) {
      shape.put(elements, shape.factor(lag, 0, 0), var.get(lag));
    }
    boolean[] hidden = sample.hidden();
    for (int i = 0; i < shape.series(); i++) {
      double[] residual = regress(i, factors, shape, elements);
      if (!hidden[i] && shape.q() > 0) {
        List<SimpleMatrix> ar = Autoregressions.yuleWalker(new double[][] {residual}, shape.q());
        double[] angles =
            Partials.angles(ar.stream().skip(1).mapToDouble(matrix -> matrix.get(0)).toArray());
        System.arraycopy(angles, 0, elements, shape.own(i, 1), shape.q());
        elements[shape.own(i, 0)] *= Math.sqrt(Partials.shockShare(angles));
      }
    }
    return elements;
  }

  /** Sets one series' loadings and own deviation, and returns its residuals by period. */
  private double[] regress(int latent, double[][] factors, FactorShape shape, double[] elements) {
    List<Observation> observations = own.get(latent);
    int count = factors.length;
    double[][] columns = new double[count + 1][observations.size()];
    for (int r = 0; r < observations.size(); r++) {
      Combination row = observations.get(r).row();
      double norm =
          Math.sqrt(
              IntStream.range(0, row.size()).mapToDouble(j -> row.weight(j) * row.weight(j)).sum());
      columns[count][r] = observations.get(r).value() / norm;
      for (int j = 0; j < row.size(); j++) {
        for (int k = 0; k < count && row.variable(j) >= 0; k++) {
          columns[k][r] += row.weight(j) * factors[k][row.time(j)] / norm;
        }
      }
    }
    SimpleMatrix moments = Matrices.gram(columns);
    SimpleMatrix slopes =
        moments
            .extractMatrix(0, count, 0, count)
            .plus(SimpleMatrix.identity(count))
            .solve(moments.extractMatrix(0, count, count, count + 1));
    double[] rest = columns[count];
    for (int k = 0; k < count; k++) {
      // Components overstate what is common, and a part seen only in a total has no regression at
      // all.
      elements[shape.loading(latent, k)] =
          observations.isEmpty() ? 0.5 / (1 + k + latent) : 0.85 * slopes.get(k);
      Vectors.addScaled(-elements[shape.loading(latent, k)], columns[k], rest);
    }
    elements[shape.own(latent, 0)] =
        observations.isEmpty() ? 0.7 : Math.sqrt(0.1 + Vectors.dot(rest, rest) / rest.length);
    double[] residual = new double[periods];
    IntStream.range(0, rest.length).forEach(r -> residual[observations.get(r).time()] = rest[r]);
    return residual;
  }
}
