package org.mixfreq.internal.bayes;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;

/**
 * A model's own order of the latent series. Since it comes from the data, a sampler that works in
 * it makes the same draws however the panel was arranged.
 */
public final class Ordering {
  private static final Comparator<Combination> ROWS =
      Comparator.comparingInt(Combination::size)
          .thenComparingInt(row -> row.size() == 0 ? 0 : row.variable(row.size() - 1))
          .thenComparingInt(row -> row.size() == 0 ? 0 : row.variable(0));

  private final int[] latents;
  private final int[] places;

  /** Takes the panel's number of the latent series in each of the model's places. */
  public Ordering(int[] latents) {
    this.latents = latents.clone();
    places = new int[latents.length];
    for (int k = 0; k < latents.length; k++) {
      places[latents[k]] = k;
    }
  }

  /** Returns the panel's number of the latent series in each place. */
  public int[] latents() {
    return latents.clone();
  }

  /**
   * Returns the model's number of a variable. An observation error moves with its series, and the
   * model's further variables keep their numbers.
   */
  public int place(int variable) {
    int series = variable < 0 ? -1 - variable : variable;
    return series >= places.length ? variable : variable < 0 ? -1 - places[series] : places[series];
  }

  /** Returns a sum in the model's numbers. */
  public Combination of(Combination sum) {
    Combination.Builder placed = new Combination.Builder();
    for (int k = 0; k < sum.size(); k++) {
      placed.add(place(sum.variable(k)), sum.time(k), sum.weight(k));
    }
    return placed.build();
  }

  /** Returns the data with their rows in the model's numbers and order. Names stay as they were. */
  public Sample of(Sample data) {
    List<Observation> placed = placed(data);
    return data.with(Arrays.stream(sorted(placed)).mapToObj(placed::get).toList());
  }

  /** Returns the position in some data of each observation that {@link #of(Sample)} gives. */
  int[] sources(Sample data) {
    return sorted(placed(data));
  }

  private List<Observation> placed(Sample data) {
    return data.observations().stream()
        .map(
            one ->
                new Observation(
                    one.series(),
                    one.period(),
                    one.time(),
                    of(one.row()),
                    one.noiseVariance(),
                    one.value(),
                    one.unit()))
        .toList();
  }

  private static int[] sorted(List<Observation> all) {
    Comparator<Observation> order =
        Comparator.comparingInt(Observation::time)
            .thenComparing(Observation::row, ROWS)
            .thenComparingDouble(Observation::value);
    return IntStream.range(0, all.size())
        .boxed()
        .sorted(Comparator.comparing(all::get, order))
        .mapToInt(j -> j)
        .toArray();
  }
}
