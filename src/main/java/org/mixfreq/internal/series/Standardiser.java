package org.mixfreq.internal.series;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntPredicate;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.time.Period;

/** Chooses each latent series' mean and unit from the values that estimation uses. */
final class Standardiser {
  private Standardiser() {}

  /** One value in the sample. */
  record Entry(Period period, double value, Weights weights) {
    double net() {
      return value - weights.offset();
    }
  }

  /** Returns the scaling, in whose means only the series that count have a say. */
  static Scaling scale(
      List<Published> series, List<List<Entry>> entries, boolean removesMean, IntPredicate counts) {
    Set<String> distinct = new LinkedHashSet<>();
    series.forEach(one -> distinct.addAll(one.loadings().keySet()));
    List<String> names = List.copyOf(distinct);
    double[] means = removesMean ? means(series, entries, names, counts) : new double[names.size()];
    double[] units = new double[names.size()];
    // A latent series takes its unit from its own published series if it has one, else from a
    // total.
    for (int s = 0; s < series.size(); s++) {
      Map<String, Double> loadings = series.get(s).loadings();
      double mean = 0;
      double norm = 0;
      for (Map.Entry<String, Double> loading : loadings.entrySet()) {
        mean += loading.getValue() * means[names.indexOf(loading.getKey())];
        norm = Math.hypot(norm, loading.getValue());
      }
      double unit = spread(entries.get(s), mean) / norm;
      for (String name : loadings.keySet()) {
        if (loadings.size() == 1 || units[names.indexOf(name)] == 0) {
          units[names.indexOf(name)] = unit;
        }
      }
    }
    return new Scaling(names, means, units);
  }

  private static double spread(List<Entry> entries, double mean) {
    double largest = 0;
    for (Entry entry : entries) {
      largest = Math.max(largest, Math.abs(entry.net()));
    }
    double squares = 0;
    for (Entry entry : entries) {
      double[] lags = entry.weights().lags();
      double deviation = (entry.net() - mean * entry.weights().sum()) / largest;
      squares += deviation * deviation / Vectors.dot(lags, lags);
    }
    double share = Math.sqrt(squares / entries.size());
    // What is left of a constant series is rounding, which must not be blown up to unit size.
    return largest == 0 ? 1 : share > 1e-12 ? share * largest : largest;
  }

  /**
   * Gives each latent series the sum of its values over the sum of their weights. With totals in
   * the panel these equations need not agree, and their least-squares solution keeps y = J x true.
   */
  private static double[] means(
      List<Published> series, List<List<Entry>> entries, List<String> names, IntPredicate counts) {
    SimpleMatrix loadings = new SimpleMatrix(series.size(), names.size());
    double[] own = new double[series.size()];
    for (int s = 0; s < series.size(); s++) {
      double values = 0;
      double weights = 0;
      for (Entry entry : entries.get(s)) {
        values += entry.net();
        weights += entry.weights().sumsToZero() || !counts.test(s) ? 0 : entry.weights().sum();
      }
      own[s] = weights == 0 ? 0 : values / weights;
      for (Map.Entry<String, Double> loading : series.get(s).loadings().entrySet()) {
        loadings.set(s, names.indexOf(loading.getKey()), weights == 0 ? 0 : loading.getValue());
      }
    }
    if (series.stream().allMatch(one -> one.components().isEmpty())) {
      return own;
    }
    return loadings.pseudoInverse().mult(new SimpleMatrix(own)).getDDRM().data;
  }
}
