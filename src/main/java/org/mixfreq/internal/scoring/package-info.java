/** What backtests and replays share: origins, records of forecasts, measures and benchmarks. */
@NullMarked
package org.mixfreq.internal.scoring;

import org.jspecify.annotations.NullMarked;
