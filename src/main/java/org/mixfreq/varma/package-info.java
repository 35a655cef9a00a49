/** Vector autoregressions and VARMA models at mixed frequencies. */
@NullMarked
package org.mixfreq.varma;

import org.jspecify.annotations.NullMarked;
