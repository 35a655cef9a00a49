package org.mixfreq.testing;

import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** A random panel, written in a random layout and dialect, with what must be read from it. */
public final class RandomFile {
  /** How the series are laid out. */
  public enum Shape {
    WIDE,
    TRANSPOSED,
    LONG,
    YEAR_AND_PART,
    YEARS_BY_PARTS
  }

  private static final Map<Frequency, List<String>> STAMPS =
      Map.of(
          Frequency.ANNUAL, List.of("yyyy", "yyyy-MM-dd", "dd.MM.yyyy"),
          Frequency.QUARTERLY,
              List.of(
                  "yyyy'Q'Q",
                  "'Q'Q yyyy",
                  "yyyy:Q",
                  "yyyy.Q",
                  "yyyy-MM",
                  "M/d/yyyy",
                  "dd/MM/yy",
                  "yyyyMMdd"),
          Frequency.MONTHLY,
              List.of(
                  "yyyy-MM",
                  "yyyy'm'M",
                  "MMM yyyy",
                  "MMM-yy",
                  "yyyyMM",
                  "yyyy.MM",
                  "M/d/yyyy",
                  "d/M/yyyy",
                  "yyyy-MM-dd'T00:00:00Z'"));

  private final Random random;
  private final Frequency frequency;
  private final List<Period> periods = new ArrayList<>();
  private final List<Series> series = new ArrayList<>();
  private final String delimiter;
  private final boolean decimalComma;
  private final boolean quoted;
  private final String gap;
  private final String text;

  public RandomFile(Shape shape, long seed) {
    random = new Random(new SplittableRandom(seed).nextLong());
    boolean parts = shape == Shape.YEAR_AND_PART || shape == Shape.YEARS_BY_PARTS;
    frequency =
        parts
            ? pick(Frequency.QUARTERLY, Frequency.MONTHLY)
            : pick(Frequency.ANNUAL, Frequency.QUARTERLY, Frequency.MONTHLY);
    Period first =
        Period.of(frequency, 1950 + random.nextInt(45), 1 + random.nextInt(frequency.perYear()));
    IntStream.range(0, 4 + random.nextInt(25)).mapToObj(first::plus).forEach(periods::add);
    for (String name :
        shape == Shape.YEARS_BY_PARTS
            ? List.of("data")
            : List.of("Größe", "M1", "net, real").subList(0, 1 + random.nextInt(3))) {
      // Some series have values that look like years, and none has a gap among its first three.
      int level = pick(0, 1, 1990, 30_000, 199_001);
      double step = pick(1.0, 0.25, 0.001);
      series.add(
          Series.of(
              name,
              first.toString(),
              IntStream.range(0, periods.size())
                  .mapToDouble(
                      i ->
                          i > 2 && random.nextInt(8) == 0
                              ? Double.NaN
                              : Math.round(1000 * (level + step * (random.nextInt(400) - 100)))
                                  / 1000.0)
                  .toArray()));
    }
    delimiter = pick(",", ";", "\t", "|");
    decimalComma = random.nextBoolean();
    quoted = random.nextInt(4) == 0;
    gap = pick("", ".", "..", "...", ":", "NA", "#N/A", "ND");
    text = decorated(rows(shape));
  }

  public String text() {
    return text;
  }

  public Panel panel() {
    return Panel.of(series);
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private List<List<String>> rows(Shape shape) {
    Function<Period, String> stamp = stamps();
    DateTimeFormatter partFormat = partFormat();
    List<Period> ordered = new ArrayList<>(periods);
    if (random.nextBoolean()) {
      Collections.reverse(ordered);
    }
    String heading = pick("date", "", "when", "TIME_PERIOD");
    List<List<String>> rows = new ArrayList<>();
    switch (shape) {
      case WIDE -> {
        rows.add(row(series, Series::name, heading));
        ordered.forEach(
            period -> rows.add(row(series, one -> cell(one, period), stamp.apply(period))));
      }
      case TRANSPOSED -> {
        rows.add(row(ordered, stamp, heading));
        series.forEach(one -> rows.add(row(ordered, period -> cell(one, period), one.name())));
      }
      case LONG -> {
        series.forEach(
            one ->
                ordered.forEach(
                    period ->
                        rows.add(
                            List.of(
                                one.name(),
                                stamp.apply(period),
                                cell(one, period),
                                pick("", "p")))));
        Collections.shuffle(rows, random);
        rows.add(0, List.of("series", "period", "value", "flag"));
      }
      case YEAR_AND_PART -> {
        rows.add(row(series, Series::name, "year", frequency.unit()));
        ordered.forEach(
            period ->
                rows.add(
                    row(
                        series,
                        one -> cell(one, period),
                        "" + period.year(),
                        partFormat.format(period.firstDay()))));
      }
      case YEARS_BY_PARTS -> {
        List<Integer> numbers = IntStream.rangeClosed(1, frequency.perYear()).boxed().toList();
        rows.add(
            row(
                numbers,
                number -> partFormat.format(Period.of(frequency, 2000, number).firstDay()),
                pick("Year", "")));
        ordered.stream()
            .map(Period::year)
            .distinct()
            .forEach(
                year ->
                    rows.add(
                        row(
                            numbers,
                            number -> cell(series.get(0), Period.of(frequency, year, number)),
                            "" + year)));
      }
    }
    return rows;
  }

  private Function<Period, String> stamps() {
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(
            pick(STAMPS.get(frequency).toArray(new String[0])),
            pick(Locale.US, Locale.GERMANY, Locale.FRANCE));
    boolean atEnd = random.nextBoolean();
    return period -> format.format(atEnd ? period.lastDay() : period.firstDay());
  }

  private DateTimeFormatter partFormat() {
    return DateTimeFormatter.ofPattern(
        frequency == Frequency.MONTHLY ? pick("MMM", "MMMM", "'M'MM", "M") : pick("'Q'Q", "QQQQ"),
        pick(Locale.US, Locale.GERMANY));
  }

  private static <T> List<String> row(List<T> items, Function<T, String> cell, String... labels) {
    return Stream.concat(Stream.of(labels), items.stream().map(cell)).toList();
  }

  private String cell(Series one, Period period) {
    double value = one.at(period);
    return Double.isNaN(value) ? gap : Numbers.exact(value).replace('.', decimalComma ? ',' : '.');
  }

  private String decorated(List<List<String>> rows) {
    String end = pick("\n", "\r\n", "\r");
    String trailing = pick("", "", delimiter);
    return pick(
            "",
            "Table 3: output, 1950 to 2020" + end + end,
            "Source:" + delimiter + "Office" + end,
            "\ufeff")
        + rows.stream()
            .map(
                row ->
                    row.stream()
                            .map(
                                cell ->
                                    quoted || cell.contains(delimiter) ? '"' + cell + '"' : cell)
                            .collect(Collectors.joining(delimiter))
                        + trailing)
            .collect(Collectors.joining(end))
        + pick("", end, end + end + "1) Revised in 2019." + end);
  }
}
