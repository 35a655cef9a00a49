package org.mixfreq;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.plot.Figure;
import org.mixfreq.internal.read.Sheet;
import org.mixfreq.internal.read.Storage;
import org.mixfreq.internal.read.Tables;
import org.mixfreq.internal.read.WideReader;
import org.mixfreq.internal.series.Values;
import org.mixfreq.internal.text.Names;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * Several series, each at its own frequency and with its own span and gaps. A panel is immutable.
 */
public final class Panel implements Summarised {
  private final List<Series> series;
  private final List<String> names;
  private final List<String> skipped;

  private Panel(List<Series> series, List<String> skipped) {
    this.series = List.copyOf(series);
    this.names = series.stream().map(Series::name).toList();
    this.skipped = skipped;
    if (series.isEmpty()) {
      throw new IllegalArgumentException("A panel needs at least one series.");
    }
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        throw new IllegalArgumentException(
            "Two series are named \""
                + name
                + "\". Rename one with .named(...), or join them with .splice(...).");
      }
    }
  }

  /** Makes a panel of series with distinct names. */
  public static Panel of(Series... series) {
    return of(List.of(series));
  }

  /** Makes a panel of series with distinct names. */
  public static Panel of(List<Series> series) {
    return new Panel(series, List.of());
  }

  /**
   * Reads a CSV file with a column of periods and a column for each series. Each series gets the
   * frequency that its own values show, so quarterly values may stand in a monthly sheet.
   */
  public static Panel read(Path file) {
    return from(Sheet.parse(String.valueOf(file.getFileName()), Storage.read(file)));
  }

  /** Converts a table with a column of dates or periods, by the same rules as {@link #read}. */
  public static Panel from(Table table) {
    return from(Tables.sheet(table));
  }

  private static Panel from(Sheet sheet) {
    WideReader.Result result = WideReader.read(sheet);
    return new Panel(
        result.series().stream()
            .map(one -> Series.of(one.name(), one.values(), one.warnings()))
            .toList(),
        List.copyOf(result.notes()));
  }

  /** Returns the series of that name. */
  public Series get(String name) {
    return series.get(Names.indexOf(name, names, "series"));
  }

  /** Returns the names, in order. */
  public List<String> names() {
    return names;
  }

  /** Returns the series, in order. */
  public List<Series> series() {
    return series;
  }

  /** Returns a panel of the named series, in the order given. */
  public Panel select(String... wanted) {
    return of(Arrays.stream(wanted).map(this::get).toList());
  }

  /**
   * Returns a panel with further series. One whose name is already present replaces its namesake.
   */
  public Panel with(Series... others) {
    Map<String, Series> all = new LinkedHashMap<>();
    Stream.concat(series.stream(), Stream.of(others)).forEach(one -> all.put(one.name(), one));
    return of(List.copyOf(all.values()));
  }

  /** Returns a panel with another's series too, as {@link #with(Series...)} adds them. */
  public Panel with(Panel other) {
    return with(other.series.toArray(new Series[0]));
  }

  /** Applies one change to every series, as in {@code panel.map(Series::growth)}. */
  public Panel map(UnaryOperator<Series> change) {
    return of(series.stream().map(change).toList());
  }

  /** Applies {@link Series#between} to every series. */
  public Panel between(String from, String to) {
    return map(one -> one.between(from, to));
  }

  /** Chooses a model for these series. */
  public <F extends Fit> Estimation<F> model(Model<F> spec) {
    return new Estimation<>(this, spec);
  }

  /** Returns a table with a text column "period" and a column for each series. */
  public Table table() {
    Map<String, Values> columns = new LinkedHashMap<>();
    series.forEach(one -> columns.put(one.name(), one.current()));
    return Tables.of("", columns);
  }

  /** Writes the {@link #table()} as CSV. The file holds the values, not their declarations. */
  public void write(Path file) {
    Storage.write(file, Tables.csv(table()).getBytes(StandardCharsets.UTF_8));
  }

  /** Returns each series' number of values, mean, standard deviation, minimum and maximum. */
  public Table statistics() {
    List<DoubleColumn> values =
        series.stream().map(one -> DoubleColumn.create(one.name(), one.values())).toList();
    return Table.create(
        "",
        column("series", Series::name),
        IntColumn.create("values", series.stream().mapToInt(Series::size)),
        DoubleColumn.create("mean", values.stream().mapToDouble(DoubleColumn::mean)),
        DoubleColumn.create("s.d.", values.stream().mapToDouble(DoubleColumn::standardDeviation)),
        DoubleColumn.create("min", values.stream().mapToDouble(DoubleColumn::min)),
        DoubleColumn.create("max", values.stream().mapToDouble(DoubleColumn::max)));
  }

  /** Plots all series on one axis. */
  public XYChart plot() {
    Set<String> labels =
        series.stream()
            .map(one -> one.named("\0").label().replaceAll("\0(, )?", "").strip())
            .collect(Collectors.toSet());
    Figure figure =
        Figure.overTime(
            String.join(", ", names), labels.size() == 1 ? labels.iterator().next() : "");
    for (int i = 0; i < series.size(); i++) {
      figure.line(names.get(i), series.get(i).plottedPeriods(), series.get(i).values(), i);
    }
    return figure.build();
  }

  /** Returns what looked wrong about the series when they were read. */
  public List<String> warnings() {
    return series.stream().flatMap(one -> one.warnings().stream()).toList();
  }

  /** Returns each series' frequency, span and gaps, and what the reader skipped. */
  @Override
  public Summary summary() {
    Table table =
        Table.create(
            "",
            column("series", Series::label),
            column("frequency", Series::frequencies),
            column(
                "declared",
                one -> Objects.toString(one.stages().aggregation(), "").toLowerCase(Locale.ROOT)),
            column("from", one -> one.size() == 0 ? "" : one.first().toString()),
            column("to", one -> one.size() == 0 ? "" : one.last().toString()),
            IntColumn.create("values", series.stream().mapToInt(Series::size)),
            IntColumn.create("gaps", series.stream().mapToInt(one -> one.current().gaps())),
            column("source", Series::source));
    Summary summary =
        Summary.titled("Panel of " + series.size() + " series")
            .warnings(warnings())
            .table(
                table.removeColumns(
                    table.columns().stream()
                        .filter(column -> column.countMissing() == column.size())
                        .map(Column::name)
                        .toArray(String[]::new)));
    for (String note : skipped) {
      summary = summary.note(note);
    }
    return summary;
  }

  private StringColumn column(String title, Function<Series, String> text) {
    return StringColumn.create(title, series.stream().map(text).toList());
  }

  @Override
  public String toString() {
    return summary().toString();
  }
}
