package org.mixfreq.spectral;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.display.plot.Figure;
import org.mixfreq.internal.display.tables.PeriodTables;
import org.mixfreq.internal.engine.spectral.Band;
import org.mixfreq.internal.engine.spectral.BandFit;
import org.mixfreq.internal.engine.spectral.FactorAnalysis;
import org.mixfreq.internal.engine.spectral.Factors;
import org.mixfreq.internal.engine.spectral.Periodogram;
import org.mixfreq.internal.engine.spectral.Prefilter;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Scaling;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The model estimated in each disjoint band, with the tests and measures of fit that follow. */
final class DisjointBands {
  final List<BandFit> fits;
  private final Design design;
  private final List<Band> bands;
  private final List<String> names;
  private final Prefilter filter;
  private final double[] units;

  /** Each band's criterion without restrictions, in the data's units. */
  private final double[] floors;

  /** What the tables call each band. */
  private final List<String> labels;

  DisjointBands(Design design, Prefilter filter, Scaling scaling, int iterationLimit) {
    this.design = design;
    this.filter = filter;
    bands = design.disjoint;
    names = scaling.names();
    units = scaling.units();
    Periodogram periodogram =
        new Periodogram(filter.whitened(design.data.values()), design.frequencies.length());
    fits = design.fit(bands, periodogram, iterationLimit);
    double shift = 2 * Arrays.stream(units).map(Math::log).sum();
    floors = byBand(b -> FactorAnalysis.unrestricted(periodogram.average(bands.get(b))) + shift);
    labels = bands.stream().map(Band::label).toList();
  }

  private DisjointBands(DisjointBands other, List<String> labels) {
    fits = other.fits;
    design = other.design;
    bands = other.bands;
    names = other.names;
    filter = other.filter;
    units = other.units;
    floors = other.floors;
    this.labels = labels;
  }

  /** Returns the same estimates with the bands labelled in cycles per year. */
  DisjointBands inCyclesPerYear() {
    int perYear = design.data.origin().frequency().perYear();
    return new DisjointBands(this, bands.stream().map(band -> band.label(perYear)).toList());
  }

  /** Tests the exploratory model against no restriction. */
  BandTest indexes() {
    int n = names.size();
    int k = design.zeros.indexes();
    return test(
        k + (k == 1 ? " index" : " indexes") + " against no restriction",
        (n - k) * (n - k) - n,
        (n + 1 + 2 * k) / 3.0,
        BandFit::exploratoryExcess,
        fit -> 0);
  }

  /** Tests the confirmatory model against the exploratory one. */
  BandTest restrictions() {
    return test(
        "Zero loadings against the exploratory model",
        design.zeros.overidentifying(),
        (names.size() + 1 + 5 * design.zeros.indexes()) / 6.0,
        BandFit::excess,
        BandFit::exploratoryExcess);
  }

  private BandTest test(
      String name,
      int degrees,
      double lost,
      ToDoubleFunction<BandFit> narrow,
      ToDoubleFunction<BandFit> wide) {

    List<BandTest.Row> rows = new ArrayList<>();
    for (int b = 0; b < bands.size(); b++) {
      int count = bands.get(b).ordinates().length;
      double worth = design.frequencies.independent(count, design.frequencies.length());
      double restricted = narrow.applyAsDouble(fits.get(b));
      double general = wide.applyAsDouble(fits.get(b));
      rows.add(
          new BandTest.Row(
              labels.get(b),
              count,
              floors[b] + restricted,
              floors[b] + general,
              2 * worth * (restricted - general),
              2 * (worth - lost) * (restricted - general)));
    }
    return new BandTest(name, degrees, rows);
  }

  /** Returns, by band, the share of a series' variance due to some indexes, counted from 0. */
  double[] coherences(int series, int from, int to) {
    return byBand(b -> factors(b).explained(series, from, to) / variance(b, series));
  }

  /** Returns that share over all the bands, with the prewhitening undone at every ordinate. */
  double share(int series, int from, int to) {
    double explained = 0;
    double total = 0;
    for (int b = 0; b < bands.size(); b++) {
      for (int j : bands.get(b).ordinates()) {
        double[] colour = filter.colour(series, 2 * Math.PI * j / design.frequencies.length());
        explained += Vectors.dot(colour, colour) * factors(b).explained(series, from, to);
        total += Vectors.dot(colour, colour) * variance(b, series);
      }
    }
    return explained / total;
  }

  Table coherenceTable(String title, int from, int to) {
    Table table = Table.create(title, StringColumn.create("series", names));
    double[][] rows = new double[names.size()][];
    Arrays.setAll(rows, i -> coherences(i, from, to));
    for (int b = 0; b < bands.size(); b++) {
      int band = b;
      PeriodTables.add(table, labels.get(b), bySeries(i -> rows[i][band]));
    }
    PeriodTables.add(table, "all bands", bySeries(i -> share(i, from, to)));
    return table;
  }

  Table shareTable(String title) {
    int k = design.zeros.indexes();
    Table table = Table.create(title, StringColumn.create("series", names));
    for (int index = 1; index <= k && k > 1; index++) {
      int to = index;
      PeriodTables.add(table, "index " + index, bySeries(i -> share(i, to - 1, to)));
    }
    PeriodTables.add(table, "common", bySeries(i -> share(i, 0, k)));
    PeriodTables.add(table, "own", bySeries(i -> 1 - share(i, 0, k)));
    return table;
  }

  Table loadingTable(String title) {
    return IntStream.range(0, bands.size())
        .mapToObj(this::loadingRows)
        .reduce(Table::append)
        .orElseThrow()
        .setName(title);
  }

  private Table loadingRows(int b) {
    Factors model = factors(b).filtered(filter.colour(bands.get(b).centre())).normalised();
    Table table =
        Table.create(
            "",
            StringColumn.create("band", Collections.nCopies(names.size(), labels.get(b))),
            StringColumn.create("series", names));
    for (int index = 0; index < design.zeros.indexes(); index++) {
      int column = index;
      PeriodTables.add(
          table,
          "gain " + (index + 1),
          bySeries(i -> units[i] * Math.sqrt(model.loadings().power(i, column))));
      PeriodTables.add(
          table, "phase " + (index + 1), bySeries(i -> model.loadings().phase(i, column)));
    }
    PeriodTables.add(table, "own variance", bySeries(i -> units[i] * units[i] * model.own()[i]));
    return table;
  }

  XYChart plot(String title, int series) {
    int k = design.zeros.indexes();
    Figure figure = FrequencyAxis.figure(title, "share of the variance");
    double[] radians =
        bands.stream().flatMapToDouble(band -> DoubleStream.of(band.from(), band.to())).toArray();
    double[] edges = FrequencyAxis.cycles(radians, design.data.origin().frequency());

    for (int index = k > 1 ? 1 : 2; index <= k + 1; index++) {
      double[] shares = index > k ? coherences(series, 0, k) : coherences(series, index - 1, index);
      double[] steps = new double[edges.length];
      Arrays.setAll(steps, e -> shares[e / 2]);
      figure.line(
          index > k ? "all indexes" : "index " + index, edges, steps, index > k ? 0 : index);
    }
    return FrequencyAxis.chart(figure, 0, 1);
  }

  private Factors factors(int band) {
    return fits.get(band).factors();
  }

  private double variance(int band, int series) {
    return factors(band).explained(series, 0, design.zeros.indexes()) + factors(band).own()[series];
  }

  private double[] byBand(IntToDoubleFunction value) {
    return IntStream.range(0, bands.size()).mapToDouble(value).toArray();
  }

  private double[] bySeries(IntToDoubleFunction value) {
    return IntStream.range(0, names.size()).mapToDouble(value).toArray();
  }
}
