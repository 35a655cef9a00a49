package org.mixfreq.internal.series;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.time.Period;

/**
 * Quantities by period, with their means and standard errors, each computed when first asked for.
 */
public final class Projected {
  private final List<Period> periods;
  private final List<Quantity> quantities;
  private final Posterior posterior;
  private final Lazy<double[]> means;
  private final Lazy<double[]> deviations;

  public Projected(List<Period> periods, List<Quantity> quantities, Posterior posterior) {
    this.periods = periods;
    this.quantities = quantities;
    this.posterior = posterior;
    means = new Lazy<>(() -> Quantity.evaluate(quantities, posterior::mean));
    deviations =
        new Lazy<>(
            () ->
                Job.run(
                    "Standard errors",
                    () ->
                        quantities.stream()
                            .mapToDouble(one -> deviation(one, posterior))
                            .toArray()));
  }

  private static double deviation(Quantity quantity, Posterior posterior) {
    Job.checkpoint();
    return Math.sqrt(posterior.variance(quantity.flatten()));
  }

  public List<Period> periods() {
    return periods;
  }

  public double mean(int index) {
    return means.get()[index];
  }

  public double deviation(int index) {
    return deviations.get()[index];
  }

  public Projected keep(Predicate<Period> wanted) {
    int[] kept =
        IntStream.range(0, periods.size()).filter(i -> wanted.test(periods.get(i))).toArray();
    return new Projected(
        Arrays.stream(kept).mapToObj(periods::get).toList(),
        Arrays.stream(kept).mapToObj(quantities::get).toList(),
        posterior);
  }
}
