package org.mixfreq.internal.engine.spectral;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * Series of one frequency side by side. A period has a value of every series or of none.
 *
 * @param origin the period at time 0
 * @param values by series and then time, with NaN in a period that is left out
 */
@SuppressWarnings("ArrayRecordComponent")
public record Rectangle(List<String> names, Period origin, double[][] values) {
  /** Takes the standardised values of a sample, or says what keeps it from being complete. */
  public static Rectangle of(Sample sample) {
    Frequency base = sample.origin().frequency();
    for (Observation observation : sample.observations()) {
      requireFrequency(sample.series().get(observation.series()), observation.period(), base);
    }
    for (Observation observation : sample.observations()) {
      if (!isPlain(observation) || !sample.series().equals(sample.scaling().names())) {
        throw new IllegalArgumentException(
            sample.series().get(observation.series())
                + " is seen through weights, a total or an observation error, but a spectrum needs"
                + " plain values. Drop its observedAs, delayed, sumOf or errorVariance, or replace"
                + " it by panel.model(Var.of(1)).fit().latent(name).mean().");
      }
    }
    Rectangle result = new Rectangle(sample.series(), sample.origin(), plainValues(sample));
    result.requireEven(".sample");
    return result;
  }

  /** Returns the values that are exactly their latent series, by series and time, and else NaN. */
  static double[][] plainValues(Sample sample) {
    double[][] values = new double[sample.width()][];
    Arrays.setAll(values, i -> Vectors.filled(sample.length(), Double.NaN));
    for (Observation observation : sample.observations()) {
      if (isPlain(observation)) {
        values[observation.series()][observation.time()] = observation.value();
      }
    }
    return values;
  }

  static boolean isPlain(Observation observation) {
    Combination row = observation.row();
    return observation.noiseVariance() == 0
        && row.size() == 1
        && row.variable(0) == observation.series()
        && row.time(0) == observation.time()
        && Math.abs(row.weight(0) - 1) < 1e-12;
  }

  /** Throws unless a series' period is of the panel's highest frequency. */
  public static void requireFrequency(String name, Period period, Frequency base) {
    Frequency own = period.frequency();
    if (own != base) {
      throw new IllegalArgumentException(
          name
              + " has "
              + own.adjective()
              + " values in a "
              + base.adjective()
              + " panel, but a spectrum needs one frequency. Use .aggregate(Frequency."
              + own
              + ") on the other series, or replace it by panel.model(Var.of(1)).fit().latent(\""
              + name
              + "\").mean().");
    }
  }

  /** Returns the number of periods from time 0 to the end. */
  public int length() {
    return values[0].length;
  }

  /**
   * Throws if a series lacks a period that another has.
   *
   * @param cut the call that shortens the data
   */
  public void requireEven(String cut) {
    int from = 0;
    int to = length() - 1;
    while (from <= to && present(from) < names.size()) {
      from++;
    }
    while (to > from && present(to) < names.size()) {
      to--;
    }
    for (int t = from; t <= to; t++) {
      if (isUneven(t)) {
        throw gap(t);
      }
    }
    for (int t = 0; t < length(); t++) {
      if (isUneven(t)) {
        String shorten =
            from > to
                ? ""
                : " Or keep the periods that all series share, with "
                    + (cut + "(\"" + origin.plus(from) + "\", \"" + origin.plus(to) + "\").");
        throw new IllegalArgumentException(gap(t).getMessage() + shorten);
      }
    }
  }

  /** Throws at the first empty period between two values, unless it was left out on purpose. */
  public void requireUnbroken(Predicate<Period> leftOut) {
    int[] seen = IntStream.range(0, length()).filter(t -> present(t) > 0).toArray();
    for (int t = seen[0]; t < seen[seen.length - 1]; t++) {
      if (present(t) == 0 && !leftOut.test(origin.plus(t))) {
        throw gap(t);
      }
    }
  }

  private boolean isUneven(int time) {
    return present(time) % names.size() != 0;
  }

  private int present(int time) {
    int count = 0;
    for (double[] series : values) {
      count += Double.isNaN(series[time]) ? 0 : 1;
    }
    return count;
  }

  private IllegalArgumentException gap(int time) {
    int series = 0;
    while (!Double.isNaN(values[series][time])) {
      series++;
    }
    return new IllegalArgumentException(
        names.get(series)
            + " has a gap in "
            + origin.plus(time)
            + ", but a spectrum needs a complete panel. Fill the gaps from another model: var fit ="
            + " panel.model(Var.of(1)).fit(), then panel.map(s -> fit.filled(s.name()).mean()).");
  }
}
