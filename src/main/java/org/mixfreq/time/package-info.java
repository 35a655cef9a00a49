/** Frequencies and calendar periods. */
@NullMarked
package org.mixfreq.time;

import org.jspecify.annotations.NullMarked;
