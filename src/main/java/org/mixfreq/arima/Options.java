package org.mixfreq.arima;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.mixfreq.Estimation;
import org.mixfreq.internal.linalg.Polynomials;
import org.mixfreq.internal.projection.ProjectionSolution;
import org.mixfreq.internal.projection.Regressor;
import org.mixfreq.internal.projection.SecondOrder;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Search;
import org.mixfreq.internal.text.Names;
import org.mixfreq.internal.text.Numbers;
import org.mixfreq.time.Frequency;

/** What the univariate models share: differencing, regression effects and fixed parameters. */
record Options(int regular, int seasonal, List<Regressor> effects, Map<String, Double> fixed) {
  static final Options NONE = new Options(0, 0, List.of(), Map.of());

  Options differenced(int d, int seasonalD) {
    if (d < 0 || seasonalD < 0) {
      throw new IllegalArgumentException(
          "The orders of differencing must be 0 or more, not " + d + " and " + seasonalD + ".");
    }
    return new Options(d, seasonalD, effects, fixed);
  }

  Options with(Effect... more) {
    List<Regressor> all =
        Stream.concat(
                effects.stream(),
                Arrays.stream(more).flatMap(effect -> effect.regressors().stream()))
            .toList();
    if (all.stream().map(Regressor::name).distinct().count() < all.size()) {
      throw new IllegalArgumentException(
          "Two effects have the same name, among "
              + all.stream().map(Regressor::name).toList()
              + ". Give each once.");
    }
    return new Options(regular, seasonal, all, fixed);
  }

  Options fix(String name, double value) {
    if (!Double.isFinite(value)) {
      throw new IllegalArgumentException(
          name + " must be fixed at a finite value, not " + value + ".");
    }
    Map<String, Double> more = new LinkedHashMap<>(fixed);
    more.put(name, value);
    return new Options(regular, seasonal, effects, more);
  }

  boolean isDifferenced() {
    return regular + seasonal > 0;
  }

  double[] differencing(Frequency base) {
    return Polynomials.differencing(regular, seasonal, base.perYear());
  }

  /** Returns each named parameter's fixed value, or NaN. */
  double[] resolve(List<String> names) {
    fixed.keySet().forEach(name -> Names.indexOf(name, names, "parameter that can be fixed"));
    return names.stream().mapToDouble(name -> fixed.getOrDefault(name, Double.NaN)).toArray();
  }

  UnivariateFit estimate(
      Estimation<UnivariateFit> estimation, Sample sample, Search search, SecondOrder process) {
    if (sample.width() != 1 || sample.series().size() != 1) {
      throw new IllegalArgumentException(
          "This model is for one series, and got "
              + String.join(", ", sample.scaling().names())
              + ". Use panel.get(name).model(...), or a Varma.");
    }
    if (sample.presample() != Sample.Presample.STATIONARY) {
      throw new IllegalArgumentException(
          "This model has only the exact likelihood. Drop .start(...), or difference the series and"
              + " use a Varma.");
    }
    return new UnivariateFit(estimation, new ProjectionSolution(process, effects, sample, search));
  }

  String qualifier() {
    return (effects.isEmpty() ? "" : " with " + Numbers.count(effects.size(), "regressor"))
        + (fixed.isEmpty() ? "" : " with fixed coefficients");
  }
}
