package org.mixfreq.internal.display.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.Shape;
import java.awt.geom.Area;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.List;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.XYSeries.XYSeriesRenderStyle;
import org.knowm.xchart.style.lines.SeriesLines;
import org.mixfreq.internal.display.plot.Look.Kind;

/**
 * Draws what lies inside a frame: shadings, areas, the reference line, and lines, in that order.
 */
record Marks(Graphics2D graphics, Plot plot, PlotFrame frame) {
  /** The most markers on one line. */
  private static final int MARKERS = 24;

  void paint() {
    Shape outside = graphics.getClip();
    graphics.clip(frame.box());
    Range data = plot.across(frame.across().log());
    for (Shading one : plot.shadings()) {
      double left = frame.x(Math.max(one.from, data.min()));
      double width = frame.x(Math.min(one.to, data.max())) - left;
      shading(
          graphics,
          one,
          new Rectangle2D.Double(left, frame.box().getY(), width, frame.box().getHeight()));
    }
    List<XYSeries> own = plot.shown().stream().filter(this::isOwn).toList();
    own.stream().filter(Marks::isArea).forEach(this::area);
    reference();
    own.stream().filter(series -> !isArea(series)).forEach(this::line);
    Overlay.paint(
        graphics, plot, frame, plot.shown().stream().filter(series -> !isOwn(series)).toList());
    graphics.setClip(outside);
    Text text = new Text(plot.getStyler().getAxisTickLabelsFont());
    graphics.setColor(plot.getStyler().getChartFontColor());
    for (Plot.Note note : plot.notes) {
      double x = frame.x(note.x()) + (note.x() < 0 ? -4 : 4);
      double top = frame.y(note.y()) - text.lineHeight() / 2;
      text.draw(graphics, List.of(note.text()), x, top, note.x() < 0 ? 1 : 0);
    }
  }

  private boolean isOwn(XYSeries series) {
    XYSeriesRenderStyle style = series.getXYSeriesRenderStyle();
    return plot.looks.containsKey(series)
        && !series.isSmooth()
        && series.getExtraValues() == null
        && (style == XYSeriesRenderStyle.Line
            || style == XYSeriesRenderStyle.Scatter
            || isArea(series));
  }

  private static boolean isArea(XYSeries series) {
    return series.getXYSeriesRenderStyle() == XYSeriesRenderStyle.PolygonArea;
  }

  private static Look look(Plot plot, XYSeries series) {
    return plot.looks.getOrDefault(series, new Look(Kind.LINE));
  }

  private void reference() {
    Range data = plot.up(frame.up().log());
    double level =
        Double.isNaN(plot.level) && plot.signed && data.min() < 0 && data.max() > 0
            ? 0
            : plot.level;
    Rectangle2D box = frame.box();
    graphics.setColor(Theme.RULE);
    graphics.setStroke(new BasicStroke(0.8f));
    if (!plot.notes.isEmpty()) {
      graphics.draw(new Line2D.Double(frame.x(0), box.getMinY(), frame.x(0), box.getMaxY()));
    } else if (frame.up().holds(level)) {
      graphics.draw(
          new Line2D.Double(box.getMinX(), frame.y(level), box.getMaxX(), frame.y(level)));
    }
  }

  private Path2D path(double[] x, double[] y, int from, int to) {
    Path2D path = new Path2D.Double();
    boolean joined = false;
    for (int i = from; i < to; i++) {
      boolean drawn = frame.across().admits(x[i]) && Double.isFinite(y[i]);
      if (drawn && joined) {
        path.lineTo(frame.x(x[i]), frame.y(y[i]));
      } else if (drawn) {
        path.moveTo(frame.x(x[i]), frame.y(y[i]));
      }
      joined = drawn;
    }
    return path;
  }

  private void area(XYSeries series) {
    double[] x = series.getXData();
    Look look = look(plot, series);
    int corners = look.kind() == Kind.BARS ? 4 : x.length;
    for (int from = 0; from + corners <= x.length; from += corners) {
      Path2D outline = path(x, series.getYData(), from, from + corners);
      graphics.setColor(series.getFillColor());
      graphics.fill(outline);
      hatch(graphics, outline.getBounds2D().createIntersection(frame.box()), look.hatching());
    }
  }

  /** Rules a bar with white lines, whose direction tells it from others without colour. */
  private static void hatch(Graphics2D graphics, Rectangle2D bar, int pattern) {
    if (pattern == 0 || bar.isEmpty()) {
      return;
    }
    int[][] slants = {{1}, {0}, {-1}, {2}, {1, -1}};
    Path2D lines = new Path2D.Double();
    double height = bar.getHeight();
    for (int slant : slants[(pattern - 1) % slants.length]) {
      if (slant == 2) {
        for (double y = bar.getMinY() + 2; y < bar.getMaxY(); y += 4) {
          lines.append(new Line2D.Double(bar.getMinX(), y, bar.getMaxX(), y), false);
        }
        continue;
      }
      for (double x = bar.getMinX() - height; x < bar.getMaxX() + height; x += slant == 0 ? 4 : 6) {
        lines.append(new Line2D.Double(x, bar.getMaxY(), x + slant * height, bar.getMinY()), false);
      }
    }
    Area ruled = new Area(new BasicStroke(1f).createStrokedShape(lines));
    ruled.intersect(new Area(bar));
    graphics.setColor(Color.WHITE);
    graphics.fill(ruled);
  }

  private void line(XYSeries series) {
    double[] x = series.getXData();
    double[] y = series.getYData();
    boolean joined = isJoined(series);
    if (joined) {
      BasicStroke stroke = series.getLineStyle();
      if (look(plot, series).kind() == Kind.STEMS) {
        double room = 0.6 * Math.abs(frame.x(series.getXMax()) - frame.x(series.getXMax() - 1));
        stroke = Theme.butt((float) Math.max(0.6, Math.min(stroke.getLineWidth(), room)));
      } else if (look(plot, series).kind() == Kind.DASHES) {
        // Short dashes are thin, so that they do not bury the line that they lie on.
        double length = frame.x(x[1]) - frame.x(x[0]);
        stroke = Theme.butt((float) Math.max(0.8, Math.min(stroke.getLineWidth(), length / 5)));
      }
      graphics.setColor(series.getLineColor());
      graphics.setStroke(stroke);
      graphics.draw(path(x, y, 0, x.length));
    }
    double spacing =
        x.length < 2
            ? 99
            : (frame.x(series.getXMax()) - frame.x(series.getXMin())) / (x.length - 1);
    int size =
        (int)
            Math.min(plot.getStyler().getMarkerSize(), joined ? 99 : Math.max(2.0, 0.9 * spacing));
    int step = joined && x.length > 2 * MARKERS ? x.length / MARKERS : 1;
    graphics.setColor(series.getMarkerColor());
    for (int i = step / 2; i < x.length; i += step) {
      if (series.getMarker() != null && frame.across().admits(x[i]) && frame.up().admits(y[i])) {
        series.getMarker().paint(graphics, frame.x(x[i]), frame.y(y[i]), size);
      }
    }
  }

  private static boolean isJoined(XYSeries series) {
    return series.getXYSeriesRenderStyle() != XYSeriesRenderStyle.Scatter
        && series.getLineStyle() != null
        && !series.getLineStyle().equals(SeriesLines.NONE);
  }

  static void shading(Graphics2D graphics, Shading shading, Rectangle2D box) {
    if (shading.isLine()) {
      graphics.setColor(Theme.RULE);
      graphics.setStroke(Theme.dashed(1f, 2, 2));
      graphics.draw(
          new Line2D.Double(box.getCenterX(), box.getMinY(), box.getCenterX(), box.getMaxY()));
    } else {
      graphics.setColor(Shading.GREY);
      graphics.fill(box);
    }
  }

  /** Draws a series' key in a legend. */
  static void key(Graphics2D graphics, Plot plot, XYSeries series, Rectangle2D box) {
    Look look = look(plot, series);
    if (isArea(series)) {
      graphics.setColor(look.key() == null ? series.getFillColor() : look.key());
      graphics.fill(box);
      hatch(graphics, box, look.hatching());
      return;
    }
    double x = box.getCenterX();
    double y = box.getCenterY();
    if (isJoined(series)) {
      double reach = box.getWidth() / (look.kind() == Kind.DASHES ? 6 : 2);
      graphics.setColor(series.getLineColor());
      graphics.setStroke(series.getLineStyle());
      graphics.draw(
          look.kind() == Kind.STEMS
              ? new Line2D.Double(x, box.getMinY(), x, box.getMaxY())
              : new Line2D.Double(x - reach, y, x + reach, y));
    }
    if (series.getMarker() != null) {
      graphics.setColor(series.getMarkerColor());
      series.getMarker().paint(graphics, x, y, plot.getStyler().getMarkerSize());
    }
  }
}
