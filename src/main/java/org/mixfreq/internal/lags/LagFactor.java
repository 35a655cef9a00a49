package org.mixfreq.internal.lags;

import java.util.List;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.hipparchus.util.ArithmeticUtils;
import org.mixfreq.internal.linalg.Matrices;

/**
 * One factor 1 - c1 B^l1 - c2 B^l2 - ... of a lag polynomial, with Box and Jenkins' signs.
 *
 * @param names the name of the coefficient at each lag
 */
public record LagFactor(boolean autoregressive, List<Integer> lags, List<String> names) {
  public int size() {
    return lags.size();
  }

  public int degree() {
    return lags.get(size() - 1);
  }

  /** Returns the largest s such that this is a polynomial in B^s. */
  public int spacing() {
    return lags.stream().reduce(0, ArithmeticUtils::gcd);
  }

  /** Returns whether the lags are s, 2s, ... with none left out. */
  public boolean isFull() {
    return degree() == size() * spacing();
  }

  /** Returns the coefficients at every multiple of the spacing, from those at the factor's lags. */
  public List<SimpleMatrix> dense(List<SimpleMatrix> coefficients) {
    return IntStream.rangeClosed(1, degree() / spacing())
        .map(k -> lags.indexOf(k * spacing()))
        .mapToObj(k -> k < 0 ? coefficients.get(0).createLike() : coefficients.get(k))
        .toList();
  }

  /** Returns the largest characteristic root, as a polynomial in B^s. */
  public double largestRoot(List<SimpleMatrix> coefficients) {
    return Matrices.largestRoot(dense(coefficients));
  }

  /** Returns the places of each full AR factor and full MA factor that have the same spacing. */
  public static List<int[]> cancellingPairs(List<LagFactor> factors) {
    int count = factors.size();
    return IntStream.range(0, count * count)
        .mapToObj(k -> new int[] {k / count, k % count})
        .filter(pair -> factors.get(pair[0]).canCancel(factors.get(pair[1])))
        .toList();
  }

  private boolean canCancel(LagFactor ma) {
    return autoregressive
        && !ma.autoregressive
        && isFull()
        && ma.isFull()
        && spacing() == ma.spacing();
  }

  /** Returns the name of the whole factor, such as "theta" or "theta3, theta10". */
  public String title() {
    return isFull() && names.get(0).matches("\\D+1")
        ? names.get(0).replace("1", "")
        : String.join(", ", names);
  }
}
