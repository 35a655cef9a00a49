package org.mixfreq.internal.engine.precision;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.optim.Stop;

/**
 * One climb by EM, accelerated by quasi-Newton (Jamshidian and Jennrich 1997, their QN2).
 *
 * <p>EM's step is the gradient times the inverse information of the complete data, which is too
 * short wherever much is missing. BFGS updates learn the rest of the inverse Hessian. They are kept
 * as vectors, so the cost stays linear in the number of parameters.
 */
final class Climb {
  /** The gain that a step promises, in log-likelihood, below which the climb has ended. */
  private static final double TOLERANCE = 1e-7;

  /** Far from a peak plain steps are the safer, so they go on while each gains this much. */
  private static final double PLAIN_GAIN = 1;

  private static final int MEMORY = 100;

  private final Unknowns unknowns;
  private final List<Update> updates = new ArrayList<>();
  private Place here;
  private int steps;

  /** Adds u v' + v u' to the correction. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Update(double[] u, double[] v) {}

  /** A point, with the gradient and EM's step there. */
  private static final class Place {
    final PanelPoint point;
    final double value;
    final double[] flat;
    final PanelPoint next;
    final double[] gradient;
    final double[] step;

    Place(PanelSystem system) {
      Maximisation maximisation = new Maximisation(system);
      point = system.point;
      value = system.logLikelihood;
      flat = point.flat();
      next = maximisation.next;
      gradient = maximisation.gradient;
      step = difference(next.flat(), flat);
    }
  }

  private Climb(PanelSystem start) {
    unknowns = start.unknowns;
    here = new Place(start);
  }

  /** Climbs from a start, in at most so many steps. */
  static PanelEm.Result from(PanelSystem start, int limit) {
    if (Double.isNaN(start.logLikelihood)) {
      return new PanelEm.Result(start.point, Double.NEGATIVE_INFINITY, Stop.NO_PROGRESS, 0);
    }
    Climb climb = new Climb(start);
    Stop stop = climb.run(limit);
    return new PanelEm.Result(
        climb.here.point.normalised(start.unknowns.form), climb.here.value, stop, climb.steps);
  }

  private Stop run(int limit) {
    boolean plain = true;
    for (int quiet = 0; steps < limit; steps++) {
      double[] direction = corrected(here.step, here.gradient);
      double promise = Vectors.dot(direction, here.gradient);
      quiet = Math.abs(promise) < TOLERANCE ? quiet + 1 : 0;
      if (quiet == 3) {
        return Stop.CONVERGED;
      }
      Optional<PanelSystem> leap =
          plain || !(promise > 0) ? Optional.empty() : search(direction, promise);
      if (leap.isEmpty()) {
        updates.clear();
      }
      PanelSystem landed = leap.orElseGet(() -> new PanelSystem(unknowns, here.next));
      // EM falls only by rounding, which is large where the model has all but degenerated.
      if (!(landed.logLikelihood > here.value - 1e-4)) {
        return Stop.NO_PROGRESS;
      }
      Place there = new Place(landed);
      plain = plain && there.value - here.value > PLAIN_GAIN;
      if (!plain) {
        learn(there);
      }
      here = there;
    }
    return Stop.ITERATION_LIMIT;
  }

  /** Halves a step until it gains, and lengthens one that gains about all that it promised. */
  private Optional<PanelSystem> search(double[] direction, double promise) {
    for (double length = 1; length > 1e-3; length /= 2) {
      Optional<PanelSystem> found =
          along(direction, length, here.value + 1e-4 * length * promise - 1e-9);
      while (found.isPresent()
          && length >= 1
          && promise > TOLERANCE
          && found.get().logLikelihood - here.value > 0.9 * length * promise) {
        length *= 3;
        Optional<PanelSystem> further = along(direction, length, found.get().logLikelihood);
        if (further.isEmpty()) {
          break;
        }
        found = further;
      }
      if (found.isPresent()) {
        return found;
      }
    }
    return Optional.empty();
  }

  private Optional<PanelSystem> along(double[] direction, double length, double atLeast) {
    double[] flat = here.flat.clone();
    Vectors.addScaled(length, direction, flat);
    return PanelPoint.of(unknowns.form, flat)
        .map(point -> new PanelSystem(unknowns, point))
        .filter(system -> system.logLikelihood > atLeast);
  }

  /** Returns the inverse Hessian's estimate times a gradient, given EM's step for that gradient. */
  private double[] corrected(double[] step, double[] gradient) {
    double[] result = step.clone();
    for (Update update : updates) {
      Vectors.addScaled(Vectors.dot(update.v(), gradient), update.u(), result);
      Vectors.addScaled(Vectors.dot(update.u(), gradient), update.v(), result);
    }
    return result;
  }

  private void learn(Place there) {
    if (updates.size() == MEMORY) {
      updates.clear();
    }
    double[] move = difference(there.flat, here.flat);
    double[] fall = difference(here.gradient, there.gradient);
    double curvature = Vectors.dot(move, fall);
    if (curvature > 1e-14) {
      double[] guess = corrected(difference(here.step, there.step), fall);
      double[] v = Vectors.times(-1 / curvature, guess);
      Vectors.addScaled((1 + Vectors.dot(fall, guess) / curvature) / (2 * curvature), move, v);
      updates.add(new Update(move, v));
    }
  }

  private static double[] difference(double[] one, double[] other) {
    double[] result = one.clone();
    Vectors.addScaled(-1, other, result);
    return result;
  }
}
