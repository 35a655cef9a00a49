package org.mixfreq.internal.scoring;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.scoring.LagRegression.Term;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * An estimated benchmark: regressions that continue their series together. Its predictions are
 * normal, and take the coefficients as known.
 */
public final class LeastSquaresModel {
  private static final int INDICATOR_LAGS = 3;

  private final List<LagRegression> equations;
  private final List<String> names;
  private final double[][] covariance;

  private LeastSquaresModel(List<LagRegression> equations) {
    this.equations = equations;
    names = equations.stream().map(LagRegression::name).toList();
    covariance =
        equations.stream()
            .map(one -> equations.stream().mapToDouble(one::covariance).toArray())
            .toArray(double[][]::new);
  }

  /** Estimates an autoregression of one series, or of several that have one frequency. */
  public static LeastSquaresModel autoregression(
      List<String> names, int lags, Function<String, Values> data) {
    return new LeastSquaresModel(LagRegression.of(names, Term.lags(names, lags), data));
  }

  /** Estimates a target on its lags and on indicators, which follow their own autoregressions. */
  public static LeastSquaresModel bridge(
      String target, int lags, Map<String, Frequency> indicators, Function<String, Values> data) {
    List<LagRegression> equations = new ArrayList<>();
    List<Term> terms = new ArrayList<>(Term.lags(List.of(target), lags));
    indicators.forEach(
        (name, frequency) -> {
          double needed = frequency.perYear() > Frequency.WEEKLY.perYear() ? 0.75 : 1;
          terms.add(
              Stream.of(false, true)
                  .map(ofGrowth -> new Term(name, at -> weights(at, frequency, ofGrowth), needed))
                  .min(
                      Comparator.comparingDouble(
                          way ->
                              LagRegression.of(List.of(target), List.of(way), data)
                                  .get(0)
                                  .variance()))
                  .orElseThrow());
          equations.addAll(autoregression(List.of(name), INDICATOR_LAGS, data).equations);
        });
    equations.addAll(LagRegression.of(List.of(target), terms, data));
    return new LeastSquaresModel(equations);
  }

  /** Returns the weights of a period's mean, or of the change in the mean of a running sum. */
  private static Map<Period, Double> weights(Period period, Frequency higher, boolean ofGrowth) {
    Map<Period, Double> weights = new TreeMap<>();
    List<Period> own = within(period, higher);
    for (int k = 0; k < own.size(); k++) {
      weights.put(own.get(k), (ofGrowth ? own.size() - k : 1.0) / own.size());
    }
    List<Period> earlier = ofGrowth ? within(period.plus(-1), higher) : List.of();
    for (int k = 1; k < earlier.size(); k++) {
      weights.put(earlier.get(k), (double) k / earlier.size());
    }
    return weights;
  }

  private static List<Period> within(Period period, Frequency higher) {
    return Stream.iterate(
            period.first(higher), part -> !part.endsAfter(period), part -> part.plus(1))
        .toList();
  }

  /** Predicts from some data. A target has no prediction if the data lack the lags for it. */
  public Function<Origin.Target, Optional<Prediction>> from(Function<String, Values> data) {
    Continuation paths = new Continuation(names.stream().map(data).toList());
    return target ->
        Optional.of(paths.value(target.series(), target.period()))
            .filter(value -> !Double.isNaN(value.mean))
            .map(value -> Prediction.normal(target.period(), value.mean, deviation(value)));
  }

  private double deviation(Uncertain value) {
    double sum = 0;
    for (double[] loadings : value.shocks.values()) {
      for (int i = 0; i < loadings.length; i++) {
        sum += loadings[i] * Vectors.dot(covariance[i], loadings);
      }
    }
    return Math.sqrt(Math.max(0, sum));
  }

  /** An expected value with its loadings on the unknown shocks, by period and equation. */
  private static final class Uncertain {
    private final Map<Period, double[]> shocks = new TreeMap<>();
    private double mean;

    Uncertain(double mean) {
      this.mean = mean;
    }

    void add(double factor, Uncertain other) {
      mean += factor * other.mean;
      other.shocks.forEach(
          (period, loadings) ->
              Vectors.addScaled(
                  factor,
                  loadings,
                  shocks.computeIfAbsent(period, key -> new double[loadings.length])));
    }
  }

  /** The series as they were known at one origin, continued by their equations. */
  private final class Continuation {
    private final List<Values> data;
    private final List<Map<Period, Uncertain>> filled =
        Stream.<Map<Period, Uncertain>>generate(HashMap::new).limit(equations.size()).toList();

    Continuation(List<Values> data) {
      this.data = data;
    }

    Uncertain value(String name, Period period) {
      int equation = names.indexOf(name);
      Values series = data.get(equation);
      if (series.has(period) || series.size() == 0 || !period.endsAfter(series.period(0))) {
        return new Uncertain(series.at(period));
      }
      // Going forwards from the last value keeps the recursion shallow.
      Map<Period, Uncertain> own = filled.get(equation);
      Period known = period;
      while (!series.has(known) && !own.containsKey(known) && known.endsAfter(series.period(0))) {
        known = known.plus(-1);
      }
      for (Period next = known.plus(1); !next.endsAfter(period); next = next.plus(1)) {
        own.put(next, predicted(equation, next));
      }
      return Objects.requireNonNull(own.get(period));
    }

    private Uncertain predicted(int equation, Period period) {
      LagRegression own = equations.get(equation);
      Uncertain value = new Uncertain(own.slopes()[0]);
      value.shocks.put(period, Vectors.shifted(new double[equations.size()], equation, 1));
      for (int k = 0; k < own.terms().size(); k++) {
        Term term = own.terms().get(k);
        double slope = own.slopes()[1 + k];
        term.weights()
            .apply(period)
            .forEach((part, weight) -> value.add(slope * weight, value(term.series(), part)));
      }
      return value;
    }
  }
}
