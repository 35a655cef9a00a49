package org.mixfreq.internal.linalg;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;

/** Seeded random numbers that are the same on every Java. */
public final class Randoms {
  private Randoms() {}

  public static UniformRandomProvider uniform(long seed) {
    return RandomSource.XO_RO_SHI_RO_128_PP.create(seed);
  }

  public static NormalizedGaussianSampler normal(long seed) {
    return ZigguratSampler.NormalizedGaussian.of(uniform(seed));
  }
}
