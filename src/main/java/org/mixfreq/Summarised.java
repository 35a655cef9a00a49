package org.mixfreq;

/** A result that can describe itself. At the end of a notebook cell it displays its summary. */
public interface Summarised {
  /** Returns the description. */
  Summary summary();
}
