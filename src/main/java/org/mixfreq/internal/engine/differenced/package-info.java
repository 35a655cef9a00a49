/**
 * Differencing and constants around a stationary state-space model. The filter runs on contrasts of
 * the data. That keeps exactly observed differences out of its state, and lets the searches and the
 * conditional starts work on a stationary sample.
 */
@NullMarked
package org.mixfreq.internal.engine.differenced;

import org.jspecify.annotations.NullMarked;
