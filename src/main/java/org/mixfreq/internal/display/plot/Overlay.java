package org.mixfreq.internal.display.plot;

import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Annotation;
import org.knowm.xchart.style.XYStyler;

/** Lets XChart draw the series and annotations that a user has added, on a clear sheet. */
final class Overlay {
  private static final Color CLEAR = new Color(255, 255, 255, 0);

  private Overlay() {}

  static void paint(Graphics2D graphics, Plot plot, PlotFrame frame, List<XYSeries> added) {
    List<Annotation> annotations = plot.usersAnnotations();
    if (added.isEmpty() && annotations.isEmpty()) {
      return;
    }
    XYChart sheet = sheet(plot, frame);
    added.forEach(series -> sheet.getSeriesMap().put(series.getName(), series));
    annotations.forEach(sheet::addAnnotation);
    Rectangle2D box = frame.box();
    int width = (int) box.getWidth();
    int height = (int) box.getHeight();
    AffineTransform before = graphics.getTransform();
    graphics.translate(box.getX(), box.getY());
    graphics.scale(box.getWidth() / width, box.getHeight() / height);
    sheet.paint(graphics, width, height);
    graphics.setTransform(before);
    annotations.forEach(one -> one.init(plot));
  }

  /** Returns a chart that is all frame, with the same ranges. */
  private static XYChart sheet(Plot plot, PlotFrame frame) {
    XYChart sheet = new XYChart(1, 1);
    XYStyler own = plot.getStyler();
    XYStyler style = sheet.getStyler();
    style.setChartBackgroundColor(CLEAR).setPlotBackgroundColor(CLEAR).setPlotBorderVisible(false);
    style.setChartTitleVisible(false).setLegendVisible(false).setChartPadding(0);
    style.setAxisTitlesVisible(false).setAxisTicksVisible(false).setPlotGridLinesVisible(false);
    style.setPlotTicksMarksVisible(false).setPlotMargin(0).setPlotContentSize(1);
    style.setXAxisMin(frame.across().min()).setXAxisMax(frame.across().max());
    style.setYAxisMin(frame.up().min()).setYAxisMax(frame.up().max());
    style.setXAxisLogarithmic(frame.across().log()).setYAxisLogarithmic(frame.up().log());
    style.setDefaultSeriesRenderStyle(own.getDefaultSeriesRenderStyle());
    style.setMarkerSize(own.getMarkerSize());
    style.setErrorBarsColor(own.getErrorBarsColor());
    style.setErrorBarsColorSeriesColor(own.isErrorBarsColorSeriesColor());
    style.setAnnotationTextFont(own.getAnnotationTextFont());
    style.setAnnotationTextFontColor(own.getAnnotationTextFontColor());
    style.setAnnotationLineColor(own.getAnnotationLineColor());
    style.setAnnotationLineStroke(own.getAnnotationLineStroke());
    // Added series take the colours that follow those in use.
    List<Color> colours = new ArrayList<>(List.of(own.getSeriesColors()));
    Collections.rotate(
        colours,
        -(int)
            colours.stream()
                .filter(
                    colour ->
                        plot.looks.keySet().stream()
                            .anyMatch(one -> colour.equals(one.getLineColor())))
                .count());
    style.setSeriesColors(colours.toArray(new Color[0]));
    return sheet;
  }
}
