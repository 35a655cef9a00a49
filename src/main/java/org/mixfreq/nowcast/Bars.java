package org.mixfreq.nowcast;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.mixfreq.Panel;
import org.mixfreq.internal.display.plot.Figure;

/** Draws impacts on a nowcast as bars. */
final class Bars {
  static final Look OTHER = new Look(NewsGroups.OTHER, Figure.FAINT);
  static final Look REVISIONS = new Look("revisions", Figure.GUIDE);
  static final Look REWEIGHTING = new Look("reweighting", 6);

  private static final int PLOTTED = 7;

  private Bars() {}

  /** One layer of stacked bars. */
  record Look(String name, int colour) {}

  /**
   * Draws a labelled bar for each of the largest releases, the other releases, and other causes.
   */
  static XYChart impacts(
      String title,
      String axis,
      Panel data,
      Map<String, Double> releases,
      Map<String, Double> causes) {
    Map<String, Double> others = new LinkedHashMap<>(releases);
    List<String> names = new ArrayList<>();
    DoubleStream.Builder impacts = DoubleStream.builder();
    for (String series : NewsGroups.largest(releases, PLOTTED)) {
      String words = data.get(series).title();
      names.add(words.contains(series) ? words : words + " (" + series + ")");
      impacts.add(others.remove(series));
    }
    int largest = names.size();
    if (!others.isEmpty()) {
      names.add("other releases");
      impacts.add(others.values().stream().mapToDouble(impact -> impact).sum());
    }
    names.addAll(causes.keySet());
    causes.values().forEach(impacts::add);
    int[] colours =
        IntStream.range(0, names.size()).map(k -> k < largest ? 0 : Figure.GUIDE).toArray();
    return Figure.labelledBars(title, axis, names, impacts.build().toArray(), colours);
  }

  /** Stacks layers at each position, gains upwards and losses downwards. */
  static void stack(Figure figure, Map<Look, double[]> layers, double[] x, double width) {
    double[][] tops = new double[2][x.length];
    layers.forEach(
        (look, impacts) -> {
          double[] from = new double[x.length];
          for (int k = 0; k < x.length; k++) {
            double[] side = tops[impacts[k] < 0 ? 0 : 1];
            from[k] = side[k];
            side[k] += impacts[k];
          }
          figure.bars(look.name(), x, width, from, impacts, look.colour());
        });
  }
}
