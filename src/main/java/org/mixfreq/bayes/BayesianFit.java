package org.mixfreq.bayes;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.Estimate;
import org.mixfreq.Estimation;
import org.mixfreq.FamilyFit;
import org.mixfreq.Fit;
import org.mixfreq.Summary;
import org.mixfreq.internal.bayes.Chains;
import org.mixfreq.internal.bayes.Mixing;
import org.mixfreq.internal.bayes.PathDraws;
import org.mixfreq.internal.bayes.SampledSolution;
import org.mixfreq.internal.bayes.ScaleSummary;
import org.mixfreq.internal.checks.Advice;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.time.Period;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * A fit that rests on draws from a posterior, so all its bands allow for the uncertainty of the
 * parameters. {@link #update} and {@link #asOf} keep the draws of the parameters, and judge afresh
 * which values are extreme and how volatile the times are.
 *
 * @param <F> the family's own type of fit
 */
public abstract class BayesianFit<F extends Fit> extends FamilyFit<F> {
  /** The most extreme shocks that a summary lists. */
  private static final int LISTED = 12;

  private final SampledSolution solution;

  BayesianFit(Estimation<?> estimation, SampledSolution solution) {
    super(estimation, solution);
    this.solution = solution;
  }

  private ScaleSummary scales() {
    return ((PathDraws) inside().posterior().get()).scales();
  }

  /**
   * Estimates the common volatility in each base period: the factor on all shocks' standard
   * deviations, relative to its geometric mean over the sample. It leaves out the Student-t scales,
   * which {@link #extremes} shows.
   */
  public Estimate volatility() {
    return drawn(
        "volatility",
        "Common volatility",
        "standard deviation, sample average = 1",
        scales().volatility(inside().layout().complete().lead()));
  }

  /**
   * Lists the shocks that the fit treated as extreme, in order of time. Such a shock's variance was
   * more likely than not over ten times the usual, so it had under a tenth of the usual weight in
   * the estimates. A period that was so in most series has one row, for "all".
   */
  public Table extremes() {
    ScaleSummary scales = scales();
    Sample data = inside().layout().complete();
    List<String> names = shockNames();
    StringColumn periods = StringColumn.create("period");
    StringColumn series = StringColumn.create("series");
    DoubleColumn probabilities = DoubleColumn.create("probability");
    for (int t = data.lead(); t < data.length(); t++) {
      boolean common = scales.commonExtreme(t) > 0.5;
      for (int v = common ? -1 : 0; v < (common ? 0 : names.size()); v++) {
        double probability =
            common
                ? scales.commonExtreme(t)
                : scales.extreme(solution.model().ordering().place(v), t);
        if (probability > 0.5) {
          periods.append(data.origin().plus(t).toString());
          series.append(common ? "all" : names.get(v));
          probabilities.append(probability);
        }
      }
    }
    return Table.create("Extreme shocks", periods, series, probabilities);
  }

  /** Names the shocks of the latent series, in the panel's order, and then of further variables. */
  List<String> shockNames() {
    return solution.sample().scaling().names();
  }

  /**
   * Returns the worst split R-hat and effective number of draws among the latent values, the
   * forecasts and the volatility. {@link #converged} asks for at most 1.05 and at least 100.
   */
  public Table convergence() {
    Chains.Result result = solution.estimates().result();
    List<String> names = new ArrayList<>(List.of("latent values", "forecasts"));
    if (solution.model().tails().hasVolatility()) {
      names.add("volatility");
    }
    List<Mixing> all = List.of(result.values(), result.forecasts(), result.volatility());
    return Table.create(
        "Convergence",
        StringColumn.create("of", names),
        DoubleColumn.create("R-hat", all.stream().limit(names.size()).mapToDouble(Mixing::rHat)),
        IntColumn.create(
            "effective draws",
            IntStream.range(0, names.size()).map(k -> (int) all.get(k).effective())));
  }

  @Override
  protected Summary describe(Summary common) {
    Table extremes = extremes();
    if (extremes.isEmpty()) {
      return common;
    }
    return extremes.rowCount() <= LISTED
        ? common.table(extremes)
        : common.table(
            extremes
                .sortDescendingOn("probability")
                .first(LISTED)
                .sortOn("period")
                .setName("The " + LISTED + " clearest of " + extremes.rowCount() + " extremes()"));
  }

  @Override
  protected Advice advice() {
    boolean fatTails = solution.estimates().sampling().hasFatTails();
    return new Advice() {
      @Override
      public boolean doubtsLatentPaths() {
        return false;
      }

      @Override
      public boolean hasPrior() {
        return true;
      }

      @Override
      public boolean takesExtremes() {
        return fatTails;
      }

      @Override
      public String extremes(String series, Period from, Period to) {
        return "keep the model's fat tails: drop withoutOwnTails() and withoutCommonTails()";
      }
    };
  }
}
