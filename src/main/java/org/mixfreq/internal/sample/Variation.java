package org.mixfreq.internal.sample;

import java.util.DoubleSummaryStatistics;
import java.util.stream.IntStream;

/** Says why a series leaves a model nothing random to describe. */
public final class Variation {
  private Variation() {}

  /** Returns the refusal of a series that a model's differences and effects explain exactly. */
  public static IllegalArgumentException lacking(Sample sample, int series) {
    String name = sample.series().get(series);
    String otherwise = sample.series().size() > 1 ? "leave it out." : "model another series.";
    return new IllegalArgumentException(
        isConstant(sample, series)
            ? name
                + " is constant in the sample, so it has no variance to model. Use a sample in"
                + " which it varies, or "
                + otherwise
            : name
                + " follows an exact trend, seasonal pattern or regression effect in the sample, so"
                + " it has no variance left to model. Use a sample in which it departs from that"
                + " pattern, or "
                + otherwise);
  }

  /** Tells whether the values are all alike, as published or for each base period they cover. */
  private static boolean isConstant(Sample sample, int series) {
    DoubleSummaryStatistics published = new DoubleSummaryStatistics();
    DoubleSummaryStatistics latent = new DoubleSummaryStatistics();
    for (Observation one : sample.of(series)) {
      Combination row = one.row();
      published.accept(one.value());
      latent.accept(
          one.value()
              / IntStream.range(0, row.size())
                  .filter(k -> row.variable(k) >= 0)
                  .mapToDouble(row::weight)
                  .sum());
    }
    return published.getMax() - published.getMin() < 1e-9
        || latent.getMax() - latent.getMin() < 1e-9;
  }
}
