package org.mixfreq.internal.sample;

import java.util.List;
import org.mixfreq.internal.linalg.Vectors;

/**
 * The latent series, each with the mean and the unit that standardise it. A fit keeps these when it
 * is updated with newer data.
 */
@SuppressWarnings("ArrayRecordComponent")
public record Scaling(List<String> names, double[] means, double[] units) {
  /** Returns the scaling that leaves series as they are. */
  public static Scaling none(String... names) {
    return new Scaling(List.of(names), new double[names.length], Vectors.filled(names.length, 1));
  }
}
