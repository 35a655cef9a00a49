package org.mixfreq.varma;

import java.util.ArrayList;
import java.util.List;
import org.knowm.xchart.XYChart;
import org.mixfreq.Estimation;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Parameters;
import org.mixfreq.Summary;
import org.mixfreq.internal.plot.Figure;
import org.mixfreq.internal.statespace.StateSpaceSolution;
import org.mixfreq.internal.statespace.SystemChecks;
import org.mixfreq.internal.text.Numbers;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

/** A fitted VAR or VARMA model. */
public final class VarmaFit extends Fit {
  /** A root within this distance of the unit circle counts as being on it. */
  private static final double NEAR_ONE = 2e-3;

  /** The standardised impact of a shock below which it counts as having vanished. */
  private static final double NEAR_ZERO = 2e-3;

  /** The most parameters for which the summary lists orthogonal t-ratios. */
  private static final int LISTED = 40;

  private final VarmaDynamics model;
  private final StateSpaceSolution solution;
  private final List<Double> emPath;

  VarmaFit(
      Estimation<?> estimation,
      VarmaDynamics model,
      StateSpaceSolution solution,
      List<Double> emPath) {
    super(estimation, solution);
    this.emPath = emPath;
    this.model = model;
    this.solution = solution;
  }

  /**
   * Returns the coefficient matrices. If they vary over time, they are those of the sample's last
   * period.
   */
  public Coefficients coefficients() {
    return model.inUnits(solution.maximum().point(), last());
  }

  /**
   * Returns the log-likelihood at the start of EM and after each of its steps, on the highest of
   * the paths tried. It has no rows for a model with an MA part or restrictions.
   */
  public Table emPath() {
    double shift = solution.logLikelihood(solution.sample()) - solution.maximum().value();
    return Table.create(
        "EM path",
        IntColumn.indexColumn("iteration", emPath.size(), 0),
        DoubleColumn.create("log-likelihood", emPath.stream().mapToDouble(value -> value + shift)));
  }

  /** Plots the {@link #emPath()} after its first step. */
  public XYChart plotEmPath() {
    Table path = emPath();
    Table steps = path.rowCount() > 2 ? path.dropRows(0) : path;
    Figure figure = Figure.of("The likelihood along the EM path", "iteration", "log-likelihood");
    return figure
        .line("EM", steps.intColumn(0).asDoubleArray(), steps.doubleColumn(1).asDoubleArray(), 0)
        .build();
  }

  /** Returns the {@link Coefficients#roots() characteristic roots}. */
  public Table roots() {
    return standardised().roots();
  }

  /**
   * Returns whether the data, sampled as in the last two years, would pin down the state if there
   * were no shocks or errors (Zadrozny 1990, appendix).
   */
  public boolean reconstructible() {
    return solution.checks().unreconstructibleRoot(solution.sample()) == 0;
  }

  /**
   * Returns whether the shocks can move every lasting part of the state (Zadrozny 1990, appendix).
   */
  public boolean controllable() {
    return solution.checks().uncontrollableRoot() == 0;
  }

  @Override
  public VarmaFit update(Panel newer) {
    return (VarmaFit) super.update(newer);
  }

  @Override
  public VarmaFit asOf(String period) {
    return (VarmaFit) super.asOf(period);
  }

  @Override
  protected VarmaFit on(Estimation<?> other) {
    return new VarmaFit(other, model, solution, emPath);
  }

  private Coefficients standardised() {
    return model.standardised(solution.maximum().point(), last());
  }

  @Override
  protected List<String> modelWarnings() {
    Coefficients coefficients = standardised();
    List<String> warnings = new ArrayList<>();
    double ar = coefficients.largestArRoot();
    if (ar > 1 - NEAR_ONE) {
      warnings.add(
          "The largest AR root, "
              + Numbers.brief(ar)
              + ", is at or past the boundary of stationarity. Consider differencing with .diff()"
              + " or .growth().");
    }
    double ma = coefficients.largestMaRoot();
    if (ma > 1 - NEAR_ONE) {
      warnings.add(
          "The largest MA root, "
              + Numbers.brief(ma)
              + ", is at or past the boundary of invertibility, where standard errors are"
              + " unreliable. A series may be differenced too often, or the MA order too high.");
    }
    double[][] impact = coefficients.ma(0);
    for (int i = 0; i < impact.length && model instanceof FreeElements; i++) {
      if (Math.abs(impact[i][i]) < NEAR_ZERO) {
        warnings.add(
            model.scaling.names().get(i)
                + " has almost no shock of its own: its variance is at the boundary of zero, where"
                + " standard errors are unreliable.");
      }
    }
    return warnings;
  }

  @Override
  protected Summary describe(Summary common) {
    Summary summary = model.shape.p() + model.shape.q() == 0 ? common : common.table(roots());
    if (parameters().size() <= LISTED && solution.hessianCovariance().isPresent()) {
      summary = summary.table(parameters().orthogonalTRatios(Parameters.Method.HESSIAN));
    }
    return summary.note(conditions());
  }

  private String conditions() {
    SystemChecks checks = solution.checks();
    double unseen = checks.unreconstructibleRoot(solution.sample());
    double unmoved = checks.uncontrollableRoot();
    return (unseen == 0
            ? "The state is reconstructible: all of it shows in the data. "
            : "The state is not reconstructible: a part with a root of "
                + Numbers.brief(unseen)
                + " never shows in data sampled like these. ")
        + (unmoved == 0
            ? "It is controllable: the shocks move all of it. "
            : "It is not controllable: no shock moves a part with a root of "
                + Numbers.brief(unmoved)
                + ", as when AR and MA factors cancel. ")
        + (Math.max(unseen, unmoved) >= 1
            ? "That part does not die out, so the filter need not converge."
            : (unseen + unmoved > 0 ? "That part dies out, so the filter still" : "So the filter")
                + " converges to a cycle and is stable.");
  }
}
