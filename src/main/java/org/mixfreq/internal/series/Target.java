package org.mixfreq.internal.series;

import java.util.function.IntFunction;

/**
 * Something that a model family wants estimated in each base period of the sample. If it bears the
 * name of a published series, its levels undo that series' transformations.
 *
 * @param value the quantity at each time of the grid
 * @param filtered whether each period's estimate uses only the data up to it
 */
public record Target(String name, String title, IntFunction<Quantity> value, boolean filtered) {}
