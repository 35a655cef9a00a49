package org.mixfreq.nowcast;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.mixfreq.Fit;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.series.Backed.Inside;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.time.Period;

/** What differs between the data of two fits with the same parameters. */
final class Arrivals {
  /**
   * A value that is new or revised, in the data's units.
   *
   * @param position its place among the observations of the later fit if it is new, and else of the
   *     earlier
   * @param reference what was expected of a new value, or what a revised one had been
   */
  record Change(Observation observation, int position, double actual, double reference) {
    double standardised() {
      return (actual - reference) / observation.unit();
    }
  }

  final List<Change> releases = new ArrayList<>();
  final List<Change> revisions = new ArrayList<>();

  /** The expected values given the later data in the periods that the earlier had. */
  final ToDoubleFunction<Combination> revised;

  /** The expected values given the earlier data, at a Bayesian model's later scales. */
  final Lazy<ToDoubleFunction<Combination>> previous;

  Arrivals(Fit earlier, Fit later) {
    Sample before = Inside.of(earlier).layout().complete();
    Sample after = Inside.of(later).layout().complete();
    List<Map<Period, Integer>> positions =
        before.series().stream().<Map<Period, Integer>>map(name -> new HashMap<>()).toList();
    for (int j = 0; j < before.observations().size(); j++) {
      Observation one = before.observations().get(j);
      positions.get(one.series()).put(one.period(), j);
    }
    List<Observation> kept = new ArrayList<>();
    List<Integer> added = new ArrayList<>();
    boolean alike = before.lead() == after.lead();
    for (int j = 0; j < after.observations().size(); j++) {
      Observation one = after.observations().get(j);
      Integer old = positions.get(one.series()).get(one.period());
      if (old == null) {
        added.add(j);
        continue;
      }
      kept.add(one);
      Observation was = before.observations().get(old);
      alike &= one.noiseVariance() == was.noiseVariance() && one.row().variable(0) >= 0;
      if (one.value() != was.value()) {
        revisions.add(new Change(one, old, value(later, one), value(earlier, one)));
      }
    }
    previous = new Lazy<>(() -> new Expectations(earlier, later).means());
    revised =
        alike && revisions.isEmpty() && kept.size() == before.observations().size()
            ? previous.get()
            : new Expectations(earlier, later).means(after.with(kept));
    for (int j : added) {
      Observation one = after.observations().get(j);
      double actual = value(later, one);
      releases.add(
          new Change(
              one,
              j,
              actual,
              actual - one.unit() * (one.value() - revised.applyAsDouble(one.row()))));
    }
    Comparator<Change> bySeries = Comparator.comparingInt(one -> one.observation().series());
    releases.sort(bySeries);
    revisions.sort(bySeries);
  }

  private static double value(Fit fit, Observation observation) {
    return fit.data().series().get(observation.series()).at(observation.period());
  }
}
