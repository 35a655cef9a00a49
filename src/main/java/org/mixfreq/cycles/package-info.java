/** Business cycles: turning points and composite indexes. */
@NullMarked
package org.mixfreq.cycles;

import org.jspecify.annotations.NullMarked;
