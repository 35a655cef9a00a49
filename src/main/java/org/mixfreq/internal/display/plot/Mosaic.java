package org.mixfreq.internal.display.plot;

import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Rectangle2D;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.display.plot.Tile.Margins;

/**
 * Charts in rows under one title. Axes that bear the same title share their range, and what their
 * legends have in common stands once. The panels themselves are left unchanged.
 */
public final class Mosaic extends XYChart {
  private static final int MOST = 10;
  private static final double PADDING = 10;

  /** The least margin that keeps a panel's first date clear of its neighbour's last. */
  private static final double BETWEEN_DATES = 28;

  private final int columns;
  private final List<XYChart> panels;

  private Mosaic(int columns, int rows, List<XYChart> panels) {
    super(
        columns == 2 ? 920 : Math.max(Theme.WIDTH, columns == 3 ? 960 : 100 + 200 * columns),
        rows == 1 ? 430 : 70 + (columns > 3 ? 170 : columns == 3 ? 230 : 280) * rows);
    this.columns = columns;
    this.panels = panels;
  }

  /** Lays out charts row by row. */
  public static XYChart of(String title, int columns, List<XYChart> panels) {
    if (columns < 1 || panels.isEmpty()) {
      throw new IllegalArgumentException(
          "A grid needs at least one column and one chart, as in Plots.grid(\"Title\", 2, left,"
              + " right).");
    }
    int used = Math.min(columns, panels.size());
    Mosaic mosaic = new Mosaic(used, (panels.size() + used - 1) / used, List.copyOf(panels));
    return Theme.dress(mosaic, title, "", "");
  }

  /** Lays out the chart of each row and column. */
  public static XYChart of(
      String title, int rows, int columns, BiFunction<Integer, Integer, XYChart> panel) {
    if (Math.max(rows, columns) > MOST) {
      throw new IllegalArgumentException(
          "A grid of "
              + rows
              + " by "
              + columns
              + " plots would be illegible. Plot single pairs, or at most "
              + MOST
              + " series.");
    }
    return of(
        title,
        columns,
        IntStream.range(0, rows * columns)
            .mapToObj(k -> panel.apply(k / columns, k % columns))
            .toList());
  }

  List<XYChart> panels() {
    return panels;
  }

  @Override
  public void paint(Graphics2D graphics, int width, int height) {
    setWidth(width);
    setHeight(height);
    Theme.clear(graphics, this);
    Map<Integer, Tile> tiles = tiles();
    Legend legend = new Legend(sharedLegend(tiles), styler, width - 2 * PADDING, false);
    Text heading = new Text(styler.getChartTitleFont());
    Text axes = new Text(styler.getAxisTitleFont());
    List<String> title =
        heading.wrap(styler.isChartTitleVisible() ? getTitle() : "", width - 2 * PADDING);
    List<String> xTitle = axes.wrap(getXAxisTitle(), width - 2 * PADDING);
    List<String> yTitle = axes.wrap(getYAxisTitle(), 0.8 * height);
    double top = PADDING + title.size() * heading.lineHeight() + 4;
    double left = PADDING + yTitle.size() * axes.lineHeight();
    double bottom = height - PADDING - legend.height() - xTitle.size() * axes.lineHeight();
    graphics.setColor(styler.getChartFontColor());
    heading.draw(graphics, title, width / 2.0, PADDING, 0.5);
    axes.draw(graphics, xTitle, (left + width) / 2, bottom, 0.5);
    axes.drawUpwards(graphics, yTitle, PADDING, (top + bottom) / 2);
    paintPanels(
        graphics,
        tiles,
        new Rectangle2D.Double(left, top, width - left - PADDING / 2, bottom - top));
    legend.paint(graphics, (width - legend.width()) / 2, height - PADDING - legend.height());
  }

  /** Returns, by their places, the panels that the library lays out, with their axes shared. */
  private Map<Integer, Tile> tiles() {
    Map<Integer, Tile> tiles = new TreeMap<>();
    for (int k = 0; k < panels.size(); k++) {
      if (panels.get(k) instanceof Plot plot && !plot.needsXChart()) {
        tiles.put(k, new Tile(plot, styler));
      }
    }
    tiles.forEach(
        (k, tile) -> {
          for (Tile other : tiles.values()) {
            tile.across = sharesX(tile, other) ? tile.across.with(other.across) : tile.across;
            tile.up = sharesY(tile, other) ? tile.up.with(other.up) : tile.up;
          }
          boolean repeated = k % columns > 0 && sharesY(tile, tiles.get(k - 1));
          tile.yLabelled &= !repeated;
          tile.yTitle = repeated || !getYAxisTitle().isBlank() ? "" : tile.yTitle;
          tile.xTitle =
              sharesX(tile, tiles.get(k + columns)) || !getXAxisTitle().isBlank()
                  ? ""
                  : tile.xTitle;
          tile.heading = new Text(tile.plot.getStyler().getAxisTitleFont());
          tile.padding = 4;
        });
    return tiles;
  }

  /** Time axes have no title. They are shared where one span holds at least half of the other. */
  private static boolean sharesX(Tile one, @Nullable Tile other) {
    if (other == null
        || !one.plot.getXAxisTitle().equals(other.plot.getXAxisTitle())
        || one.across.log() != other.across.log()
        || one.plot.xTicks instanceof DateTicks != other.plot.xTicks instanceof DateTicks) {
      return false;
    }
    Range a = one.plot.across(false);
    Range b = other.plot.across(false);
    Range both = a.with(b);
    return !(one.plot.xTicks instanceof DateTicks)
        || Math.min(a.max(), b.max()) - Math.max(a.min(), b.min()) >= (both.max() - both.min()) / 2;
  }

  private static boolean sharesY(Tile one, @Nullable Tile other) {
    return other != null
        && !one.plot.getYAxisTitle().isBlank()
        && one.plot.getYAxisTitle().equals(other.plot.getYAxisTitle())
        && one.up.log() == other.up.log()
        && limits(one).equals(limits(other));
  }

  private static List<@Nullable Double> limits(Tile tile) {
    return Arrays.asList(tile.plot.getStyler().getYAxisMin(), tile.plot.getStyler().getYAxisMax());
  }

  /** Takes from the panels' legends the entries that several have, if their keys mean one thing. */
  private List<Legend.Entry> sharedLegend(Map<Integer, Tile> tiles) {
    List<Legend.Entry> all =
        tiles.values().stream().flatMap(tile -> Legend.entries(tile.plot).stream()).toList();
    List<Legend.Entry> shown =
        tiles.values().stream().flatMap(tile -> tile.entries().stream()).toList();
    List<Legend.Entry> shared =
        Legend.distinct(shown).stream()
            .filter(
                entry ->
                    styler.isLegendVisible() && shown.stream().filter(entry::matches).count() > 1)
            .filter(
                entry ->
                    all.stream()
                        .allMatch(one -> one.matches(entry) || !one.look().equals(entry.look())))
            .toList();
    for (Tile tile : tiles.values()) {
      tile.inLegend =
          tile.inLegend.and(
              entry -> styler.isLegendVisible() && shared.stream().noneMatch(entry::matches));
    }
    return shared;
  }

  /** Gives all frames one size, and each row and column the margins that its panels need. */
  private void paintPanels(Graphics2D graphics, Map<Integer, Tile> tiles, Rectangle2D area) {
    int rows = (panels.size() + columns - 1) / columns;
    Rectangle2D even =
        new Rectangle2D.Double(0, 0, area.getWidth() / columns, area.getHeight() / rows);
    Map<Integer, Margins> needed = new TreeMap<>();
    tiles.forEach((k, tile) -> needed.put(k, tile.margins(even)));
    double[] left = largest(needed, columns, true, Margins::left);
    tiles.forEach(
        (k, tile) -> {
          if (k % columns > 0 && tile.plot.xTicks instanceof DateTicks) {
            left[k % columns] = Math.max(left[k % columns], BETWEEN_DATES);
          }
        });
    double[] right = largest(needed, columns, true, Margins::right);
    double[] top = largest(needed, rows, false, Margins::top);
    double[] bottom = largest(needed, rows, false, Margins::bottom);
    double width = (area.getWidth() - sum(left, columns) - sum(right, columns)) / columns;
    double height = (area.getHeight() - sum(top, rows) - sum(bottom, rows)) / rows;
    for (int k = 0; k < panels.size(); k++) {
      int i = k / columns;
      int j = k % columns;
      Rectangle2D cell =
          new Rectangle2D.Double(
              area.getX() + j * width + sum(left, j) + sum(right, j),
              area.getY() + i * height + sum(top, i) + sum(bottom, i),
              left[j] + width + right[j],
              top[i] + height + bottom[i]);
      Tile tile = tiles.get(k);
      if (tile == null) {
        AffineTransform before = graphics.getTransform();
        graphics.translate(cell.getX(), cell.getY());
        panels.get(k).paint(graphics, (int) cell.getWidth(), (int) cell.getHeight());
        graphics.setTransform(before);
      } else {
        tile.paint(graphics, cell, new Margins(left[j], top[i], right[j], bottom[i]));
      }
    }
  }

  private double[] largest(
      Map<Integer, Margins> needed, int count, boolean byColumn, ToDoubleFunction<Margins> side) {
    double[] largest = new double[count];
    needed.forEach(
        (k, margins) -> {
          int at = byColumn ? k % columns : k / columns;
          largest[at] = Math.max(largest[at], side.applyAsDouble(margins));
        });
    return largest;
  }

  private static double sum(double[] values, int count) {
    return Arrays.stream(values, 0, count).sum();
  }
}
