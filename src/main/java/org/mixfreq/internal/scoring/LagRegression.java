package org.mixfreq.internal.scoring;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.LeastSquares;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Period;

/**
 * One series regressed on a constant and some terms, by ordinary least squares.
 *
 * @param slopes the constant, and then those of the terms
 */
@SuppressWarnings("ArrayRecordComponent")
record LagRegression(String name, List<Term> terms, double[] slopes, Values residuals) {
  /**
   * A regressor: for each period, a weighted sum of one series' values.
   *
   * @param needed the share of the weights that must have values, which is below 1 among holidays
   */
  record Term(String series, Function<Period, Map<Period, Double>> weights, double needed) {
    /** Returns the lags of some series, from the first to a last one. */
    static List<Term> lags(List<String> names, int last) {
      return IntStream.rangeClosed(1, last)
          .boxed()
          .flatMap(
              lag ->
                  names.stream().map(name -> new Term(name, at -> Map.of(at.plus(-lag), 1.0), 1)))
          .toList();
    }

    private double at(Period period, Values values) {
      double sum = 0;
      double seen = 0;
      double all = 0;
      for (Map.Entry<Period, Double> weight : weights.apply(period).entrySet()) {
        double value = values.at(weight.getKey());
        all += weight.getValue();
        seen += Double.isNaN(value) ? 0 : weight.getValue();
        sum += Double.isNaN(value) ? 0 : weight.getValue() * value;
      }
      return seen >= needed * all ? sum * all / seen : Double.NaN;
    }
  }

  /** Regresses some series on the same terms, in the periods in which all have values. */
  static List<LagRegression> of(
      List<String> names, List<Term> terms, Function<String, Values> data) {
    List<Period> periods = new ArrayList<>();
    List<double[]> rows = new ArrayList<>();
    List<double[]> outcomes = new ArrayList<>();
    List<Values> explained = names.stream().map(data).toList();
    Map<String, Values> inputs = new HashMap<>();
    List<Period> all = explained.get(0).periods();
    for (Period period : all) {
      DoubleStream sums =
          terms.stream()
              .mapToDouble(one -> one.at(period, inputs.computeIfAbsent(one.series, data)));
      double[] row = DoubleStream.concat(DoubleStream.of(1), sums).toArray();
      double[] outcome = explained.stream().mapToDouble(one -> one.at(period)).toArray();
      if (period.frequency() == all.get(all.size() - 1).frequency()
          && !Double.isNaN(Vectors.sum(row) + Vectors.sum(outcome))) {
        periods.add(period);
        rows.add(row);
        outcomes.add(outcome);
      }
    }
    double[][] slopes =
        LeastSquares.solve(rows, outcomes)
            .filter(solved -> rows.size() > 1 + terms.size())
            .orElseThrow(() -> undetermined(names, rows.size(), 1 + terms.size()));
    List<LagRegression> equations = new ArrayList<>();
    for (double[] own : slopes) {
      int i = equations.size();
      Values residuals =
          Values.of(periods, t -> outcomes.get(t)[i] - Vectors.dot(own, rows.get(t)));
      equations.add(new LagRegression(names.get(i), terms, own, residuals));
    }
    return equations;
  }

  private static IllegalArgumentException undetermined(List<String> names, int periods, int width) {
    return new IllegalArgumentException(
        "The "
            + periods
            + " complete periods of "
            + String.join(", ", names)
            + " do not determine the benchmark's "
            + width
            + " coefficients. Use a longer sample, or fewer lags or indicators.");
  }

  double variance() {
    double[] all = residuals.numbers();
    return Vectors.dot(all, all) / (all.length - slopes.length);
  }

  /** Returns the covariance of two regressions' shocks in one period, from their correlation. */
  double covariance(LagRegression other) {
    double[] own = residuals.keep(other.residuals::has).numbers();
    double[] theirs = other.residuals.keep(residuals::has).numbers();
    double products = Vectors.dot(own, theirs);
    return products == 0
        ? 0
        : products
            * Math.sqrt(variance() / Vectors.dot(own, own))
            * Math.sqrt(other.variance() / Vectors.dot(theirs, theirs));
  }
}
