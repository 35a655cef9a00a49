/** The plot theme and its building blocks. Not public API. */
@NullMarked
package org.mixfreq.internal.plot;

import org.jspecify.annotations.NullMarked;
