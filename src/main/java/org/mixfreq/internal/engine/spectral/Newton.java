package org.mixfreq.internal.engine.spectral;

import java.util.Arrays;
import java.util.List;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.optim.Stop;
import org.mixfreq.internal.work.Job;

/**
 * Minimises a criterion whose first coordinates are variances, which may end at exactly zero. Where
 * the Hessian is not positive it is blended with the information, down to pure scoring.
 */
final class Newton {
  private static final double TOLERANCE = 1e-11;

  /** A step that promises less than this and cannot deliver it has met rounding error. */
  private static final double ROUNDING = 1e-7;

  /** A step that lands this close to a known minimum in every variance will end there. */
  private static final double NEAR = 0.03;

  private static final double[] HESSIAN_SHARES = {1, 0.85, 0.5, 0};

  /** Where one descent ended. */
  @SuppressWarnings("ArrayRecordComponent")
  record Minimum(double[] point, double value, Stop stop, int iterations) {}

  private final Criterion criterion;
  private final int size;
  private final int variances;
  private final int limit;
  private final double[] gradient;
  private final double[][] hessian;
  private final double[][] information;
  private final double[][] factor;
  private final double[] step;
  private final double[] move;
  private final int[] free;

  Newton(Criterion criterion, int size, int variances, int iterationLimit) {
    this.criterion = criterion;
    this.size = size;
    this.variances = variances;
    limit = iterationLimit;
    gradient = new double[size];
    hessian = new double[size][size];
    information = new double[size][size];
    factor = new double[size][size];
    step = new double[size];
    move = new double[size];
    free = new int[size];
  }

  /** Descends from a start, and adds the end to the minima unless it heads for one of them. */
  void descend(double[] start, List<Minimum> minima) {
    double[] point = start.clone();
    double[] trial = new double[size];
    double value = criterion.value(point);
    for (int iteration = 0; Double.isFinite(value); iteration++) {
      Job.checkpoint();
      criterion.differentiate(gradient, hessian, information);
      double promised = plan(point, iteration > 0);
      if (headsForOneOf(minima, point, value)) {
        return;
      }
      if (promised < TOLERANCE || iteration >= limit) {
        Stop stop = promised < TOLERANCE ? Stop.CONVERGED : Stop.ITERATION_LIMIT;
        minima.add(new Minimum(point, value, stop, iteration));
        return;
      }
      double reached = search(point, value, promised, trial);
      if (!(reached < value)) {
        Stop stop = promised < ROUNDING ? Stop.CONVERGED : Stop.NO_PROGRESS;
        minima.add(new Minimum(point, value, stop, iteration));
        return;
      }
      value = reached;
      System.arraycopy(trial, 0, point, 0, size);
    }
  }

  private boolean headsForOneOf(List<Minimum> minima, double[] point, double value) {
    for (Minimum known : minima) {
      boolean near = known.stop() == Stop.CONVERGED && value >= known.value() - TOLERANCE;
      for (int i = 0; near && i < variances; i++) {
        near = Math.abs(point[i] + step[i] - known.point()[i]) < NEAR * (1 + known.point()[i]);
      }
      if (near) {
        return true;
      }
    }
    return false;
  }

  /** Shortens the step until it gains enough, and returns the value at its end. */
  private double search(double[] point, double value, double promised, double[] trial) {
    for (double length = 1; length > 1e-9; length *= length > 0.2 ? 0.5 : 0.2) {
      for (int i = 0; i < size; i++) {
        trial[i] = point[i] + length * step[i];
      }
      double reached = criterion.value(trial);
      if (reached <= value - 1e-2 * length * promised) {
        return reached;
      }
    }
    return value;
  }

  /** Sets the step, and returns the fall that the gradient promises along it. */
  private double plan(double[] point, boolean curved) {
    for (double share : HESSIAN_SHARES) {
      if ((curved || share == 0) && solve(point, share)) {
        return -Vectors.dot(gradient, step);
      }
    }
    Arrays.fill(step, 0);
    return Double.POSITIVE_INFINITY;
  }

  /** Descends the quadratic model, holding each variance at zero from when it gets there. */
  private boolean solve(double[] point, double share) {
    Arrays.fill(step, 0);
    int count = 0;
    for (int i = 0; i < size; i++) {
      if (i >= variances || point[i] > 0 || gradient[i] < 0) {
        free[count++] = i;
      }
    }
    for (boolean moved = false; solveFree(count, share, moved); moved = true) {
      double length = 1;
      int blocked = -1;
      for (int a = 0; a < count && free[a] < variances; a++) {
        double room = point[free[a]] + step[free[a]];
        if (room + length * move[a] < 0) {
          length = Math.max(0, -room / move[a]);
          blocked = a;
        }
      }
      for (int a = 0; a < count; a++) {
        step[free[a]] += length * move[a];
      }
      if (blocked < 0) {
        return true;
      }
      step[free[blocked]] = -point[free[blocked]];
      System.arraycopy(free, blocked + 1, free, blocked, --count - blocked);
    }
    return false;
  }

  /** Finds the model's minimum over the free coordinates by Cholesky, unless it has none. */
  private boolean solveFree(int count, double share, boolean moved) {
    for (int a = 0; a < count; a++) {
      int i = free[a];
      double[] row = factor[a];
      double slope = -gradient[i];
      for (int j = 0; moved && j < size; j++) {
        slope -= curvature(Math.max(i, j), Math.min(i, j), share) * step[j];
      }
      for (int b = 0; b <= a; b++) {
        double[] other = factor[b];
        double rest = curvature(i, free[b], share);
        for (int c = 0; c < b; c++) {
          rest -= row[c] * other[c];
        }
        if (b < a) {
          row[b] = rest * other[b];
          slope -= row[b] * move[b];
        } else {
          // The ridge lets a search go on along directions that the data do not identify.
          rest += 1e-9 * information[i][i] + 1e-13;
          if (!(rest > 0)) {
            return false;
          }
          row[a] = 1 / Math.sqrt(rest);
        }
      }
      move[a] = slope * row[a];
    }
    for (int a = count - 1; a >= 0; a--) {
      move[a] *= factor[a][a];
      for (int b = 0; b < a; b++) {
        move[b] -= factor[a][b] * move[a];
      }
    }
    return true;
  }

  private double curvature(int i, int j, double share) {
    return share * hessian[i][j] + (1 - share) * information[i][j];
  }
}
