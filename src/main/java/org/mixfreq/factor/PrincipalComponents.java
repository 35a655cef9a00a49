package org.mixfreq.factor;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.Summarised;
import org.mixfreq.Summary;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;
import org.mixfreq.time.Period;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * The leading principal components of many indicators, as series that a model can take as inputs.
 *
 * <p>The indicators are standardised. Gaps and ragged edges are filled by iterating between the
 * components and the missing values (Stock and Watson 2002). Each component has unit variance, and
 * its loadings sum to a positive number. Components use the whole panel, so a backtest on them
 * looks ahead.
 */
public final class PrincipalComponents implements Summarised {
  private static final int MAX_ITERATIONS = 500;

  private final Panel indicators;
  private final List<Period> periods;
  private final Matrices.Spectrum spectrum;
  private final SimpleMatrix scores;
  private final boolean converged;

  private PrincipalComponents(Panel indicators, List<Period> periods, int count) {
    this.indicators = indicators;
    this.periods = periods;
    SimpleMatrix data =
        new SimpleMatrix(
            indicators.series().stream().map(this::standardised).toArray(double[][]::new));
    SimpleMatrix filled =
        data.elementOp((int i, int t, double value) -> Double.isNaN(value) ? 0 : value);
    Matrices.Spectrum current;
    int iterations = 0;
    double change;
    do {
      current = Matrices.spectrum(Matrices.gram(filled.toArray2()).divide(periods.size()));
      SimpleMatrix axes = current.vectors().cols(0, count);
      SimpleMatrix fitted = axes.mult(axes.transpose().mult(filled));
      SimpleMatrix next =
          data.elementOp(
              (int i, int t, double value) -> Double.isNaN(value) ? fitted.get(i, t) : value);
      change = next.minus(filled).elementMaxAbs();
      filled = next;
    } while (change > 1e-6 && ++iterations < MAX_ITERATIONS);
    converged = change <= 1e-6;
    spectrum = current;
    if (spectrum.values()[count - 1] < 1e-10) {
      throw new IllegalArgumentException(
          "The indicators are collinear, and have fewer than "
              + count
              + " components. Ask for fewer.");
    }
    scores =
        SimpleMatrix.diag(IntStream.range(0, count).mapToDouble(k -> 1 / signedRoot(k)).toArray())
            .mult(spectrum.vectors().cols(0, count).transpose())
            .mult(filled);
  }

  /** Extracts so many components from series of one frequency. Treat each frequency on its own. */
  public static PrincipalComponents of(Panel indicators, int count) {
    if (count < 1 || count > indicators.names().size()) {
      throw new IllegalArgumentException(
          "The panel has "
              + indicators.names().size()
              + " series, so ask for 1 to that many components, not "
              + count
              + ".");
    }
    List<Period> periods =
        indicators.series().stream()
            .flatMap(one -> one.periods().stream())
            .distinct()
            .sorted()
            .toList();
    if (periods.stream().map(Period::frequency).distinct().count() > 1) {
      throw new IllegalArgumentException(
          "The indicators mix frequencies. Extract components from each frequency with"
              + " panel.select(...), or use a FactorModel.");
    }
    return Job.run(
        "Principal components", () -> new PrincipalComponents(indicators, periods, count));
  }

  private double[] standardised(Series series) {
    if (Arrays.stream(series.values()).distinct().count() < 2) {
      throw new IllegalArgumentException(
          series.name() + " is empty or constant, so it cannot be standardised. Leave it out.");
    }
    double mean = Vectors.sum(series.values()) / series.size();
    double deviation =
        Math.sqrt(
            Arrays.stream(series.values()).map(value -> (value - mean) * (value - mean)).sum()
                / series.size());
    return periods.stream().mapToDouble(period -> (series.at(period) - mean) / deviation).toArray();
  }

  private double signedRoot(int component) {
    return Math.copySign(
        Math.sqrt(spectrum.values()[component]),
        spectrum.vectors().getColumn(component).elementSum());
  }

  /**
   * Returns the components, named PC1, PC2 and so on. Below a model's base frequency they take the
   * weights of the first indicator, so declare and transform all indicators alike.
   */
  public Panel scores() {
    return Panel.of(IntStream.range(0, scores.getNumRows()).mapToObj(this::score).toList());
  }

  private Series score(int component) {
    Map<Period, Double> values = new HashMap<>();
    IntStream.range(0, periods.size())
        .forEach(t -> values.put(periods.get(t), scores.get(component, t)));
    return Series.of(name(component), values).observedLike(indicators.series().get(0));
  }

  /**
   * Returns each standardised indicator's loading on each component, which is their correlation.
   */
  public Table loadings() {
    Table table = Table.create("Loadings", StringColumn.create("series", indicators.names()));
    IntStream.range(0, scores.getNumRows())
        .forEach(
            k ->
                table.addColumns(
                    DoubleColumn.create(
                        name(k),
                        spectrum.vectors().getColumn(k).scale(signedRoot(k)).getDDRM().data)));
    return table;
  }

  /** Returns each component's share of the indicators' total variance. */
  public Table varianceShares() {
    DoubleColumn shares =
        DoubleColumn.create(
            "share",
            Arrays.copyOf(
                Vectors.times(1 / Vectors.sum(spectrum.values()), spectrum.values()),
                scores.getNumRows()));
    return Table.create(
        "Shares of the variance",
        StringColumn.create(
            "component",
            IntStream.range(0, shares.size()).mapToObj(PrincipalComponents::name).toList()),
        shares,
        shares.cumSum().setName("cumulative"));
  }

  private static String name(int component) {
    return "PC" + (component + 1);
  }

  @Override
  public Summary summary() {
    return Summary.titled("Principal components of " + indicators.names().size() + " series")
        .warnings(
            converged
                ? List.of()
                : List.of(
                    "The filled gaps were still moving after "
                        + MAX_ITERATIONS
                        + " iterations. Use fewer components, or drop the shortest series."))
        .table(varianceShares())
        .table(loadings());
  }

  @Override
  public String toString() {
    return summary().toString();
  }
}
