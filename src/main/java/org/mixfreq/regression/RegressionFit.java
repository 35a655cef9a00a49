package org.mixfreq.regression;

import java.util.List;
import org.mixfreq.Estimate;
import org.mixfreq.Estimation;
import org.mixfreq.FamilyFit;
import org.mixfreq.Summary;
import org.mixfreq.internal.checks.Advice;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.work.Job;
import org.mixfreq.regression.Screening.Step;
import org.mixfreq.time.Period;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A fitted regression of one target. It forecasts every series at its own frequency, with bands
 * from draws. It has no latent months, likelihood or impulse responses.
 */
public final class RegressionFit extends FamilyFit<RegressionFit> {
  private static final int NAMED = 8;

  private final RegressionSolution solution;
  private final OwnPeriods periods;

  RegressionFit(Estimation<?> estimation, RegressionSolution solution) {
    super(estimation, solution);
    this.solution = solution;
    periods = solution.periods;
  }

  /** Returns the names of the indicators in the target's equation. */
  public List<String> indicators() {
    return solution.indicators().stream().map(periods.names::get).toList();
  }

  /**
   * Ranks the indicators on the sample that gave the parameters. Each row has the one that adds
   * most to the target's last value and the rows above it: its correlation with the target given
   * that last value, and its partial correlation given those rows too.
   */
  public Table screening() {
    List<Step> steps = Job.run("Screening", () -> Screening.of(solution.estimated));
    return Table.create(
        "Indicators of " + target() + ", screened to " + solution.sample().last(),
        StringColumn.create(
            "indicator", steps.stream().map(one -> periods.names.get(one.series()))),
        DoubleColumn.create("correlation", steps.stream().mapToDouble(Step::alone)),
        DoubleColumn.create("partial correlation", steps.stream().mapToDouble(Step::partial)),
        StringColumn.create(
            "used",
            steps.stream()
                .map(one -> solution.indicators().contains(one.series()) ? "yes" : "no")));
  }

  private String target() {
    return periods.names.get(periods.target);
  }

  /** Returns the number of the target's values that its equation was estimated on. */
  @Override
  public int observations() {
    return solution.cases().length;
  }

  @Override
  public Estimate latent(String name) {
    periods.requireLatent(Names.indexOf(name, periods.names, "series"));
    return super.latent(name);
  }

  @Override
  public Estimate leadingIndex(String name, int ahead) {
    periods.requireLatent(Names.indexOf(name, periods.names, "series"));
    return super.leadingIndex(name, ahead);
  }

  @Override
  protected List<String> modelWarnings() {
    List<Integer> others = RegressionSolution.others(periods);
    List<Integer> unused = others.stream().filter(s -> !solution.indicators().contains(s)).toList();
    List<Integer> usable = Design.of(solution.estimated, periods.target, unused).indicators();
    List<String> left =
        unused.stream().filter(s -> !usable.contains(s)).map(periods.names::get).toList();
    return left.isEmpty()
        ? List.of()
        : List.of(
            "The equation leaves out "
                + String.join(", ", left.subList(0, Math.min(NAMED, left.size())))
                + (left.size() > NAMED ? " and " + (left.size() - NAMED) + " more" : "")
                + ". An indicator must vary, and cover "
                + Numbers.count(Design.FEWEST, periods.frequency(periods.target).unit())
                + " in which "
                + target()
                + " has a value.");
  }

  @Override
  public Summary summary() {
    int[] cases = solution.cases();
    Known known = new Known(periods, Inside.of(this).layout().complete());
    Summary common =
        Summary.titled(model() + " for " + target())
            .note(status())
            .warnings(warnings())
            .note(
                Numbers.count(cases.length, periods.frequency(periods.target).unit())
                    + ", "
                    + periods.period(periods.target, cases[0])
                    + " to "
                    + periods.period(periods.target, cases[cases.length - 1])
                    + ", on "
                    + solution.indicators().size()
                    + " of "
                    + Numbers.count(periods.count() - 1, "indicator")
                    + ". The data reach to "
                    + last()
                    + ".")
            .equation(equation())
            .table(forecast(0).get(target()).table().setName("Nowcast"));
    return solution.describe(common, known);
  }

  @Override
  protected RegressionFit on(Estimation<?> other) {
    return new RegressionFit(other, solution);
  }

  @Override
  protected String latex() {
    return solution.latex();
  }

  @Override
  protected Fields details() {
    return solution.details();
  }

  @Override
  protected Advice advice() {
    return new Advice() {
      @Override
      public boolean doubtsLatentPaths() {
        return false;
      }

      @Override
      public boolean takesExtremes() {
        return solution instanceof BridgeSolution;
      }

      @Override
      public String extremes(String series, Period from, Period to) {
        return "use BridgeEquation.of(\""
            + target()
            + "\"), which gives them less weight, or leave them out with "
            + Advice.without(from, to);
      }
    };
  }
}
