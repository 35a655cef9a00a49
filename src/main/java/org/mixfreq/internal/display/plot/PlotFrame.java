package org.mixfreq.internal.display.plot;

import java.awt.geom.Rectangle2D;

/** The rectangle that holds the data, and the values that its sides cover. */
record PlotFrame(Rectangle2D box, Range across, Range up) {
  double x(double value) {
    return box.getMinX() + across.share(value) * box.getWidth();
  }

  double y(double value) {
    return box.getMaxY() - up.share(value) * box.getHeight();
  }
}
