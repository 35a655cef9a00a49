package org.mixfreq.internal.model;

import java.util.Arrays;
import java.util.Map;
import org.mixfreq.internal.io.json.Json;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.optim.Stop;

/**
 * The result of an earlier estimation, read from a file.
 *
 * @param estimates the parameters by label, in the data's units
 * @param search what {@link Estimates#saved} wrote
 * @param details what else the model's family saved
 */
public record Restored(Map<String, Double> estimates, Json search, Json details) {
  /** Returns how a search for a {@link Peak} ended, with values relative to the maximum. */
  public Maximum at(double[] point) {
    double[] peaks =
        Arrays.stream(search.get("peaks").numbers())
            .map(gap -> Double.isNaN(gap) ? Double.NEGATIVE_INFINITY : gap)
            .toArray();
    return new Maximum(
        point,
        0,
        search.get("stop").constant(Stop.class),
        search.get("iterations").integer(),
        peaks);
  }
}
