package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mixfreq.data.Datasets;
import org.mixfreq.testing.Examples;
import org.mixfreq.time.Frequency;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.VarmaFit;

/** What people who do this job run into, where one family stands for all. See EveryFamilyTest. */
class UsersTest {
  private static final Panel DATA = Examples.growth();
  private static final VarmaFit FIT = DATA.model(Var.of(1)).fit();

  @Test
  void aSoundFitHasNoWarning() {
    assertEquals(List.of(), FIT.warnings());
  }

  @Test
  void theValuesOfAllFrequenciesAreCountedAgainstTheParameters() {
    assertRefused(
        () -> DATA.model(Var.of(3)).sample("2000-01", "2000-09").fit(),
        "12 values",
        "15 parameters");
  }

  @Test
  void aLowerFrequencyMustBeDeclared() {
    assertRefused(
        () -> Datasets.panel("GDPC1", "PAYEMS").model(Var.of(1)).fit(), "GDPC1", ".flow()");
    assertRefused(
        () -> DATA.model(Var.of(1)).base(Frequency.QUARTERLY).fit(), "PAYEMS", "aggregate");
  }

  @Test
  void anUpdateKeepsParametersAndMeans() {
    VarmaFit early = DATA.model(Var.of(1)).sample("1985", "2009").fit();
    VarmaFit updated = early.update(DATA);
    assertEquals("2019-12", updated.last().toString());
    assertEquals(
        early.parameters().get("A1[GDPC1,PAYEMS]"), updated.parameters().get("A1[GDPC1,PAYEMS]"));
    double mean =
        Arrays.stream(DATA.get("GDPC1").between("1985", "2009").values()).average().orElseThrow();
    assertEquals(mean, updated.forecast(600).get("GDPC1").mean().at("2069Q4"), 1e-9);
    assertRefused(
        () -> early.update(DATA.with(Datasets.series("PAYEMS"))), "Δlog PAYEMS", "same way");
    assertRefused(() -> early.update(DATA.select("PAYEMS")), "GDPC1");
  }

  @Test
  void monthlyGdpInLevelsMeetsThePublishedQuarters() {
    Series published = Datasets.series("GDPC1");
    Estimate levels = FIT.latent("GDPC1").levels();
    Series sums = levels.mean().aggregate(Frequency.QUARTERLY);
    assertEquals(140, sums.size());
    sums.periods()
        .forEach(quarter -> assertEquals(1, sums.at(quarter) / published.at(quarter), 1e-4));
    assertEquals(Estimate.Centre.MEDIAN, levels.centre());
    assertEquals(
        Datasets.series("PAYEMS").at("2001-05"),
        FIT.latent("PAYEMS").levels().mean().at("2001-05"),
        1e-6);
    assertEquals(0, FIT.latent("PAYEMS").standardError().at("2001-05"));
  }

  @Test
  void levelsSayWhetherTheyAreMediansOrMeans() {
    Estimate growth = FIT.forecast(3).get("GDPC1");
    double centre =
        Math.log(Datasets.series("GDPC1").at("2019Q4")) + growth.mean().at("2020Q1") / 100;
    double deviation = growth.standardError().at("2020Q1") / 100;
    assertEquals(Math.exp(centre), growth.levels().mean().at("2020Q1"), 1e-8);
    assertEquals(
        Math.exp(centre + deviation * deviation / 2),
        growth.levels(Estimate.Centre.MEAN).mean().at("2020Q1"),
        1e-8);
    assertEquals(
        Math.exp(centre + 1.6448536269514722 * deviation),
        growth.levels().upper(0.9).at("2020Q1"),
        1e-7);
    assertMentions(growth.levels(), "median");
  }

  @Test
  void squareRootsUndoWithTheirExactMean() {
    Series roots = Series.of("x", "2000-01", 90, 110, 95, 130, 80, 100, 105, 70).boxCox(0.5);
    Estimate forecast = roots.model(Var.of(0)).fit().forecast(1).get("x");
    double half = 1 + forecast.mean().at("2000-09") / 2;
    double spread = forecast.standardError().at("2000-09") / 2;
    assertEquals(
        half * half + spread * spread,
        forecast.levels(Estimate.Centre.MEAN).mean().at("2000-09"),
        1e-9);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e6, 1e-6})
  void parametersAndLatentMonthsScaleWithAQuarterlySeries(double factor) {
    VarmaFit scaled = DATA.with(DATA.get("GDPC1").times(factor)).model(Var.of(1)).fit();
    assertEquals(FIT.logLikelihood() - 140 * Math.log(factor), scaled.logLikelihood(), 1e-6);
    assertEquals(
        FIT.latent("GDPC1").mean().at("2008-10"),
        scaled.latent("GDPC1").mean().at("2008-10") / factor,
        1e-6);
    assertEquals(
        FIT.parameters().standardError("A1[GDPC1,PAYEMS]"),
        scaled.parameters().standardError("A1[GDPC1,PAYEMS]") / factor,
        1e-6);
  }

  @Test
  void gapsAreFilledAtTheSeriesOwnFrequency() {
    Estimate filled =
        FIT.update(DATA.with(DATA.get("GDPC1").without("2008Q4", "2008Q4"))).filled("GDPC1");
    assertEquals(140, filled.mean().size());
    assertEquals(DATA.get("GDPC1").at("2008Q3"), filled.mean().at("2008Q3"));
    assertEquals(0, filled.standardError().at("2008Q3"));
    assertTrue(filled.mean().at("2008Q4") < 0 && filled.standardError().at("2008Q4") > 0.1);
  }

  @Test
  void aFitSimulatesDataOfTheSameShape() {
    Panel drawn = FIT.simulate(1);
    assertEquals(DATA.get("GDPC1").periods(), drawn.get("GDPC1").periods());
    assertArrayEquals(drawn.get("PAYEMS").values(), FIT.simulate(1).get("PAYEMS").values());
    Parameters again = drawn.model(Var.of(1)).fit().parameters();
    String name = "A1[PAYEMS,PAYEMS]";
    assertEquals(FIT.parameters().get(name), again.get(name), 3 * again.standardError(name));
  }
}
