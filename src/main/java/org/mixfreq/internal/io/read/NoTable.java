package org.mixfreq.internal.io.read;

/**
 * Says that a sheet holds no time series at all, so that a workbook's other sheets may be tried.
 */
final class NoTable extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  NoTable(String message) {
    super(message);
  }
}
