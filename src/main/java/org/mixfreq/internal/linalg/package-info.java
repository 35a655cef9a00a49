/** Dense algebra and distributions that several parts share. Not public API. */
@NullMarked
package org.mixfreq.internal.linalg;

import org.jspecify.annotations.NullMarked;
