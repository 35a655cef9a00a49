package org.mixfreq.spectral;

import java.util.List;
import java.util.function.IntToDoubleFunction;
import org.mixfreq.Estimate;
import org.mixfreq.Summarised;
import org.mixfreq.Summary;
import org.mixfreq.internal.display.tables.PeriodTables;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.engine.spectral.EffectProjector;
import org.mixfreq.internal.engine.spectral.IndexEffect;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.series.Quantity;
import org.mixfreq.internal.series.Target;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * What each index adds to each series, Λ(L) f(t), estimated by projection on a window of all the
 * series (Litterman and Sargent 1984, Appendix A).
 *
 * <p>Near the ends of the sample the window is cut short, and the standard errors show it. They
 * take the model as known. Each option returns a new object.
 */
public final class IndexEffects implements Summarised {
  private final IndexFit fit;
  private final Results results;
  private final int reach;
  private final boolean twoSided;
  private final EffectProjector projector;

  IndexEffects(IndexFit fit, Results results, int reach, boolean twoSided) {
    this.fit = fit;
    this.results = results;
    this.reach = reach;
    this.twoSided = twoSided;
    projector = new EffectProjector(results.spectrum, reach, 0);
  }

  /**
   * Projects on current and earlier values only. The parameters still come from the whole sample.
   */
  public IndexEffects oneSided() {
    return new IndexEffects(fit, results, reach, false);
  }

  /** Sets how many lags, and as many leads, the window has. The default is p, but at most 12. */
  public IndexEffects reach(int periods) {
    int length = results.design.data.length();
    if (IndexOptions.atLeast(0, periods, "The reach") > length) {
      throw new IllegalArgumentException(
          "A reach of " + periods + " is longer than the sample. Use at most " + length + ".");
    }
    return new IndexEffects(fit, results, periods, twoSided);
  }

  /**
   * Estimates one index's effect on a series, on the modelled scale and around zero. With several
   * indexes the model must be confirmatory.
   */
  public Estimate get(String name, int index) {
    return estimate(
        effect(name, separate(index)),
        "index " + index + " in " + name,
        "Effect of index " + index + " on " + name,
        time -> 0);
  }

  /**
   * Estimates a series' common component: its deterministic terms plus the effects of all indexes.
   * In levels, that of a growth rate starts where the series does.
   */
  public Estimate common(String name) {
    IndexEffect effect = effect(name, 0);
    int i = effect.series();
    double mean = results.solution.sample().scaling().means()[i];
    return estimate(
        effect,
        name,
        name + ", common component",
        time -> mean + results.unit(i) * results.spectrum.filter().deterministic(i, time));
  }

  /**
   * Returns the share of each effect's variance that a whole window explains. A cell is empty where
   * an index has no effect, and only identified indexes have a column.
   */
  public Table explained() {
    List<String> names = results.names();
    Table table =
        Table.create(
            "Share of each effect's variance explained, " + window(),
            StringColumn.create("series", names));
    int columns = results.options.isConfirmatory() && indexes() > 1 ? indexes() : 0;
    for (int column = 1; column <= columns + 1; column++) {
      int index = column > columns ? 0 : column;
      PeriodTables.add(
          table,
          index == 0 ? "all indexes" : "index " + index,
          names.stream().mapToDouble(name -> projector.explained(effect(name, index))).toArray());
    }
    return table;
  }

  @Override
  public Summary summary() {
    return Summary.of(explained());
  }

  @Override
  public String toString() {
    return summary().toString();
  }

  private Estimate estimate(
      IndexEffect effect, String name, String title, IntToDoubleFunction level) {
    int variable = effect.variable(results.spectrum);
    double unit = results.unit(effect.series());
    return fit.projected(
        new Target(
            name,
            title + ", " + window(),
            time -> Quantity.of(level.applyAsDouble(time), Combination.of(variable, time, unit)),
            false));
  }

  private IndexEffect effect(String name, int index) {
    return new IndexEffect(Names.indexOf(name, results.names(), "series"), index, reach, twoSided);
  }

  private int separate(int index) {
    IndexModel.checkedIndex(index, indexes());
    if (indexes() > 1 && !results.options.isConfirmatory()) {
      throw new IllegalArgumentException(
          "An exploratory model cannot tell its "
              + indexes()
              + " indexes apart, since any rotation of them fits as well. Identify them with"
              + " .zeroLoadings(index, names), or use common(name) for their joint effect.");
    }
    return index;
  }

  private int indexes() {
    return results.options.indexes();
  }

  private String window() {
    return twoSided ? "two-sided" : "one-sided";
  }
}
