/** The distribution behind an estimate: normal through a monotone curve, or draws. */
@NullMarked
package org.mixfreq.internal.distribution;

import org.jspecify.annotations.NullMarked;
