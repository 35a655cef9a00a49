package org.mixfreq.data;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.internal.series.Backed;
import org.mixfreq.internal.series.Published;
import org.mixfreq.internal.series.SeriesParts;
import org.mixfreq.internal.series.Transformation.Annualised;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.nowcast.Vintages;

/**
 * The example panel of the New York Fed Staff Nowcast (Bok, Caratelli, Giannone, Sbordone and
 * Tambalotti 2018).
 */
public final class NyFed {
  private static final Lazy<Map<String, Specification>> BUNDLED =
      new Lazy<>(() -> Specification.of("nyfed"));

  private NyFed() {}

  /** Returns the panel as published by 2016-06-29 and by 2016-07-29, not yet transformed. */
  public static Vintages vintages() {
    return Vintages.of(
        Stream.of("2016-06-29", "2016-07-29")
            .collect(Collectors.toMap(date -> date, date -> Datasets.collection("nyfed-" + date))));
  }

  /**
   * Transforms each series as the New York Fed does, into its level, its change, or its growth in
   * percent. Growth is 100 × Δlog, which keeps weights and levels, where the New York Fed takes
   * percentage changes. The quarterly series are declared averages, and take {@link
   * Series#annualisedGrowth()}, which for a quarter is 400 × Δlog. Their latent months stay 400 ×
   * Δlog too, which is the scale of a model's coefficients. Aggregate the estimate to months for
   * their annual rate.
   */
  public static Panel transformed(Panel panel) {
    return panel.map(NyFed::transformed);
  }

  private static Series transformed(Series series) {
    Specification known = BUNDLED.get().get(series.name());
    if (known == null) {
      throw new IllegalArgumentException(
          series.name()
              + " is not in the New York Fed's panel. Transform it yourself, and add it afterwards"
              + " with .with(...).");
    }
    return switch (known.transformation()) {
      case "chg" -> series.diff();
      case "pch" -> series.growth();
      case "pca" -> onQuarterlyScale(series.average().annualisedGrowth());
      default -> series;
    };
  }

  /** Coefficients that users have written down for this panel assume 400 × Δlog of each month. */
  private static Series onQuarterlyScale(Series growth) {
    SeriesParts<Series> parts = Backed.Inside.of(growth);
    Published all = parts.published();
    return parts.with().apply(all.with(all.stages().annualisedAs(new Annualised(4))));
  }

  /**
   * Returns the names of the series in each block: "global", which has them all, "labor", "real"
   * and "soft".
   */
  public static Map<String, List<String>> blocks() {
    return Specification.groups(BUNDLED.get());
  }

  /** Returns the typical number of days from the end of a period to the release of each series. */
  public static Map<String, Integer> publicationLags() {
    return Specification.lags(BUNDLED.get());
  }
}
