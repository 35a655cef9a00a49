/** Long work: threads, progress and interruption. Not public API. */
@NullMarked
package org.mixfreq.internal.work;

import org.jspecify.annotations.NullMarked;
