/** Regressions of one target on indicators of any frequency: MIDAS and bridge equations. */
@NullMarked
package org.mixfreq.regression;

import org.jspecify.annotations.NullMarked;
