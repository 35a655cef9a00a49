package org.mixfreq.spectral;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.XYChart;
import org.mixfreq.Estimate;
import org.mixfreq.Estimation;
import org.mixfreq.FamilyFit;
import org.mixfreq.LinearProcess;
import org.mixfreq.Summary;
import org.mixfreq.internal.checks.Advice;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.lags.VectorArma;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.series.Target;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Coefficients;
import tech.tablesaw.api.Table;

/**
 * A fitted index model. Indexes are numbered from 1.
 *
 * <p>Forecasts, innovations, impulse responses and the log-likelihood are those of the implied
 * vector autoregression, with the deterministic terms. The estimates maximise each band's own
 * likelihood, not that one, and have no standard errors. Tests and coherences always describe the
 * sample that was estimated on.
 */
public final class IndexFit extends FamilyFit<IndexFit> {
  /** The most leads and lags that a projection uses by default. */
  private static final int REACH = 12;

  private final Results results;
  private final int indexes;
  private final boolean inCyclesPerYear;

  IndexFit(Estimation<?> estimation, Results results) {
    this(estimation, results, false);
  }

  private IndexFit(Estimation<?> estimation, Results results, boolean inCyclesPerYear) {
    super(estimation, results.solution);
    this.results = results;
    this.inCyclesPerYear = inCyclesPerYear;
    indexes = results.options.indexes();
  }

  /**
   * Returns this fit with its tables' bands labelled in cycles per year, which is the plots' unit,
   * in place of radians per period. The choice is not saved with the fit.
   */
  public IndexFit inCyclesPerYear() {
    return new IndexFit(estimation(), results, true);
  }

  private DisjointBands disjoint() {
    return inCyclesPerYear ? results.disjoint.get().inCyclesPerYear() : results.disjoint.get();
  }

  /** Tests k unrestricted indexes against no restriction, with (n - k)² - n degrees in a band. */
  public BandTest testIndexes() {
    return disjoint().indexes();
  }

  /** Tests the zero loadings against the exploratory model with as many indexes. */
  public BandTest testRestrictions() {
    if (!results.options.isConfirmatory()) {
      throw new IllegalStateException(
          "An exploratory model has no restrictions to test. Add some with .zeroLoadings(index,"
              + " names), or use testIndexes().");
    }
    return disjoint().restrictions();
  }

  /** Returns the share of each series' variance that the indexes explain, by disjoint band. */
  public Table coherences() {
    return disjoint().coherenceTable("Coherence with all indexes", 0, indexes);
  }

  /**
   * Returns that share for one index. Several exploratory indexes are told apart only by
   * convention: Λ* Ψ⁻¹ Λ is diagonal, and in each band the strongest comes first.
   */
  public Table coherences(int index) {
    IndexModel.checkedIndex(index, indexes);
    return disjoint()
        .coherenceTable("Coherence with index " + index + rotation(), index - 1, index);
  }

  /** Plots one series' coherence with each index and with all of them. */
  public XYChart plotCoherence(String name) {
    int series = Names.indexOf(name, results.names(), "series");
    return disjoint()
        .plot(
            "Coherence of " + data().get(name).title() + " with the indexes" + rotation(), series);
  }

  /** Returns the shares of each detrended series' variance, over all the disjoint bands. */
  public Table varianceShares() {
    return disjoint().shareTable("Shares of each series' variance" + rotation());
  }

  /**
   * Returns Λ(ω) and the own spectra at the centre of each disjoint band, with the prewhitening
   * undone. A phase is in radians, and positive if the series leads the last that the index
   * affects.
   */
  public Table loadings() {
    return disjoint().loadingTable("Loadings" + rotation());
  }

  private String rotation() {
    return indexes > 1 && !results.options.isConfirmatory() ? " (rotation by convention)" : "";
  }

  /** Returns the indexes' effects on the series over time, by two-sided projection. */
  public IndexEffects effects() {
    return new IndexEffects(this, results, Math.min(REACH, results.design.lags), true);
  }

  /** Estimates a series' {@link IndexEffects#common common component}, by two-sided projection. */
  public Estimate common(String name) {
    return effects().common(name);
  }

  /** Returns the implied vector autoregression of the series less their deterministic terms. */
  public Coefficients coefficients() {
    double[][] impact = Vectors.copy(results.autoregression.impact());
    Arrays.setAll(impact, i -> Vectors.times(results.unit(i), impact[i]));
    Coefficients coefficients = Coefficients.ofImpact(impact);
    for (double[][] matrix : results.autoregression.lags()) {
      coefficients = coefficients.withAr(inUnits(matrix));
    }
    return coefficients;
  }

  /**
   * Returns the implied autoregression's π and ψ weights and its autocovariances. The ψ weights are
   * its moving-average representation, and {@link #impulseResponses} that in orthogonal shocks.
   */
  public LinearProcess process() {
    Coefficients implied = coefficients();
    return process(
        VectorArma.ofLags(
            IntStream.rangeClosed(1, implied.arOrder()).mapToObj(implied::ar),
            Stream.<double[][]>of(implied.ma(0)),
            new double[] {1}));
  }

  private double[][] inUnits(double[][] standardised) {
    double[][] matrix = Vectors.copy(standardised);
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix.length; j++) {
        matrix[i][j] *= results.unit(i) / results.unit(j);
      }
    }
    return matrix;
  }

  /** Returns the effective number of parameters, since bands overlap. */
  @Override
  protected double parameterCount() {
    return results.effectiveParameters();
  }

  @Override
  public List<String> warnings() {
    return Stream.concat(modelWarnings().stream(), checks().stream()).toList();
  }

  @Override
  protected Advice advice() {
    return new Advice() {
      @Override
      public boolean removesTrends() {
        return true;
      }

      @Override
      public String extremes(String series, Period from, Period to) {
        return "keep them out of the estimates with .exclude(\""
            + from
            + "\", \""
            + to
            + "\"), or end the sample before them";
      }
    };
  }

  /** Returns how the search ended, any warnings, the bands, the tests and the coherences. */
  @Override
  public Summary summary() {
    return describe(IndexReport.heading(this, results));
  }

  @Override
  protected IndexFit on(Estimation<?> other) {
    return new IndexFit(other, results, inCyclesPerYear);
  }

  /** The loadings are functions of the frequency, so no estimates are written in. */
  @Override
  protected String latex() {
    String terms = results.design.form.regressors() == 0 ? "" : "d_t + ";
    return "x_t = " + terms + "\\sum_{j=1}^{" + indexes + "} \\Lambda_j(L) f_{jt} + u_t";
  }

  @Override
  protected List<String> modelWarnings() {
    return IndexReport.warnings(results);
  }

  @Override
  protected Summary describe(Summary common) {
    int spare = results.names().size() - indexes;
    Summary summary =
        spare * spare > results.names().size()
            ? common.table(testIndexes().table())
            : common.note("The indexes are just identified, so their number cannot be tested.");
    if (results.design.zeros.overidentifying() > 0) {
      summary = summary.table(testRestrictions().table());
    }
    return summary.table(coherences());
  }

  @Override
  protected Fields details() {
    return new Fields()
        .put("terms", results.estimates.terms())
        .put("filters", results.estimates.filters())
        .put("bands", results.estimates.bands());
  }

  Estimate projected(Target target) {
    return estimate(target);
  }
}
