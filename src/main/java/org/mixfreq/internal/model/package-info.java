/** What a model family hands to a fit, and what it is handed to estimate or restore. */
@NullMarked
package org.mixfreq.internal.model;

import org.jspecify.annotations.NullMarked;
