/**
 * Factor models of many series. All that is unknown is solved for at once, from a sparse precision
 * matrix in which a series that is seen exactly takes no variable. It also holds the order in which
 * a search takes the series of any panel.
 */
@NullMarked
package org.mixfreq.internal.engine.precision;

import org.jspecify.annotations.NullMarked;
