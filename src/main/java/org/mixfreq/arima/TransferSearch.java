package org.mixfreq.arima;

import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.internal.engine.kalman.Likelihood;
import org.mixfreq.internal.engine.kalman.Plan;
import org.mixfreq.internal.engine.kalman.Smoother;
import org.mixfreq.internal.model.Search;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.optim.MultiStart;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Sample;

/**
 * Finds the maximum of a transfer function's likelihood. The series' ARMA models have their peaks
 * nearly independently, so each is improved in turn.
 */
final class TransferSearch {
  private TransferSearch() {}

  static Maximum maximise(TransferDynamics model, Sample data, Search search) {
    Plan plan = Plan.of(model.structure(), data);
    MultiStart searches =
        new MultiStart(
            () ->
                new Likelihood(model, data, plan, point -> model.isAdmissible(point, data.first())),
            search.iterationLimit());
    searches.tryFrom(
        Stream.concat(
                model.starts().stream(), search.hintedValues().stream().map(model::pointNamed))
            .toList());
    if (!Double.isFinite(searches.value())) {
      return searches.finish();
    }
    Random random = new Random(1);
    if (!searches.isUnanimous() && model.hasDenominator()) {
      searches.exploreWhileInDoubt(
          Stream.generate(() -> model.withOtherEffects(searches.best(), random)),
          MultiStart.Terrain.CLOSE);
    }
    for (TransferDynamics.Part part : model.parts) {
      double[] best = searches.best();
      if (data.hidden()[part.variable()] && part.arma().size() > 0) {
        searches.exploreWhileInDoubt(
            Stream.generate(() -> part.with(best, part.arma().drawn(random))),
            MultiStart.Terrain.CLOSE);
      } else {
        Supplier<double[]> shocks = () -> shocks(model, data, best, part);
        List<double[]> rivals = part.arma().rivals(part.own(best), shocks);
        searches.explore(
            rivals.stream().map(own -> part.with(best, own)), MultiStart.Terrain.CLOSE);
      }
    }
    return searches.finish();
  }

  /** Returns the estimates of one series' shocks. */
  private static double[] shocks(
      TransferDynamics model, Sample data, double[] point, TransferDynamics.Part part) {
    int shock = model.parts.size() + model.parts.indexOf(part);
    return Smoother.posterior(model, data, point).stream()
        .flatMapToDouble(
            posterior ->
                IntStream.range(data.lead(), data.length())
                    .mapToDouble(t -> posterior.mean(Combination.of(shock, t, 1))))
        .toArray();
  }
}
