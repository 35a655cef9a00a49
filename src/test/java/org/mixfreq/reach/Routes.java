package org.mixfreq.reach;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.mixfreq.Estimation;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.evaluation.ModelSelection;
import org.mixfreq.internal.engine.differenced.DifferencedSolution;
import org.mixfreq.internal.engine.kalman.Likelihood;
import org.mixfreq.internal.engine.kalman.StateSpaceSolution;
import org.mixfreq.internal.model.Solution;
import org.mixfreq.internal.optim.MultiStart;
import org.mixfreq.internal.series.Backed.Inside;

/** Other ways to the maximum of a trial's likelihood than its default fit. */
public final class Routes {
  private static final double UNIT = 37;

  private Routes() {}

  /** Returns how far above the default fit each route ends, with so many random starts. */
  public static Map<String, Double> gains(Trial trial, Fit fit, int starts) {
    Estimation<?> estimation = trial.on(trial.data());
    Map<String, Double> heights = new LinkedHashMap<>();
    heights.put(
        "nested models",
        ModelSelection.<Fit>among(estimation, trial.models()).fits().stream()
            .mapToDouble(Fit::logLikelihood)
            .max()
            .orElseThrow());

    List<Series> reversed = new ArrayList<>(trial.data().map(one -> one.times(UNIT)).series());
    Collections.reverse(reversed);
    Fit other = trial.on(Panel.of(reversed)).fit();
    heights.put("order and unit", other.logLikelihood() + other.observations() * Math.log(UNIT));

    Fit neighbour =
        estimation
            .sample(Integer.toString(trial.from() - 1), Integer.toString(trial.to() - 1))
            .fit();
    heights.put("neighbouring sample", estimation.startingFrom(neighbour).fit().logLikelihood());

    Fit twin = trial.twins().isEmpty() ? fit : estimation.model(trial.twins().get(0)).fit();
    heights.put("identical model", twin.logLikelihood());
    heights.put("random starts", twin.logLikelihood() + fromRandomStarts(twin, starts));
    heights.replaceAll((route, height) -> height - fit.logLikelihood());
    return heights;
  }

  /** Returns the gain over a fit of the best climb from starts that owe nothing to its search. */
  private static double fromRandomStarts(Fit fit, int count) {
    Solution whole = Inside.of(fit).solution();
    StateSpaceSolution solution =
        whole instanceof DifferencedSolution levels
            ? levels.stationary()
            : (StateSpaceSolution) whole;
    Likelihood likelihood = solution.likelihood();
    List<String> names = solution.dynamics().names();
    Random random = new Random(count);
    List<double[]> starts =
        IntStream.range(0, count).mapToObj(k -> start(names, likelihood, random)).toList();
    return new MultiStart(solution::likelihood, 500).tryFrom(starts).value()
        - likelihood.value(solution.maximum().point());
  }

  /** Draws standardised parameters, with ever weaker dynamics until they are stationary. */
  private static double[] start(List<String> names, Likelihood likelihood, Random random) {
    for (double spread = 0.8; ; spread *= 0.9) {
      double[] point = new double[names.size()];
      for (int k = 0; k < point.length; k++) {
        String name = names.get(k);
        point[k] =
            name.matches("variance.*|(Sigma|B0)\\[(.*),\\2]")
                ? 0.3 + 0.7 * random.nextDouble()
                : (name.startsWith("loading") ? 1 : spread) * random.nextGaussian();
      }
      if (Double.isFinite(likelihood.value(point))) {
        return point;
      }
    }
  }
}
