/** The machinery of sampled models, and the Bayesian VAR that runs on it. Not public API. */
@NullMarked
package org.mixfreq.internal.bayes;

import org.jspecify.annotations.NullMarked;
