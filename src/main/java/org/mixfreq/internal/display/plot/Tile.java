package org.mixfreq.internal.display.plot;

import java.awt.BasicStroke;
import java.awt.Graphics2D;
import java.awt.geom.Line2D;
import java.awt.geom.Rectangle2D;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.style.Styler.LegendPosition;
import org.knowm.xchart.style.XYStyler;
import org.mixfreq.internal.display.plot.Ticks.Tick;

/** Lays out one plot, alone or as a panel: its titles, ticks and legend around its frame. */
final class Tile {
  private static final double GAP = 6;
  private static final double LONGEST_LABEL = 240;

  /** The room on each side of a frame. */
  record Margins(double left, double top, double right, double bottom) {}

  final Plot plot;
  private final XYStyler style;
  private final XYStyler outer;
  private final Text labels;
  private final Text axes;

  // A mosaic changes these, to share axes and to say nothing twice.
  Range across;
  Range up;
  Text heading;
  String xTitle;
  String yTitle;
  boolean yLabelled;
  Predicate<Legend.Entry> inLegend;
  double padding;

  /** The size at which the margins were measured, to which the words stay wrapped. */
  private Rectangle2D measured = new Rectangle2D.Double();

  private List<String> yLines = List.of();

  /** The outer style is the plot's own, or that of the mosaic around it. */
  Tile(Plot plot, XYStyler outer) {
    this.plot = plot;
    this.outer = outer;
    style = plot.getStyler();
    labels = new Text(style.getAxisTickLabelsFont());
    axes = new Text(style.getAxisTitleFont());
    heading = new Text(style.getChartTitleFont());
    across = plot.across(style.isXAxisLogarithmic() || outer.isXAxisLogarithmic());
    up = plot.up(style.isYAxisLogarithmic() || outer.isYAxisLogarithmic());
    xTitle = style.isXAxisTitleVisible() ? plot.getXAxisTitle() : "";
    yTitle = style.isYAxisTitleVisible() ? plot.getYAxisGroupTitle(0) : "";
    yLabelled = style.isYAxisTicksVisible();
    inLegend = entry -> style.isLegendVisible();
    padding = style.getChartPadding();
  }

  private PlotFrame frame(Rectangle2D box) {
    return new PlotFrame(
        box,
        across
            .padded(plot.notes.isEmpty() ? 0.015 : 0.12)
            .limited(style.getXAxisMin(), style.getXAxisMax())
            .limited(outer.getXAxisMin(), outer.getXAxisMax()),
        up.padded(0.04)
            .limited(style.getYAxisMin(), style.getYAxisMax())
            .limited(style.getYAxisMin(0), style.getYAxisMax(0))
            .limited(outer.getYAxisMin(), outer.getYAxisMax()));
  }

  private List<String> title(double width) {
    return heading.wrap(style.isChartTitleVisible() ? plot.getTitle() : "", width);
  }

  List<Legend.Entry> entries() {
    return Legend.entries(plot).stream().filter(inLegend).toList();
  }

  private Legend legend() {
    boolean below = style.getLegendPosition() == LegendPosition.OutsideS;
    return new Legend(entries(), style, (below ? 0.92 : 0.33) * measured.getWidth(), !below);
  }

  /** Returns the room that the words around the frame need. */
  Margins margins(Rectangle2D cell) {
    measured = cell;
    Legend legend = legend();
    LegendPosition position = style.getLegendPosition();
    double bottom =
        padding
            + (style.isXAxisTicksVisible() ? GAP + labels.lineHeight() : 0)
            + height(axes, axes.wrap(xTitle, 0.85 * measured.getWidth()))
            + (position == LegendPosition.OutsideS ? legend.height() : 0);
    double right = padding + GAP + (position == LegendPosition.OutsideE ? legend.width() + GAP : 0);
    double top = padding + height(heading, title(0.85 * measured.getWidth()));
    PlotFrame rough =
        frame(new Rectangle2D.Double(0, 0, 1, Math.max(40, cell.getHeight() - top - bottom)));
    yLines = axes.wrap(yTitle, rough.box().getHeight());
    double left = padding + height(axes, yLines) + (yLabelled ? GAP + widest(yTicks(rough)) : 0);
    return new Margins(left, top, right, bottom);
  }

  private double widest(List<Tick> ticks) {
    return ticks.stream()
        .mapToDouble(tick -> labels.width(labels.wrap(tick.label(), LONGEST_LABEL)))
        .max()
        .orElse(0);
  }

  private static double height(Text text, List<String> lines) {
    return lines.isEmpty() ? 0 : GAP + lines.size() * text.lineHeight();
  }

  List<Tick> xTicks(PlotFrame frame) {
    Function<Double, String> set = style.getxAxisTickLabelsFormattingFunction();
    Function<Double, String> format =
        format(
            set == null || set.equals(plot.dateLabels) ? null : set,
            style.getXAxisDecimalPattern());
    double least = 0.6 * style.getXAxisTickMarkSpacingHint();
    Predicate<List<Tick>> fits =
        ticks ->
            spaced(ticks, tick -> frame.x(tick.value()), least)
                && spaced(
                    ticks, tick -> frame.x(tick.value()), widest(relabel(ticks, format)) + 14);
    return relabel(plot.xTicks.within(frame.across(), fits), format);
  }

  List<Tick> yTicks(PlotFrame frame) {
    double least = Math.min(0.7 * style.getYAxisTickMarkSpacingHint(), frame.box().getHeight() / 7);
    double room = Math.max(least, 1.2 * labels.lineHeight());
    return relabel(
        plot.yTicks.within(frame.up(), ticks -> spaced(ticks, tick -> frame.y(tick.value()), room)),
        format(style.getyAxisTickLabelsFormattingFunction(), style.getYAxisDecimalPattern()));
  }

  /** Returns the labels that a user has asked for, if any. */
  private @Nullable Function<Double, String> format(
      @Nullable Function<Double, String> function, @Nullable String own) {
    String pattern = own == null ? style.getDecimalPattern() : own;
    return function != null || pattern == null
        ? function
        : new DecimalFormat(pattern, DecimalFormatSymbols.getInstance(style.getLocale()))::format;
  }

  private static List<Tick> relabel(List<Tick> ticks, @Nullable Function<Double, String> format) {
    return format == null
        ? ticks
        : ticks.stream().map(tick -> new Tick(tick.value(), format.apply(tick.value()))).toList();
  }

  private static boolean spaced(List<Tick> ticks, ToDoubleFunction<Tick> pixel, double room) {
    double[] at = ticks.stream().mapToDouble(pixel).toArray();
    return IntStream.range(1, at.length).allMatch(k -> Math.abs(at[k] - at[k - 1]) >= room);
  }

  void paint(Graphics2D graphics, Rectangle2D cell, Margins margins) {
    Rectangle2D box =
        new Rectangle2D.Double(
            cell.getX() + margins.left(),
            cell.getY() + margins.top(),
            Math.max(40, cell.getWidth() - margins.left() - margins.right()),
            Math.max(40, cell.getHeight() - margins.top() - margins.bottom()));
    PlotFrame frame = frame(box);
    plot.frame = frame;
    graphics.setColor(style.getPlotBackgroundColor());
    graphics.fill(box);
    paintTicks(graphics, frame, cell);
    new Marks(graphics, plot, frame).paint();
    if (style.isPlotBorderVisible()) {
      graphics.setColor(style.getPlotBorderColor());
      graphics.setStroke(new BasicStroke(0.8f));
      graphics.draw(box);
    }

    graphics.setColor(style.getChartFontColor());
    List<String> title = title(0.85 * measured.getWidth());
    double centre = Math.min(box.getCenterX(), cell.getMaxX() - padding - heading.width(title) / 2);
    heading.draw(graphics, title, centre, box.getY() - height(heading, title), 0.5);
    axes.drawUpwards(graphics, yLines, cell.getX() + padding, box.getCenterY());
    double below = box.getMaxY() + (style.isXAxisTicksVisible() ? GAP + labels.lineHeight() : 0);
    List<String> caption = axes.wrap(xTitle, 0.85 * measured.getWidth());
    axes.draw(graphics, caption, box.getCenterX(), below + GAP, 0.5);
    paintLegend(graphics, cell, box, below + height(axes, caption));
  }

  private void paintTicks(Graphics2D graphics, PlotFrame frame, Rectangle2D cell) {
    Rectangle2D box = frame.box();
    graphics.setStroke(style.getPlotGridLinesStroke());
    for (Tick tick : xTicks(frame)) {
      double x = frame.x(tick.value());
      if (style.isPlotGridVerticalLinesVisible()) {
        graphics.setColor(style.getPlotGridLinesColor());
        graphics.draw(new Line2D.Double(x, box.getMinY(), x, box.getMaxY()));
      }
      double half = labels.width(tick.label()) / 2;
      if (style.isXAxisTicksVisible()
          && x - half >= Math.max(0, cell.getMinX() - padding)
          && x + half <= cell.getMaxX()) {
        graphics.setColor(style.getAxisTickMarksColor());
        graphics.draw(new Line2D.Double(x, box.getMaxY(), x, box.getMaxY() + 3));
        graphics.setColor(style.getXAxisTickLabelsColor());
        labels.draw(graphics, List.of(tick.label()), x, box.getMaxY() + GAP, 0.5);
      }
    }
    for (Tick tick : yTicks(frame)) {
      double y = frame.y(tick.value());
      if (style.isPlotGridHorizontalLinesVisible()) {
        graphics.setColor(style.getPlotGridLinesColor());
        graphics.draw(new Line2D.Double(box.getMinX(), y, box.getMaxX(), y));
      }
      if (yLabelled) {
        graphics.setColor(style.getAxisTickMarksColor());
        graphics.draw(new Line2D.Double(box.getMinX() - 3, y, box.getMinX(), y));
        List<String> lines = labels.wrap(tick.label(), LONGEST_LABEL);
        graphics.setColor(style.getYAxisTickLabelsColor());
        labels.draw(
            graphics, lines, box.getX() - GAP, y - lines.size() * labels.lineHeight() / 2, 1);
      }
    }
  }

  private void paintLegend(Graphics2D graphics, Rectangle2D cell, Rectangle2D box, double below) {
    Legend legend = legend();
    LegendPosition position = style.getLegendPosition();
    double last = cell.getMaxX() - padding - legend.width();
    double x =
        switch (position) {
          case InsideNW, InsideSW -> box.getMinX() + GAP;
          case InsideNE, InsideSE -> box.getMaxX() - GAP - legend.width();
          case OutsideE -> last;
          default -> Math.min(last, box.getCenterX() - legend.width() / 2);
        };
    double y =
        switch (position) {
          case OutsideS -> below;
          case InsideS, InsideSE, InsideSW -> box.getMaxY() - GAP - legend.height();
          default -> box.getMinY();
        };
    legend.paint(graphics, x, y);
  }
}
