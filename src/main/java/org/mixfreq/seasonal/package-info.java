/** Seasonal adjustment. */
@NullMarked
package org.mixfreq.seasonal;

import org.jspecify.annotations.NullMarked;
