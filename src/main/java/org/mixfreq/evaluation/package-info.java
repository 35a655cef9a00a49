/** Out-of-sample evaluation and model selection, for any model. */
@NullMarked
package org.mixfreq.evaluation;

import org.jspecify.annotations.NullMarked;
