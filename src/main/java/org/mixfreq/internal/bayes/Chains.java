package org.mixfreq.internal.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Parallel;

/**
 * Runs four seeded chains on all cores, and judges them by what users ask for: unknown values,
 * forecasts and the volatility. Their number is fixed, so the threads do not change the result.
 */
public final class Chains {
  public static final int COUNT = 4;

  /** The sweeps for each kept draw at first, and at the most if the chains then disagree. */
  private static final int THINNING = 2;

  private static final int MOST_THINNING = 12;

  /** The most unknown values that are watched, and the horizon of the watched forecasts. */
  private static final int WATCHED = 200;

  private static final int HORIZON = 3;

  /** The number of periods in which the volatility is watched. */
  private static final int VOLATILITIES = 12;

  private final SampledModel model;
  private final int length;
  private final List<int[]> cells;
  private final int each;

  /**
   * What the chains found.
   *
   * @param sweeps the sweeps of all chains, warm-up included
   * @param values the worst mixing among the unknown values
   * @param forecasts the worst among the series' expected values, up to three periods ahead
   */
  public record Result(
      ParameterDraws draws, int sweeps, Mixing values, Mixing forecasts, Mixing volatility) {
    /** Returns the worst mixing of all. */
    public Mixing mixing() {
      return values.worst(forecasts).worst(volatility);
    }
  }

  /** One chain's kept parameters, and its watched quantities by draw. */
  private record Kept(List<double[]> parameters, List<double[]> watched) {}

  private Chains(SampledModel model, Unknowns unknowns, int draws) {
    this.model = model;
    length = unknowns.length;
    cells = unknowns.spread(model.ordering().latents().length, WATCHED);
    each = (draws + COUNT - 1) / COUNT;
  }

  /**
   * Warms the chains up and keeps so many draws. If they then disagree, all that was warm-up, and
   * they run once more with as many sweeps between draws as seem to be needed.
   */
  public static Result run(
      SampledModel model, Unknowns unknowns, Function<Dice, Chain> start, int draws, long seed) {
    Chains runner = new Chains(model, unknowns, draws);
    List<Chain> chains =
        IntStream.range(0, COUNT).mapToObj(c -> start.apply(new Dice(seed, 0, c))).toList();
    Result first = runner.sample(chains, Math.max(100, runner.each), THINNING, 0);
    Mixing mixing = first.mixing();
    if (mixing.isGood()) {
      return first;
    }
    double needed = 2.5 * THINNING * Math.max(1, Mixing.FEWEST_EFFECTIVE / mixing.effective());
    return runner.sample(chains, 0, (int) Math.min(MOST_THINNING, needed), first.sweeps());
  }

  private Result sample(List<Chain> chains, int warmUp, int thinning, int done) {
    int sweeps = COUNT * (warmUp + each * thinning);
    List<Kept> kept;
    try (Job job = Job.start(done == 0 ? "Drawing" : "Drawing more", sweeps)) {
      kept = Parallel.map(COUNT, c -> advance(chains.get(c), warmUp, thinning, job));
    }
    int forecasts = cells.size() + HORIZON * model.ordering().latents().length;
    double[] scores = Mixing.scores(COUNT * (each & -2));
    return new Result(
        ParameterDraws.of(kept.stream().flatMap(one -> one.parameters().stream()).toList()),
        done + sweeps,
        worst(kept, 0, cells.size(), scores),
        worst(kept, cells.size(), forecasts, scores),
        worst(kept, forecasts, forecasts + VOLATILITIES, scores));
  }

  private Kept advance(Chain chain, int warmUp, int thinning, Job job) {
    Kept kept = new Kept(new ArrayList<>(), new ArrayList<>());
    long wanted = Math.min(each, ParameterDraws.most(chain.parameters().length) / COUNT);
    for (int sweep = 1 - warmUp; sweep <= each * thinning; sweep++) {
      chain.sweep();
      job.advance();
      Job.checkpoint();
      if (sweep > 0 && sweep % thinning == 0) {
        if (!Double.isFinite(Vectors.sum(chain.parameters()))) {
          throw new IllegalArgumentException(
              "The draws have overflowed, as they do if a series is nearly an exact function of the"
                  + " others or has a value of an absurd size. Check the data, or leave it out.");
        }
        kept.watched().add(watch(chain));
        if (kept.parameters().size() < kept.watched().size() * wanted / each) {
          kept.parameters().add(chain.parameters().clone());
        }
      }
    }
    return kept;
  }

  private double[] watch(Chain chain) {
    int width = model.ordering().latents().length;
    double[] watched = new double[cells.size() + HORIZON * width + VOLATILITIES];
    int at = 0;
    for (int[] cell : cells) {
      watched[at++] = chain.path()[cell[0]][cell[1]];
    }
    List<Equations> system = model.equations(chain.parameters());
    int origin = Math.max(0, length - Equations.reach(system));
    double[][] ahead = new double[model.variables()][];
    Arrays.setAll(ahead, v -> Arrays.copyOfRange(chain.path()[v], origin, length + HORIZON));
    for (int t = length; t < length + HORIZON; t++) {
      Equations.advance(system, ahead, origin, t, new double[ahead.length]);
      for (int v = 0; v < width; v++) {
        watched[at++] = ahead[v][t - origin];
      }
    }
    for (int k = 1; k <= VOLATILITIES; k++) {
      watched[at++] = chain.scales().logVolatility()[(length - 1) * k / VOLATILITIES];
    }
    return watched;
  }

  private static Mixing worst(List<Kept> kept, int from, int to, double[] scores) {
    return Parallel.map(
            to - from,
            k ->
                Mixing.of(
                    kept.stream()
                        .map(
                            one ->
                                one.watched().stream().mapToDouble(all -> all[from + k]).toArray())
                        .toArray(double[][]::new),
                    scores))
        .stream()
        .reduce(new Mixing(1, scores.length), Mixing::worst);
  }
}
