package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Tag;
import net.jqwik.api.statistics.Statistics;
import org.mixfreq.arima.Sarima;
import org.mixfreq.diagnostics.CrossCorrelations;
import org.mixfreq.spectral.IndexModel;
import org.mixfreq.testing.Family;
import org.mixfreq.varma.Varma;

/** Short, gappy and extreme data give either finite results or an error of the library's own. */
@Tag("slow")
class MessyDataProperties {
  private static Series messy(String name, Random random) {
    int length = 2 + (int) Math.pow(90, random.nextDouble());
    double root = new double[] {0, 0.5, -0.95, 1, 1.2}[random.nextInt(5)];
    double scale = Math.pow(10, random.nextInt(3) == 0 ? random.nextInt(24) - 12 : 0);
    int kind = random.nextInt(8);
    double[] values = new double[length];
    for (int t = 1; t < length; t++) {
      double shock =
          kind == 0
              ? (t == length / 2 ? 1 : 0)
              : kind == 1
                  ? 1
                  : kind == 2 ? Math.rint(random.nextGaussian()) : random.nextGaussian();
      values[t] = root * values[t - 1] + scale * shock;
    }
    double missing = random.nextBoolean() ? 0 : 0.6 * random.nextDouble();
    double level = random.nextInt(4) == 0 ? 1e3 * scale : 0;
    Arrays.setAll(values, t -> random.nextDouble() < missing ? Double.NaN : level + values[t]);
    Series series =
        Series.of(
            name,
            List.of("2000-01", "2000-01", "2001-02", "2000Q1", "2000").get(random.nextInt(5)),
            values);
    series = List.of(series.stock(), series.flow(), series.average()).get(random.nextInt(3));
    series = random.nextInt(5) == 0 ? series.diff() : series;
    return random.nextInt(8) == 0 ? series.errorVariance(scale * scale) : series;
  }

  private static boolean survives(Runnable work) {
    try {
      work.run();
      return true;
    } catch (IllegalArgumentException | IllegalStateException e) {
      assertTrue(
          e.getStackTrace()[0].getClassName().startsWith("org.mixfreq.")
              && e.getMessage().endsWith(".")
              && !e.getMessage().contains("NaN "),
          () -> e + " at " + List.of(e.getStackTrace()).subList(0, 6));
      return false;
    }
  }

  private static void assertComplete(Estimate estimate) {
    assertEquals(estimate.table().rowCount(), estimate.standardError().size());
    assertEquals(estimate.table().rowCount(), estimate.mean().size());
  }

  @Property(tries = 150, seed = "7")
  void nothingButExplanationsReachesTheUser(@ForAll long seed) {
    boolean fitted = check(seed);
    Statistics.label("fitted")
        .collect(fitted)
        .coverage(share -> share.check(true).percentage(percent -> percent >= 50));
  }

  /** Returns whether the data were fitted, rather than refused. */
  static boolean check(long seed) {
    Random random = new Random(seed);
    Panel data = Panel.of(messy("a", random), messy("b", random));
    List<Supplier<Estimation<?>>> models = new ArrayList<>();
    Family.with(Family.Trait.ANY_SCHEME, Family.Trait.LIKELIHOOD)
        .forEach(family -> models.add(() -> family.on(data)));
    models.add(() -> data.get("a").model(Sarima.of(0, 1, 1).seasonal(0, 1, 1).withConstant()));
    models.add(() -> data.get("a").model(Sarima.automatic()));
    models.add(
        () ->
            Panel.of(
                    Stream.of("a", "b", "c")
                        .map(
                            name ->
                                Series.of(
                                    name,
                                    "2000Q1",
                                    Arrays.copyOf(
                                        messy(name, random).values(), data.get("a").size())))
                        .toList())
                .model(IndexModel.of(1)));
    models.add(() -> data.model(Varma.of(1, 1).boxJenkins().differenced(1, 0)));
    Estimation<?> estimation =
        models
            .get(random.nextInt(models.size()))
            .get()
            .start(Start.values()[Math.max(0, random.nextInt(6) - 3)])
            .maxIterations(60);
    List<Fit> fitted = new ArrayList<>();
    if (!survives(() -> fitted.add(estimation.fit()))) {
      return false;
    }
    Fit fit = fitted.get(0);
    assertTrue(Double.isFinite(fit.logLikelihood()));
    assertFalse(fit.summary().latex().contains("NaN"), fit::toString);
    survives(() -> assertComplete(fit.latent("a")));
    survives(() -> assertComplete(fit.forecast(14).get("a").levels()));
    survives(
        () ->
            assertFalse(
                Double.isNaN(
                    fit.impulseResponses(3)
                        .response("a", fit.impulseResponses(3).shocks().get(0), 3))));
    survives(() -> fit.simulate(1));
    survives(() -> fit.asOf(fit.first().plus(random.nextInt(20)).toString()).forecast(2).table());
    survives(() -> CrossCorrelations.ofResiduals(fit, 4).summary());
    survives(() -> fit.parameters().correlations());
    return true;
  }
}
