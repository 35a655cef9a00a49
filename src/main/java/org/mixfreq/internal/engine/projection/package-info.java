/**
 * The projection engine of McElroy and Monsell (2015), for any autocovariance function. Not public
 * API.
 */
@NullMarked
package org.mixfreq.internal.engine.projection;

import org.jspecify.annotations.NullMarked;
