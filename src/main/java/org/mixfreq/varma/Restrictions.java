package org.mixfreq.varma;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.text.Names;

/**
 * The elements that a user has fixed, before the series are known.
 *
 * @param matrices whole matrices, with NaN where an element stays free
 */
record Restrictions(@Nullable Coefficients matrices, Map<String, Double> byName) {
  static final Restrictions NONE = new Restrictions(null, Map.of());

  Restrictions at(Coefficients given) {
    return new Restrictions(given, byName);
  }

  Restrictions fix(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          name + " must be fixed at a finite value, not " + value + ".");
    }
    Map<String, Double> more = new LinkedHashMap<>(byName);
    more.put(name, value);
    return new Restrictions(matrices, more);
  }

  /** Returns every element in the data's units, with NaN where it is free. */
  double[] resolve(Shape shape, List<String> series) {
    double[] fixed =
        matrices != null
            ? shape.elementsOf(matrices, series)
            : IntStream.range(0, shape.elements())
                .mapToDouble(e -> shape.isAboveImpactDiagonal(e) ? 0 : Double.NaN)
                .toArray();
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
    return matrices == null && byName.isEmpty() ? "" : " with fixed coefficients";
  }
}
