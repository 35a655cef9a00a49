package org.mixfreq.spectral;

/** How an index model undoes its prewhitening on the way to a vector autoregression. */
public enum Recolouring {
  /** Finds the autoregression of the prewhitened series, and multiplies it by their filter. */
  TIME,
  /** Divides the filter out of each band's spectrum first. This needs many bands. */
  FREQUENCY,
  /**
   * Does the same, but inverts the spectrum by a sum over the bands' centres in place of an
   * integral. With few bands this is the crude recolouring that Litterman and Sargent warn of.
   */
  FREQUENCY_SUM
}
