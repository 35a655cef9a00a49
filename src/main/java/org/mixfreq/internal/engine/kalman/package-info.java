/** The state-space engine: filter, gradient and smoother. Not public API. */
@NullMarked
package org.mixfreq.internal.engine.kalman;

import org.jspecify.annotations.NullMarked;
