/** The Jupyter kernel: its installer, its displays and its progress bar. */
@NullMarked
package org.mixfreq.notebook;

import org.jspecify.annotations.NullMarked;
