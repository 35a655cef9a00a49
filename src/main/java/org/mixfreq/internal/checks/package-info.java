/** The checks that a fit makes of its own answers, each of which ends in a warning. */
@NullMarked
package org.mixfreq.internal.checks;

import org.jspecify.annotations.NullMarked;
