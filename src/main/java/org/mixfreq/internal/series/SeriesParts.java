package org.mixfreq.internal.series;

import java.util.function.Function;

/**
 * The inside of a series.
 *
 * @param <S> the public type of a series
 * @param with makes the same series, with its description and warnings, from other contents
 */
public record SeriesParts<S>(Published published, Function<Published, S> with) {}
