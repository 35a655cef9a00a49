package org.mixfreq.arima;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.knowm.xchart.XYChart;
import org.mixfreq.Estimation;
import org.mixfreq.FamilyFit;
import org.mixfreq.LinearProcess;
import org.mixfreq.Summary;
import org.mixfreq.internal.display.plot.Figure;
import org.mixfreq.internal.display.text.Latex;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.engine.kalman.StateSpaceSolution;
import org.mixfreq.internal.lags.VectorArma;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Polynomials;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Solution;
import org.mixfreq.internal.optim.Real;
import org.mixfreq.internal.sample.ModelLimits;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A fitted transfer function model. Its likelihood is that of the output and the inputs together.
 */
public final class TransferFit extends FamilyFit<TransferFit> {
  private final Solution whole;
  private final StateSpaceSolution stationary;
  private final TransferDynamics model;
  private final double[] point;

  TransferFit(Estimation<?> estimation, Solution whole, StateSpaceSolution stationary) {
    super(estimation, whole);
    this.whole = whole;
    this.stationary = stationary;
    model = (TransferDynamics) stationary.dynamics();
    point = stationary.maximum().point();
  }

  /** Returns the lasting change in the output after a lasting unit rise in an input: ω(1)/δ(1). */
  public double gain(String input) {
    return Vectors.sum(omega(indexOf(input))) / Vectors.sum(delta(indexOf(input)));
  }

  /**
   * Returns the output's response, from lag 0 on, to a unit rise in an input for one period and for
   * good.
   */
  public Table weights(String input, int lags) {
    ModelLimits.periods(lags, "The lags");

    double[] impulse = Polynomials.divide(omega(indexOf(input)), delta(indexOf(input)), lags);
    return Table.create(
        "Response of " + model.spec.output + " to " + input,
        IntColumn.indexColumn("lag", lags + 1, 0),
        DoubleColumn.create("impulse", impulse),
        DoubleColumn.create("step", Polynomials.divide(impulse, new double[] {1, -1}, lags)));
  }

  /** Plots the {@link #weights}. */
  public XYChart plotWeights(String input, int lags) {
    Table table = weights(input, lags);
    double[] x = table.intColumn("lag").asDoubleArray();
    return Figure.overCounts(
            table.name(),
            "lag in " + last().frequency().unit() + "s",
            model.spec.output + " per unit of " + input)
        .stems("rise for one period", x, table.doubleColumn("impulse").asDoubleArray(), 0)
        .line("lasting rise", x, table.doubleColumn("step").asDoubleArray(), 1)
        .build();
  }

  /** Returns the π and ψ weights and the autocovariances of all series together. */
  public LinearProcess process() {
    int n = model.parts.size();
    double[][][] ar = new double[n][n][0];
    double[][][] ma = new double[n][n][0];
    int output = model.parts.get(0).variable();
    for (TransferDynamics.Part part : model.parts) {
      ar[part.variable()][part.variable()] = part.arma().polynomial(part.own(point), true);
      ma[part.variable()][part.variable()] =
          Vectors.times(deviation(part), part.arma().polynomial(part.own(point), false));
    }
    // The output's equation is multiplied through by every δ.
    ma[output][output] = Polynomials.multiply(ma[output][output], model.furtherDifferences(0));
    for (int i = 1; i < n; i++) {
      double[] effect =
          Polynomials.multiply(
              ar[output][output], Polynomials.multiply(omega(i - 1), model.furtherDifferences(i)));
      double[] delta = delta(i - 1);
      for (double[][] row : List.of(ar[output], ma[output])) {
        Arrays.setAll(row, j -> Polynomials.multiply(row[j], delta));
      }
      ar[output][model.parts.get(i).variable()] = Vectors.times(-1, effect);
    }
    return process(
        VectorArma.reduced(
            VectorArma.byLag(ar),
            VectorArma.byLag(ma),
            model.scaling.names().stream()
                .map(name -> model.spec.differencing(name).polynomial(model.base))
                .toList()));
  }

  private int indexOf(String input) {
    return Names.indexOf(input, model.spec.series().subList(1, model.parts.size()), "input");
  }

  private double[] omega(int input) {
    return Vectors.times(
        model.unit(model.spec.output) / model.unit(model.spec.inputs.get(input).name),
        dense(input, true));
  }

  private double[] delta(int input) {
    return dense(input, false);
  }

  private double[] dense(int input, boolean numerator) {
    NavigableMap<Integer, Real> terms = model.transfer(Real.of(point), input, numerator);
    return IntStream.rangeClosed(0, terms.lastKey())
        .mapToDouble(lag -> terms.getOrDefault(lag, Real.ZERO).value())
        .toArray();
  }

  private double deviation(TransferDynamics.Part part) {
    return Math.abs(point[part.deviation()]) * model.unit(part.name());
  }

  @Override
  protected String latex() {
    List<String> lines = new ArrayList<>();
    for (int i = 0; i < model.parts.size(); i++) {
      TransferDynamics.Part part = model.parts.get(i);
      StringBuilder right = new StringBuilder();
      for (int input = 1; i == 0 && input < model.parts.size(); input++) {
        right
            .append(
                ratio(
                    Latex.polynomial(omega(input - 1))
                        + Latex.polynomial(model.furtherDifferences(input)),
                    Latex.polynomial(delta(input - 1))))
            .append("\\left[")
            .append(centred(model.parts.get(input)))
            .append("\\right] + ");
      }
      String ma =
          part.arma().latex(part.own(point), false)
              + (i == 0 ? Latex.polynomial(model.furtherDifferences(0)) : "");
      lines.add(
          centred(part)
              + " &= "
              + right
              + ratio(ma, part.arma().latex(part.own(point), true))
              + " a_{"
              + i
              + ",t}, \\quad \\sigma^2_{"
              + i
              + "} = "
              + Latex.number(Math.pow(deviation(part), 2)));
    }
    return Latex.lines(lines);
  }

  private String centred(TransferDynamics.Part part) {
    double mean = stationary.sample().scaling().means()[part.variable()];
    return model.spec.differencing(part.name()).latex(model.base)
        + "\\, "
        + Latex.name(labels().get(part.variable()))
        + "_t"
        + (mean == 0 ? "" : Latex.term(-mean));
  }

  private static String ratio(String numerator, String denominator) {
    return denominator.isEmpty()
        ? numerator
        : "\\frac{" + (numerator.isEmpty() ? "1" : numerator) + "}{" + denominator + "}";
  }

  @Override
  protected TransferFit on(Estimation<?> other) {
    return new TransferFit(other, whole, stationary);
  }

  @Override
  protected List<String> modelWarnings() {
    List<String> warnings = new ArrayList<>();
    for (TransferDynamics.Part part : model.parts) {
      part.arma()
          .warnings(part.own(point))
          .forEach(text -> warnings.add(part.name() + ": " + text));
    }
    for (int i = 0; i < model.spec.inputs.size(); i++) {
      if (Matrices.largestRoot(
              Arrays.stream(delta(i)).skip(1).mapToObj(value -> SimpleMatrix.diag(-value)).toList())
          > 0.998) {
        warnings.add(
            "The effect of "
                + model.spec.inputs.get(i).name
                + " has a root at the boundary of stability, so it never dies out. Consider"
                + " differencing the output alone.");
      }
    }
    return warnings;
  }

  @Override
  protected Summary describe(Summary common) {
    List<String> inputs = model.spec.series().subList(1, model.parts.size());
    return common.table(
        Table.create(
            "Long-run effects",
            StringColumn.create("input", inputs),
            DoubleColumn.create("gain", inputs.stream().mapToDouble(this::gain))));
  }
}
