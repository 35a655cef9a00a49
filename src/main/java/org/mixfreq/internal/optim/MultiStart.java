package org.mixfreq.internal.optim;

import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.mixfreq.internal.work.Parallel;

/** Climbs roughly from several starts, then finishes the best. */
public final class MultiStart {
  /** A gain in log-likelihood below which a peak's height is known well enough to rank it. */
  private static final double ROUGH = 1e-3;

  private static final double FINE = 1e-8;

  private MultiStart() {}

  /**
   * Returns the highest peak found. Ties go to the earlier start, on any number of threads.
   *
   * @param objectives makes an objective for the use of one thread
   */
  public static Maximum maximise(
      Supplier<? extends Objective> objectives, List<double[]> starts, int iterationLimit) {
    List<Bfgs> searches = ranked(objectives, starts, ROUGH, iterationLimit);

    Maximum best = searches.get(0).climb(FINE, iterationLimit).result();
    double[] peaks = searches.stream().mapToDouble(Bfgs::value).toArray();
    return new Maximum(best.point(), best.value(), best.stop(), best.iterations(), peaks);
  }

  /** Returns the best point of a search that only has to supply a start for a larger model. */
  public static double[] roughly(
      Supplier<? extends Objective> objectives, List<double[]> starts, int iterationLimit) {
    return ranked(objectives, starts, 50 * ROUGH, iterationLimit).get(0).result().point();
  }

  private static List<Bfgs> ranked(
      Supplier<? extends Objective> objectives,
      List<double[]> starts,
      double tolerance,
      int iterationLimit) {
    return Parallel.map(
            starts.size(),
            i -> new Bfgs(objectives.get(), starts.get(i)).climb(tolerance, iterationLimit))
        .stream()
        .sorted(Comparator.comparingDouble(search -> -search.value()))
        .toList();
  }
}
