/** The words of the API: series, model, fit, forecast. */
@NullMarked
package org.mixfreq;

import org.jspecify.annotations.NullMarked;
