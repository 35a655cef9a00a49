package org.mixfreq.data;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.internal.series.Backed.Inside;
import org.mixfreq.internal.series.SeriesParts;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.time.Period;

/**
 * The conventions of FRED-MD and FRED-QD (McCracken and Ng 2016), for the bundled panel and for
 * their own files.
 */
public final class FredMd {
  private static final double RANGES = 10;
  private static final Lazy<Map<String, Specification>> BUNDLED =
      new Lazy<>(() -> Specification.of("fred-md"));

  private FredMd() {}

  /**
   * Applies each series' transformation code: 1 is x, 2 is Δx, 3 is Δ²x, 4 is log x, 5 is Δlog x, 6
   * is Δ²log x, and 7 is the change in x<sub>t</sub> / x<sub>t-1</sub> - 1. Nothing is multiplied
   * by 100.
   *
   * <p>The code is the one in the file that the panel was read from, or else that of the bundled
   * series with the same name and frequency. Codes 1 to 6 keep the series' weights and levels.
   * Under code 7 the levels are the rates of change, and a stock, flow or average must be declared
   * beforehand.
   */
  public static Panel transformed(Panel panel) {
    return panel.map(one -> one.size() == 0 ? one : stationary(transformed(one, code(panel, one))));
  }

  /** The codes settle which series are stationary, so a fit does not advise differencing one. */
  private static Series stationary(Series series) {
    SeriesParts<Series> parts = Inside.of(series);
    return parts.with().apply(parts.published().takenAsStationary());
  }

  private static String code(Panel panel, Series series) {
    String written = panel.metadata(series.name()).get("transform");
    if (written != null) {
      return written;
    }
    Specification bundled = BUNDLED.get().get(series.name());
    if (bundled == null
        || Datasets.series("fred-md", series.name()).frequency() != series.frequency()) {
      throw new IllegalArgumentException(
          series.name()
              + " has no transformation code: it was not read from a FRED-MD or FRED-QD file, and"
              + " the bundled FRED-MD has no "
              + series.frequency().adjective()
              + " series of that name. Transform it yourself, and add it afterwards with"
              + " .with(...).");
    }
    return bundled.transformation();
  }

  private static Series transformed(Series series, String code) {
    return switch (code.replaceFirst("\\.0*$", "")) {
      case "1" -> series;
      case "2" -> series.diff();
      case "3" -> series.diff().diff();
      case "4" -> series.log();
      case "5" -> series.log().diff();
      case "6" -> series.log().diff().diff();
      case "7" -> rateOfChange(series).diff();
      default ->
          throw new IllegalArgumentException(
              "The transformation code of "
                  + series.name()
                  + " is \""
                  + code
                  + "\". Correct it in the file, to a number from 1 to 7.");
    };
  }

  /** Takes no log, because this code is for series that turn negative. */
  private static Series rateOfChange(Series series) {
    Map<Period, Double> rates = new HashMap<>();
    for (Period period : series.periods()) {
      Period previous = period.plus(-1);
      if (series.at(previous) == 0) {
        throw new IllegalArgumentException(
            series.name()
                + " is 0 in "
                + previous
                + ", so it has no rate of change in "
                + period
                + ". Leave that period out with .without(from, to).");
      }
      rates.put(period, series.at(period) / series.at(previous) - 1);
    }
    return Series.of(series.name(), rates)
        .described("rate of change", "")
        .observedLike(series.diff());
  }

  /**
   * Leaves a gap at each value that lies more than 10 interquartile ranges from its series' median.
   * Apply it after {@link #transformed}. A series whose quartiles are equal is left whole.
   */
  public static Panel withoutOutliers(Panel panel) {
    return panel.map(FredMd::withoutOutliers);
  }

  private static Series withoutOutliers(Series series) {
    if (series.size() == 0) {
      return series;
    }
    double[] sorted = series.values();
    Arrays.sort(sorted);
    double median = quantile(sorted, 0.5);
    double limit = RANGES * (quantile(sorted, 0.75) - quantile(sorted, 0.25));
    Series kept = series;
    for (Period period : series.periods()) {
      if (limit > 0 && Math.abs(series.at(period) - median) > limit) {
        kept = kept.without(period.toString(), period.toString());
      }
    }
    return kept;
  }

  /** Interpolates as MATLAB does, with the i-th of n values at the probability (i - 1/2) / n. */
  private static double quantile(double[] sorted, double probability) {
    double place = Math.max(0, probability * sorted.length - 0.5);
    int below = (int) place;
    return sorted[below]
        + (place - below) * (sorted[Math.min(below + 1, sorted.length - 1)] - sorted[below]);
  }

  /**
   * Returns the names of the bundled series by group: "output" (with income and GDP), "consumption"
   * (with orders and inventories), "labour", "housing", "money" (with credit), "rates" (of interest
   * and exchange) and "prices".
   */
  public static Map<String, List<String>> groups() {
    return Specification.groups(BUNDLED.get());
  }

  /**
   * Returns the typical number of days from the end of a period to the release of each bundled
   * series.
   */
  public static Map<String, Integer> publicationLags() {
    return Specification.lags(BUNDLED.get());
  }
}
