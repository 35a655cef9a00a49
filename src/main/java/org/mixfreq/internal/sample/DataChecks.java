package org.mixfreq.internal.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Memory;
import org.mixfreq.time.Frequency;

/** Finds what in a sample would defeat estimation, before the optimiser does. */
public final class DataChecks {
  private static final double COLLINEAR = 1e-10;

  private DataChecks() {}

  /** Throws unless the sample can identify so many parameters. */
  public static void requireEstimable(Sample sample, int parameters) {
    if (parameters == 0) {
      return;
    }
    int values = sample.observations().size();
    requireEnough(values, parameters);
    // The search holds each parameter's slope at each value, and a few square matrices.
    Memory.require(
        8.0 * parameters * (2.0 * values + 5.0 * parameters),
        "Estimating " + parameters + " parameters from " + values + " values",
        "Use a smaller model.");
    for (Map<String, double[]> columns : exactValues(sample)) {
      requireIndependentPairs(columns);
      if (columns.size() > 2) {
        requireIndependent(List.copyOf(columns.keySet()), List.copyOf(columns.values()));
      }
    }
  }

  /**
   * Checks as {@link #requireEstimable} does, for a model that has a density unless two series are
   * one.
   */
  public static void requireVariedPairs(Sample sample, int parameters) {
    requireEnough(sample.observations().size(), parameters);
    exactValues(sample).forEach(DataChecks::requireIndependentPairs);
  }

  private static void requireEnough(int values, int parameters) {
    if (values <= parameters) {
      throw new IllegalArgumentException(
          "The sample has "
              + values
              + " values, but the model has "
              + parameters
              + " parameters. Use a longer sample or a smaller model.");
    }
  }

  /** Returns the exact values by frequency, series and time, once each series is seen to vary. */
  private static Collection<Map<String, double[]>> exactValues(Sample sample) {
    List<List<Observation>> all = sample.bySeries();
    Map<Frequency, Map<String, double[]>> exact = new TreeMap<>();
    for (int s = 0; s < sample.series().size(); s++) {
      List<Observation> own = all.get(s);
      String name = sample.series().get(s);
      // Of a total or its parts, only the values that the others do not imply are left.
      int latent = sample.scaling().names().indexOf(name);
      if (latent >= 0 && (own.size() > 1 || !isInATotal(sample, s, latent))) {
        requireVariation(sample, s, own);
      }
      for (Observation observation : own) {
        if (observation.noiseVariance() == 0 && observation.row().variable(0) >= 0) {
          exact.computeIfAbsent(observation.period().frequency(), key -> new LinkedHashMap<>())
                  .computeIfAbsent(name, key -> Vectors.filled(sample.length(), Double.NaN))[
                  observation.time()] =
              observation.value();
        }
      }
    }
    return exact.values();
  }

  private static boolean isInATotal(Sample sample, int series, int latent) {
    return sample.observations().stream()
        .filter(one -> one.series() != series)
        .map(Observation::row)
        .anyMatch(row -> IntStream.range(0, row.size()).anyMatch(j -> row.variable(j) == latent));
  }

  private static void requireVariation(Sample sample, int series, List<Observation> own) {
    String name = sample.series().get(series);
    var range = own.stream().mapToDouble(Observation::value).summaryStatistics();
    if (own.size() == 1) {
      throw new IllegalArgumentException(
          name
              + " has only 1 value in the sample, too few to estimate its variance. Widen the"
              + " sample or leave it out.");
    }
    if (!own.isEmpty() && range.getMax() - range.getMin() < 1e-9) {
      throw Variation.lacking(sample, series);
    }
  }

  private static void requireIndependentPairs(Map<String, double[]> columns) {
    List<String> names = List.copyOf(columns.keySet());
    List<double[]> data = List.copyOf(columns.values());
    for (int i = 0; i < names.size(); i++) {
      for (int j = 0; j < i; j++) {
        if (endsOnALine(data.get(j), data.get(i))) {
          requireIndependent(
              List.of(names.get(j), names.get(i)), List.of(data.get(j), data.get(i)));
        }
      }
    }
  }

  /**
   * Looks at the last few periods that two series share, which clears nearly every pair at once.
   */
  private static boolean endsOnALine(double[] x, double[] y) {
    int latest = -1;
    int next = -1;
    for (int t = x.length - 1, seen = 0; t >= 0 && seen < 8; t--) {
      if (!Double.isNaN(x[t] + y[t])) {
        if (seen++ > 1
            && Math.abs(
                    (x[t] - x[next]) * (y[latest] - y[next])
                        - (y[t] - y[next]) * (x[latest] - x[next]))
                > 1e-3) {
          return false;
        }
        next = latest;
        latest = t;
      }
    }
    return true;
  }

  /** Orthogonalises the columns over the periods that they all share. */
  private static void requireIndependent(List<String> names, List<double[]> columns) {
    int[] shared = new int[columns.get(0).length];
    int count = 0;
    for (int t = 0; t < shared.length; t++) {
      double sum = 0;
      for (double[] column : columns) {
        sum += column[t];
      }
      shared[count] = t;
      count += Double.isNaN(sum) ? 0 : 1;
    }
    if (count < columns.size() + 4) {
      return;
    }
    List<double[]> basis = new ArrayList<>(List.of(Vectors.filled(count, 1 / Math.sqrt(count))));
    for (int c = 0; c < columns.size(); c++) {
      double[] column = columns.get(c);
      double[] rest = new double[count];
      Arrays.setAll(rest, i -> column[shared[i]]);
      Vectors.addScaled(-Vectors.dot(rest, basis.get(0)), basis.get(0), rest);
      double before = Vectors.dot(rest, rest);
      basis.forEach(direction -> Vectors.addScaled(-Vectors.dot(rest, direction), direction, rest));
      double after = Vectors.dot(rest, rest);
      if (before > COLLINEAR && after <= COLLINEAR * before) {
        throw new IllegalArgumentException(
            names.get(c)
                + " is collinear with "
                + String.join(", ", names.subList(0, c))
                + ": it is an exact linear function of them, so the data have no joint density."
                + " Leave one out, or declare a total with sumOf(...).");
      }
      if (after > COLLINEAR) {
        basis.add(Vectors.times(1 / Math.sqrt(after), rest));
      }
    }
  }
}
