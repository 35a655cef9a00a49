package org.mixfreq.internal.display.plot;

import java.awt.Graphics2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.XYSeries;
import org.knowm.xchart.style.XYStyler;

/**
 * Keys and names on common baselines. They wrap into aligned columns, or like words if that saves
 * rows.
 */
final class Legend {
  private static final double KEY = 30;
  private static final double SPACE = 6;
  private static final double BETWEEN = 16;

  /**
   * A name and its key.
   *
   * @param look what the key looks like, so that panels can tell whether they may share it
   */
  record Entry(String name, List<?> look, BiConsumer<Graphics2D, Rectangle2D> key) {
    boolean matches(Entry other) {
      return name.equals(other.name) && look.equals(other.look);
    }
  }

  private final List<Entry> entries;
  private final XYStyler style;
  private final Text text;
  private final List<List<String>> names;

  /** Where each entry starts. One that starts at zero begins a row. */
  private final double[] starts;

  private final double width;

  Legend(List<Entry> entries, XYStyler style, double room, boolean oneColumn) {
    this.entries = entries;
    this.style = style;
    text = new Text(style.getLegendFont());
    names = entries.stream().map(one -> text.wrap(one.name(), room - KEY - SPACE)).toList();
    double[] widths = names.stream().mapToDouble(name -> KEY + SPACE + text.width(name)).toArray();
    double[] best = oneColumn ? inColumns(widths, 1) : flowing(widths, room);
    for (int count = 1; count < widths.length && !oneColumn; count++) {
      double[] aligned = inColumns(widths, count);
      if (rows(aligned) <= rows(best) && width(aligned, widths) <= room) {
        best = aligned;
        break;
      }
    }
    starts = best;
    width = width(best, widths);
  }

  /** Returns a plot's entries: its lines first, then its areas, and then its shadings. */
  static List<Entry> entries(Plot plot) {
    Stream<Entry> drawn =
        plot.shown().stream()
            .filter(XYSeries::isShowInLegend)
            .sorted(
                Comparator.comparing(
                    series ->
                        series.getXYSeriesRenderStyle()
                            == XYSeries.XYSeriesRenderStyle.PolygonArea))
            .map(
                series ->
                    new Entry(
                        series.getLabel().strip(),
                        look(plot, series),
                        (graphics, box) -> Marks.key(graphics, plot, series, box)));
    Stream<Entry> shaded =
        plot.shadings().stream()
            .map(
                one ->
                    new Entry(
                        one.name,
                        List.of(one.isLine()),
                        (graphics, box) -> Marks.shading(graphics, one, box)));
    return distinct(Stream.concat(drawn, shaded).toList());
  }

  /** Returns what a reader can tell a series by, which its line's width is not. */
  static List<?> look(Plot plot, XYSeries series) {
    return Arrays.asList(
        plot.looks.get(series),
        series.getXYSeriesRenderStyle(),
        series.getLineColor(),
        series.getLineStyle() == null ? "" : Arrays.toString(series.getLineStyle().getDashArray()),
        series.getMarker());
  }

  static List<Entry> distinct(List<Entry> all) {
    List<Entry> kept = new ArrayList<>();
    for (Entry entry : all) {
      if (kept.stream().noneMatch(entry::matches)) {
        kept.add(entry);
      }
    }
    return kept;
  }

  private static double[] flowing(double[] widths, double room) {
    double[] starts = new double[widths.length];
    for (int k = 1; k < widths.length; k++) {
      double next = starts[k - 1] + widths[k - 1] + BETWEEN;
      starts[k] = next + widths[k] <= room ? next : 0;
    }
    return starts;
  }

  private static double[] inColumns(double[] widths, int count) {
    double[] columns = new double[count];
    for (int k = 0; k < widths.length; k++) {
      columns[k % count] = Math.max(columns[k % count], widths[k] + BETWEEN);
    }
    return IntStream.range(0, widths.length)
        .mapToDouble(k -> Arrays.stream(columns, 0, k % count).sum())
        .toArray();
  }

  private static long rows(double[] starts) {
    return Arrays.stream(starts).filter(start -> start == 0).count();
  }

  private static double width(double[] starts, double[] widths) {
    return IntStream.range(0, starts.length)
        .mapToDouble(k -> starts[k] + widths[k])
        .max()
        .orElse(0);
  }

  double width() {
    return width;
  }

  double height() {
    return entries.isEmpty() ? 0 : tops()[entries.size()];
  }

  /** Returns the top of each entry, and lastly the bottom of all. */
  private double[] tops() {
    double[] tops = new double[entries.size() + 1];
    double bottom = SPACE;
    for (int k = 0; k < entries.size(); k++) {
      tops[k] = starts[k] == 0 ? bottom + 2 : tops[k - 1];
      bottom = Math.max(bottom, tops[k] + Math.max(1, names.get(k).size()) * text.lineHeight());
    }
    tops[entries.size()] = bottom;
    return tops;
  }

  void paint(Graphics2D graphics, double left, double top) {
    double[] tops = tops();
    for (int k = 0; k < entries.size(); k++) {
      double x = left + starts[k];
      double y = top + tops[k];
      entries
          .get(k)
          .key()
          .accept(graphics, new Rectangle2D.Double(x, y + text.lineHeight() / 2 - 5.5, KEY, 11));
      graphics.setColor(style.getChartFontColor());
      text.draw(graphics, names.get(k), x + KEY + SPACE, y, 0);
    }
  }
}
