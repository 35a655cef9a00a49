package org.mixfreq.internal.engine.precision;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Autoregressions;
import org.mixfreq.internal.linalg.Matrices;

/**
 * A stationary VAR of factors, with what its density needs. A window stacks the factors by lag, the
 * latest first.
 */
public final class FactorVar {
  private final List<SimpleMatrix> lags;
  private final SimpleMatrix shocks;
  private final SimpleMatrix shockPrecision;

  /** The covariance of the first p periods, or of one if p is 0, and its inverse. */
  private final SimpleMatrix start;

  private final SimpleMatrix startPrecision;

  private FactorVar(
      List<SimpleMatrix> lags,
      SimpleMatrix shocks,
      SimpleMatrix shockPrecision,
      SimpleMatrix start,
      SimpleMatrix startPrecision) {
    this.lags = lags;
    this.shocks = shocks;
    this.shockPrecision = shockPrecision;
    this.start = start;
    this.startPrecision = startPrecision;
  }

  /** Returns the VAR, unless it is not stationary or the covariance of its shocks is singular. */
  public static Optional<FactorVar> of(List<SimpleMatrix> lags, SimpleMatrix shocks) {
    Optional<SimpleMatrix> precision = Matrices.inverseIfPositive(shocks);
    if (precision.isEmpty() || !(Matrices.largestRoot(lags) < 1 - 1e-7)) {
      return Optional.empty();
    }
    SimpleMatrix start = Autoregressions.stackedCovariance(lags, shocks);
    return Matrices.inverseIfPositive(start)
        .map(inverse -> new FactorVar(lags, shocks, precision.get(), start, inverse));
  }

  public List<SimpleMatrix> lags() {
    return lags;
  }

  public SimpleMatrix shocks() {
    return shocks;
  }

  /** Returns the covariance of the factors in one period. */
  SimpleMatrix covariance() {
    return start.extractMatrix(0, size(), 0, size());
  }

  private int size() {
    return shocks.getNumRows();
  }

  /** Returns the number of periods that the stationary distribution covers. */
  int startPeriods() {
    return Math.max(1, lags.size());
  }

  SimpleMatrix startPrecision() {
    return startPrecision;
  }

  /** Returns what one period's equation adds to the precision of a window of p + 1 periods. */
  SimpleMatrix stepPrecision() {
    SimpleMatrix filter = filter(lags);
    return filter.transpose().mult(shockPrecision).mult(filter);
  }

  /** Returns (I, -A1, ..., -Ap). */
  private SimpleMatrix filter(List<SimpleMatrix> matrices) {
    SimpleMatrix filter = SimpleMatrix.identity(size());
    for (SimpleMatrix lag : matrices) {
      filter = filter.concatColumns(lag.negative());
    }
    return filter;
  }

  /** Returns the log-determinant of the factors' covariance over so many periods. */
  double logDeterminant(int periods) {
    return logDeterminant(start) + (periods - startPeriods()) * logDeterminant(shocks);
  }

  private static double logDeterminant(SimpleMatrix positive) {
    DMatrixRMaj root = positive.getDDRM().copy();
    DecompositionFactory_DDRM.chol(root.numRows, true).decompose(root);
    return IntStream.range(0, root.numRows).mapToDouble(i -> 2 * Math.log(root.get(i, i))).sum();
  }

  /** Returns the VAR of some consecutive factors that are independent of the others. */
  FactorVar block(int first, int count) {
    UnaryOperator<SimpleMatrix> cut =
        m -> m.extractMatrix(first, first + count, first, first + count);
    return count == size()
        ? this
        : of(lags.stream().map(cut).toList(), cut.apply(shocks)).orElseThrow();
  }

  /** Returns the VAR of independent blocks. */
  static Optional<FactorVar> joined(List<FactorVar> blocks) {
    return blocks.size() == 1
        ? Optional.of(blocks.get(0))
        : of(
            IntStream.range(0, blocks.get(0).lags.size())
                .mapToObj(lag -> diagonal(blocks.stream().map(one -> one.lags.get(lag)).toList()))
                .toList(),
            diagonal(blocks.stream().map(FactorVar::shocks).toList()));
  }

  static SimpleMatrix diagonal(List<SimpleMatrix> blocks) {
    int size = blocks.stream().mapToInt(SimpleMatrix::getNumRows).sum();
    SimpleMatrix result = new SimpleMatrix(size, size);
    int at = 0;
    for (SimpleMatrix block : blocks) {
      result.insertIntoThis(at, at, block);
      at += block.getNumRows();
    }
    return result;
  }

  /**
   * Returns a VAR whose expected log-likelihood is no lower. It is least squares, corrected by the
   * slope of the start's density here, so that EM comes to rest at a peak of the exact likelihood.
   *
   * @param first the expected products of the start's window
   * @param later those of all later windows of p + 1 periods, summed
   */
  FactorVar improved(SimpleMatrix first, SimpleMatrix later, int periods) {
    int k = size();
    int all = later.getNumRows();
    if (lags.isEmpty()) {
      return of(lags, first.plus(later).divide(periods)).orElse(this);
    }
    SimpleMatrix companion = Matrices.companion(lags);
    SimpleMatrix slope = startSlope(first);
    Optional<SimpleMatrix> inverse =
        Matrices.inverseIfPositive(later.extractMatrix(k, all, k, all));
    if (inverse.isEmpty()) {
      return this;
    }
    SimpleMatrix slopes =
        later
            .extractMatrix(0, k, k, all)
            .plus(shocks.mult(slope.mult(companion).mult(start).rows(0, k)))
            .mult(inverse.get());
    List<SimpleMatrix> aim =
        IntStream.range(0, lags.size()).mapToObj(j -> slopes.cols(j * k, (j + 1) * k)).toList();
    SimpleMatrix squares =
        filter(aim)
            .mult(later)
            .mult(filter(aim).transpose())
            .plus(shocks.mult(slope.extractMatrix(0, k, 0, k)).mult(shocks));
    SimpleMatrix aimedShocks =
        squares.plus(squares.transpose()).divide(2.0 * (periods - lags.size()));
    double now = misfit(first, later, periods);
    for (double share = 1; share > 1e-3; share /= 2) {
      double step = share;
      Optional<FactorVar> next =
          of(
              IntStream.range(0, lags.size())
                  .mapToObj(j -> lags.get(j).scale(1 - step).plus(step, aim.get(j)))
                  .toList(),
              shocks.scale(1 - step).plus(step, aimedShocks));
      if (next.isPresent() && next.get().misfit(first, later, periods) <= now) {
        return next.get();
      }
    }
    return this;
  }

  /**
   * Returns twice the slope of the start's expected log-density in the constant of its Lyapunov
   * equation.
   */
  private SimpleMatrix startSlope(SimpleMatrix first) {
    SimpleMatrix direct = startPrecision.mult(first).mult(startPrecision).minus(startPrecision);
    return lags.isEmpty()
        ? direct
        : Autoregressions.lyapunov(Matrices.companion(lags).transpose(), direct);
  }

  /**
   * Returns the expected log-likelihood's slopes in each lag's matrix, and then in the shocks'
   * covariance.
   */
  List<SimpleMatrix> slopes(SimpleMatrix first, SimpleMatrix later, int periods) {
    int k = size();
    SimpleMatrix ofStart = startSlope(first);
    SimpleMatrix weighted = shockPrecision.mult(filter(lags));
    SimpleMatrix cross = weighted.mult(later);
    List<SimpleMatrix> slopes = new ArrayList<>();
    for (int j = 0; j < lags.size(); j++) {
      SimpleMatrix carried = Matrices.companion(lags).mult(start.cols(j * k, (j + 1) * k));
      slopes.add(cross.cols((j + 1) * k, (j + 2) * k).plus(ofStart.rows(0, k).mult(carried)));
    }
    SimpleMatrix twice =
        cross
            .mult(weighted.transpose())
            .plus((double) startPeriods() - periods, shockPrecision)
            .plus(ofStart.extractMatrix(0, k, 0, k));
    slopes.add(twice.plus(twice.transpose()).divide(4));
    return slopes;
  }

  private double misfit(SimpleMatrix first, SimpleMatrix later, int periods) {
    return logDeterminant(periods)
        + startPrecision.elementMult(first).elementSum()
        + stepPrecision().elementMult(later).elementSum();
  }
}
