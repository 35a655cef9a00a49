/** The bundled data sets. */
@NullMarked
package org.mixfreq.data;

import org.jspecify.annotations.NullMarked;
