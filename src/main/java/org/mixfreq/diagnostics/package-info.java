/** Correlograms and tests, for data and for a fit's innovations. */
@NullMarked
package org.mixfreq.diagnostics;

import org.jspecify.annotations.NullMarked;
