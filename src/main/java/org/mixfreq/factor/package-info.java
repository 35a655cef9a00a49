/** Dynamic factor models and principal components. */
@NullMarked
package org.mixfreq.factor;

import org.jspecify.annotations.NullMarked;
