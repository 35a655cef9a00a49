package org.mixfreq.seasonal;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.UnaryOperator;
import org.mixfreq.LinearFilter;
import org.mixfreq.Model;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.arima.Sarima;
import org.mixfreq.arima.UnivariateFit;
import org.mixfreq.diagnostics.Tests;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Memory;
import org.mixfreq.internal.work.Parallel;

/**
 * Fits and adjusts a whole panel series by series, on all cores. A series that fails is reported on
 * its own, and no fit is kept, so tens of thousands of series need little memory. Each option
 * returns a new adjustment.
 */
public final class SeasonalAdjustment {
  /** The Ljung-Box p-value below which a series gets a warning. */
  private static final double MISFIT = 0.001;

  private final Panel data;
  private final UnaryOperator<Series> transformation;
  private final Model<UnivariateFit> model;
  private final LinearFilter filter;

  private SeasonalAdjustment(
      Panel data,
      UnaryOperator<Series> transformation,
      Model<UnivariateFit> model,
      LinearFilter filter) {
    this.data = data;
    this.transformation = transformation;
    this.model = model;
    this.filter = filter;
  }

  /** Prepares the airline model and {@link X11#adjustment()} for the series as they are. */
  public static SeasonalAdjustment of(Panel data) {
    return new SeasonalAdjustment(
        data, series -> series, Sarima.of(0, 1, 1).seasonal(0, 1, 1), X11.adjustment());
  }

  /** Transforms each series first, as by {@code Series::log}. The results are in levels again. */
  public SeasonalAdjustment transformed(UnaryOperator<Series> change) {
    return new SeasonalAdjustment(data, change, model, filter);
  }

  /** Sets the model of every series, which may be {@code Sarima.automatic()}. */
  public SeasonalAdjustment model(Model<UnivariateFit> spec) {
    return new SeasonalAdjustment(data, transformation, spec, filter);
  }

  /** Sets the filter, such as {@code X11.trend()}. */
  public SeasonalAdjustment filter(LinearFilter other) {
    return new SeasonalAdjustment(data, transformation, model, other);
  }

  /** Does the work. */
  public AdjustedPanel run() {
    List<Series> all = data.series();
    // Besides its values, a result shares its periods with the data, or at worst has as many.
    Memory.require(
        16.0 * all.stream().mapToLong(Series::size).sum(),
        "Adjusting " + all.size() + " series",
        "Adjust the panel in parts.");
    try (Job job = Job.start("Seasonal adjustment", all.size())) {
      return new AdjustedPanel(this, Parallel.map(all.size(), s -> adjust(all.get(s), job)));
    }
  }

  UnivariateFit fit(String name) {
    return fit(data.get(name));
  }

  private UnivariateFit fit(Series series) {
    return transformation.apply(series).model(model).fit();
  }

  private AdjustedPanel.Row adjust(Series series, Job job) {
    try {
      UnivariateFit fit = fit(series);
      Series residuals = fit.residuals();
      int lags = 2 * fit.last().frequency().perYear();
      int lost = fit.parameters().dynamicNames().size();
      List<String> notes = new ArrayList<>(fit.converged() ? List.of() : List.of(fit.status()));
      notes.addAll(fit.warnings());
      double ljungBox =
          residuals.size() > lags && lags > lost
              ? Tests.ljungBox(residuals, lags, lost).pValue()
              : Double.NaN;
      if (ljungBox < MISFIT) {
        notes.add(
            "The model does not fit: its residuals are autocorrelated, with a Ljung-Box p-value of "
                + Numbers.brief(ljungBox)
                + ". The adjustment is doubtful, most of all at the ends. Try"
                + " .transformed(Series::log), calendar effects, or .model(Sarima.automatic()).");
      }
      return new AdjustedPanel.Row(
          series.name(),
          Optional.of(fit.signal(filter).levels().mean()),
          fit.model().toString(),
          ljungBox,
          String.join(" ", notes));
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      return new AdjustedPanel.Row(
          series.name(),
          Optional.empty(),
          "",
          Double.NaN,
          Objects.toString(e.getMessage(), e.toString()));
    } finally {
      job.advance();
    }
  }

  @Override
  public String toString() {
    return "Seasonal adjustment of " + data.names().size() + " series, not yet run. Call .run().";
  }
}
