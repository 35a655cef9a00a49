package org.mixfreq.internal.engine.spectral;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import org.mixfreq.internal.engine.spectral.Newton.Minimum;
import org.mixfreq.internal.linalg.Vectors;

/**
 * Complex factor analysis of one band's cross-spectrum by maximum likelihood.
 *
 * <p>The criterion often has several local minima, which differ mostly in the series that the
 * indexes follow closely. So besides the customary start, the search tries the best {@link
 * Anchors}, and more of them when it meets several minima.
 */
public final class FactorAnalysis {
  /** How many random starts a confirmatory search adds for each further minimum that it meets. */
  private static final int EXTRA = 12;

  private final int n;
  private final int indexes;
  private final int limit;

  /** Each series' standard deviation given all the others, which is its unit in the search. */
  private final double[] units;

  private final ComplexMatrix spectrum;
  private final Exploratory exploratory;
  private final Newton newton;
  private final List<Minimum> minima = new ArrayList<>();

  private FactorAnalysis(ComplexMatrix given, int indexes, int limit) {
    this.indexes = indexes;
    this.limit = limit;
    n = given.rows;
    ComplexMatrix whitener = given.cholesky().inverseOfLower();
    double[] scales = new double[n];
    units = new double[n];
    for (int j = 0; j < n; j++) {
      for (int i = j; i < n; i++) {
        scales[j] += whitener.power(i, j);
      }
      scales[j] = Math.sqrt(scales[j]);
      units[j] = 1 / scales[j];
    }
    spectrum = given.scaledRows(scales).adjoint().scaledRows(scales);
    exploratory = new Exploratory(spectrum, indexes);
    newton = new Newton(exploratory, n, n, limit);
  }

  /** Fits a model to a positive definite matrix. A real matrix gets real loadings. */
  public static BandFit fit(ComplexMatrix spectrum, Zeros zeros, int iterationLimit) {
    FactorAnalysis analysis = new FactorAnalysis(spectrum, zeros.indexes(), iterationLimit);
    analysis.explore();
    if (!zeros.isExploratory()) {
      return analysis.confirm(zeros);
    }
    Minimum best = best(analysis.minima);
    return analysis.result(best, analysis.exploratory.loadings(best.point()));
  }

  /** Returns the criterion (2.8) of the model without restrictions: ln det S + n. */
  public static double unrestricted(ComplexMatrix spectrum) {
    return spectrum.cholesky().logDeterminantOfSquare() + spectrum.rows;
  }

  private void explore() {
    newton.descend(Vectors.filled(n, 1 - 0.5 * indexes / n), minima);
    for (Anchors anchors : Anchors.best(spectrum, indexes, 3 * indexes)) {
      newton.descend(anchors.own(), minima);
    }
    if (minima.size() > (indexes > 2 ? 0 : 2)) {
      for (int i = 0; i < n; i++) {
        double[] own = Vectors.filled(n, 0.8);
        own[i] = 0;
        newton.descend(own, minima);
      }
    }
  }

  /** Starts from the rotated exploratory minima, from series taken as indexes, and at random. */
  private BandFit confirm(Zeros zeros) {
    boolean real = Arrays.stream(spectrum.im).allMatch(row -> Vectors.maxAbs(row) == 0);
    Confirmatory criterion = new Confirmatory(spectrum, zeros, real);
    Newton climber = new Newton(criterion, criterion.size(), n, limit);
    List<Minimum> found = new ArrayList<>();
    List<ComplexMatrix> starts = new ArrayList<>();
    minima.forEach(one -> starts.add(zeros.rotated(exploratory.loadings(one.point()))));
    for (int i = 0; i < n; i++) {
      starts.addAll(zeros.anchored(spectrum, i));
    }
    starts.forEach(loadings -> climber.descend(start(criterion, loadings), found));
    Random random = new Random(1);
    for (int extra = 0; extra < EXTRA * (found.size() - 1) && extra < 10 * n; extra++) {
      climber.descend(start(criterion, scattered(real, random)), found);
    }

    Minimum best = best(found);
    // The exploratory model contains this one, and so must not end above it.
    newton.descend(Arrays.copyOf(best.point(), n), minima);
    return result(best, criterion.loadings(best.point()));
  }

  /**
   * Returns a point with the free ones among some loadings, and own variances to make up the rest.
   */
  private double[] start(Confirmatory criterion, ComplexMatrix loadings) {
    Factors kept = new Factors(criterion.loadings(criterion.point(units, loadings)), units);
    double[] own = new double[n];
    Arrays.setAll(own, i -> Math.max(0.2, spectrum.re[i][i] - kept.explained(i, 0, indexes)));
    return criterion.point(own, loadings);
  }

  /** Returns the loadings of indexes that are random combinations of the series. */
  private ComplexMatrix scattered(boolean real, Random random) {
    ComplexMatrix mixture = new ComplexMatrix(n, indexes);
    double deviation = Math.sqrt((real ? 1.0 : 0.5) / n);
    for (int i = 0; i < n; i++) {
      Arrays.setAll(mixture.re[i], index -> deviation * random.nextGaussian());
      Arrays.setAll(mixture.im[i], index -> real ? 0 : deviation * random.nextGaussian());
    }
    return spectrum.cholesky().times(mixture);
  }

  private BandFit result(Minimum best, ComplexMatrix loadings) {
    double[] own = new double[n];
    Arrays.setAll(own, i -> best.point()[i] * units[i] * units[i]);
    double excess = Math.max(0, best.value());
    return new BandFit(
        new Factors(loadings.scaledRows(units), own).normalised(),
        excess,
        Math.min(excess, Math.max(0, best(minima).value())),
        best.stop(),
        best.iterations());
  }

  private static Minimum best(List<Minimum> found) {
    return Collections.min(found, Comparator.comparingDouble(Minimum::value));
  }
}
