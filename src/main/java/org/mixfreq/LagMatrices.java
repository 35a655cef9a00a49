package org.mixfreq;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.display.plot.Figure;
import org.mixfreq.internal.display.plot.Mosaic;
import org.mixfreq.internal.display.tables.PeriodTables;
import org.mixfreq.internal.display.text.ArrayLabels;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.time.Frequency;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/** One matrix for each lag, with a row and a column for each series. It is immutable. */
public final class LagMatrices implements Summarised {
  private final String title;
  private final List<String> names;
  private final Frequency unit;
  private final int firstLag;
  private final List<SimpleMatrix> matrices;

  LagMatrices(
      String title, List<String> names, Frequency unit, int firstLag, List<SimpleMatrix> matrices) {
    this.title = title;
    this.names = names;
    this.unit = unit;
    this.firstLag = firstLag;
    this.matrices = matrices;
  }

  /** Returns the matrix at a lag, by rows. */
  public double[][] at(int lag) {
    if (lag < firstLag || lag >= firstLag + matrices.size()) {
      throw new IllegalArgumentException(
          "The lags run from "
              + firstLag
              + " to "
              + (firstLag + matrices.size() - 1)
              + ", and "
              + lag
              + " is not among them. Ask for more lags.");
    }
    return ArrayLabels.square(
        title + ", lag " + lag, names, matrices.get(lag - firstLag).toArray2());
  }

  /** Returns what ties one series now to another so many periods earlier. */
  public double at(String now, String before, int lag) {
    return at(lag)[Names.indexOf(now, names, "series")][Names.indexOf(before, names, "series")];
  }

  /** Returns a row for each lag and a column for each element. */
  public Table table() {
    Table table = Table.create(title, IntColumn.indexColumn("lag", matrices.size(), firstLag));
    names.forEach(
        now ->
            names.forEach(
                before -> PeriodTables.add(table, label(now, before), path(now, before))));
    return table;
  }

  /** Plots one element by lag. */
  public XYChart plot(String now, String before) {
    return plot(title + ": " + label(now, before), now, before);
  }

  /** Plots every element by lag, each in its place in the matrix. */
  public XYChart plot() {
    return names.size() == 1
        ? plot(names.get(0), names.get(0))
        : Mosaic.of(
            title,
            names.size(),
            names.size(),
            (i, j) -> plot(label(names.get(i), names.get(j)), names.get(i), names.get(j)));
  }

  private XYChart plot(String heading, String now, String before) {
    double[] lags =
        IntStream.range(firstLag, firstLag + matrices.size()).asDoubleStream().toArray();
    return Figure.overCounts(heading, "lag in " + unit.unit() + "s", title)
        .stems(title, lags, path(now, before), 0)
        .build();
  }

  private double[] path(String now, String before) {
    return IntStream.range(firstLag, firstLag + matrices.size())
        .mapToDouble(lag -> at(now, before, lag))
        .toArray();
  }

  private String label(String now, String before) {
    return names.size() == 1
        ? now
        : now + " with " + (now.equals(before) ? "its past" : "earlier " + before);
  }

  @Override
  public Summary summary() {
    return Summary.of(table());
  }

  @Override
  public String toString() {
    return summary().toString();
  }
}
