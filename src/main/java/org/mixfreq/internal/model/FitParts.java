package org.mixfreq.internal.model;

import java.util.function.Supplier;
import org.mixfreq.internal.sample.Predictor;
import org.mixfreq.internal.series.Layout;

/**
 * The inside of a fit, for the library's own tools.
 *
 * @param layout the data on the grid of base periods
 * @param posterior gives the distribution of the latent process given all the data
 */
public record FitParts(Solution solution, Layout layout, Supplier<Predictor> posterior) {}
