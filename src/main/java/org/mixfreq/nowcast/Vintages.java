package org.mixfreq.nowcast;

import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.Summarised;
import org.mixfreq.Summary;
import org.mixfreq.internal.text.Numbers;
import org.mixfreq.time.Period;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Data as they were known on each date. Dates are written as "2016-07-29", and what was released on
 * a date is known on it.
 *
 * <p>Vintages are immutable. Each panel is made when it is asked for, so thousands of dates cost
 * little.
 */
public final class Vintages implements Summarised {
  private final List<LocalDate> dates;

  /** Makes the panel of any day from the first date on. */
  private final Function<LocalDate, Panel> source;

  Vintages(Collection<LocalDate> dates, Function<LocalDate, Panel> source) {
    if (dates.isEmpty()) {
      throw new IllegalArgumentException(
          "There is no vintage. Give at least one date with values.");
    }
    this.dates = dates.stream().distinct().sorted().toList();
    this.source = source;
  }

  /** Takes a panel for each date. Each holds until the next. */
  public static Vintages of(Map<String, Panel> byDate) {
    NavigableMap<LocalDate, Panel> panels = new TreeMap<>();
    byDate.forEach((date, panel) -> panels.put(Dates.parse(date), panel));
    return holding(panels);
  }

  static Vintages holding(NavigableMap<LocalDate, Panel> panels) {
    return new Vintages(panels.keySet(), date -> panels.floorEntry(date).getValue());
  }

  /**
   * Reads a workbook of the Philadelphia Fed's real-time data set, or a download from ALFRED in any
   * of its layouts, or a folder of such files. The Philadelphia Fed's vintages are dated the 15th
   * of their month, or of their quarter's middle month.
   */
  public static Vintages read(Path file) {
    return VintageFiles.read(List.of(file));
  }

  /**
   * Reads several files or folders as one source. Each series is there from its own first vintage,
   * and one that is in several files comes from the newest vintage among them.
   */
  public static Vintages read(Path... files) {
    return VintageFiles.read(List.of(files));
  }

  /**
   * Takes a panel whose series are named for their vintages, as ROUTPUT65Q4 and GDPC1_20200130 are.
   */
  public static Vintages from(Panel columns) {
    return VintageColumns.of(columns);
  }

  /**
   * Takes a table in ALFRED's layout by real-time period. Its columns are the period, the value
   * under the series' name, "realtime_start", and perhaps "realtime_end".
   */
  public static Vintages from(Table rows) {
    return RealTimeRows.of(rows);
  }

  /**
   * Releases each value of one panel so many days after its period ends, by the name of its series.
   * Such vintages have the ragged edge of real ones, but no revisions. A series is absent until its
   * first release.
   */
  public static Vintages lagged(Panel panel, Map<String, Integer> days) {
    Map<String, NavigableMap<LocalDate, Period>> releases = new HashMap<>();
    for (Series series : panel.series()) {
      Integer lag = days.get(series.name());
      if (lag == null) {
        throw new IllegalArgumentException(
            series.name()
                + " has no publication lag. Give its days from the end of a period to the release,"
                + " or leave it out of the panel.");
      }
      NavigableMap<LocalDate, Period> own = new TreeMap<>();
      series.periods().forEach(period -> own.put(period.lastDay().plusDays(lag), period));
      releases.put(series.name(), own);
    }
    return new Vintages(
        releases.values().stream().flatMap(own -> own.keySet().stream()).toList(),
        date ->
            released(panel, name -> Objects.requireNonNull(releases.get(name)).floorEntry(date)));
  }

  /** Releases every value of a panel the same number of days after its period ends. */
  public static Vintages lagged(Panel panel, int days) {
    return lagged(
        panel, panel.names().stream().collect(Collectors.toMap(name -> name, name -> days)));
  }

  private static Panel released(
      Panel panel, Function<String, Map.@Nullable Entry<LocalDate, Period>> latest) {
    return panel
        .select(
            panel.names().stream()
                .filter(name -> latest.apply(name) != null)
                .toArray(String[]::new))
        .map(
            one ->
                one.between(
                    one.first().toString(),
                    Objects.requireNonNull(latest.apply(one.name())).getValue().toString()));
  }

  /** Returns the dates on which a vintage begins, in order. */
  public List<LocalDate> dates() {
    return dates;
  }

  /** Returns the data as known at the end of a day such as "2016-07-29". */
  public Panel asOf(String date) {
    return asOf(Dates.parse(date));
  }

  /** Returns the data as known at the end of a day. */
  public Panel asOf(LocalDate date) {
    if (date.isBefore(dates.get(0))) {
      throw new IllegalArgumentException(
          "Nothing was known on "
              + date
              + ": the first vintage is of "
              + dates.get(0)
              + ". Choose a later date.");
    }
    return source.apply(date);
  }

  /** Returns the last vintage. */
  public Panel latest() {
    return asOf(dates.get(dates.size() - 1));
  }

  /**
   * Applies a change to each vintage on its own, so that a transformation or an outlier rule sees
   * no later value.
   */
  public Vintages map(UnaryOperator<Panel> change) {
    return new Vintages(dates, source.andThen(change));
  }

  /**
   * Returns these series with another source's, from the first date that both cover. A series of
   * the other's replaces its namesake.
   */
  public Vintages with(Vintages other) {
    LocalDate first = Collections.max(List.of(dates.get(0), other.dates.get(0)));
    return new Vintages(
        Stream.concat(dates.stream(), other.dates.stream())
            .filter(date -> !date.isBefore(first))
            .toList(),
        date -> asOf(date).with(other.asOf(date)));
  }

  /** Returns the number and span of the vintages, and the series in the last. */
  @Override
  public Summary summary() {
    List<Series> series = latest().series().stream().filter(one -> one.size() > 0).toList();
    return Summary.titled(
            Numbers.count(dates.size(), "vintage")
                + ", "
                + dates.get(0)
                + " to "
                + dates.get(dates.size() - 1))
        .table(
            Table.create(
                "The last vintage",
                StringColumn.create("series", series.stream().map(Series::name)),
                StringColumn.create("from", series.stream().map(one -> one.first().toString())),
                StringColumn.create("to", series.stream().map(one -> one.last().toString()))));
  }

  @Override
  public String toString() {
    return summary().toString();
  }
}
