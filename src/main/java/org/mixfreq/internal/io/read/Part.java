package org.mixfreq.internal.io.read;

import java.util.function.Supplier;

/** One sheet of a workbook, or one text file, which is parsed only if it is wanted. */
record Part(String name, boolean hidden, Supplier<Sheet> sheet) {}
