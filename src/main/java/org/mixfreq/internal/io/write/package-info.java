/** Writing files. Not public API. */
@NullMarked
package org.mixfreq.internal.io.write;

import org.jspecify.annotations.NullMarked;
