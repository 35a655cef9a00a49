/** The data as the engines see them, y = J x, and what an engine gives back. Not public API. */
@NullMarked
package org.mixfreq.internal.sample;

import org.jspecify.annotations.NullMarked;
