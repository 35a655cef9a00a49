package org.mixfreq.internal.scoring;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.time.Period;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** Several models' forecasts of one series, cut to the periods that all of them forecast. */
public record Race(List<Scores> entrants) {
  /** One model at one lead, with the model that it is measured against. */
  private record Row(int lead, Scores own, Scores first, boolean isFirst) {}

  /**
   * Lines up some models, under distinct names. Outside forecasts may have other leads and fewer
   * periods, and all others must have the same targets.
   *
   * @param complaint follows the names of two models that cannot be compared
   */
  public static Race of(List<Scores> models, String complaint) {
    Set<Period> dropped = new HashSet<>();
    for (Scores one : models) {
      for (Scores other : models) {
        if (!one.outside() && !other.outside()) {
          one.requireSame(
              other, target -> List.<Object>of(target.period(), target.lead()), complaint);
        }
        for (int lead : other.leads()) {
          Map<Period, Double> theirs = other.at(lead).byPeriod(made -> made.target().actual());
          for (Scored made : one.at(lead).all()) {
            Double actual = theirs.get(made.target().period());
            if (actual == null) {
              dropped.add(made.target().period());
            } else if (Math.abs(actual - made.target().actual()) > 1e-9 * Math.abs(actual)) {
              throw new IllegalArgumentException(one.model() + " and " + other.model() + complaint);
            }
          }
        }
      }
    }
    List<Scores> entrants = new ArrayList<>();
    Set<String> names = new HashSet<>();
    for (Scores one : models) {
      String name = one.model();
      for (int k = 2; !names.add(name); k++) {
        name = one.model() + " (" + k + ")";
      }
      Scores kept = one.named(name).where(target -> !dropped.contains(target.period()));
      if (kept.all().isEmpty()) {
        throw new IllegalArgumentException(name + " and its rivals" + complaint);
      }
      entrants.add(kept);
    }
    return new Race(List.copyOf(entrants));
  }

  /** Returns the first and the last period that was forecast, in words. */
  public String span() {
    NavigableSet<Period> periods = periods();
    return periods.first() + " to " + periods.last();
  }

  /** Returns the span, with the number of its periods that were left out. */
  public String scope() {
    NavigableSet<Period> periods = periods();
    Period last = periods.last();
    int gaps = last.since(periods.first().last(last.frequency())) + 1 - periods.size();
    return span() + (gaps > 0 ? ", less " + Numbers.count(gaps, last.frequency().unit()) : "");
  }

  private NavigableSet<Period> periods() {
    NavigableSet<Period> periods = new TreeSet<>();
    entrants.forEach(one -> one.all().forEach(made -> periods.add(made.target().period())));
    return periods;
  }

  /**
   * Returns a row for each lead and model. Ratios and tests are against the first model at the
   * lead.
   *
   * @param countsDown whether the longest lead comes first
   */
  public Table table(String title, String leadTitle, String countTitle, boolean countsDown) {
    List<Row> rows = new ArrayList<>();
    int sign = countsDown ? -1 : 1;
    for (int signed :
        entrants.stream()
            .flatMapToInt(one -> Arrays.stream(one.leads()))
            .map(lead -> sign * lead)
            .distinct()
            .sorted()
            .toArray()) {
      int lead = sign * signed;
      List<Scores> present =
          entrants.stream().map(one -> one.at(lead)).filter(one -> !one.all().isEmpty()).toList();
      for (int k = 0; k < present.size(); k++) {
        rows.add(new Row(lead, present.get(k), present.get(0), k == 0));
      }
    }
    Table table =
        Table.create(
            title + ", " + scope(),
            IntColumn.create(leadTitle, rows.stream().mapToInt(Row::lead)),
            StringColumn.create("model", rows.stream().map(row -> row.own.model())),
            IntColumn.create(countTitle, rows.stream().mapToInt(row -> row.own.all().size())),
            column("RMSE", rows, row -> row.own.rmse()),
            column(
                "over the first's",
                rows,
                row -> row.isFirst ? Double.NaN : row.own.rmse() / row.first.rmse()),
            column(
                "p-value",
                rows,
                row -> row.isFirst ? Double.NaN : row.own.against(row.first).pValue()),
            column("CRPS", rows, row -> row.own.mean(Scored::crps)),
            column("log score", rows, row -> row.own.mean(Scored::logDensity)),
            column("in 90% interval", rows, row -> row.own.mean(one -> one.covered(0.9))));
    return noted(table, rows.stream().map(Race::note));
  }

  private static String note(Row row) {
    List<String> notes = new ArrayList<>();
    if (!row.isFirst && row.own.against(row.first).tapered()) {
      notes.add(DieboldMariano.TAPERED);
    }
    if (!row.own.warnings().isEmpty()) {
      notes.add("see its warnings()");
    }
    return String.join("; ", notes);
  }

  /** Adds a column of notes, unless all are empty. */
  public static Table noted(Table table, Stream<String> notes) {
    List<String> all = notes.toList();
    return all.stream().allMatch(String::isEmpty)
        ? table
        : table.addColumns(StringColumn.create("note", all));
  }

  private static DoubleColumn column(String title, List<Row> rows, ToDoubleFunction<Row> value) {
    return DoubleColumn.create(title, rows.stream().mapToDouble(value));
  }
}
