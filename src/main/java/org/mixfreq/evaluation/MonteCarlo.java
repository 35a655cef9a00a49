package org.mixfreq.evaluation;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.LongFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mixfreq.Summarised;
import org.mixfreq.Summary;
import org.mixfreq.internal.display.tables.PeriodTables;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Memory;
import org.mixfreq.internal.work.Parallel;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** The results of a seeded experiment. They do not depend on the number of threads. */
public final class MonteCarlo implements Summarised {
  private final List<String> names;
  private final List<double[]> rows;

  private MonteCarlo(List<String> names, List<double[]> rows) {
    this.names = names;
    this.rows = rows;
  }

  /**
   * Repeats an experiment on all cores.
   *
   * @param experiment takes a seed of its own and returns one number for each name, with NaN for
   *     one that it lacks
   */
  public static MonteCarlo run(
      int replications, long seed, List<String> names, LongFunction<double[]> experiment) {
    if (replications < 1) {
      throw new IllegalArgumentException(
          "The number of replications must be at least 1, not " + replications + ".");
    }
    Memory.require(
        replications * (64 + 24.0 * names.size()),
        "A table of " + replications + " replications",
        "Use fewer.");
    long[] seeds = new SplittableRandom(seed).longs(replications).toArray();
    try (Job job = Job.start("Monte Carlo", replications)) {
      List<double[]> rows =
          Parallel.map(
              replications,
              i -> {
                double[] row = experiment.apply(seeds[i]);
                if (row.length != names.size()) {
                  throw new IllegalArgumentException(
                      "The experiment returned "
                          + row.length
                          + " numbers for "
                          + names.size()
                          + " names. Return one for each.");
                }
                job.advance();
                return row.clone();
              });
      return new MonteCarlo(List.copyOf(names), rows);
    }
  }

  /** Returns one row per replication and one column per name. */
  public Table table() {
    Table table = Table.create("Monte Carlo");
    IntStream.range(0, names.size())
        .forEach(k -> PeriodTables.add(table, names.get(k), column(k).toArray()));
    return table;
  }

  /**
   * Returns one row per name: its number of values other than NaN, their mean with its simulation
   * error, their standard deviation and their median.
   */
  public Table statistics() {
    List<DoubleColumn> values =
        IntStream.range(0, names.size())
            .mapToObj(k -> DoubleColumn.create("", column(k).filter(value -> !Double.isNaN(value))))
            .toList();
    return Table.create(
        "Monte Carlo, " + Numbers.count(rows.size(), "replication"),
        StringColumn.create("name", names),
        IntColumn.create("values", values.stream().mapToInt(DoubleColumn::size)),
        DoubleColumn.create("mean", values.stream().mapToDouble(DoubleColumn::mean)),
        DoubleColumn.create(
            "s.e. of the mean",
            values.stream().mapToDouble(one -> one.standardDeviation() / Math.sqrt(one.size()))),
        DoubleColumn.create("s.d.", values.stream().mapToDouble(DoubleColumn::standardDeviation)),
        DoubleColumn.create("median", values.stream().mapToDouble(DoubleColumn::median)));
  }

  private DoubleStream column(int index) {
    return rows.stream().mapToDouble(row -> row[index]);
  }

  @Override
  public Summary summary() {
    return Summary.of(statistics());
  }

  @Override
  public String toString() {
    return summary().toString();
  }
}
