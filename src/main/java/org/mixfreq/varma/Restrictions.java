package org.mixfreq.varma;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.display.text.Names;

/**
 * The elements that a user has fixed, before the series are known.
 *
 * @param matrices whole matrices, with NaN where an element stays free
 */
record Restrictions(
    @Nullable Coefficients matrices, Map<String, double[][]> byMatrix, Map<String, Double> byName) {
  static final Restrictions NONE = new Restrictions(null, Map.of(), Map.of());

  Restrictions at(Coefficients given) {
    return new Restrictions(given, byMatrix, byName);
  }

  Restrictions fix(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          name + " must be fixed at a finite value, not " + value + ".");
    }
    Map<String, Double> more = new LinkedHashMap<>(byName);
    more.put(name, value);
    return new Restrictions(matrices, byMatrix, more);
  }

  Restrictions fix(String name, double[][] rows) {
    double[][] matrix =
        name.equals("Sigma")
            ? Coefficients.ofCovariance(rows).ma(0)
            : Coefficients.square(rows, rows.length, name);
    if (Arrays.stream(matrix).flatMapToDouble(Arrays::stream).anyMatch(Double::isInfinite)) {
      throw new IllegalArgumentException(
          name + " has an infinite element. Use NaN to leave one free.");
    }
    Map<String, double[][]> more = new LinkedHashMap<>(byMatrix);
    more.put(name.equals("Sigma") ? "B0" : name, matrix);
    return new Restrictions(matrices, more, byName);
  }

  /** Returns every element in the data's units, with NaN where it is free. */
  double[] resolve(Shape shape, List<String> series) {
    double[] fixed =
        matrices != null
            ? shape.elementsOf(matrices, series)
            : IntStream.range(0, shape.elements())
                .mapToDouble(e -> shape.isAboveImpactDiagonal(e) ? 0 : Double.NaN)
                .toArray();
    int n = shape.series();
    byMatrix.forEach(
        (name, rows) -> {
          List<String> known =
              IntStream.range(0, fixed.length / (n * n))
                  .mapToObj(k -> shape.matrix(k * n * n))
                  .toList();
          int at = Names.indexOf(name, known, "matrix") * n * n;
          double[][] matrix = Coefficients.square(rows, n, name);
          IntStream.range(0, n).forEach(i -> System.arraycopy(matrix[i], 0, fixed, at + i * n, n));
        });

    if (byName.isEmpty()) {
      return fixed;
    }
    List<String> names =
        IntStream.range(0, fixed.length).mapToObj(e -> shape.name(e, series)).toList();
    byName.forEach(
        (name, value) -> {
          if (name.startsWith("Sigma[")) {
            throw new IllegalArgumentException(
                "Single elements of Sigma cannot be fixed. Fix those of its lower Cholesky factor"
                    + " instead: with the first two series a and b, B0[b,a] = 0 makes their errors"
                    + " uncorrelated.");
          }
          fixed[
                  Names.indexOf(
                      names.contains(name) ? name : name.replace(", ", ","),
                      names,
                      "coefficient")] =
              value;
        });
    return fixed;
  }

  String describe() {
    return equals(NONE) ? "" : " with fixed coefficients";
  }
}
