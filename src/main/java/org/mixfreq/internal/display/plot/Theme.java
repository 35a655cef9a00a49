package org.mixfreq.internal.display.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.FontFormatException;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.style.AxesChartStyler;
import org.knowm.xchart.style.Styler;
import org.knowm.xchart.style.XYStyler;
import org.knowm.xchart.style.markers.Marker;
import org.knowm.xchart.style.markers.SeriesMarkers;
import org.mixfreq.internal.work.Lazy;

/** The one look of all plots: white, quiet, and safe for colour-blind readers. */
final class Theme {
  static final int WIDTH = 760;
  static final int HEIGHT = 400;
  static final Color INK = new Color(0x222222);
  static final Color MUTED = new Color(0x777777);
  static final Color RULE = new Color(0x444444);

  /** The palette of Okabe and Ito, without its yellow, which is too faint on white. */
  static final List<Color> PALETTE =
      Stream.of(0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7, 0xE69F00, 0x56B4E9, 0x000000)
          .map(Color::new)
          .toList();

  /** The patterns of the lines after the first, which is solid. */
  private static final float[][] DASHES = {{6, 2.5f}, {1.6f, 2}, {8, 2, 1.6f, 2}, {13, 4}};

  private static final List<Marker> MARKERS =
      List.of(
          SeriesMarkers.SQUARE,
          SeriesMarkers.TRIANGLE_UP,
          SeriesMarkers.DIAMOND,
          SeriesMarkers.TRIANGLE_DOWN,
          SeriesMarkers.CROSS,
          SeriesMarkers.PLUS,
          SeriesMarkers.CIRCLE);

  private static final Lazy<Font> FONT = new Lazy<>(Theme::loadFont);

  private Theme() {}

  /** Gives a chart its titles and the theme. */
  static <C extends XYChart> C dress(C chart, String title, String xTitle, String yTitle) {
    Font font = FONT.get();
    chart.setTitle(title);
    chart.setXAxisTitle(xTitle);
    chart.setYAxisTitle(yTitle);
    XYStyler style = chart.getStyler();
    style.setLocale(Locale.ROOT);
    style.setBaseFont(font.deriveFont(12f));
    style.setChartTitleFont(font.deriveFont(15f));
    style.setAxisTitleFont(font.deriveFont(12.5f));
    style.setAxisTickLabelsFont(font.deriveFont(12f));
    style.setLegendFont(font.deriveFont(12f));
    style.setAnnotationTextFont(font.deriveFont(12f));
    style.setChartFontColor(INK);
    style.setChartBackgroundColor(Color.WHITE);
    style.setPlotBackgroundColor(Color.WHITE);
    style.setPlotBorderColor(new Color(0xBBBBBB));
    style.setPlotGridLinesColor(new Color(0xE8E8E8));
    style.setPlotGridLinesStroke(new BasicStroke(0.8f));
    style.setPlotTicksMarksVisible(false);
    style.setAxisTicksLineVisible(false);
    style.setAxisTickMarksColor(MUTED);
    style.setPlotMargin(0);
    style.setPlotContentSize(0.94);
    style.setChartPadding(12);
    style.setLegendPosition(Styler.LegendPosition.OutsideS);
    style.setLegendLayout(Styler.LegendLayout.Horizontal);
    style.setLegendBorderColor(Color.WHITE);
    style.setLegendPadding(6);
    style.setMarkerSize(5);
    style.setYAxisLabelAlignment(AxesChartStyler.TextAlignment.Right);
    style.setSeriesColors(PALETTE.toArray(new Color[0]));
    style.setAxisTickLabelsColor(INK);
    return chart;
  }

  /** Returns the stroke of the line with a number. Five in a row differ without colour. */
  static BasicStroke stroke(int number, float width) {
    int pattern = number % (DASHES.length + 1);
    return pattern == 0
        ? new BasicStroke(width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND)
        : dashed(width, DASHES[pattern - 1]);
  }

  /** Returns the marker that tells a line from an earlier one with the same stroke. */
  static Marker lineMarker(int number) {
    int strokes = DASHES.length + 1;
    return number < strokes ? SeriesMarkers.NONE : MARKERS.get((number - strokes) % MARKERS.size());
  }

  /** Returns the marker of values that stand alone. */
  static Marker pointMarker(int number) {
    return number <= 0
        ? SeriesMarkers.CIRCLE
        : number > DASHES.length ? lineMarker(number) : MARKERS.get(number - 1);
  }

  static BasicStroke dashed(float width, float... dashes) {
    return new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 10, dashes, 0);
  }

  static BasicStroke butt(float width) {
    return new BasicStroke(width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_MITER);
  }

  /** Paints a chart's background, and prepares for smooth drawing. */
  static void clear(Graphics2D graphics, XYChart chart) {
    graphics.setRenderingHint(
        RenderingHints.KEY_ANTIALIASING,
        chart.getStyler().getAntiAlias()
            ? RenderingHints.VALUE_ANTIALIAS_ON
            : RenderingHints.VALUE_ANTIALIAS_OFF);
    graphics.setColor(chart.getStyler().getChartBackgroundColor());
    graphics.fillRect(0, 0, chart.getWidth(), chart.getHeight());
  }

  /** Loads the font that PDFBox carries, so that labels need no font from the system. */
  private static Font loadFont() {
    if (System.getProperty("os.name", "").startsWith("Linux") && System.getenv("DISPLAY") == null) {
      System.getProperties().putIfAbsent("java.awt.headless", "true");
    }
    try (InputStream in =
        XYChart.class.getResourceAsStream(
            "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf")) {
      return in == null
          ? new Font(Font.SANS_SERIF, Font.PLAIN, 12)
          : Font.createFont(Font.TRUETYPE_FONT, in);
    } catch (IOException | FontFormatException e) {
      throw new IllegalStateException(
          "Java cannot draw text on this machine. Install fontconfig, as with: apt-get install"
              + " fontconfig",
          e);
    }
  }
}
