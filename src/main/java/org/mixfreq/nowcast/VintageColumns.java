package org.mixfreq.nowcast;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.mixfreq.Panel;
import org.mixfreq.ReadOptions;
import org.mixfreq.Series;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Makes vintages of a file that has a column for each. */
final class VintageColumns {
  private static final Pattern ALFRED =
      Pattern.compile("(.+)_((?:1[789]|20)\\d\\d)(\\d\\d)(\\d\\d)");
  private static final Pattern PHILADELPHIA = Pattern.compile("(.+?)\\d\\d(?:Q\\d|M\\d\\d?)");

  /** The day of the month whose data the Philadelphia Fed takes as a vintage. */
  private static final int MID_MONTH = 15;

  private static final Vintages.Remark UNDATED =
      new Vintages.Remark(
          "The Philadelphia Fed gives no release dates. So that nothing leaks, its vintages count"
              + " as known from the 15th of a quarter's middle month, or from the end of a month,"
              + " unless releasedOn(name, dates) gives the true days.",
          false);

  /**
   * The column of one vintage.
   *
   * @param taken the first day on which it can have been taken down
   * @param known the day by which it surely was
   */
  private record Column(
      String name, Series values, LocalDate taken, LocalDate known, boolean exact) {
    /** Takes the values from a new reading, or else by the first days, as ALFRED stamps them. */
    Column at(Frequency frequency, Optional<Panel> again) {
      Series read = again.map(panel -> panel.get(values.name())).orElse(values);
      Map<Period, Double> placed = new HashMap<>();
      for (Period period : read.periods()) {
        placed.put(Period.containing(period.firstDay(), frequency), read.at(period));
      }
      return new Column(name, Series.of(values.name(), placed), taken, known, exact);
    }
  }

  private VintageColumns() {}

  static boolean namesVintage(String heading) {
    return ALFRED.matcher(heading).matches() || PHILADELPHIA.matcher(heading).matches();
  }

  /**
   * Makes the vintages of each series in a panel.
   *
   * @param file reads the columns again with other options, if their file is at hand
   */
  static Vintages of(Panel columns, Function<ReadOptions, Optional<Panel>> file) {
    Map<String, List<Column>> byName = new LinkedHashMap<>();
    for (Series values : columns.series()) {
      Column column = column(columns, values);
      byName.computeIfAbsent(column.name(), name -> new ArrayList<>()).add(column);
    }
    return byName.values().stream()
        .filter(own -> own.stream().anyMatch(column -> column.values().size() > 0))
        .map(own -> ofOne(own.stream().sorted(Comparator.comparing(Column::known)).toList(), file))
        .reduce(Vintages::with)
        .orElseThrow(() -> new IllegalArgumentException("No vintage has a value. Check the file."));
  }

  private static Column column(Panel columns, Series values) {
    String heading = values.name();
    Matcher alfred = ALFRED.matcher(heading);
    if (alfred.matches()) {
      String name = alfred.group(1);
      LocalDate day = Dates.parse(alfred.replaceFirst("$2-$3-$4"));
      return new Column(name, values, day, day, true);
    }
    Matcher philadelphia = PHILADELPHIA.matcher(heading);
    String vintage = columns.metadata(heading).get("vintage");
    if (vintage == null || !philadelphia.matches()) {
      throw new IllegalArgumentException(
          "\""
              + heading
              + "\" does not name a vintage, as GDPC1_20200130 and ROUTPUT65Q4 do. For data without"
              + " vintages, use Vintages.lagged(panel, days).");
    }
    Period period = Period.parse(vintage);
    int months = period.length(Frequency.MONTHLY);
    LocalDate middle = period.firstDay().plusMonths(months / 2).withDayOfMonth(MID_MONTH);
    // A monthly vintage can hold a release from the second half of its month.
    return new Column(
        philadelphia.group(1), values, middle, months == 1 ? period.lastDay() : middle, false);
  }

  private static Vintages ofOne(List<Column> all, Function<ReadOptions, Optional<Panel>> file) {
    List<Column> filled = all.stream().filter(column -> column.values().size() > 0).toList();
    if (filled.get(0).exact() && holdsOnlyChanges(filled.stream().map(Column::values).toList())) {
      // A few revised months can look like quarters, so the longest column settles the frequency.
      Frequency frequency =
          Collections.max(filled, Comparator.comparing(one -> one.values().size()))
              .values()
              .frequency();
      ReadOptions options = ReadOptions.defaults().frequency(frequency);
      Optional<Panel> plain = file.apply(options);
      return accumulated(
          all.stream().map(one -> one.at(frequency, plain)).toList(),
          file.apply(options.zero(".", "#N/A", "#NA", "NA", "NaN")));
    }
    NavigableMap<LocalDate, Panel> panels = new TreeMap<>();
    filled.forEach(one -> panels.put(one.known(), Panel.of(one.values().named(one.name()))));
    Vintages whole = Vintages.holding(panels);
    return filled.get(0).exact() ? whole : whole.remarking(earliest(filled), UNDATED);
  }

  /** A value came out after its period had ended, and after the vintage before was taken down. */
  private static Dating earliest(List<Column> columns) {
    String own = columns.get(0).name();
    Map<LocalDate, LocalDate> previous = new HashMap<>();
    for (int k = 0; k < columns.size(); k++) {
      previous.put(columns.get(k).known(), k == 0 ? LocalDate.MIN : columns.get(k - 1).taken());
    }
    return (name, period, vintage) ->
        Optional.ofNullable(name.equals(own) ? previous.get(vintage) : null)
            .map(taken -> Collections.max(List.of(taken, period.lastDay())).plusDays(1))
            .map(day -> new Dating.Day(Collections.min(List.of(day, vintage)), false));
  }

  /**
   * Adds up the changes. Where empty cells leave values unchanged, a mark such as "." withdraws
   * one. A file that has only empty cells, or only marks, cannot say.
   *
   * @param marked the same columns with zeros for the marks
   */
  private static Vintages accumulated(List<Column> columns, Optional<Panel> marked) {
    List<List<Period>> marks = new ArrayList<>();
    Set<Period> seen = new HashSet<>();
    boolean blanks = false;
    for (Column column : columns) {
      Series values = column.values();
      List<Period> cells = marked.map(panel -> panel.get(values.name())).orElse(values).periods();
      marks.add(cells.stream().filter(period -> Double.isNaN(values.at(period))).toList());
      blanks |= !new HashSet<>(cells).containsAll(seen);
      seen.addAll(values.periods());
    }
    boolean telling = blanks && marks.stream().anyMatch(own -> !own.isEmpty());
    NavigableMap<LocalDate, Panel> panels = new TreeMap<>();
    Map<Period, Double> known = new HashMap<>();
    for (int k = 0; k < columns.size(); k++) {
      Column column = columns.get(k);
      boolean withdrew = telling && known.keySet().removeAll(new HashSet<>(marks.get(k)));
      column.values().periods().forEach(period -> known.put(period, column.values().at(period)));
      if (withdrew || column.values().size() > 0) {
        panels.put(column.known(), Panel.of(Series.of(column.name(), known)));
      }
    }
    Vintages vintages = Vintages.holding(panels);
    return telling
        ? vintages
        : vintages.remarking(Dating.BY_VINTAGE, silentWithdrawals(columns.get(0).name()));
  }

  private static Vintages.Remark silentWithdrawals(String name) {
    return new Vintages.Remark(
        "The vintages of "
            + name
            + " hold only new and revised values, and do not tell a withdrawn value from an"
            + " unchanged one. Any that was withdrawn stays in the later vintages, perhaps in an"
            + " older base year. To rule that out, download ALFRED's observations by real-time"
            + " period, or all observations by vintage date.",
        true);
  }

  /**
   * Recognises ALFRED's layout of new and revised values only. No value in it repeats the one
   * before, whereas whole vintages repeat most.
   */
  private static boolean holdsOnlyChanges(List<Series> columns) {
    boolean shrinks = false;
    for (int k = 1; k < columns.size(); k++) {
      Series earlier = columns.get(k - 1);
      Series later = columns.get(k);
      if (later.periods().stream().anyMatch(period -> later.at(period) == earlier.at(period))) {
        return false;
      }
      shrinks |= 2 * later.size() <= columns.get(0).size();
    }
    return shrinks;
  }
}
