package org.mixfreq.internal.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Memory;

/**
 * Where the LDL' factor of a sparse symmetric matrix is not zero, in the order of elimination that
 * the variables' numbers give. A matrix with this pattern is one array, by columns of its lower
 * triangle, each with its diagonal first.
 */
public final class SparsePattern {
  final int size;
  final int[] starts;
  final int[] rows;

  /**
   * The first column of each supernode, and then the size. In a supernode each column has the rows
   * of the one before, less that one's diagonal, so together they are a dense trapezium.
   */
  final int[] supernodes;

  final int[] supernodeOf;

  /** The most rows that a column has. */
  final int tallest;

  /** Once {@link #scheduled}, the places that eliminating each short column changes, in order. */
  int[] targets = new int[0];

  /** Finds the pattern of a sum of blocks, each of which is full among some variables. */
  public SparsePattern(int size, List<int[]> cliques) {
    this.size = size;
    // A clique first counts in the column of its lowest variable, and a column in that of its next.
    int[] firstClique = none(size);
    int[] nextClique = new int[cliques.size()];
    for (int c = 0; c < nextClique.length; c++) {
      int lowest = size - 1;
      for (int variable : cliques.get(c)) {
        lowest = Math.min(lowest, variable);
      }
      nextClique[c] = firstClique[lowest];
      firstClique[lowest] = c;
    }
    int[] firstChild = none(size);
    int[] nextChild = new int[size];
    int[] seenIn = none(size);
    int[] column = new int[size];
    int[] all = new int[8 * size];
    starts = new int[size + 1];
    for (int j = 0; j < size; j++) {
      Job.checkpoint();
      column[0] = j;
      seenIn[j] = j;
      int count = 1;
      for (int c = firstClique[j]; c >= 0; c = nextClique[c]) {
        count = merge(cliques.get(c), 0, cliques.get(c).length, column, count, seenIn);
      }
      for (int c = firstChild[j]; c >= 0; c = nextChild[c]) {
        count = merge(all, starts[c] + 1, starts[c + 1], column, count, seenIn);
      }
      Arrays.sort(column, 0, count);
      starts[j + 1] = starts[j] + count;
      if (starts[j + 1] > all.length) {
        Memory.require(
            30.0 * starts[j + 1],
            "Solving for " + size + " unknown values",
            "Use fewer factors, or fewer series that are not seen exactly in each period.");
        all = Arrays.copyOf(all, starts[j + 1] + starts[j + 1] / 2);
      }
      System.arraycopy(column, 0, all, starts[j], count);
      if (count > 1) {
        nextChild[j] = firstChild[column[1]];
        firstChild[column[1]] = j;
      }
    }
    rows = Arrays.copyOf(all, starts[size]);
    supernodes = IntStream.rangeClosed(0, size).filter(j -> !continuesSupernode(j)).toArray();
    supernodeOf = new int[size];
    for (int node = 0; node + 1 < supernodes.length; node++) {
      Arrays.fill(supernodeOf, supernodes[node], supernodes[node + 1], node);
    }
    tallest = IntStream.range(0, size).map(this::height).max().orElse(0);
  }

  /**
   * Works out where each short column's products go, which repays itself over many factorisations.
   * Call it before the pattern is shared.
   */
  public SparsePattern scheduled() {
    IntStream.Builder places = IntStream.builder();
    for (int j = 0; j < size; j++) {
      if (isShort(supernodeOf[j])) {
        for (int a = starts[j] + 1; a < starts[j + 1]; a++) {
          for (int b = a; b < starts[j + 1]; b++) {
            places.add(position(rows[a], rows[b]));
          }
        }
      }
    }
    targets = places.build().toArray();
    return this;
  }

  /** Returns whether a supernode's columns are too short to gain from a dense front. */
  boolean isShort(int node) {
    return height(supernodes[node]) <= 24;
  }

  int height(int column) {
    return starts[column + 1] - starts[column];
  }

  private boolean continuesSupernode(int column) {
    return column > 0
        && column < size
        && height(column - 1) == height(column) + 1
        && rows[starts[column - 1] + 1] == column;
  }

  private static int[] none(int size) {
    int[] result = new int[size];
    Arrays.fill(result, -1);
    return result;
  }

  private static int merge(int[] source, int from, int to, int[] column, int count, int[] seenIn) {
    int length = count;
    for (int k = from; k < to; k++) {
      if (seenIn[source[k]] != column[0]) {
        seenIn[source[k]] = column[0];
        column[length++] = source[k];
      }
    }
    return length;
  }

  /** Returns the number of variables. */
  public int size() {
    return size;
  }

  /** Returns a matrix of zeros. */
  public double[] zeros() {
    return new double[rows.length];
  }

  /** Returns the place of an element that lies in the pattern. */
  public int position(int one, int other) {
    int column = Math.min(one, other);
    return Arrays.binarySearch(rows, starts[column], starts[column + 1], Math.max(one, other));
  }

  /** Returns the places of a clique's lower triangle, by rows. */
  public int[] positions(int[] clique) {
    int[] positions = new int[clique.length * (clique.length + 1) / 2];
    int at = 0;
    for (int a = 0; a < clique.length; a++) {
      for (int b = 0; b <= a; b++) {
        positions[at++] = position(clique[a], clique[b]);
      }
    }
    return positions;
  }
}
