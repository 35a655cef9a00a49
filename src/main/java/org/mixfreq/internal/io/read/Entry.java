package org.mixfreq.internal.io.read;

/** One value, when it was observed, and the cell that it came from. */
record Entry(Moment moment, double value, int row, int column) {}
