package org.mixfreq.internal.engine.spectral;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.engine.spectral.Newton.Minimum;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.optim.Stop;
import org.mixfreq.internal.sample.Combination;

class FactorAnalysisProperties {
  private static ComplexMatrix gaussian(int rows, int columns, boolean real, Random random) {
    ComplexMatrix result = new ComplexMatrix(rows, columns);
    for (int i = 0; i < rows; i++) {
      Arrays.setAll(result.re[i], j -> random.nextGaussian());
      Arrays.setAll(result.im[i], j -> real ? 0 : random.nextGaussian());
    }
    return result;
  }

  /** Returns a noisy cross-spectrum that no small model fits, so that local minima abound. */
  private static ComplexMatrix wishart(int n, boolean real, Random random) {
    ComplexMatrix draws =
        gaussian(n, 2 * n, real, random).scaledRows(Vectors.filled(n, 1 / Math.sqrt(n)));
    return draws.times(draws.adjoint());
  }

  /** Returns the real matrix of twice the size that stands for a complex one. */
  private static SimpleMatrix embedded(ComplexMatrix matrix) {
    SimpleMatrix re = new SimpleMatrix(matrix.re);
    SimpleMatrix im = new SimpleMatrix(matrix.im);
    return re.concatColumns(im.negative()).concatRows(im.concatColumns(re));
  }

  private static double excess(ComplexMatrix spectrum, Factors model) {
    SimpleMatrix ratio = embedded(model.spectrum()).solve(embedded(spectrum));
    return (ratio.trace() - Math.log(ratio.determinant())) / 2 - spectrum.rows;
  }

  private static Zeros neutral(int n) {
    boolean[][] excluded = new boolean[2][n];
    Arrays.fill(excluded[1], 0, 3, true);
    return new Zeros(excluded);
  }

  @Property(tries = 60, seed = "1")
  void eigenvectorsRebuildTheMatrix(
      @ForAll @IntRange(min = 1, max = 12) int n,
      @ForAll @IntRange(max = 12) int rank,
      @ForAll long seed) {
    ComplexMatrix root = gaussian(n, rank, seed % 2 == 0, new Random(seed));
    HermitianEigen eigen = new HermitianEigen(n);
    eigen.decompose(root.times(root.adjoint()), ComplexMatrix.identity(n));
    ComplexMatrix rows = new ComplexMatrix(n, n);
    for (int m = 0; m < n; m++) {
      rows.re[m] = Arrays.copyOf(eigen.vectors[m], n);
      rows.im[m] = Vectors.times(-1, Arrays.copyOfRange(eigen.vectors[m], n, 2 * n));
      assertTrue(m == 0 || eigen.values[m] >= eigen.values[m - 1]);
    }
    assertTrue(
        embedded(rows.times(rows.adjoint())).isIdentical(SimpleMatrix.identity(2 * n), 1e-11));
    assertTrue(
        embedded(rows.adjoint().times(rows.scaledRows(eigen.values)))
            .isIdentical(embedded(root.times(root.adjoint())), 1e-10));
  }

  @Property(tries = 20, seed = "2")
  void exploratoryDerivativesMatchDifferences(@ForAll long seed) {
    Random random = new Random(seed);
    double[] point = random.doubles(6, 0.5, 1.5).toArray();
    point[0] = 0;
    Criterion criterion = new Exploratory(wishart(6, false, random), 2);
    for (int a = 0; a < 6; a++) {
      assertDerivatives(criterion, point, Vectors.shifted(new double[6], a, 1));
    }
    assertDerivatives(criterion, point, random.doubles(6, -1, 1).toArray());
  }

  @Property(tries = 20, seed = "3")
  void confirmatoryDerivativesMatchDifferences(@ForAll long seed) {
    Random random = new Random(seed);
    ComplexMatrix loadings = gaussian(6, 2, true, random);
    Confirmatory criterion = new Confirmatory(wishart(6, true, random), neutral(6), true);
    double[] point = criterion.point(random.doubles(6, 0.5, 1.5).toArray(), loadings);
    assertDerivatives(criterion, point, random.doubles(point.length, -1, 1).toArray());
  }

  private static void assertDerivatives(Criterion criterion, double[] point, double[] direction) {
    int size = point.length;
    double step = 1e-4;
    double[] values = new double[3];
    for (int side : new int[] {-1, 1, 0}) {
      double[] moved = point.clone();
      Vectors.addScaled(side * step, direction, moved);
      values[side + 1] = criterion.value(moved);
    }
    double[] gradient = new double[size];
    double[][] hessian = new double[size][size];
    criterion.differentiate(gradient, hessian, new double[size][size]);
    double curvature = 0;
    for (int a = 0; a < size; a++) {
      curvature +=
          direction[a] * (2 * Vectors.dot(hessian[a], direction) - hessian[a][a] * direction[a]);
    }
    assertEquals((values[2] - values[0]) / (2 * step), Vectors.dot(gradient, direction), 1e-4);
    assertEquals(
        (values[0] - 2 * values[1] + values[2]) / (step * step),
        curvature,
        1e-3 * (1 + Math.abs(curvature)));
  }

  @Property(tries = 40, seed = "4")
  void anExactModelIsRecoveredWithItsZeroVariance(
      @ForAll boolean real, @ForAll boolean restricted, @ForAll long seed) {
    Random random = new Random(seed);
    ComplexMatrix loadings = gaussian(7, 2, real, random);
    for (int i = 0; i < 3; i++) {
      loadings.re[i][1] = 0;
      loadings.im[i][1] = 0;
    }
    double[] own = random.doubles(7, 0.2, 1).toArray();
    own[random.nextInt(7)] = 0;
    Factors truth = new Factors(loadings, own).normalised();
    BandFit fit =
        FactorAnalysis.fit(truth.spectrum(), restricted ? neutral(7) : Zeros.none(7, 2), 2000);
    assertEquals(Stop.CONVERGED, fit.stop());
    assertArrayEquals(own, fit.factors().own(), 1e-3);
    assertEquals(0, excess(truth.spectrum(), fit.factors()), 1e-9);
    if (restricted) {
      assertArrayEquals(truth.packed(), fit.factors().packed(), 1e-2);
    }
    assertTrue(!real || new SimpleMatrix(fit.factors().loadings().im).elementMaxAbs() == 0);
  }

  @Property(tries = 60, seed = "5")
  void noRandomStartEndsLower(
      @ForAll @IntRange(min = 1, max = 3) int k, @ForAll boolean real, @ForAll long seed) {
    Random random = new Random(seed);
    ComplexMatrix spectrum = wishart(8, real, random);
    BandFit fit = FactorAnalysis.fit(spectrum, Zeros.none(8, k), 2000);
    assertEquals(excess(spectrum, fit.factors()), fit.excess(), 1e-9);
    Newton newton = new Newton(new Exploratory(spectrum, k), 8, 8, 200);
    for (int start = 0; start < 60; start++) {
      List<Minimum> found = new ArrayList<>();
      newton.descend(random.doubles(8).map(u -> 0.01 + 4 * u * u).toArray(), found);
      assertTrue(fit.excess() < found.get(0).value() + 1e-7);
    }
    ComplexMatrix loadings = fit.factors().loadings();
    if (k > 1 && Arrays.stream(fit.factors().own()).allMatch(own -> own > 1e-3)) {
      double[] precisions = Arrays.stream(fit.factors().own()).map(own -> 1 / own).toArray();
      assertEquals(0, loadings.adjoint().times(loadings.scaledRows(precisions)).power(0, 1), 1e-12);
    }
  }

  @Property(tries = 15, seed = "6")
  void noRandomStartEndsLowerUnderRestrictions(@ForAll boolean real, @ForAll long seed) {
    Random random = new Random(seed);
    ComplexMatrix spectrum = wishart(7, real, random);
    BandFit fit = FactorAnalysis.fit(spectrum, neutral(7), 2000);
    assertEquals(excess(spectrum, fit.factors()), fit.excess(), 1e-9);
    Confirmatory criterion = new Confirmatory(spectrum, neutral(7), real);
    Newton newton = new Newton(criterion, criterion.size(), 7, 200);
    for (int start = 0; start < 25; start++) {
      List<Minimum> found = new ArrayList<>();
      newton.descend(
          criterion.point(random.doubles(7, 0.1, 3).toArray(), gaussian(7, 2, real, random)),
          found);
      assertTrue(fit.excess() < found.get(0).value() + 1e-7);
    }
  }

  /** On the whole sample, the projection is the Gaussian conditional distribution. */
  @Property(tries = 5, seed = "7")
  void projectionsMatchDenseAlgebra(@ForAll long seed) {
    Random random = new Random(seed);
    int n = 3;
    int length = 6;
    List<Band> bands = new FourierGrid(16, 16, 1).overlapping(3, 5);
    List<Factors> factors =
        bands.stream()
            .map(band -> new Factors(gaussian(n, 2, band.isReal(), random), Vectors.filled(n, 0.5)))
            .toList();
    Prefilter filter =
        new Prefilter(
            new Prefilter.Form(0, false, 1),
            new double[n][0],
            new double[][] {{0.7}, {-0.4}, {0.1}});
    IndexSpectrum model = new IndexSpectrum(filter, bands, factors);
    SimpleMatrix whole = stacked(model, Factors::spectrum, length);
    SimpleMatrix part = stacked(model, band -> band.common(1, 2), length);
    double[] stacked = random.doubles(n * length, -1, 1).toArray();
    double[][] values = new double[n][length];
    IntStream.range(0, stacked.length).forEach(a -> values[a % n][a / n] = stacked[a]);
    EffectPath path =
        new EffectPath(
            new EffectProjector(model, length, length),
            new IndexEffect(1, 2, length, true),
            values);
    Combination.Builder sum = new Combination.Builder();
    SimpleMatrix weights = new SimpleMatrix(n * length, 1);
    SimpleMatrix means = part.mult(whole.solve(new SimpleMatrix(stacked)));
    for (int t = 0; t < length; t++) {
      assertEquals(means.get(n * t + 1), path.mean(t), 1e-4);
      sum.add(0, t, t - 1.5);
      weights.set(n * t + 1, t - 1.5);
    }
    double variance = weights.dot(part.minus(part.mult(whole.solve(part))).mult(weights));
    assertEquals(variance, path.variance(sum.build()), 1e-4 * variance);
  }

  /** Integrates a recoloured spectrum by the midpoint rule, into covariances by time and series. */
  private static SimpleMatrix stacked(
      IndexSpectrum model, Function<Factors, ComplexMatrix> part, int length) {
    int n = model.series();
    int nodes = 2000;
    SimpleMatrix sum = new SimpleMatrix(n * length, n * length);
    for (int node = 0; node < nodes; node++) {
      double radians = Math.PI * (node + 0.5) / nodes;
      ComplexMatrix at =
          model
              .filter()
              .recoloured(part.apply(model.factors().get((4 * node / nodes + 1) / 2)), radians);
      for (int a = 0; a < n * length; a++) {
        for (int b = 0; b < n * length; b++) {
          double angle = radians * (a / n - b / n);
          double value =
              at.re[a % n][b % n] * Math.cos(angle) - at.im[a % n][b % n] * Math.sin(angle);
          sum.set(a, b, sum.get(a, b) + value / nodes);
        }
      }
    }
    return sum;
  }
}
