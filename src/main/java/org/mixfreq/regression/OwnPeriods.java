package org.mixfreq.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.linalg.LeastSquares;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.series.Layout;
import org.mixfreq.internal.series.Published;
import org.mixfreq.internal.series.Quantity;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * The published periods of each series, numbered from the one in which the grid starts. A
 * regression knows no latent process, so it answers only sums that consist of whole such periods.
 */
final class OwnPeriods {
  private static final double ROUNDING = 1e-8;

  final List<String> names;
  final int target;
  private final Layout layout;
  private final Period origin;
  private final List<Period> starts;
  private final Map<Cell, Row> rows = new ConcurrentHashMap<>();
  private final Map<List<Object>, Span> spans = new ConcurrentHashMap<>();

  /** One period of one series. */
  record Cell(int series, int index) {}

  /** A multiple of a cell. */
  record Term(Cell cell, double weight) {
    Term(int series, int index, double weight) {
      this(new Cell(series, index), weight);
    }
  }

  /** A constant plus some terms. */
  record Sum(double constant, List<Term> terms) {}

  /** A published value as a constant plus a sum of the standardised latent series. */
  private record Row(double constant, Combination sum) {}

  /** Weights on a period and on those before it. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Span(int last, double[] lags) {}

  OwnPeriods(Layout layout, String target) {
    this.layout = layout;
    names = layout.complete().series();
    this.target = Names.indexOf(target, names, "series");
    origin = layout.complete().origin();
    for (Published one : layout.series()) {
      if (!one.components().isEmpty()) {
        throw new IllegalArgumentException(
            one.name()
                + " is declared as a sum of latent series, of which a regression has none. Leave"
                + " out its sumOf(...), or use a Var or a FactorModel.");
      }
    }
    starts =
        IntStream.range(0, names.size()).mapToObj(s -> origin.last(layout.frequencyOf(s))).toList();
  }

  int count() {
    return names.size();
  }

  Frequency frequency(int series) {
    return starts.get(series).frequency();
  }

  Period period(int series, int index) {
    return starts.get(series).plus(index);
  }

  /** Returns the number of a series' period in which another period ends. */
  int index(int series, Period period) {
    return period.last(frequency(series)).since(starts.get(series));
  }

  /** Returns whether a series is published more often than the target. */
  boolean isFaster(int series) {
    return frequency(series).perYear() > frequency(target).perYear();
  }

  /** Returns by how many base periods some data's grid starts before the estimated one. */
  int shift(Sample data) {
    return origin.since(data.origin());
  }

  private Row row(int series, int index) {
    return rows.computeIfAbsent(
        new Cell(series, index),
        cell -> {
          Quantity value = layout.published(series, period(series, index), false);
          return new Row(Quantity.evaluate(List.of(value), any -> 0)[0], value.flatten());
        });
  }

  /** Returns an observation of one of its series' own periods as it was published. */
  double published(Observation one, int index) {
    boolean alike = frequency(one.series()) == origin.frequency();
    return one.value() * one.unit() + row(one.series(), alike ? 0 : index).constant();
  }

  /** Returns whether an observation is just one period's value, and not a sum of several. */
  boolean isPlain(Observation one, int index) {
    boolean alike = frequency(one.series()) == origin.frequency();
    Combination own = row(one.series(), alike ? 0 : index).sum();
    Combination given = one.row();
    return given.variable(0) < 0
        || (own.size() == given.size()
            && Math.abs(given.weight(0) * one.unit() / own.weight(0) - 1) < ROUNDING);
  }

  /** Returns whether a value dates from before its series took its present frequency. */
  boolean isOfEarlierFrequency(Observation one) {
    return layout.series().get(one.series()).stages().current().has(one.period());
  }

  /** Restates a sum of latent values in published ones, or says why that cannot be done. */
  Sum restated(Combination sum, int shift) {
    Map<Integer, NavigableMap<Integer, Double>> bySeries = new TreeMap<>();
    for (int j = 0; j < sum.size(); j++) {
      // The published values hold their observation errors, so those need no term.
      if (sum.variable(j) >= 0 && Math.abs(sum.weight(j)) > 0) {
        bySeries
            .computeIfAbsent(sum.variable(j), any -> new TreeMap<>())
            .put(sum.time(j) - shift, sum.weight(j));
      }
    }
    List<Term> terms = new ArrayList<>();
    bySeries.forEach((series, weights) -> terms.addAll(restated(series, weights)));
    double constant = 0;
    for (Term term : terms) {
      constant -= term.weight() * row(term.cell().series(), term.cell().index()).constant();
    }
    return new Sum(constant, terms);
  }

  private List<Term> restated(int series, NavigableMap<Integer, Double> weights) {
    int from = weights.firstKey();
    int to = weights.lastKey();
    List<Term> terms = new ArrayList<>();
    Combination first = row(series, 0).sum();
    if (frequency(series) == origin.frequency() && first.size() == 1) {
      weights.forEach(
          (time, weight) ->
              terms.add(new Term(series, time - first.time(0), weight / first.weight(0))));
      return terms;
    }
    List<Integer> within = new ArrayList<>();
    for (int k = index(series, origin.plus(from)) - 1; ; k++) {
      Combination own = row(series, k).sum();
      if (own.time(own.size() - 1) > to) {
        break;
      } else if (own.time(0) >= from) {
        within.add(k);
      }
    }
    double[][] design = new double[to - from + 1][within.size()];
    for (int c = 0; c < within.size(); c++) {
      Combination own = row(series, within.get(c)).sum();
      for (int j = 0; j < own.size(); j++) {
        design[own.time(j) - from][c] = own.weight(j);
      }
    }
    double[][] wanted = new double[design.length][1];
    weights.forEach((time, weight) -> wanted[time - from][0] = weight);
    double[] found =
        (within.isEmpty()
                ? Optional.<double[][]>empty()
                : LeastSquares.solve(Arrays.asList(design), Arrays.asList(wanted)))
            .orElseThrow(() -> noLatent(series))[0];
    double size = weights.values().stream().mapToDouble(Math::abs).max().orElseThrow();
    for (int t = 0; t < design.length; t++) {
      if (Math.abs(Vectors.dot(design[t], found) - wanted[t][0]) > ROUNDING * size) {
        throw noLatent(series);
      }
    }
    for (int c = 0; c < found.length; c++) {
      if (Math.abs(found[c]) > ROUNDING * Vectors.maxAbs(found)) {
        terms.add(new Term(series, within.get(c), found[c]));
      }
    }
    return terms;
  }

  /** Throws unless a series' latent values are its published ones. */
  void requireLatent(int series) {
    restated(Combination.of(series, 0, 1), 0);
  }

  private IllegalArgumentException noLatent(int series) {
    return new IllegalArgumentException(
        "A regression knows "
            + names.get(series)
            + " only as it is published, by "
            + frequency(series).unit()
            + ", and has no latent "
            + origin.frequency().unit()
            + "s of it. Use forecast(n) or filled(name) for the published periods, and a"
            + " Disaggregation, a Var or a FactorModel for the latent ones.");
  }

  /**
   * Returns an indicator's weighted mean over one of the target's periods, with the weights that
   * the target's declaration gives. One that is no faster stands for the period as it is.
   */
  List<Term> mean(int series, int index) {
    if (!isFaster(series)) {
      return List.of(new Term(series, index(series, period(target, index)), 1));
    }
    Span span =
        spans.computeIfAbsent(List.of(frequency(series), index), any -> span(series, index));
    int late = frequency(series) == origin.frequency() ? layout.series().get(series).delay() : 0;
    List<Term> terms = new ArrayList<>();
    for (int lag = span.lags().length - 1; lag >= 0; lag--) {
      if (span.lags()[lag] != 0) {
        terms.add(new Term(series, span.last() + late - lag, span.lags()[lag]));
      }
    }
    return terms;
  }

  private Span span(int series, int index) {
    Published declared = layout.series().get(target);
    Period period = period(target, index);
    int last = index(series, period);
    double[] lags;
    if (declared.stages().given() == null && declared.delay() == 0) {
      lags = declared.weights(period, frequency(series)).lags();
    } else {
      // Weights that the user gave refer to base periods, and are gathered into the indicator's.
      Combination own = row(target, index).sum();
      lags = new double[last - index(series, origin.plus(own.time(0))) + 1];
      for (int j = 0; j < own.size(); j++) {
        lags[Math.max(0, last - index(series, origin.plus(own.time(j))))] += own.weight(j);
      }
    }
    return new Span(last, Vectors.times(1 / Arrays.stream(lags).map(Math::abs).sum(), lags));
  }
}
