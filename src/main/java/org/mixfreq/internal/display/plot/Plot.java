package org.mixfreq.internal.display.plot;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.internal.chartpart.Annotation;
import org.mixfreq.internal.display.text.Numbers;

/**
 * A chart that keeps its data and style where XChart does, and lays itself out. XChart's own layout
 * cannot wrap a legend, put ticks on quarters, share axes, or carry dashes along a dense line.
 */
final class Plot extends XYChart {
  /** A number beside the end of a bar. */
  record Note(double x, double y, String text) {}

  final IdentityHashMap<XYSeries, Look> looks = new IdentityHashMap<>();
  final List<Note> notes = new ArrayList<>();

  /** Short names such as "mean", by which programs can find series whose legends say more. */
  final Map<String, String> shortNames = new HashMap<>();

  Ticks xTicks = Ticks.NUMBERS;
  Ticks yTicks = Ticks.NUMBERS;

  /** The labels of dates that the styler started with, which tell whether a user has set others. */
  @Nullable Function<Double, String> dateLabels;

  /** The span of the periods, which reaches beyond the middles at which their values stand. */
  Range span = Range.empty(false);

  /** The height of a reference line that is always in view, or NaN. */
  double level = Double.NaN;

  /** Whether a line marks zero when the values have both signs. */
  boolean signed = true;

  /** Where the data were last drawn. */
  @Nullable PlotFrame frame;

  Plot() {
    super(Theme.WIDTH, Theme.HEIGHT);
  }

  void grow(int pixels) {
    setHeight(getHeight() + pixels);
  }

  @Override
  public Map<String, XYSeries> getSeriesMap() {
    return new AbstractMap<>() {
      @Override
      public Set<Entry<String, XYSeries>> entrySet() {
        return seriesMap.entrySet();
      }

      @Override
      public boolean containsKey(Object name) {
        return get(name) != null;
      }

      @Override
      public @Nullable XYSeries get(Object name) {
        return seriesMap.get(name instanceof String words ? fullName(words) : "");
      }

      @Override
      public @Nullable XYSeries put(String name, XYSeries series) {
        return seriesMap.put(name, series);
      }
    };
  }

  @Override
  public XYSeries removeSeries(String name) {
    return super.removeSeries(fullName(name));
  }

  boolean has(String name) {
    return seriesMap.containsKey(name);
  }

  private String fullName(String name) {
    return has(name) ? name : shortNames.getOrDefault(name, name);
  }

  List<XYSeries> shown() {
    return seriesMap.values().stream().filter(XYSeries::isEnabled).toList();
  }

  /** Returns the shadings that meet the data. */
  List<Shading> shadings() {
    Range data = across(false);
    return annotations.stream()
        .filter(Shading.class::isInstance)
        .map(Shading.class::cast)
        .filter(one -> one.to > data.min() && one.from < data.max())
        .toList();
  }

  List<Annotation> usersAnnotations() {
    return annotations.stream()
        .filter(one -> one instanceof Annotation && !(one instanceof Shading))
        .map(Annotation.class::cast)
        .toList();
  }

  /** Returns the horizontal range of the data. A log axis leaves out a lag or frequency of zero. */
  Range across(boolean log) {
    Range range = Range.empty(log).with(span);
    for (XYSeries series : shown()) {
      if (log && series.getXMin() < 0 && isLine(series)) {
        throw notPositive("X", series, series.getXMin());
      }
      range = range.with(series.getXData());
    }
    return range;
  }

  /** Returns the vertical range of the data. A log axis cuts bands and bars that reach zero. */
  Range up(boolean log) {
    Range range = Range.empty(log).with(level);
    for (XYSeries series : shown()) {
      double least = series.getYMin();
      boolean stems = looks.containsKey(series) && looks.get(series).kind() == Look.Kind.STEMS;
      if (log && ((least <= 0 && isLine(series)) || (least < 0 && stems))) {
        throw notPositive("Y", series, least);
      }
      range =
          range
              .with(series.getYData())
              .with(
                  series.getExtraValues() == null
                      ? new double[0]
                      : new double[] {least, series.getYMax()});
    }
    return range;
  }

  private boolean isLine(XYSeries series) {
    Look look = looks.get(series);
    return look == null || look.kind() == Look.Kind.LINE || look.kind() == Look.Kind.DASHES;
  }

  private static IllegalArgumentException notPositive(String axis, XYSeries series, double least) {
    return new IllegalArgumentException(
        "A log axis cannot show "
            + series.getName().strip()
            + ", which reaches "
            + Numbers.brief(least)
            + ". Plot positive values, such as levels, or call getStyler().set"
            + axis
            + "AxisLogarithmic(false).");
  }

  /** Returns whether a user has asked for what only XChart's own layout gives. */
  boolean needsXChart() {
    return styler.isToolTipsEnabled()
        || styler.isZoomEnabled()
        || styler.isCursorEnabled()
        || styler.getXAxisLabelRotation() != 0
        || shown().stream().anyMatch(series -> series.getYAxisGroup() != 0);
  }

  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    if (needsXChart()) {
      frame = null;
      super.paint(graphics, width, height);
      return;
    }
    setWidth(width);
    setHeight(height);
    Theme.clear(graphics, this);
    Tile tile = new Tile(this, styler);
    Rectangle2D cell = new Rectangle2D.Double(0, 0, width, height);
    tile.paint(graphics, cell, tile.margins(cell));
  }

  @Override
  public double getScreenXFromChart(double x) {
    return frame == null ? super.getScreenXFromChart(x) : frame.x(x);
  }

  @Override
  public double getScreenYFromChart(double y) {
    return frame == null ? super.getScreenYFromChart(y) : frame.y(y);
  }

  @Override
  public double getScreenYFromChart(double y, int group) {
    return frame == null ? super.getScreenYFromChart(y, group) : frame.y(y);
  }

  @Override
  public double getChartXFromCoordinate(int x) {
    return frame == null
        ? super.getChartXFromCoordinate(x)
        : frame.across().at((x - frame.box().getMinX()) / frame.box().getWidth());
  }

  @Override
  public double getChartYFromCoordinate(int y) {
    return getChartYFromCoordinate(y, 0);
  }

  @Override
  public double getChartYFromCoordinate(int y, int group) {
    return frame == null
        ? super.getChartYFromCoordinate(y, group)
        : frame.up().at((frame.box().getMaxY() - y) / frame.box().getHeight());
  }
}
