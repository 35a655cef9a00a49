/**
 * Published values, their transformations and weights, and their conversion to a sample. Not public
 * API.
 */
@NullMarked
package org.mixfreq.internal.series;

import org.jspecify.annotations.NullMarked;
