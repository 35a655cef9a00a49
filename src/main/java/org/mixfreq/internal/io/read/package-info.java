/** Reading and writing files. Not public API. */
@NullMarked
package org.mixfreq.internal.io.read;

import org.jspecify.annotations.NullMarked;
