package org.mixfreq.spectral;

import java.util.List;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.engine.spectral.Band;
import org.mixfreq.internal.engine.spectral.BandFit;
import org.mixfreq.internal.engine.spectral.ComplexMatrix;
import org.mixfreq.internal.engine.spectral.FactorAnalysis;
import org.mixfreq.internal.engine.spectral.FourierGrid;
import org.mixfreq.internal.engine.spectral.Periodogram;
import org.mixfreq.internal.engine.spectral.Prefilter;
import org.mixfreq.internal.engine.spectral.Rectangle;
import org.mixfreq.internal.engine.spectral.Zeros;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Parallel;

/** An index model's options, settled for one sample and checked against it. */
final class Design {
  /** The fewest bands that recolouring in the frequency domain gets by default. */
  private static final int FINE_BANDS = 65;

  final Rectangle data;
  final Zeros zeros;
  final Prefilter.Form form;
  final FourierGrid frequencies;
  final List<Band> disjoint;
  final List<Band> overlapping;
  final int window;
  final int lags;
  private final int n;

  Design(IndexOptions options, Sample sample) {
    data = Rectangle.of(sample);
    n = data.names().size();
    zeros = zeros(options, data.names());
    // Only withoutMean() leaves every mean at exactly zero.
    form =
        Vectors.maxAbs(sample.scaling().means()) == 0
            ? new Prefilter.Form(0, false, options.prewhitening())
            : options.form(data.origin().frequency());
    frequencies = FourierGrid.of(data.values()[0], form);
    disjoint = disjoint(options);
    window = window(options);
    overlapping = frequencies.overlapping(bands(options), window);
    lags = lags(options);
    if (options.recolouring() == Recolouring.FREQUENCY_SUM) {
      requireBandsForSum();
    }
  }

  /** A sum over too few frequencies gives covariances that some lags predict exactly. */
  private void requireBandsForSum() {
    int order = lags + form.order();
    if (2 * (overlapping.size() - 1) <= order) {
      throw new IllegalArgumentException(
          "A sum over "
              + overlapping.size()
              + " bands cannot determine an autoregression of "
              + order
              + " lags, with those of the prewhitening. Use .overlappingBands("
              + (order / 2 + 2)
              + ") or more, fewer lags, or .recolouring(Recolouring.TIME).");
    }
  }

  private static Zeros zeros(IndexOptions options, List<String> names) {
    int n = names.size();
    int k = options.indexes();
    int most = (int) Math.floor(n - Math.sqrt(n));
    if (k > most) {
      long excess = Math.max(0, n - k);
      throw new IllegalArgumentException(
          "Too many indexes: "
              + k
              + " for "
              + n
              + " series leave (n - k)² - n = "
              + (excess * excess - n)
              + " degrees of freedom in each band. "
              + (most > 0 ? "Use at most " + most + ", or" : "Use")
              + " at least "
              + (int) Math.ceil(k + 0.5 + Math.sqrt(k + 0.25))
              + " series.");
    }
    boolean[][] excluded = new boolean[k][n];
    for (int index = 0; index < k; index++) {
      for (String name : options.zeros().get(index)) {
        excluded[index][Names.indexOf(name, names, "series")] = true;
      }
    }
    Zeros zeros = new Zeros(excluded);
    if (!zeros.isExploratory()) {
      requireIdentified(zeros);
    }
    return zeros;
  }

  private static void requireIdentified(Zeros zeros) {
    int k = zeros.indexes();
    int count = 0;
    for (int index = 0; index < k; index++) {
      count += zeros.count(index);
      int left = zeros.series() - zeros.count(index);
      if (left < 3) {
        throw new IllegalArgumentException(
            "The model is not identified: index "
                + (index + 1)
                + " affects only "
                + left
                + " series, and it takes 3 to tell an index from their own terms. Set fewer of its"
                + " loadings to zero, or add series.");
      }
    }
    int undetermined = zeros.undetermined();
    if (undetermined > 0) {
      throw new IllegalArgumentException(
          "The model is not identified: with these "
              + Numbers.count(count, "zero loading")
              + ", the spectrum leaves "
              + Numbers.count(undetermined, "parameter")
              + " free in each band. "
              + k
              + " indexes need at least "
              + k * (k - 1) / 2
              + " zeros that set them apart, such as j - 1 for index j, and no two indexes the"
              + " same. Change the calls of zeroLoadings.");
    }
  }

  private List<Band> disjoint(IndexOptions options) {
    int usable = frequencies.usable().length;
    if (worth(usable) < n) {
      throw tooFew(
          "The sample has " + worth(usable) + " usable",
          "Use fewer series, or at least " + shortest() + " periods.");
    }
    int count = options.testBands() > 0 ? options.testBands() : frequencies.defaultDisjoint(n);
    String fewer = "Use wider bands: the sample has room for " + worth(usable) / n + ".";
    if (options.testEdges().isEmpty()) {
      if (worth(usable / count) < n) {
        throw tooFew(count + " disjoint bands have " + worth(usable / count), fewer);
      }
      return frequencies.disjoint(count);
    }
    List<Band> bands =
        frequencies.between(options.testEdges().stream().mapToDouble(edge -> edge).toArray());
    for (Band band : bands) {
      int own = worth(band.ordinates().length);
      if (own < n) {
        throw tooFew("The disjoint band from " + band.label() + " has " + own, fewer);
      }
    }
    return bands;
  }

  /** Returns the length of the shortest unbroken sample that has enough ordinates. */
  private int shortest() {
    return form.order() + 2 * (n + Math.max(0, form.seasons() - 1) / 2) + 1;
  }

  /** Returns what so many unpadded ordinates are worth, which is less if a window is excluded. */
  private int worth(int ordinates) {
    return ordinates == 0 ? 0 : (int) frequencies.independent(ordinates, frequencies.length());
  }

  private int window(IndexOptions options) {
    int padded = frequencies.padded();
    if (options.window() == 0) {
      int overlapped = options.bands() == 0 ? 0 : 3 * padded / (4 * (options.bands() - 1)) | 1;
      return Math.max(frequencies.defaultWindow(n), overlapped);
    }
    frequencies.requireRoomFor(options.window());
    // The ordinate at frequency zero is empty, so a tent needs one more than there are series.
    int least = (int) Math.ceil((n + 1) / frequencies.independent(1, padded)) | 1;
    if (options.window() < least) {
      throw tooFew(
          "A window of "
              + options.window()
              + ", on "
              + frequencies.values()
              + " values padded to "
              + padded
              + ", is worth "
              + Math.max(0, (int) frequencies.independent(options.window(), padded) - 1),
          "Use .window(" + least + ") or more.");
    }
    return options.window();
  }

  private int bands(IndexOptions options) {
    int most = frequencies.padded() / 2 + 1;
    if (options.bands() > most) {
      throw new IllegalArgumentException(
          "The padded sample has "
              + most
              + " ordinates from 0 to π, too few for "
              + options.bands()
              + " bands. Use at most that many.");
    }
    int usual = frequencies.defaultOverlapping(window);
    int fine = Math.min(most, Math.max(usual, FINE_BANDS));
    return options.bands() > 0
        ? options.bands()
        : options.recolouring() == Recolouring.TIME ? usual : fine;
  }

  private int lags(IndexOptions options) {
    int values = frequencies.values();
    if (options.lags() >= values) {
      throw new IllegalArgumentException(
          "The sample has "
              + values
              + " prewhitened periods, too few for "
              + options.lags()
              + " lags. Use fewer lags.");
    }
    return options.lags() > 0 ? options.lags() : (int) Math.round(2 * Math.cbrt(values));
  }

  private IllegalArgumentException tooFew(String count, String fix) {
    return new IllegalArgumentException(
        "Too few ordinates. "
            + count
            + " periodogram ordinates, but the cross-spectrum of "
            + n
            + " series needs "
            + n
            + " in each band. "
            + fix);
  }

  /** Fits the model in each of some bands, on all cores. */
  List<BandFit> fit(List<Band> bands, Periodogram periodogram, int iterationLimit) {
    try (Job job = Job.start("Bands", bands.size())) {
      return Parallel.map(
          bands.size(),
          b -> {
            ComplexMatrix spectrum = periodogram.regularAverage(bands.get(b), data.names());
            BandFit fit = FactorAnalysis.fit(spectrum, zeros, iterationLimit);
            job.advance();
            return fit;
          });
    }
  }
}
