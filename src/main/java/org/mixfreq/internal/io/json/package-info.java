/** JSON as a tree, with errors that say where. */
@NullMarked
package org.mixfreq.internal.io.json;

import org.jspecify.annotations.NullMarked;
