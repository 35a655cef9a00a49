package org.mixfreq.arima;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.mixfreq.Estimation;
import org.mixfreq.Model;
import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.lags.Orders;
import org.mixfreq.internal.model.Restored;
import org.mixfreq.internal.model.Search;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.work.Parallel;
import org.mixfreq.time.Frequency;

/**
 * Chooses a seasonal ARIMA model and fits it, in the manner of Hyndman and Khandakar (2008). The
 * fit's {@code model()} is the {@link Sarima} that was chosen.
 *
 * <p>The differences come first, since likelihoods cannot be compared across them. A stepwise
 * search then minimises AICc over p and q up to 3, P and Q up to 1, and a constant if d + D is 1.
 */
public final class AutoSarima extends Model<UnivariateFit> {
  private static final int[] LARGEST = {3, 3, 1, 1, 1};

  /** A model with a root beyond this is passed over, unless all are. */
  private static final double NEAR_ONE = 0.99;

  private final UnivariateOptions options;

  /** Whether the options hold the user's own differences. */
  private final boolean differencesGiven;

  AutoSarima(UnivariateOptions options, boolean differencesGiven) {
    this.options = options;
    this.differencesGiven = differencesGiven;
  }

  /** Sets d and D, and leaves the other orders to the search. */
  public AutoSarima differenced(int regular, int seasonal) {
    return new AutoSarima(options.differenced(regular, seasonal), true);
  }

  /** Adds regression effects to every model that is tried. */
  public AutoSarima with(Effect... effects) {
    return new AutoSarima(options.with(effects), differencesGiven);
  }

  @Override
  protected UnivariateFit estimate(
      Estimation<UnivariateFit> estimation, Sample sample, Search search) {
    UnivariateOptions.requireOneSeries(sample);
    if (sample.presample() != Sample.Presample.STATIONARY) {
      throw new IllegalArgumentException(
          "Only exact likelihoods can be compared across orders. Drop .start(...).");
    }
    UnivariateOptions chosen =
        differencesGiven ? options : DifferenceChoice.of(estimation, sample, options);
    int[] largest = LARGEST.clone();
    if (sample.origin().frequency() == Frequency.ANNUAL
        || sample.origin().frequency().isHigherThan(Frequency.WEEKLY)) {
      Arrays.fill(largest, 2, 4, 0);
    }
    largest[4] = chosen.differencing().unitRoots() == 1 ? 1 : 0;
    Map<List<Integer>, Optional<UnivariateFit>> tried = new LinkedHashMap<>();
    List<int[]> wave =
        List.of(
            new int[] {0, 0, 0, 0, 0},
            new int[] {0, 0, 0, 0, 1},
            new int[] {0, 1, 0, 1, 1},
            new int[] {1, 0, 1, 0, 1},
            new int[] {2, 2, 0, 1, 1});
    while (true) {
      List<List<Integer>> fresh =
          wave.stream()
              .map(
                  orders ->
                      IntStream.range(0, largest.length)
                          .mapToObj(k -> Math.max(0, Math.min(largest[k], orders[k])))
                          .toList())
              .distinct()
              .filter(orders -> !tried.containsKey(orders))
              .toList();
      List<Optional<UnivariateFit>> fits =
          Parallel.map(fresh.size(), k -> attempt(estimation, fresh.get(k), chosen));
      IntStream.range(0, fresh.size()).forEach(k -> tried.put(fresh.get(k), fits.get(k)));
      Map.Entry<List<Integer>, Optional<UnivariateFit>> best =
          Collections.min(
              tried.entrySet(),
              Comparator.comparingDouble(
                  entry ->
                      entry.getValue().map(AutoSarima::score).orElse(Double.POSITIVE_INFINITY)));
      if (fresh.isEmpty()) {
        return best.getValue().orElseThrow();
      }
      wave = neighbours(best.getKey());
    }
  }

  /** No fit has this model, since each has the one that was chosen. */
  @Override
  protected Fields saved() {
    return options.saved("automatic");
  }

  @Override
  protected UnivariateFit restore(
      Estimation<UnivariateFit> estimation, Sample sample, Restored saved) {
    throw new IllegalArgumentException(
        "A saved fit holds the model that was chosen. Use Fit.load(file).");
  }

  private static double score(UnivariateFit fit) {
    return fit.aicc() + (fit.converged() && fit.largestRoot() < NEAR_ONE ? 0 : 1e9);
  }

  /**
   * Fits one model. If even white noise fails, the fault is in the data, and the user hears of it.
   */
  private static Optional<UnivariateFit> attempt(
      Estimation<UnivariateFit> estimation, List<Integer> orders, UnivariateOptions options) {
    Sarima model =
        new Sarima(
            Orders.of(orders.get(0), orders.get(1)).seasonal(orders.get(2), orders.get(3)),
            orders.get(4) == 1 ? options.withConstant() : options);
    try {
      return Optional.of(estimation.model(model).fit());
    } catch (IllegalArgumentException e) {
      if (Collections.max(orders) == 0) {
        throw e;
      }
      return Optional.empty();
    }
  }

  /** Moves the regular orders, the seasonal orders or the constant by one. */
  private static List<int[]> neighbours(List<Integer> orders) {
    List<int[]> result = new ArrayList<>();
    for (int at = 0; at < orders.size(); at += 2) {
      for (int move = 0; move < 9; move++) {
        int[] next = orders.stream().mapToInt(Integer::intValue).toArray();
        next[at] += move % 3 - 1;
        if (at + 1 < next.length) {
          next[at + 1] += move / 3 - 1;
        }
        result.add(next);
      }
    }
    return result;
  }

  @Override
  public String toString() {
    return "automatic ARIMA" + options.qualifier();
  }
}
