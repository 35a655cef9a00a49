package org.mixfreq.spectral;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.Summary;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.engine.spectral.BandFit;
import org.mixfreq.internal.engine.spectral.Factors;
import org.mixfreq.internal.engine.spectral.Prefilter;
import org.mixfreq.internal.optim.Stop;
import org.mixfreq.time.Period;

/** Puts an index model's set-up and its doubts into words. */
final class IndexReport {
  /** The 5% point of the Dickey-Fuller statistic T(1 - ρ) for a series less its trend. */
  private static final double UNIT_ROOT = 21.5;

  private IndexReport() {}

  static Summary heading(IndexFit fit, Results results) {
    Design design = results.design;
    Period estimatedTo = results.solution.sample().last();
    String span =
        Numbers.count(fit.last().since(fit.first()) + 1, fit.last().frequency().unit())
            + ", "
            + fit.first()
            + " to "
            + fit.last()
            + (fit.last().equals(estimatedTo) ? "" : ", estimated to " + estimatedTo);
    Prefilter.Form form = design.form;
    String removed =
        form.regressors() == 0
            ? "nothing"
            : (form.seasons() > 1 ? "seasonal means" : "a constant")
                + (form.trend() ? " and a trend" : "");
    return Summary.titled(fit.model() + " for " + String.join(", ", results.names()))
        .note(fit.status())
        .warnings(fit.warnings())
        .note(
            span
                + ". Removed: "
                + removed
                + (form.order() == 0 ? "" : ", then an AR(" + form.order() + ")")
                + ". The implied VAR("
                + results.autoregression.lags().length
                + ") comes from "
                + design.overlapping.size()
                + " bands, each a tent over "
                + design.window
                + " of "
                + design.frequencies.padded()
                + " ordinates.");
  }

  static List<String> warnings(Results results) {
    List<String> warnings = new ArrayList<>();
    List<BandFit> disjoint = results.disjoint.get().fits;
    Design design = results.design;
    List<String> stuck = labels(design, b -> disjoint.get(b).stop() != Stop.CONVERGED);
    if (!stuck.isEmpty()) {
      warnings.add(
          "The search did not converge in the disjoint bands "
              + String.join(", ", stuck)
              + ", so their statistics are unreliable. Raise .maxIterations(n), or use fewer"
              + " indexes.");
    }
    zeroVariances(results).ifPresent(warnings::add);
    trending(results).ifPresent(warnings::add);
    explosive(results).ifPresent(warnings::add);
    List<String> loose =
        labels(
            design,
            b ->
                !design.zeros.isExploratory()
                    && design.zeros.undetermined(disjoint.get(b).factors()) > 0);
    if (!loose.isEmpty()) {
      warnings.add(
          "At the estimates for "
              + String.join(", ", loose)
              + ", the zero loadings do not identify the indexes, whose separate effects are then"
              + " arbitrary. Restrict other series, or use fewer indexes.");
    }
    if (design.window * (design.overlapping.size() - 1) < design.frequencies.padded() / 2) {
      warnings.add(
          design.overlapping.size()
              + " bands of "
              + design.window
              + " ordinates leave some of the "
              + (design.frequencies.padded() / 2 + 1)
              + " from 0 to π unused. Use more bands or a wider window.");
    }
    if (results.options.recolouring() == Recolouring.FREQUENCY_SUM && isAliased(results)) {
      warnings.add(
          "A sum over "
              + design.overlapping.size()
              + " bands is too coarse for series this persistent, so the forecasts may be poor. Use"
              + " .recolouring(Recolouring.TIME).");
    }
    return warnings;
  }

  /**
   * A sum over N frequencies adds the covariance at lag N - k to that at lag k. This says whether
   * the slowest prewhitening root leaves over 5% of the variance there, at the last lag in use.
   */
  private static boolean isAliased(Results results) {
    Design design = results.design;
    int lag = 2 * (design.overlapping.size() - 1) - design.lags - design.form.order();
    return IntStream.range(0, results.names().size())
        .anyMatch(i -> Math.pow(results.spectrum.filter().largestRoot(i), lag) > 0.05);
  }

  private static List<String> labels(Design design, IntPredicate wanted) {
    return IntStream.range(0, design.disjoint.size())
        .filter(wanted)
        .mapToObj(b -> design.disjoint.get(b).label())
        .toList();
  }

  private static Optional<String> zeroVariances(Results results) {
    List<Factors> disjoint = results.disjoint.get().fits.stream().map(BandFit::factors).toList();
    List<String> places =
        Stream.of(
                zeroVariances(results.names(), disjoint, "disjoint band"),
                zeroVariances(results.names(), results.spectrum.factors(), "overlapping band"))
            .filter(text -> !text.isEmpty())
            .toList();
    return places.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Some own variances are at the boundary of zero, where the indexes explain all of a"
                + " series and p-values are approximate. "
                + String.join(" ", places));
  }

  private static String zeroVariances(List<String> names, List<Factors> bands, String kind) {
    StringJoiner counts =
        new StringJoiner(", ", "Of " + Numbers.count(bands.size(), kind) + ": ", ".")
            .setEmptyValue("");
    for (int i = 0; i < names.size(); i++) {
      int series = i;
      long count = bands.stream().filter(band -> band.own()[series] == 0).count();
      if (count > 0) {
        counts.add(names.get(i) + " in " + count);
      }
    }
    return counts.toString();
  }

  private static Optional<String> trending(Results results) {
    double[][] residuals = results.spectrum.filter().residuals(results.design.data.values());
    List<String> names =
        IntStream.range(0, residuals.length)
            .filter(i -> wanders(residuals[i]))
            .mapToObj(results.names()::get)
            .toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            String.join(", ", names)
                + " may have a unit root, but the model is stationary about its deterministic terms"
                + " and forecasts a return to them. Consider differencing with .diff() or"
                + " .growth().");
  }

  private static Optional<String> explosive(Results results) {
    List<String> names =
        IntStream.range(0, results.names().size())
            .filter(i -> results.spectrum.filter().largestRoot(i) > Prefilter.LARGEST_ROOT - 1e-7)
            .mapToObj(results.names()::get)
            .toList();
    return names.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "The prewhitening of "
                + String.join(", ", names)
                + " is at the boundary of stationarity: its root was drawn in to "
                + Prefilter.LARGEST_ROOT
                + ". The level of an index's effect on such a series is barely determined.");
  }

  private static boolean wanders(double[] series) {
    double steps = 0;
    double spread = 0;
    int count = 0;
    for (int t = 1; t < series.length; t++) {
      double step = series[t] - series[t - 1];
      if (!Double.isNaN(step)) {
        steps += step * step;
        spread += series[t] * series[t];
        count++;
      }
    }
    double reversion = steps / (2 * spread);
    return reversion < 0.2 && reversion * count < UNIT_ROOT;
  }
}
