package org.mixfreq.spectral;

import org.mixfreq.internal.optim.Stop;

/**
 * All that a search finds, for the standardised series. With the options and the data, it
 * determines a fit.
 *
 * @param terms by series, the seasonal means from the sample's first period on, and then the slope
 * @param filters by series, the prewhitening autoregression
 * @param bands by overlapping band, its model as {@link Factors#packed()} writes it
 * @param stop why the least successful band's search ended
 * @param iterations the most that a band took from its best start
 * @param iterationLimit the limit, which also holds for the disjoint bands
 */
@SuppressWarnings("ArrayRecordComponent")
record BandEstimates(
    double[][] terms,
    double[][] filters,
    double[][] bands,
    Stop stop,
    int iterations,
    int iterationLimit) {}
