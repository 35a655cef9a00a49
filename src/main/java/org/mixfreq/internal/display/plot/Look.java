package org.mixfreq.internal.display.plot;

import java.awt.Color;
import org.jspecify.annotations.Nullable;

/**
 * How one of the library's own series is drawn, beyond what XChart's series holds.
 *
 * @param hatching the pattern of bars, where 0 is none
 * @param key the colour in the legend of a band that lies on others
 */
record Look(Kind kind, int hatching, @Nullable Color key) {
  /** The shapes that a series' numbers can stand for. */
  enum Kind {
    LINE,
    /** Short level lines, each across the period of one value. */
    DASHES,
    STEMS,
    BAND,
    /** Rectangles of four corners each. */
    BARS
  }

  Look(Kind kind) {
    this(kind, 0, null);
  }
}
