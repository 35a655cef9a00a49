package org.mixfreq.internal.bayes;

import java.util.Arrays;
import java.util.List;
import org.mixfreq.internal.linalg.Rows;
import org.mixfreq.internal.linalg.SparsePattern;
import org.mixfreq.internal.linalg.Vectors;

/**
 * Consecutive periods in which the same terms of some equations are unknown. Its loops run along
 * the periods, which Java turns into vector instructions. Coefficients are by term and equation,
 * and other arrays by equation and period.
 */
final class Stretch {
  final int from;
  final int to;
  private final int count;
  private final int[] terms;

  /** The numbers of the unknown values, by term and then by period. */
  private final int[] numbers;

  /** The places in the matrix of each pair of terms, by pair and then by period. */
  private final int[] positions;

  /** Takes the numbers of the unknown terms in each period. */
  Stretch(int from, int[] terms, List<int[]> byPeriod, SparsePattern pattern) {
    this.from = from;
    this.terms = terms;
    count = byPeriod.size();
    to = from + count;
    numbers = new int[terms.length * count];
    positions = new int[terms.length * (terms.length + 1) / 2 * count];
    for (int i = 0; i < count; i++) {
      int[] own = byPeriod.get(i);
      int[] places = pattern.positions(own);
      for (int a = 0; a < own.length; a++) {
        numbers[a * count + i] = own[a];
      }
      for (int pair = 0; pair < places.length; pair++) {
        positions[pair * count + i] = places[pair];
      }
    }
  }

  /**
   * Adds the equations' part of the precision matrix. The line is room to work in, left all zero.
   */
  void addPrecision(
      double[][] coefficients, double[][] precisions, double[] line, double[] matrix) {
    double[] weights = new double[precisions.length];
    for (int a = 0, at = 0; a < terms.length; a++) {
      double[] own = coefficients[terms[a]];
      for (int e = 0; count == 1 && e < weights.length; e++) {
        weights[e] = own[e] * precisions[e][from];
      }
      for (int b = 0; b <= a; b++, at += count) {
        double[] other = coefficients[terms[b]];
        if (count == 1) {
          matrix[positions[at]] += Vectors.dot(weights, other);
        } else {
          Arrays.setAll(weights, e -> own[e] * other[e]);
          Rows.addSum(weights, precisions, 0, weights.length, line, from, to);
          scatter(line, positions, at, matrix);
        }
      }
    }
  }

  /** Adds the line to some places of a result, and leaves it zero. */
  private void scatter(double[] line, int[] places, int at, double[] result) {
    for (int i = 0; i < count; i++) {
      result[places[at + i]] += line[from + i];
      line[from + i] = 0;
    }
  }

  /** Adds what the pulls on the shocks of a range of equations do to the unknown values. */
  void addPulls(
      double[][] coefficients,
      double[][] pulls,
      int first,
      int end,
      double[] line,
      double[] right) {
    for (int a = 0; a < terms.length; a++) {
      double[] own = coefficients[terms[a]];
      if (count == 1) {
        for (int e = first; e < end; e++) {
          right[numbers[a]] += own[e] * pulls[e][from];
        }
      } else {
        Rows.addSum(own, pulls, first, end, line, from, to);
        scatter(line, numbers, a * count, right);
      }
    }
  }

  /** Adds what some unknown values contribute to the shocks. */
  void addShocks(double[][] coefficients, double[] values, double[] line, double[][] shocks) {
    for (int a = 0; a < terms.length; a++) {
      for (int i = 0; i < count; i++) {
        line[from + i] = values[numbers[a * count + i]];
      }
      double[] own = coefficients[terms[a]];
      for (int e = 0; e < own.length; e++) {
        double weight = own[e];
        double[] row = shocks[e];
        for (int t = from; t < to; t++) {
          row[t] += weight * line[t];
        }
      }
    }
    Arrays.fill(line, from, to, 0);
  }
}
