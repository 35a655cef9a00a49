/** Tablesaw tables of values by period. */
@NullMarked
package org.mixfreq.internal.display.tables;

import org.jspecify.annotations.NullMarked;
