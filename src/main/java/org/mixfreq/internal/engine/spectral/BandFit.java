package org.mixfreq.internal.engine.spectral;

import org.mixfreq.internal.optim.Stop;

/**
 * The maximum-likelihood estimate in one band.
 *
 * @param excess the criterion (2.8) less its value without restrictions
 * @param exploratoryExcess the same for the model with no zero loadings
 */
public record BandFit(
    Factors factors, double excess, double exploratoryExcess, Stop stop, int iterations) {}
