package org.mixfreq.varma;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Parameter;
import org.mixfreq.internal.optim.Real;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.time.Period;

/**
 * A model whose matrices are the user's own function of structural parameters, and perhaps of time.
 */
final class MappedElements extends VarmaDynamics {
  /** The user's function, with the names and starting values of its parameters. */
  @SuppressWarnings("ArrayRecordComponent")
  record UserMap(
      List<String> names,
      double[] start,
      BiFunction<double[], Period, Coefficients> function,
      boolean variesOverTime) {}

  private final UserMap map;

  MappedElements(Shape shape, Scaling scaling, UserMap map) {
    super(shape, scaling);
    this.map = map;
  }

  /**
   * Returns the start. The search works in multiples of the starting values, whatever their units.
   */
  double[] start() {
    return Arrays.stream(map.start()).map(Math::signum).toArray();
  }

  @Override
  double[] pointNamed(Map<String, Double> estimates) {
    return IntStream.range(0, map.start().length)
        .mapToDouble(k -> estimates.getOrDefault(map.names().get(k), map.start()[k]) / unit(k))
        .toArray();
  }

  private double unit(int parameter) {
    return map.start()[parameter] == 0 ? 1 : Math.abs(map.start()[parameter]);
  }

  /**
   * Differentiates the user's function by central differences, which costs little beside the
   * filter.
   */
  @Override
  Real[] elements(Real[] parameters, Period period) {
    double[] point = Real.values(parameters);
    Real[] elements = Real.of(evaluate(point, period));
    for (int k = 0; k < point.length && parameters[k].isRecorded(); k++) {
      double step = 1e-6 * Math.max(0.1, Math.abs(point[k]));
      double[] moved = point.clone();
      moved[k] = point[k] + step;
      double[] up = evaluate(moved, period);
      moved[k] = point[k] - step;
      double[] down = evaluate(moved, period);
      for (int e = 0; e < elements.length; e++) {
        if (up[e] != down[e]) {
          elements[e] = elements[e].dependingOn(parameters[k], (up[e] - down[e]) / (2 * step));
        }
      }
    }
    return elements;
  }

  private double[] evaluate(double[] point, Period period) {
    Coefficients given;
    try {
      given = map.function().apply(report(point), period);
    } catch (IllegalArgumentException e) {
      if (Arrays.equals(point, start())) {
        throw e;
      }
      // Away from the start, a function that refuses its parameters marks them as not allowed.
      return Vectors.filled(shape.elements(), Double.NaN);
    }
    double[] elements = shape.elementsOf(given, scaling.names());
    if (Arrays.equals(point, start()) && !Double.isFinite(Vectors.sum(elements))) {
      throw new IllegalArgumentException(
          "The map gives a coefficient that is not finite for "
              + period
              + " at its starting values. Change them, or the map.");
    }
    Arrays.setAll(elements, e -> elements[e] / units[e]);
    return elements;
  }

  @Override
  boolean isZero(int element) {
    return false;
  }

  @Override
  public boolean variesOverTime() {
    return map.variesOverTime();
  }

  @Override
  public List<Parameter> parameters() {
    return map.names().stream().map(name -> Parameter.of(Parameter.Kind.DYNAMIC, name)).toList();
  }

  @Override
  public double[] report(double[] parameters) {
    return IntStream.range(0, parameters.length)
        .mapToDouble(k -> parameters[k] * unit(k))
        .toArray();
  }
}
