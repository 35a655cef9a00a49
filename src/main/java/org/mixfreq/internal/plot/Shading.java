package org.mixfreq.internal.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import org.knowm.xchart.internal.chartpart.Annotation;

/** A grey strip over a span of a time axis. It follows the axis and does not widen it. */
public final class Shading extends Annotation {
  private final double from;
  private final double to;

  public Shading(double from, double to) {
    super(false);
    this.from = from;
    this.to = to;
  }

  @Override
  public void paint(Graphics2D graphics) {
    int left = Math.max(getXAxisScreenValue(from), getXAxisScreenValueForMin());
    int right = Math.min(getXAxisScreenValue(to), getXAxisScreenValueForMax());
    int top = getYAxisScreenValueForMin();
    if (right > left) {
      graphics.setColor(new Color(0, 0, 0, 28));
      graphics.fillRect(left, top, right - left, getYAxisScreenValueForMax() - top);
    }
  }
}
