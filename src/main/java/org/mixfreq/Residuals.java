package org.mixfreq;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Solution.Innovation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.series.Values;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/** A fit's innovations, by series and in the user's units. */
final class Residuals {
  private final List<String> names;
  private final List<List<Innovation>> bySeries;

  Residuals(Sample sample, List<Innovation> innovations) {
    names = sample.series();
    bySeries = Stream.<List<Innovation>>generate(ArrayList::new).limit(names.size()).toList();
    innovations.forEach(
        innovation -> bySeries.get(innovation.observation().series()).add(innovation));
  }

  Panel panel() {
    return panel("innovation", one -> one.value() * one.observation().unit());
  }

  Panel standardised() {
    return panel("standardised innovation", one -> one.value() / Math.sqrt(one.variance()));
  }

  private Panel panel(String units, ToDoubleFunction<Innovation> value) {
    return Panel.of(
        IntStream.range(0, names.size())
            .mapToObj(
                s -> {
                  List<Innovation> own =
                      bySeries.get(s).stream()
                          .sorted(Comparator.comparing(one -> one.observation().period()))
                          .toList();
                  Values values =
                      Values.of(
                          own.stream().map(one -> one.observation().period()).toList(),
                          i -> value.applyAsDouble(own.get(i)));
                  return Series.of(names.get(s), values, List.of())
                      .described(names.get(s) + " " + units + "s", units, "");
                })
            .toList());
  }

  double rSquared(int s) {
    return 1 - variance(s, Innovation::value) / variance(s, one -> one.observation().value());
  }

  private double variance(int s, ToDoubleFunction<Innovation> standardised) {
    double[] values =
        bySeries.get(s).stream()
            .mapToDouble(one -> standardised.applyAsDouble(one) * one.observation().unit())
            .toArray();
    double mean = Vectors.sum(values) / values.length;
    return Arrays.stream(values).map(value -> (value - mean) * (value - mean)).sum()
        / values.length;
  }

  Table table() {
    return Table.create(
        "Fit by series",
        StringColumn.create("series", names),
        IntColumn.create("values", bySeries.stream().mapToInt(List::size)),
        DoubleColumn.create(
            "innovation s.d.",
            IntStream.range(0, names.size())
                .mapToDouble(s -> Math.sqrt(variance(s, Innovation::value)))),
        DoubleColumn.create("R²", IntStream.range(0, names.size()).mapToDouble(this::rSquared)));
  }
}
