package org.mixfreq.spectral;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.Estimation;
import org.mixfreq.Model;
import org.mixfreq.arima.Effect;
import org.mixfreq.internal.engine.spectral.BandFit;
import org.mixfreq.internal.engine.spectral.Periodogram;
import org.mixfreq.internal.engine.spectral.Prefilter;
import org.mixfreq.internal.engine.spectral.Rectangle;
import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.io.json.Json;
import org.mixfreq.internal.model.Restored;
import org.mixfreq.internal.model.Search;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.sample.DataChecks;
import org.mixfreq.internal.sample.Sample;

/**
 * The unobservable index model x(t) = Λ(L) f(t) + u(t), estimated in the frequency domain
 * (Litterman and Sargent 1984). The k indexes and the own terms u are mutually independent, so the
 * cross-spectrum is Λ(ω) Λ(ω)* plus a diagonal matrix.
 *
 * <p>Each series first loses a constant, a trend and seasonal means, and is prewhitened by an
 * AR(2). Tests and coherences then come from disjoint bands of frequencies, and forecasts and
 * projections from overlapping ones. The panel must be complete and of one frequency.
 */
public final class IndexModel extends Model<IndexFit> {

  private final IndexOptions options;

  private IndexModel(IndexOptions options) {
    this.options = options;
  }

  /** Returns the exploratory model with k indexes. It needs (n - k)² ≥ n for n series. */
  public static IndexModel of(int k) {
    return new IndexModel(IndexOptions.of(IndexOptions.atLeast(1, k, "The number of indexes")));
  }

  /**
   * Keeps an index, counted from 1, from affecting some series at any lead or lag. This makes the
   * model confirmatory, and the zeros must then identify every index.
   */
  public IndexModel zeroLoadings(int index, String... series) {
    List<List<String>> zeros = new ArrayList<>(options.zeros());
    List<String> before = zeros.get(checkedIndex(index, zeros.size()) - 1);
    zeros.set(index - 1, Stream.concat(before.stream(), Stream.of(series)).distinct().toList());
    return new IndexModel(options.withZeros(List.copyOf(zeros)));
  }

  /** Removes no linear trend, as suits growth rates. */
  public IndexModel withoutTrendTerm() {
    return new IndexModel(options.withTerms(false, options.seasonals()));
  }

  /** Removes one constant from each series, in place of a mean for each season. */
  public IndexModel withoutSeasonalDummies() {
    return new IndexModel(options.withTerms(options.trend(), false));
  }

  /**
   * Sets the order of each series' prewhitening autoregression. It is 2 unless set, and may be 0.
   */
  public IndexModel prewhitening(int order) {
    return new IndexModel(options.withPrewhitening(order));
  }

  /**
   * Sets the number of equal disjoint bands for tests and coherences. By default each holds at
   * least √T ordinates, and two for each series.
   */
  public IndexModel disjointBands(int count) {
    IndexOptions.atLeast(1, count, "The number of disjoint bands");
    return new IndexModel(options.withTestBands(count, List.of()));
  }

  /**
   * Sets the disjoint bands by their edges, in radians from 0 to π. A band holds its upper edge. A
   * cycle of p periods has the frequency 2π/p.
   */
  public IndexModel disjointBandEdges(double... radians) {
    boolean rising = IntStream.range(1, radians.length).allMatch(b -> radians[b] > radians[b - 1]);
    if (radians.length < 2 || !rising || radians[0] < 0 || radians[radians.length - 1] > Math.PI) {
      throw new IllegalArgumentException(
          "The edges must be two or more rising frequencies from 0 to π, not "
              + Arrays.toString(radians)
              + ". For a cycle of p periods, write 2 * Math.PI / p.");
    }
    return new IndexModel(options.withTestBands(0, Arrays.stream(radians).boxed().toList()));
  }

  /**
   * Sets the number of overlapping bands, of which the first is centred at 0 and the last at π. By
   * default they are about a third of a window apart.
   */
  public IndexModel overlappingBands(int count) {
    IndexOptions.atLeast(2, count, "The number of overlapping bands");
    return new IndexModel(options.withTents(count, options.window()));
  }

  /**
   * Sets the odd width of each overlapping band's tent, in ordinates of the transform that is
   * padded to a power of two. The default is worth 2.2 √T unpadded ones, and at least two for each
   * series.
   */
  public IndexModel window(int ordinates) {
    return new IndexModel(options.withWindow(ordinates));
  }

  /**
   * Sets the order p of the prewhitened series' autoregression, by default 2 ∛T. That of the series
   * themselves has p lags plus those of the prewhitening.
   */
  public IndexModel lags(int p) {
    IndexOptions.atLeast(1, p, "The number of lags");
    return new IndexModel(options.withVar(p, options.recolouring()));
  }

  /** Chooses how the prewhitening is undone. The default is in the time domain. */
  public IndexModel recolouring(Recolouring how) {
    return new IndexModel(options.withVar(options.lags(), how));
  }

  /**
   * Adds regression effects, each with a coefficient in every series that it is on. Call it last.
   */
  public Model<IndexFit> with(Effect... effects) {
    return withEffects(List.of(effects));
  }

  @Override
  protected IndexFit estimate(Estimation<IndexFit> estimation, Sample sample, Search search) {
    Design design = new Design(options, sample);
    DataChecks.requireEstimable(sample, 1);
    Rectangle data = design.data;
    Prefilter filter = Prefilter.fit(design.form, data.names(), data.values());
    Periodogram periodogram =
        new Periodogram(filter.whitened(data.values()), design.frequencies.padded());
    List<BandFit> fits = design.fit(design.overlapping, periodogram, search.iterationLimit());
    BandEstimates estimates =
        new BandEstimates(
            filter.terms(),
            filter.lags(),
            fits.stream().map(fit -> fit.factors().packed()).toArray(double[][]::new),
            fits.stream().map(BandFit::stop).max(Comparator.naturalOrder()).orElseThrow(),
            fits.stream().mapToInt(BandFit::iterations).max().orElseThrow(),
            search.iterationLimit());
    IndexFit fit = new IndexFit(estimation, new Results(options, design, sample, estimates));
    // A period that has data but is not in the sample was excluded, and is no gap.
    data.requireUnbroken(
        period -> fit.data().series().stream().anyMatch(one -> !Double.isNaN(one.at(period))));
    return fit;
  }

  @Override
  protected IndexFit restore(Estimation<IndexFit> estimation, Sample sample, Restored saved) {
    Json details = saved.details();
    Maximum end = saved.at(new double[0]);
    BandEstimates estimates =
        new BandEstimates(
            details.get("terms").matrix(),
            details.get("filters").matrix(),
            details.get("bands").matrix(),
            end.stop(),
            end.iterations(),
            saved.search().integer("limit"));
    return new IndexFit(
        estimation, new Results(options, new Design(options, sample), sample, estimates));
  }

  @Override
  protected boolean estimatesLevel() {
    return true;
  }

  @Override
  protected Fields saved() {
    return new Fields()
        .put("family", "index")
        .put("zeroLoadings", options.zeros())
        .put("withoutTrend", !options.trend())
        .put("withoutSeasonals", !options.seasonals())
        .put("prewhitening", options.prewhitening())
        .put("testBands", options.testBands())
        .put("testBandEdges", options.testEdges())
        .put("bands", options.bands())
        .put("window", options.window())
        .put("lags", options.lags())
        .put("recolouring", options.recolouring());
  }

  static int checkedIndex(int index, int indexes) {
    if (index < 1 || index > indexes) {
      throw new IllegalArgumentException(
          "There is no index " + index + ". Indexes are numbered from 1 to " + indexes + ".");
    }
    return index;
  }

  @Override
  public String toString() {
    return (options.isConfirmatory() ? "Confirmatory index model(" : "Index model(")
        + options.indexes()
        + ")"
        + switch (options.recolouring()) {
          case TIME -> "";
          case FREQUENCY -> ", recoloured by frequency";
          case FREQUENCY_SUM -> ", recoloured by a sum over frequencies";
        };
  }
}
