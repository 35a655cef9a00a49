/** Tables in the layout of a paper: fits side by side, pivots, and printed figures beside ours. */
@NullMarked
package org.mixfreq.tables;

import org.jspecify.annotations.NullMarked;
