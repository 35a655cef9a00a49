package org.mixfreq.spectral;

import java.util.Arrays;
import java.util.List;
import org.mixfreq.internal.engine.spectral.Factors;
import org.mixfreq.internal.engine.spectral.ImpliedVar;
import org.mixfreq.internal.engine.spectral.IndexSolution;
import org.mixfreq.internal.engine.spectral.IndexSpectrum;
import org.mixfreq.internal.engine.spectral.Prefilter;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.work.Lazy;

/** What follows from a model's estimates. A fit shares it with its updates. */
final class Results {
  final IndexOptions options;
  final Design design;
  final BandEstimates estimates;
  final IndexSpectrum spectrum;
  final ImpliedVar autoregression;
  final IndexSolution solution;

  /** The model in the disjoint bands, which is estimated when it is first needed. */
  final Lazy<DisjointBands> disjoint;

  Results(IndexOptions options, Design design, Sample sample, BandEstimates estimates) {
    this.options = options;
    this.design = design;
    this.estimates = estimates;
    Prefilter filter = new Prefilter(design.form, estimates.terms(), estimates.filters());
    List<Factors> factors =
        Arrays.stream(estimates.bands())
            .map(numbers -> Factors.unpacked(numbers, sample.width()))
            .toList();
    spectrum = new IndexSpectrum(filter, design.overlapping, factors);
    autoregression =
        switch (options.recolouring()) {
          case TIME -> spectrum.recolouredInTime(design.lags);
          case FREQUENCY -> spectrum.recolouredInFrequency(design.lags, false);
          case FREQUENCY_SUM -> spectrum.recolouredInFrequency(design.lags, true);
        };
    Maximum outcome =
        new Maximum(new double[0], 0, estimates.stop(), estimates.iterations(), new double[1]);
    solution = new IndexSolution(spectrum, design.zeros, autoregression, sample, outcome);
    disjoint =
        new Lazy<>(
            () -> new DisjointBands(design, filter, sample.scaling(), estimates.iterationLimit()));
  }

  List<String> names() {
    return design.data.names();
  }

  /** Returns what one standardised unit of a series is on its modelled scale. */
  double unit(int series) {
    return solution.sample().scaling().units()[series];
  }

  /**
   * Returns the effective number of parameters: those of a band for each independent window, by the
   * trace of the smoother, and those of the prefilter other than the means.
   */
  double effectiveParameters() {
    double peak = Vectors.maxAbs(design.overlapping.get(0).weights());
    double windows =
        Math.min(design.overlapping.size() - 1, peak * design.frequencies.padded() / 2);
    int own = Math.max(0, design.form.regressors() - 1) + design.form.order();
    return windows * design.zeros.parameters() + own * names().size();
  }
}
