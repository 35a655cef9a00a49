/** Quasi-Newton maximisation and derivatives of parameter maps. Not public API. */
@NullMarked
package org.mixfreq.internal.optim;

import org.jspecify.annotations.NullMarked;
