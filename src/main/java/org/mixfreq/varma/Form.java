package org.mixfreq.varma;

import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.lags.Differencing;
import org.mixfreq.internal.lags.Orders;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.time.Frequency;

/**
 * All that specifies a VARMA model.
 *
 * @param factored whether its parameters are the matrices of Box and Jenkins' factors
 */
record Form(
    Orders orders,
    Differencing differencing,
    boolean factored,
    Restrictions restrictions,
    MappedElements.@Nullable UserMap map) {
  /** Returns this form, unless its parts contradict each other. */
  Form checked() {
    if (map != null && !restrictions.equals(Restrictions.NONE)) {
      throw new IllegalArgumentException(
          "A model has either fixed coefficients or a map. Put the fixed values into the map.");
    }
    if (factored && (map != null || restrictions.matrices() != null)) {
      throw new IllegalArgumentException(
          "A model with factors has the matrices phi, theta, Phi, Theta and Sigma, not"
              + " Coefficients. Give them with .fix(\"theta1\", matrix).");
    }
    return this;
  }

  Form factoredAs(Orders other) {
    return new Form(other, differencing, true, restrictions, map);
  }

  Form with(Differencing other) {
    return new Form(orders, other, factored, restrictions, map);
  }

  Form with(Restrictions other) {
    return new Form(orders, differencing, factored, other, map);
  }

  Form with(MappedElements.UserMap other) {
    return new Form(orders, differencing, factored, restrictions, other);
  }

  boolean isUnrestricted() {
    return map == null && restrictions.equals(Restrictions.NONE);
  }

  VarmaDynamics dynamics(Scaling scaling, Frequency base, boolean asVar) {
    Shape shape = new Shape(scaling.names().size(), orders.p(), orders.q());
    return factored
        ? new FactoredElements(orders.factors(base), scaling, restrictions)
        : map != null
            ? new MappedElements(shape, scaling, map)
            : FreeElements.of(shape, scaling, restrictions, asVar);
  }

  Fields saved(String family) {
    Coefficients at = restrictions.matrices();
    return differencing
        .addTo(orders.addTo(new Fields().put("family", family)))
        .put("boxJenkins", factored)
        .put(
            "at",
            at == null
                ? null
                : new Fields()
                    .put("impact", at.ma(0))
                    .put("ar", IntStream.rangeClosed(1, at.arOrder()).mapToObj(at::ar).toList())
                    .put("ma", IntStream.rangeClosed(1, at.maOrder()).mapToObj(at::ma).toList()))
        .put("fixedMatrices", restrictions.byMatrix())
        .put("fixed", restrictions.byName())
        .put(
            "function",
            map == null
                ? null
                : new Fields()
                    .put("parameters", map.names())
                    .put("overTime", map.variesOverTime()));
  }

  String qualifier() {
    return (differencing.constant() ? " with a constant" : "")
        + (map == null
            ? restrictions.describe()
            : map.variesOverTime()
                ? " with time-varying coefficients"
                : " with mapped coefficients");
  }
}
