package org.mixfreq.regression;

import java.util.List;
import org.mixfreq.Estimation;
import org.mixfreq.Model;
import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.model.Restored;
import org.mixfreq.internal.model.Search;
import org.mixfreq.internal.sample.Sample;

/**
 * A regression of a target on the means of all the other series over its periods:
 *
 * <p>y(t) = c + Σ β(i) x̄(i, t) + u(t), where u is an AR(2) with Student-t shocks.
 *
 * <p>The target's declaration gives the means' weights, such as 1, 2, 3, 2, 1 for the growth of a
 * quarterly flow. The slopes are shrunk as far as the data ask, so there may be more indicators
 * than periods. Autoregressions with a common shock fill the missing months, whose uncertainty is
 * part of the bands. An extreme period loses its weight in the estimates, and still moves the
 * nowcast in full.
 */
public final class BridgeEquation extends Model<RegressionFit> {
  private final String target;

  /** The number of indicators that screening keeps, or 0 for all. */
  private final int kept;

  private BridgeEquation(String target, int kept) {
    this.target = target;
    this.kept = kept;
  }

  /** Returns the bridge from every other series of a panel to the one with this name. */
  public static BridgeEquation of(String target) {
    return new BridgeEquation(target, 0);
  }

  /**
   * Keeps only so many indicators, the first of {@link RegressionFit#screening()}. Each estimation
   * chooses them afresh from its own sample, so a backtest does not look ahead.
   */
  public BridgeEquation screened(int count) {
    return new BridgeEquation(target, Screening.requireCount(count));
  }

  @Override
  protected RegressionFit estimate(
      Estimation<RegressionFit> estimation, Sample sample, Search search) {
    Known known = new Known(new OwnPeriods(layout(estimation), target), sample);
    RegressionSolution.requireTarget(known);
    List<Integer> candidates =
        kept == 0 ? RegressionSolution.others(known.periods) : Screening.best(known, kept);
    return new RegressionFit(estimation, BridgeSolution.estimated(known, sample, candidates));
  }

  @Override
  protected RegressionFit restore(
      Estimation<RegressionFit> estimation, Sample sample, Restored saved) {
    Known known = new Known(new OwnPeriods(layout(estimation), target), sample);
    return new RegressionFit(estimation, BridgeSolution.restored(known, sample, saved.details()));
  }

  @Override
  protected Fields saved() {
    return new Fields().put("family", "bridge").put("target", target).put("screened", kept);
  }

  @Override
  public String toString() {
    return "Bridge equation" + (kept == 0 ? "" : ", best " + kept);
  }
}
