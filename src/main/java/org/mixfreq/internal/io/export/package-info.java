/** Tables as CSV and xlsx. Not public API. */
@NullMarked
package org.mixfreq.internal.io.export;

import org.jspecify.annotations.NullMarked;
