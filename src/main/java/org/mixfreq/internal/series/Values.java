package org.mixfreq.internal.series;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.Predicate;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Finite numbers by period, in the order of the periods. */
public final class Values {
  private final Period[] periods;
  private final double[] numbers;

  private Values(Period[] periods, double[] numbers) {
    this.periods = periods;
    this.numbers = numbers;
  }

  /** Copies a map, leaving out the periods whose number is NaN. */
  public static Values of(Map<Period, Double> byPeriod) {
    NavigableMap<Period, Double> sorted = new TreeMap<>(byPeriod);
    sorted.values().removeIf(number -> number.isNaN());
    return new Values(
        sorted.keySet().toArray(new Period[0]),
        sorted.values().stream().mapToDouble(Double::doubleValue).toArray());
  }

  /** Computes the number of each of the periods, which must be in order. NaN leaves a gap. */
  public static Values of(List<Period> inOrder, IntToDoubleFunction number) {
    Period[] periods = new Period[inOrder.size()];
    double[] numbers = new double[periods.length];
    int size = 0;
    for (int i = 0; i < periods.length; i++) {
      periods[size] = inOrder.get(i);
      numbers[size] = number.applyAsDouble(i);
      size += Double.isNaN(numbers[size]) ? 0 : 1;
    }
    return new Values(Arrays.copyOf(periods, size), Arrays.copyOf(numbers, size));
  }

  public int size() {
    return numbers.length;
  }

  public Period period(int index) {
    return periods[index];
  }

  public double number(int index) {
    return numbers[index];
  }

  public List<Period> periods() {
    return Collections.unmodifiableList(Arrays.asList(periods));
  }

  public double[] numbers() {
    return numbers.clone();
  }

  /** Returns a period's number, or NaN. */
  public double at(Period period) {
    int index = Arrays.binarySearch(periods, period);
    return index >= 0 ? numbers[index] : Double.NaN;
  }

  public boolean has(Period period) {
    return Arrays.binarySearch(periods, period) >= 0;
  }

  /** Returns the position of the first period that is not before the given one. */
  int ceiling(Period period) {
    int index = Arrays.binarySearch(periods, period);
    return index >= 0 ? index : -index - 1;
  }

  /** Returns the number of periods that do not end after the given one. */
  int countUntil(Period end) {
    return ceiling(end.plus(1).first(Frequency.MONTHLY));
  }

  /** Returns the frequencies that occur, the lowest first. */
  public List<Frequency> frequencies() {
    return Arrays.stream(periods).map(Period::frequency).distinct().sorted().toList();
  }

  /**
   * Returns the period just before another: the one with a value if there is one, at the same
   * frequency if possible.
   */
  Period before(Period period) {
    Period same = period.plus(-1);
    if (!has(same)) {
      for (Frequency frequency : Frequency.values()) {
        Period other = same.last(frequency);
        if (!other.endsAfter(same) && has(other)) {
          return other;
        }
      }
    }
    return same;
  }

  public Values keep(Predicate<Period> wanted) {
    return of(periods(), i -> wanted.test(periods[i]) ? numbers[i] : Double.NaN);
  }

  /** Returns the values of both, with the other's where both have one. */
  public Values overlaidWith(Values other) {
    NavigableMap<Period, Double> all = toMap();
    all.putAll(other.toMap());
    return of(all);
  }

  public NavigableMap<Period, Double> toMap() {
    NavigableMap<Period, Double> map = new TreeMap<>();
    for (int i = 0; i < periods.length; i++) {
      map.put(periods[i], numbers[i]);
    }
    return map;
  }

  /** Returns the number of periods that are missing between the first value and the last. */
  public int gaps() {
    int gaps = 0;
    for (int i = 1; i < periods.length; i++) {
      gaps += Math.max(0, periods[i].since(periods[i - 1]) - 1);
    }
    return gaps;
  }
}
