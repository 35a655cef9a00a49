package org.mixfreq.internal.bayes;

import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.io.json.Json;

/** The options that all sampled models share: the draws, and which scales the shocks have. */
public record Sampling(
    int draws, long seed, boolean ownTails, boolean commonTails, boolean volatility) {
  public static final Sampling USUAL = new Sampling(1000, 0, true, true, true);

  static final int FEWEST_DRAWS = 100;
  static final int MOST_DRAWS = 100_000;

  /** Refuses a number of draws that could not be judged or kept. */
  public Sampling {
    if (draws < FEWEST_DRAWS || draws > MOST_DRAWS) {
      throw new IllegalArgumentException(
          "The number of draws must be from "
              + FEWEST_DRAWS
              + " to "
              + MOST_DRAWS
              + ", not "
              + draws
              + ". The default is 1000.");
    }
  }

  public Sampling withDraws(int count) {
    return new Sampling(count, seed, ownTails, commonTails, volatility);
  }

  public Sampling withSeed(long other) {
    return new Sampling(draws, other, ownTails, commonTails, volatility);
  }

  public Sampling withoutOwnTails() {
    return new Sampling(draws, seed, false, commonTails, volatility);
  }

  public Sampling withoutCommonTails() {
    return new Sampling(draws, seed, ownTails, false, volatility);
  }

  public Sampling withoutVolatility() {
    return new Sampling(draws, seed, ownTails, commonTails, false);
  }

  public boolean hasFatTails() {
    return ownTails || commonTails;
  }

  /** Returns what a model's name says of its shocks, which is nothing for the usual ones. */
  public String describe() {
    String tails =
        ownTails
            ? commonTails ? "" : ", no common tails"
            : commonTails ? ", no own tails" : ", no fat tails";
    return tails + (volatility ? "" : ", constant volatility");
  }

  /** Adds the options to a model's saved form. The seed is text, since JSON would round it. */
  public Fields saved(Fields model) {
    return model
        .put("draws", draws)
        .put("seed", Long.toString(seed))
        .put("ownTails", ownTails)
        .put("commonTails", commonTails)
        .put("volatility", volatility);
  }

  public static Sampling restore(Json model) {
    return new Sampling(
        model.get("draws").integer(),
        Long.parseLong(model.get("seed").text()),
        model.flag("ownTails"),
        model.flag("commonTails"),
        model.flag("volatility"));
  }
}
