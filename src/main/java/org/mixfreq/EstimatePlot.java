package org.mixfreq;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.mixfreq.Backdrop.Role;
import org.mixfreq.internal.display.plot.Figure;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.linalg.Distributions;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Period;

/** Draws an estimate. It reads the estimate through its public methods alone. */
final class EstimatePlot {
  /** The most weeks or days that lead up to a short fan, which three years of them would dwarf. */
  private static final int LONGEST_HISTORY = 78;

  private static final double[] FAN = {0.9, 0.7, 0.5};

  private final Estimate estimate;
  private final EstimateLabels labels;
  private final Values path;
  private final @Nullable PublishedValues published;
  private final boolean forecast;

  EstimatePlot(Estimate estimate, EstimateLabels labels) {
    this.estimate = estimate;
    this.labels = labels;
    path = estimate.mean().current();
    Backdrop backdrop = labels.backdrop();
    published = backdrop == null || path.size() == 0 ? null : new PublishedValues(backdrop, path);
    forecast = backdrop != null && backdrop.role() == Role.FORECAST;
  }

  XYChart standard() {
    return forecast ? draw(FAN, List.of()) : with(0.9);
  }

  XYChart with(double coverage, Series... others) {
    return draw(new double[] {coverage}, List.of(others));
  }

  private XYChart draw(double[] coverages, List<Series> others) {
    String units = units();
    Figure figure = Figure.overTime(title(), units.isEmpty() ? subject() : units);
    Values recent = recent();
    // A forecast starts from the last published value.
    Values joint = recent.keep(period -> period.plus(1).equals(path.period(0)));
    for (int k = 0; k < coverages.length; k++) {
      Values lower = joint.overlaidWith(estimate.lower(coverages[k]).current());
      Values upper = joint.overlaidWith(estimate.upper(coverages[k]).current());
      band(figure, coverages[k], lower, upper, coverages.length == 1 ? 0.3 : 0.12 + 0.07 * k);
      String share = Math.round(100 * coverages[k]) + "%";
      figure.alias(share).alias(share + " band");
    }
    Values centre = joint.overlaidWith(path);
    figure
        .line(name(), centre.periods(), centre.numbers(), 0)
        .alias(estimate.centre().name().toLowerCase(Locale.ROOT));
    List<String> names = SeriesPlot.names(others);
    for (int i = 0; i < others.size(); i++) {
      figure
          .line(names.get(i), SeriesPlot.periods(others.get(i)), others.get(i).values(), i + 1)
          .alias(others.get(i).name());
    }
    if (published != null) {
      if (forecast) {
        figure.line("published", recent.periods(), recent.numbers(), Figure.DATA);
      } else {
        published.draw(figure, others);
      }
      SeriesPlot.markChanges(figure, published.known());
    }
    return figure.build();
  }

  /** Returns the published values that lead up to a forecast. */
  private Values recent() {
    if (published == null || !forecast) {
      return path.keep(period -> false);
    }
    Period first = path.period(0);
    int shown = Math.min(LONGEST_HISTORY, 3 * first.frequency().perYear());
    Period since = first.plus(-Math.max(shown, 2 * path.size()));
    return published.indexed(
        published.known().keep(period -> period.endsAfter(since) && first.endsAfter(period)));
  }

  XYChart difference(double coverage, Series other) {
    String minus = ", minus “" + other.title() + "”";
    Figure figure = Figure.overTime(title() + minus, SeriesPlot.differenceIn(units()));
    band(
        figure,
        coverage,
        SeriesPlot.less(estimate.lower(coverage), other),
        SeriesPlot.less(estimate.upper(coverage), other),
        0.3);
    Values gap = SeriesPlot.less(estimate.mean(), other);
    figure.line(name() + minus, gap.periods(), gap.numbers(), 0);
    if (published != null) {
      SeriesPlot.markChanges(figure, published.known());
    }
    return figure.level(0).build();
  }

  /** Draws a band, unless the values are known exactly. */
  private static void band(
      Figure figure, double coverage, Values lower, Values upper, double opacity) {
    double[] tops = lower.periods().stream().mapToDouble(upper::at).toArray();
    double z = Distributions.centralNormalQuantile(coverage);
    String name =
        z > 0.5 && Math.abs(z - Math.rint(z)) < 0.001
            ? "± " + Numbers.count((int) Math.rint(z), "standard error")
            : Numbers.brief(100 * coverage) + "% interval";
    if (!Arrays.equals(lower.numbers(), tops)) {
      figure.band(name, lower.periods(), lower.numbers(), tops, 0, opacity);
    }
  }

  private static Wording wording(Backdrop backdrop) {
    Wording wording = Wording.of(backdrop.series());
    return backdrop.inLevels() ? wording.inLevels() : wording;
  }

  private String subject() {
    Backdrop backdrop = labels.backdrop();
    return backdrop == null ? labels.axis() : wording(backdrop).title();
  }

  /**
   * Returns what the estimate's title says after the series' name, or null if it starts otherwise.
   */
  private @Nullable String kind() {
    String title = labels.title();
    return title.startsWith(labels.name() + ", ") || title.startsWith(labels.name() + " with ")
        ? title.substring(labels.name().length())
        : null;
  }

  private String title() {
    String kind = kind();
    return kind == null || labels.backdrop() == null ? labels.title() : subject() + kind;
  }

  /** Returns the line's name in the legend, which says if it is a median. */
  private String name() {
    String kind = kind();
    return labels.name()
        + (kind == null
            ? ""
            : kind.replaceFirst("^, forecast from .*", ", forecast").replaceFirst(" series$", ""))
        + (estimate.centre() == Estimate.Centre.MEDIAN ? " (median)" : "");
  }

  private String units() {
    Backdrop backdrop = labels.backdrop();
    if (backdrop == null || published == null) {
      return "";
    }
    if (backdrop.units() != null) {
      return backdrop.units();
    }
    if (backdrop.role() == Role.COMPONENT && backdrop.inLevels() && published.isElsewhere()) {
      return "";
    }
    String units = wording(backdrop).units(path.frequencies(), published.multiple());
    if (backdrop.role() == Role.COMPONENT) {
      // What the source says of seasonal adjustment need not hold for a component.
      units = units.replace(", NSA", "");
    }
    return published.splitsTotals() && !units.isEmpty()
        ? units + " (each " + path.period(0).frequency().unit() + "'s part)"
        : units;
  }
}
