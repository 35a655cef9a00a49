/**
 * Models of one series at changing frequencies: seasonal ARIMA, long memory, and any
 * autocovariance.
 */
@NullMarked
package org.mixfreq.arima;

import org.jspecify.annotations.NullMarked;
