package org.mixfreq.internal.engine.spectral;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;

/** Which loadings a model sets to zero, and what follows from that pattern alone. */
public final class Zeros {
  /** By index and then series. */
  private final boolean[][] excluded;

  public Zeros(boolean[][] excluded) {
    this.excluded = excluded;
  }

  /** Returns the pattern of the exploratory model. */
  public static Zeros none(int series, int indexes) {
    return new Zeros(new boolean[indexes][series]);
  }

  public int series() {
    return excluded[0].length;
  }

  public int indexes() {
    return excluded.length;
  }

  public boolean at(int series, int index) {
    return excluded[index][series];
  }

  public int count(int index) {
    int count = 0;
    for (boolean zero : excluded[index]) {
      count += zero ? 1 : 0;
    }
    return count;
  }

  public boolean isExploratory() {
    return IntStream.range(0, indexes()).allMatch(index -> count(index) == 0);
  }

  /** Returns the number of free real parameters in a complex band, net of the normalisation. */
  public int parameters() {
    int k = indexes();
    int zeros = IntStream.range(0, k).map(this::count).sum();
    return series() + 2 * (series() * k - zeros) - (zeros == 0 ? k * k : k);
  }

  /** Returns how many restrictions the zeros add to the exploratory model in a complex band. */
  public int overidentifying() {
    return none(series(), indexes()).parameters() - parameters();
  }

  /** Returns how many directions the cross-spectrum leaves undetermined at typical loadings. */
  public int undetermined() {
    Random random = new Random(1);
    int least = Integer.MAX_VALUE;
    for (int attempt = 0; attempt < 3 && least > 0; attempt++) {
      ComplexMatrix loadings = new ComplexMatrix(series(), indexes());
      for (int i = 0; i < series(); i++) {
        for (int index = 0; index < indexes(); index++) {
          loadings.re[i][index] = at(i, index) ? 0 : random.nextGaussian();
          loadings.im[i][index] = at(i, index) ? 0 : random.nextGaussian();
        }
      }
      least = Math.min(least, undetermined(new Factors(loadings, Vectors.filled(series(), 1))));
    }
    return least;
  }

  /**
   * Returns by how much the information matrix falls short of full rank at given parameters, once
   * the phases are normalised. The model is locally identified where this is zero.
   */
  public int undetermined(Factors at) {
    Confirmatory criterion = new Confirmatory(at.spectrum(), this, false);
    int size = criterion.size();
    double[][] information = new double[size][size];
    criterion.value(criterion.point(at.own(), at.loadings()));
    criterion.differentiate(new double[size], new double[size][size], information);
    SimpleMatrix scaled = new SimpleMatrix(size, size);
    for (int a = 0; a < size; a++) {
      for (int b = 0; b <= a; b++) {
        double scale = Math.sqrt(information[a][a] * information[b][b]);
        scaled.set(a, b, scale > 0 ? information[a][b] / scale : 0);
        scaled.set(b, a, scaled.get(a, b));
      }
    }
    return (int) Arrays.stream(Matrices.spectrum(scaled).values()).filter(v -> v < 1e-10).count();
  }

  /**
   * Rotates loadings towards the pattern by a unitary matrix. Each index in turn, the most
   * restricted first, takes the remaining direction with the least power where its zeros belong.
   */
  ComplexMatrix rotated(ComplexMatrix loadings) {
    ComplexMatrix result = new ComplexMatrix(series(), indexes());
    ComplexMatrix remaining = loadings;
    for (int index : order(-1)) {

      int left = remaining.columns;
      double[] mask = new double[series()];
      Arrays.setAll(mask, i -> at(i, index) ? 1 : 0);
      HermitianEigen eigen = new HermitianEigen(left);
      eigen.decompose(
          remaining.adjoint().times(remaining.scaledRows(mask)), ComplexMatrix.identity(left));
      ComplexMatrix unitary = new ComplexMatrix(left, left);
      for (int i = 0; i < left; i++) {
        for (int m = 0; m < left; m++) {
          unitary.re[i][m] = eigen.vectors[m][i];
          unitary.im[i][m] = eigen.vectors[m][left + i];
        }
      }
      ComplexMatrix turned = remaining.times(unitary);
      for (int i = 0; i < series(); i++) {
        result.re[i][index] = turned.re[i][0];
        result.im[i][index] = turned.im[i][0];
      }
      remaining = turned.columns(1, left);
    }
    return result;
  }

  /**
   * Returns starting loadings in which each index in turn is what the earlier ones leave of one
   * series. A given series takes one index, in each start another, and the rest are chosen
   * greedily.
   */
  List<ComplexMatrix> anchored(ComplexMatrix spectrum, int series) {
    List<ComplexMatrix> starts = new ArrayList<>();
    for (int given = 0; given < indexes(); given++) {
      if (at(series, given)) {
        continue;
      }
      ComplexMatrix loadings = new ComplexMatrix(series(), indexes());
      Anchors anchors = Anchors.none(spectrum);
      for (int index : order(1)) {
        int anchor = index == given ? series : anchors.strongest(excluded[index], series);
        if (anchor >= 0) {
          double deviation = Math.sqrt(anchors.rest().re[anchor][anchor]);
          for (int i = 0; i < series(); i++) {
            loadings.re[i][index] = anchors.rest().re[i][anchor] / deviation;
            loadings.im[i][index] = anchors.rest().im[i][anchor] / deviation;
          }
          anchors = anchors.plus(anchor);
        }
      }
      starts.add(loadings);
    }
    return starts;
  }

  /** Returns the indexes by their number of zeros times a sign. */
  private List<Integer> order(int sign) {
    return IntStream.range(0, indexes())
        .boxed()
        .sorted(Comparator.comparingInt(index -> sign * count(index)))
        .toList();
  }
}
