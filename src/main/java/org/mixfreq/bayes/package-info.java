/** Models that are estimated by sampling, and hold up in crises and short samples. */
@NullMarked
package org.mixfreq.bayes;

import org.jspecify.annotations.NullMarked;
