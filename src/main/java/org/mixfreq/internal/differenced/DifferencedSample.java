package org.mixfreq.internal.differenced;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.projection.Contrasts;
import org.mixfreq.internal.projection.Span;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.internal.sample.Variation;
import org.mixfreq.internal.text.Numbers;

/**
 * A sample restated as weighted sums of the differenced latent series. With complete data those are
 * the plain differences. Across a gap or a longer period they span several, and nothing is lost.
 */
final class DifferencedSample {
  final Sample levels;
  private final List<Contrasts> contrasts = new ArrayList<>();

  /** The standardised values of each series. */
  final double[][] values;

  /** The time of the levels at which the grid of the differences starts. */
  private final int shift;

  private final int lead;

  /** A sum of levels as a number plus a sum of standardised differences. */
  record Restated(double known, Combination unknown) {}

  DifferencedSample(Sample levels, List<double[]> differencing) {
    this.levels = levels;
    requirePlain(levels);
    values = new double[levels.width()][];
    for (int s = 0; s < values.length; s++) {
      contrasts.add(new Contrasts(levels.of(s), differencing.get(s)));
      values[s] = levels.of(s).stream().mapToDouble(Observation::value).toArray();
    }
    var orders = differencing.stream().mapToInt(one -> one.length - 1).summaryStatistics();
    shift = orders.getMin();
    lead = levels.lead() + orders.getMax() - shift;
  }

  private static void requirePlain(Sample levels) {
    for (Observation one : levels.observations()) {
      Combination row = one.row();
      if (one.noiseVariance() > 0
          || !levels.series().equals(levels.scaling().names())
          || IntStream.range(0, row.size()).anyMatch(k -> row.variable(k) != one.series())) {
        throw new IllegalArgumentException(
            "A model of several series with its own differencing or constant takes no"
                + " errorVariance(...) or sumOf(...). Difference the series with .diff() or"
                + " .seasonalDiff() instead.");
      }
    }
  }

  /**
   * Returns the unit of each differenced series, and a first estimate of the means that are wanted.
   */
  Scaling scaling(List<Integer> withMean) {
    double[] means = new double[values.length];
    double[] units = new double[values.length];
    for (int s = 0; s < values.length; s++) {
      double[] data = contrasts.get(s).difference(values[s]);
      if (data.length < 2) {
        throw new IllegalArgumentException(
            levels.series().get(s)
                + " has "
                + Numbers.count(values[s].length, "value")
                + " in the sample, and "
                + data.length
                + " after differencing, too few for its parameters. Use a longer sample, or"
                + " difference less.");
      }
      double[] sums = new double[data.length];
      for (int i = 0; i < data.length; i++) {
        double[] weights = contrasts.get(s).rows.get(i).differenced().weights();
        double norm = Math.sqrt(Vectors.dot(weights, weights));
        sums[i] = Vectors.sum(weights) / norm;
        data[i] /= norm;
      }
      double mean =
          withMean.contains(s)
              ? Vectors.dot(sums, data) / Math.max(1e-12, Vectors.dot(sums, sums))
              : 0;
      Vectors.addScaled(-mean, sums, data);
      if (Vectors.maxAbs(data) <= 1e-11) {
        throw Variation.lacking(levels, s);
      }
      means[s] = mean * unit(s);
      units[s] = Math.sqrt(Vectors.dot(data, data) / data.length) * unit(s);
    }
    return new Scaling(levels.series(), means, units);
  }

  private double unit(int s) {
    return levels.scaling().units()[s];
  }

  /** Returns the differences, standardised by their own means and units. */
  Sample differences(Scaling scaling) {
    List<Observation> observations = new ArrayList<>();
    for (int s = 0; s < values.length; s++) {
      Contrasts own = contrasts.get(s);
      double[] data = own.difference(values[s]);
      for (int i = 0; i < data.length; i++) {
        Observation level = own.observations.get(own.counted[i]);
        Span span = own.rows.get(i).differenced();
        double centred = data[i] * unit(s) - scaling.means()[s] * Vectors.sum(span.weights());
        observations.add(
            new Observation(
                s,
                level.period(),
                level.time() - shift,
                row(s, span),
                0,
                centred / scaling.units()[s],
                scaling.units()[s]));
      }
    }
    observations.sort(Comparator.comparingInt(Observation::time));
    int length = Math.max(1, levels.length() - shift);
    return new Sample(
        levels.origin().plus(shift),
        Math.min(lead, length - 1),
        length,
        levels.series(),
        scaling,
        observations,
        levels.presample());
  }

  private Combination row(int s, Span span) {
    return new Combination.Builder()
        .add(1, Combination.consecutive(s, span.first() - shift, span.weights()))
        .build(1e-9 * Vectors.maxAbs(span.weights()));
  }

  /** Returns the time on the grid of the differences. */
  int time(int ofLevels) {
    return ofLevels - shift;
  }

  /** A series that does not fix all its initial values is taken given its own first values. */
  double logJacobian() {
    return contrasts.stream()
        .filter(one -> one.unfixed == 0)
        .mapToDouble(one -> one.logJacobian)
        .sum();
  }

  /** Restates a sum of levels by some values, unless those up to a time leave it open. */
  Optional<Restated> restate(
      Combination target, double[][] given, Scaling scaling, int knownUntil) {
    Map<Integer, Combination.Builder> parts = new TreeMap<>();
    for (int k = 0; k < target.size(); k++) {
      parts
          .computeIfAbsent(target.variable(k), key -> new Combination.Builder())
          .add(0, target.time(k), target.weight(k));
    }
    double known = 0;
    Combination.Builder unknown = new Combination.Builder();
    for (Map.Entry<Integer, Combination.Builder> part : parts.entrySet()) {
      int s = part.getKey();
      Contrasts.Contrast contrast =
          contrasts.get(s).of(part.getValue().build(), knownUntil).orElse(null);
      if (contrast == null) {
        if (knownUntil == Integer.MAX_VALUE) {
          throw unidentified(s);
        }
        return Optional.empty();
      }
      Span span = contrast.differenced();
      known +=
          contrast.apply(given[s]) + scaling.means()[s] / unit(s) * Vectors.sum(span.weights());
      unknown.add(scaling.units()[s] / unit(s), row(s, span));
    }
    return Optional.of(new Restated(known, unknown.build()));
  }

  private IllegalArgumentException unidentified(int s) {
    return new IllegalArgumentException(
        "The values of "
            + levels.series().get(s)
            + " never show some "
            + levels.origin().frequency().unit()
            + "s of the year apart, or are too few, so its differencing leaves this estimate open."
            + " Use filled(name) or forecast(h), which keep to its own frequency, or difference"
            + " less.");
  }

  /** Returns the values that follow from the observed initial ones and from other differences. */
  double[][] summed(ToDoubleFunction<Combination> differences, Scaling scaling) {
    double[][] result = Vectors.copy(values);
    for (int s = 0; s < result.length; s++) {
      Contrasts own = contrasts.get(s);
      for (int i = 0; i < own.counted.length; i++) {
        Span span = own.rows.get(i).differenced();
        double change =
            scaling.means()[s] * Vectors.sum(span.weights())
                + scaling.units()[s] * differences.applyAsDouble(row(s, span));
        result[s][own.counted[i]] = own.rows.get(i).apply(result[s]) + change / unit(s);
      }
    }
    return result;
  }
}
