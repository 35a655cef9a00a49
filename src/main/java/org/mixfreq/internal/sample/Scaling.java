package org.mixfreq.internal.sample;

import java.util.List;

/**
 * The latent series, each with the mean and the unit that standardise it. A fit keeps these when it
 * is updated with newer data.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Scaling(List<String> names, double[] means, double[] units) {}
