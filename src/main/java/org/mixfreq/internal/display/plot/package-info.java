/** The plot theme and its building blocks. Not public API. */
@NullMarked
package org.mixfreq.internal.display.plot;

import org.jspecify.annotations.NullMarked;
