package org.mixfreq.internal.display.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Annotation;

/**
 * A grey strip over a span of a time axis, or a dotted line at one date. It follows the axis and
 * does not widen it. The library's charts draw it beneath the data and name it in their legends.
 */
public final class Shading extends Annotation {
  static final Color GREY = new Color(0, 0, 0, 20);

  final String name;
  final double from;
  final double to;

  private Shading(String name, double from, double to) {
    super(false);
    this.name = name;
    this.from = from;
    this.to = to;
  }

  /** Shades a span of a chart, or of each of its panels. A span of no length is a line. */
  public static void add(XYChart chart, String name, double from, double to) {
    if (chart instanceof Mosaic mosaic) {
      mosaic.panels().forEach(panel -> add(panel, name, from, to));
      return;
    }
    Shading shading = new Shading(name, from, to);
    chart.addAnnotation(shading);
    if (chart instanceof Plot plot && plot.shadings().contains(shading)) {
      chart.getStyler().setLegendVisible(true);
    }
  }

  boolean isLine() {
    return from == to;
  }

  /** Draws the strip on a chart that XChart lays out. */
  @Override
  public void paint(Graphics2D graphics) {
    Range data = Range.empty(false);
    for (Object one : chart.getSeriesMap().values()) {
      if (one instanceof XYSeries series) {
        data = data.with(series.getXMin(), series.getXMax());
      }
    }
    if (to < data.min() || from > data.max()) {
      return;
    }
    int left =
        Math.max(getXAxisScreenValue(Math.max(from, data.min())), getXAxisScreenValueForMin());
    int right =
        Math.min(getXAxisScreenValue(Math.min(to, data.max())), getXAxisScreenValueForMax());
    int top = getYAxisScreenValueForMin();
    if (right >= left) {
      graphics.setColor(isLine() ? Theme.MUTED : GREY);
      graphics.fillRect(left, top, Math.max(1, right - left), getYAxisScreenValueForMax() - top);
    }
  }
}
