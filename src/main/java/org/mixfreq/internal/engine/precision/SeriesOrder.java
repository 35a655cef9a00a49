package org.mixfreq.internal.engine.precision;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;

/**
 * An order of the latent series that the data alone decide. A search that works in it takes the
 * same path however the user has ordered, named or scaled the series.
 */
public final class SeriesOrder {
  /** The user's place of the series at each place of this order. */
  private final int[] sources;

  private final Sample sample;

  /** Puts the hidden series last, and otherwise sorts by the standardised values' fourth moment. */
  public SeriesOrder(Sample given) {
    boolean[] hidden = given.hidden();
    double[] moments = new double[hidden.length];
    given.observations().stream()
        .filter(one -> latest(one) >= 0 && one.row().variable(0) == latest(one))
        .forEach(one -> moments[latest(one)] += Math.pow(one.value() * one.value(), 2));
    sources =
        IntStream.range(0, hidden.length)
            .boxed()
            .sorted(
                Comparator.<Integer, Boolean>comparing(i -> hidden[i])
                    .thenComparing(i -> moments[i]))
            .mapToInt(Integer::intValue)
            .toArray();
    sample = sorted(given);
  }

  /** Returns the data with the latent series in this order, and with rounded values. */
  public Sample sample() {
    return sample;
  }

  /** Returns, for each place of this order, the user's place of the series. */
  public int[] forward() {
    return sources.clone();
  }

  /** Returns, for each of the user's places, the series' place in this order. */
  public int[] back() {
    int[] places = new int[sources.length];
    IntStream.range(0, sources.length).forEach(k -> places[sources[k]] = k);
    return places;
  }

  private static int latest(Observation observation) {
    return observation.row().variable(observation.row().size() - 1);
  }

  private Sample sorted(Sample given) {
    int[] places = back();
    Scaling scaling = given.scaling();
    List<Observation> observations =
        given.observations().stream()
            .map(
                one ->
                    new Observation(
                        one.series(),
                        one.period(),
                        one.time(),
                        renumbered(one.row(), places),
                        rounded(one.noiseVariance()),
                        rounded(one.value()),
                        one.unit()))
            .sorted(
                Comparator.comparingInt(Observation::time).thenComparingInt(SeriesOrder::latest))
            .toList();
    return new Sample(
        given.origin(),
        given.lead(),
        given.length(),
        given.series(),
        new Scaling(
            Arrays.stream(sources).mapToObj(scaling.names()::get).toList(),
            Arrays.stream(sources).mapToDouble(i -> scaling.means()[i]).toArray(),
            Arrays.stream(sources).mapToDouble(i -> scaling.units()[i]).toArray()),
        observations,
        given.presample());
  }

  /** Keeps 32 binary digits. A long climb would magnify the last ones, which a unit changes. */
  private static double rounded(double value) {
    return Double.longBitsToDouble((Double.doubleToLongBits(value) + (1L << 19)) >> 20 << 20);
  }

  private static Combination renumbered(Combination row, int[] places) {
    if (row.isRun() && row.variable(0) >= 0) {
      double[] weights = new double[row.size()];
      Arrays.setAll(weights, row::weight);
      return Combination.consecutive(places[row.variable(0)], row.time(0), weights);
    }
    Combination.Builder terms = new Combination.Builder();
    for (int k = 0; k < row.size(); k++) {
      int variable = row.variable(k);
      terms.add(variable < 0 ? variable : places[variable], row.time(k), row.weight(k));
    }
    return terms.build();
  }
}
