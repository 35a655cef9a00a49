package org.mixfreq.spectral;

import java.util.Collections;
import java.util.List;
import org.mixfreq.internal.engine.spectral.Prefilter;
import org.mixfreq.internal.series.Calendar;
import org.mixfreq.time.Frequency;

/**
 * All that specifies an index model. A count of zero stands for the default, which depends on the
 * sample.
 *
 * @param zeros for each index, the names of the series that it does not affect
 * @param testEdges the edges of the disjoint bands in radians, or none if they are equal
 */
record IndexOptions(
    List<List<String>> zeros,
    boolean trend,
    boolean seasonals,
    int prewhitening,
    int testBands,
    List<Double> testEdges,
    int bands,
    int window,
    int lags,
    Recolouring recolouring) {
  static IndexOptions of(int indexes) {
    return new IndexOptions(
        Collections.nCopies(indexes, List.of()),
        true,
        true,
        2,
        0,
        List.of(),
        0,
        0,
        0,
        Recolouring.TIME);
  }

  int indexes() {
    return zeros.size();
  }

  boolean isConfirmatory() {
    return zeros.stream().anyMatch(names -> !names.isEmpty());
  }

  IndexOptions withZeros(List<List<String>> other) {
    return new IndexOptions(
        other,
        trend,
        seasonals,
        prewhitening,
        testBands,
        testEdges,
        bands,
        window,
        lags,
        recolouring);
  }

  IndexOptions withTerms(boolean hasTrend, boolean hasSeasonals) {
    return new IndexOptions(
        zeros,
        hasTrend,
        hasSeasonals,
        prewhitening,
        testBands,
        testEdges,
        bands,
        window,
        lags,
        recolouring);
  }

  IndexOptions withPrewhitening(int order) {
    atLeast(0, order, "The order of the prewhitening");
    return new IndexOptions(
        zeros, trend, seasonals, order, testBands, testEdges, bands, window, lags, recolouring);
  }

  IndexOptions withTestBands(int count, List<Double> edges) {
    return new IndexOptions(
        zeros, trend, seasonals, prewhitening, count, edges, bands, window, lags, recolouring);
  }

  IndexOptions withTents(int count, int width) {
    return new IndexOptions(
        zeros,
        trend,
        seasonals,
        prewhitening,
        testBands,
        testEdges,
        count,
        width,
        lags,
        recolouring);
  }

  IndexOptions withWindow(int width) {
    if (width < 3 || width % 2 == 0) {
      throw new IllegalArgumentException(
          "The window must be an odd number of ordinates, 3 or more, not " + width + ".");
    }
    return withTents(bands, width);
  }

  IndexOptions withVar(int order, Recolouring how) {
    return new IndexOptions(
        zeros, trend, seasonals, prewhitening, testBands, testEdges, bands, window, order, how);
  }

  /** Returns what is removed from series of a frequency. */
  Prefilter.Form form(Frequency frequency) {
    if (seasonals) {
      Calendar.requireEven(frequency, "A mean for each season", "Use .withoutSeasonalDummies().");
    }
    return new Prefilter.Form(seasonals ? frequency.perYear() : 1, trend, prewhitening);
  }

  static int atLeast(int least, int given, String what) {
    if (given < least) {
      throw new IllegalArgumentException(
          what + " must be " + least + " or more, not " + given + ".");
    }
    return given;
  }
}
