/** Numbers and tables as plain text and HTML, the same in every locale. Not public API. */
@NullMarked
package org.mixfreq.internal.display.text;

import org.jspecify.annotations.NullMarked;
