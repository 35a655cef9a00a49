/**
 * The frequency-domain engine: cross-spectra, complex factor analysis, and what they imply. Not
 * public API.
 */
@NullMarked
package org.mixfreq.internal.engine.spectral;

import org.jspecify.annotations.NullMarked;
