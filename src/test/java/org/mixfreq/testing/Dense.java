package org.mixfreq.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.ejml.simple.SimpleMatrix;
import org.ejml.simple.SimpleSVD;
import org.mixfreq.Estimate;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Coefficients;

/**
 * Gaussian algebra on whole matrices, with no filter: the check on the state-space engine. Every
 * quantity is a row of loadings on independent unit shocks, of which the first few may be diffuse.
 */
public final class Dense {
  private final List<double[]> rows = new ArrayList<>();
  private final List<Double> values = new ArrayList<>();
  private final List<Double> noises = new ArrayList<>();
  private final int diffuse;

  public Dense() {
    this(0);
  }

  /** Gives so many of the first shocks a flat prior. */
  public Dense(int diffuse) {
    this.diffuse = diffuse;
  }

  /** Returns each series' loadings on all shocks, by period and series, from a start at zero. */
  public static double[][][] loadings(IntFunction<Coefficients> model, int periods) {
    int n = model.apply(0).size();
    double[][][] x = new double[periods][n][periods * n];
    for (int t = 0; t < periods; t++) {
      Coefficients now = model.apply(t);
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          for (int lag = 1; lag <= Math.min(t, now.arOrder()); lag++) {
            Vectors.addScaled(now.ar(lag)[i][j], x[t - lag][j], x[t][i]);
          }
          for (int lag = 0; lag <= Math.min(t, now.maOrder()); lag++) {
            x[t][i][(t - lag) * n + j] += now.ma(lag)[i][j];
          }
        }
      }
    }
    return x;
  }

  /** Returns the loadings of a weighted sum of one series that ends at a time. */
  public static double[] sum(double[][][] x, int series, int end, double... weights) {
    double[] row = new double[x[0][0].length];
    for (int lag = 0; lag < weights.length && lag <= end; lag++) {
      Vectors.addScaled(weights[lag], x[end - lag][series], row);
    }
    return row;
  }

  public void observe(double[] row, double noiseVariance, double value) {
    rows.add(row);
    noises.add(noiseVariance);
    values.add(value);
  }

  public SimpleMatrix covariance() {
    SimpleMatrix design = new SimpleMatrix(rows.toArray(new double[0][]));
    return design
        .mult(design.transpose())
        .plus(SimpleMatrix.diag(noises.stream().mapToDouble(v -> v).toArray()));
  }

  private SimpleMatrix data() {
    return new SimpleMatrix(values.stream().mapToDouble(v -> v).toArray());
  }

  public double logLikelihood() {
    return diffuse == 0 ? logLikelihood(covariance()) : new Flat().logLikelihood();
  }

  public double logLikelihood(SimpleMatrix covariance) {
    double squares = data().dot(covariance.solve(data()));
    return -(values.size() * Math.log(2 * Math.PI) + Math.log(covariance.determinant()) + squares)
        / 2;
  }

  /**
   * Returns the mean and the variance of a quantity given the observations, or NaN if it is
   * diffuse.
   */
  public double[] project(double[] target) {
    if (diffuse > 0) {
      return new Flat().project(target);
    }
    if (rows.isEmpty()) {
      return new double[] {0, Vectors.dot(target, target)};
    }
    SimpleMatrix cross =
        new SimpleMatrix(rows.stream().mapToDouble(row -> Vectors.dot(row, target)).toArray());
    SimpleMatrix weights = covariance().solve(cross);
    return new double[] {weights.dot(data()), Vectors.dot(target, target) - weights.dot(cross)};
  }

  /** Returns the number of values, less the diffuse directions that they fix. */
  public int counted() {
    return values.size() - (diffuse == 0 ? 0 : new Flat().fixed.size());
  }

  /** Returns whether each diffuse direction is either well fixed or wholly open. */
  public boolean isClearCut() {
    return diffuse == 0 || new Flat().fixed.stream().allMatch(size -> size > 1e-2);
  }

  /**
   * The observations, rotated by the singular vectors of their diffuse loadings. The first few then
   * fix the diffuse directions, and the rest are free of them.
   */
  private final class Flat {
    private final List<Double> fixed = new ArrayList<>();
    private final SimpleSVD<SimpleMatrix> svd;
    private final Dense free = new Dense();
    private final List<double[]> rotated = new ArrayList<>();

    Flat() {
      // A further row of zeros lets there be no observation.
      SimpleMatrix loadings = new SimpleMatrix(rows.size() + 1, diffuse);
      for (int i = 0; i < rows.size(); i++) {
        loadings.setRow(i, 0, Arrays.copyOf(rows.get(i), diffuse));
      }
      svd = (rows.isEmpty() ? loadings : loadings.rows(0, rows.size())).svd();
      for (int k = 0; k < rows.size(); k++) {
        // A rotated row holds its loadings, those on each observation's noise, and its value.
        int width = rows.get(0).length;
        double[] row = new double[width + rows.size() + 1];
        for (int i = 0; i < rows.size(); i++) {
          double share = svd.getU().get(i, k);
          for (int j = diffuse; j < width; j++) {
            row[j] += share * rows.get(i)[j];
          }
          row[width + i] = share * Math.sqrt(noises.get(i));
          row[row.length - 1] += share * values.get(i);
        }
        if (k < diffuse && svd.getSingleValue(k) > 1e-11 * (1 + svd.getSingleValue(0))) {
          fixed.add(svd.getSingleValue(k));
          rotated.add(row);
        } else {
          free.observe(Arrays.copyOf(row, row.length - 1), 0, row[row.length - 1]);
        }
      }
    }

    double logLikelihood() {
      return (free.rows.isEmpty() ? 0 : free.logLikelihood())
          - fixed.stream().mapToDouble(Math::log).sum();
    }

    double[] project(double[] target) {
      double[] rest = Arrays.copyOf(target, target.length + rows.size() + 1);
      for (int k = 0; k < diffuse; k++) {
        double share = Vectors.dot(svd.getV().getColumn(k).getDDRM().data, target);
        if (k < fixed.size()) {
          Vectors.addScaled(-share / fixed.get(k), rotated.get(k), rest);
        } else if (Math.abs(share) > 1e-8) {
          return new double[] {Double.NaN, Double.NaN};
        }
      }
      Arrays.fill(rest, 0, diffuse, 0);
      double[] moments = free.project(Arrays.copyOf(rest, rest.length - 1));
      moments[0] -= rest[rest.length - 1];
      return moments;
    }
  }

  public void assertProjects(double[] target, Estimate estimate, Period period) {
    double[] expected = project(target);
    double scale = Math.max(1, Vectors.dot(target, target));
    assertEquals(expected[0], estimate.mean().at(period), 1e-7 * scale, "mean in " + period);
    assertEquals(
        expected[1],
        Math.pow(estimate.standardError().at(period), 2),
        1e-7 * scale,
        "variance in " + period);
  }
}
