package org.mixfreq.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.regression.OwnPeriods.Cell;
import org.mixfreq.regression.OwnPeriods.Sum;
import org.mixfreq.regression.OwnPeriods.Term;

/** The published values in some data, by series and own period. */
final class Known {
  final OwnPeriods periods;

  /** What the data say about sums of several periods, as in a scenario. Each sum is zero. */
  final List<Sum> sums = new ArrayList<>();

  private final double[][] values;
  private final int[] first;
  private final int[] last;

  Known(OwnPeriods periods, Sample data) {
    this.periods = periods;
    values = new double[periods.count()][];
    first = new int[values.length];
    last = new int[values.length];
    Arrays.fill(first, Integer.MAX_VALUE);
    Arrays.fill(last, -1);
    Arrays.setAll(
        values, s -> Vectors.filled(Math.max(0, periods.index(s, data.last())) + 2, Double.NaN));
    for (Observation one : data.observations()) {
      int s = one.series();
      boolean own = one.period().frequency() == periods.frequency(s);
      int index = own ? periods.index(s, one.period()) : -1;
      if (own && periods.isPlain(one, index)) {
        put(s, index, periods.published(one, index));
      } else if (own || !periods.isOfEarlierFrequency(one)) {
        Sum sum = periods.restated(one.row(), periods.shift(data));
        Term only = sum.terms().get(0);
        if (sum.terms().size() == 1) {
          put(s, only.cell().index(), (one.value() - sum.constant()) / only.weight());
        } else {
          sums.add(new Sum(sum.constant() - one.value(), sum.terms()));
        }
      }
    }
  }

  private void put(int series, int index, double value) {
    if (index >= values[series].length) {
      int before = values[series].length;
      values[series] = Arrays.copyOf(values[series], 2 * index);
      Arrays.fill(values[series], before, 2 * index, Double.NaN);
    }
    if (index >= 0) {
      values[series][index] = value;
      first[series] = Math.min(first[series], index);
      last[series] = Math.max(last[series], index);
    }
  }

  /** Returns a value, or NaN if there is none. */
  double at(int series, int index) {
    return series < values.length && index >= 0 && index < values[series].length
        ? values[series][index]
        : Double.NaN;
  }

  boolean has(int series, int index) {
    return !Double.isNaN(at(series, index));
  }

  /** Returns the latest period, up to a limit, that has a value or is part of an assumed sum. */
  int reach(int series, int atMost) {
    return sums.stream()
        .flatMap(sum -> sum.terms().stream().map(Term::cell))
        .filter(cell -> cell.series() == series && cell.index() <= atMost)
        .mapToInt(Cell::index)
        .reduce(latest(series, atMost), Math::max);
  }

  /** Returns the latest period with a value up to a limit, or a negative number. */
  int latest(int series, int atMost) {
    int index = Math.min(atMost, last(series));
    while (index >= 0 && !has(series, index)) {
      index--;
    }
    return index;
  }

  int first(int series) {
    return first[series];
  }

  /** Returns the number of a series' last period with a value, or -1. */
  int last(int series) {
    return last[series];
  }

  /** Returns a series from period 0 to its last value, with NaN in the gaps. */
  double[] path(int series) {
    return Arrays.copyOf(values[series], last[series] + 1);
  }

  /**
   * Returns an indicator's mean over a period of the target. Holidays among days and a lost week
   * are passed over, and larger gaps give NaN.
   */
  double mean(int series, int index) {
    double sum = 0;
    double seen = 0;
    for (Term term : periods.mean(series, index)) {
      double value = at(series, term.cell().index());
      if (!Double.isNaN(value)) {
        sum += term.weight() * value;
        seen += Math.abs(term.weight());
      }
    }
    double needed = periods.frequency(series).perYear() > 12 ? 0.6 : 0.999;
    return seen >= needed ? sum / seen : Double.NaN;
  }
}
