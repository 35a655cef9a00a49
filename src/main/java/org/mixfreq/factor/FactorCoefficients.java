package org.mixfreq.factor;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.Summarised;
import org.mixfreq.Summary;
import org.mixfreq.internal.display.tables.PeriodTables;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;
import tech.tablesaw.api.Table;

/**
 * The numbers of a factor model, in the data's units: x = Λ f + u, where the factors f follow a VAR
 * and each own term in u follows an autoregression. Matrices are given by rows. Coefficients are
 * immutable.
 */
public final class FactorCoefficients implements Summarised {
  private final FactorShape shape;
  private final double[] elements;

  FactorCoefficients(FactorShape shape, double[] elements) {
    this.shape = shape;
    this.elements = elements;
  }

  /**
   * Starts with no lags.
   *
   * @param loadings Λ, with a row for each series and a column for each factor
   * @param factorCovariance the covariance of the factors' shocks
   * @param errorVariances the variance of each own term's shocks
   */
  public static FactorCoefficients of(
      double[][] loadings, double[][] factorCovariance, double... errorVariances) {
    FactorShape shape = new FactorShape(errorVariances.length, factorCovariance.length, 0, 0);
    double[] elements = new double[shape.elements()];
    shape.put(elements, 0, matrix(loadings, shape.series(), shape.factors(), "The loadings"));
    SimpleMatrix covariance =
        matrix(factorCovariance, shape.factors(), shape.factors(), "The factors' covariance");
    Optional<double[][]> impact = Matrices.cholesky(factorCovariance);
    if (impact.isEmpty()
        || !covariance.isIdentical(covariance.transpose(), 1e-10 * covariance.elementMaxAbs())
        || !Arrays.stream(errorVariances).allMatch(variance -> variance >= 0)) {
      throw new IllegalArgumentException(
          "The variances must be 0 or more, and the factors' covariance symmetric with no"
              + " correlation above 1. Check their elements.");
    }
    shape.put(elements, shape.factor(0, 0, 0), new SimpleMatrix(impact.get()));
    IntStream.range(0, shape.series())
        .forEach(i -> elements[shape.own(i, 0)] = Math.sqrt(errorVariances[i]));
    return new FactorCoefficients(shape, elements);
  }

  /** Adds the factors' next autoregressive matrix: A1 at the first call, then A2, and so on. */
  public FactorCoefficients withFactorAr(double[]... matrix) {
    FactorShape larger = new FactorShape(shape.series(), shape.factors(), shape.p() + 1, shape.q());
    double[] more = larger.embed(shape, elements);
    larger.put(
        more,
        larger.factor(larger.p(), 0, 0),
        matrix(matrix, shape.factors(), shape.factors(), "A" + larger.p()));
    return new FactorCoefficients(larger, more);
  }

  /** Adds each own term's coefficient at the next lag. */
  public FactorCoefficients withErrorAr(double... coefficients) {
    FactorShape larger = new FactorShape(shape.series(), shape.factors(), shape.p(), shape.q() + 1);
    double[] more = larger.embed(shape, elements);
    SimpleMatrix row =
        matrix(new double[][] {coefficients}, 1, shape.series(), "The own terms' coefficients");
    IntStream.range(0, shape.series()).forEach(i -> more[larger.own(i, larger.q())] = row.get(i));
    return new FactorCoefficients(larger, more);
  }

  /** Returns Λ. */
  public double[][] loadings() {
    return shape.loadings(elements).toArray2();
  }

  /** Returns the covariance of the factors' shocks. */
  public double[][] factorCovariance() {
    return Matrices.gram(shape.matrix(elements, 0).toArray2()).toArray2();
  }

  /** Returns the factors' autoregressive matrix at a lag from 1 to p. */
  public double[][] factorAr(int lag) {
    return shape.matrix(elements, checked(lag, shape.p())).toArray2();
  }

  /** Returns each own term's coefficient at a lag from 1 to q. */
  public double[] errorAr(int lag) {
    return own(checked(lag, shape.q())).toArray();
  }

  /** Returns the variance of each own term's shocks. */
  public double[] errorVariances() {
    return own(0).map(deviation -> deviation * deviation).toArray();
  }

  @Override
  public Summary summary() {
    Table own = columns("Series", shape.loadings(elements));
    IntStream.rangeClosed(1, shape.q())
        .forEach(lag -> PeriodTables.add(own, "phi" + lag, errorAr(lag)));
    PeriodTables.add(own, "variance", errorVariances());
    Summary summary =
        Summary.titled(title())
            .table(own)
            .table(columns("Sigma", new SimpleMatrix(factorCovariance())));
    for (int lag = 1; lag <= shape.p(); lag++) {
      summary = summary.table(columns("A" + lag, shape.matrix(elements, lag)));
    }
    return summary;
  }

  private static Table columns(String title, SimpleMatrix byFactor) {
    Table table = Table.create(title);
    IntStream.range(0, byFactor.getNumCols())
        .forEach(k -> PeriodTables.add(table, "F" + (k + 1), byFactor.getColumn(k).getDDRM().data));
    return table;
  }

  @Override
  public String toString() {
    return summary().toString();
  }

  String title() {
    return "Coefficients of "
        + FactorModel.of(shape.factors()).factorLags(shape.p()).errorLags(shape.q())
        + " for "
        + shape.series()
        + " series";
  }

  FactorShape shape() {
    return shape;
  }

  double[] elements() {
    return elements;
  }

  private DoubleStream own(int lag) {
    return IntStream.range(0, shape.series()).mapToDouble(i -> elements[shape.own(i, lag)]);
  }

  private static int checked(int lag, int order) {
    if (lag < 1 || lag > order) {
      throw new IllegalArgumentException(
          "There is no lag " + lag + ". Lags run from 1 to the order, which is " + order + ".");
    }
    return lag;
  }

  private static SimpleMatrix matrix(double[][] rows, int height, int width, String what) {
    if (height * width == 0
        || rows.length != height
        || Arrays.stream(rows)
            .anyMatch(row -> row.length != width || !Double.isFinite(Vectors.sum(row)))) {
      throw new IllegalArgumentException(
          what
              + " must be "
              + height
              + " by "
              + width
              + " finite numbers, to match the numbers of series and factors.");
    }
    return new SimpleMatrix(rows);
  }
}
