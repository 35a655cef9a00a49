/** Regression effects, and their estimation over any engine's whitening. */
@NullMarked
package org.mixfreq.internal.regression;

import org.jspecify.annotations.NullMarked;
