package org.mixfreq.varma;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;

import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mixfreq.Estimation;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.Start;
import org.mixfreq.data.Datasets;
import org.mixfreq.evaluation.Backtest;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.testing.Examples;
import org.mixfreq.time.Frequency;

/** Fits that a plain search gets wrong. */
@Tag("slow")
class HardCasesTest {
  private static final Series JOBS = Examples.growth().get("PAYEMS");

  @ParameterizedTest
  @CsvSource({"1960,2019", "1950,2019", "1985,2019", "1960,1999"})
  void noRestrictionBeatsTheUnrestrictedFitToAnnualData(String from, String to) {
    Panel data =
        Panel.of(
                Datasets.series("GDPC1").flow().aggregate(Frequency.ANNUAL),
                Datasets.series("PAYEMS"))
            .map(Series::growth);
    Estimation<VarmaFit> free = data.model(Var.of(1)).sample(from, to);
    assertTrue(
        free.fit().logLikelihood()
            >= free.model(Var.of(1).fix("A1[PAYEMS,GDPC1]", -0.16)).fit().logLikelihood() - 1e-6);
  }

  @Test
  void aFixedCoefficientAboveOneCanStillBeStationary() {
    VarmaFit fit = JOBS.model(Var.of(2).fix("A1[PAYEMS,PAYEMS]", 1.2)).fit();
    assertTrue(fit.converged() && fit.coefficients().largestArRoot() < 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-5, 1e-2, 1e3})
  void aMapFindsTheMaximumFromAStartOfTheWrongSize(double start) {
    Varma map =
        Varma.of(1, 0)
            .mapped(
                List.of("r", "s"),
                new double[] {0.5, start},
                v -> Coefficients.ofImpact(new double[] {v[1]}).withAr(new double[] {v[0]}));
    assertEquals(
        JOBS.model(Var.of(1)).fit().logLikelihood(), JOBS.model(map).fit().logLikelihood(), 1e-5);
  }

  @Test
  void onTheBoundaryTheVarianceIsStillEstimated() {
    Estimation<VarmaFit> levels =
        Datasets.series("PAYEMS").between("1960", "1999").model(Var.of(1)).start(Start.CONDITIONAL);
    assertTrue(
        levels.fit().logLikelihood()
            >= levels.model(Var.of(1).fix("A1[PAYEMS,PAYEMS]", 0.9999)).fit().logLikelihood());
  }

  @Test
  void everyFitToAYearOfDataCanBeShown() {
    for (int year = 1985; year < 2019; year++) {
      for (String end : List.of("-09", "-12")) {
        VarmaFit fit = Examples.growth().model(Var.of(1)).sample(year + "-01", year + end).fit();
        assertFalse(fit.toString().contains("NaN"), fit::toString);
      }
    }
  }

  @Test
  void aConditionalStartWithHiddenValuesIsFlagged() {
    assertMentions(
        Examples.growth().model(Var.of(1)).start(Start.CONDITIONAL).fit().warnings(),
        "GDPC1 is not observed in every period");
    assertEquals(List.of(), JOBS.model(Var.of(1)).start(Start.CONDITIONAL).fit().warnings());
  }

  @Test
  void aTotalThatAddsOneValueAtTheEdgeFits() {
    Panel parts = Var.of(1).at(Examples.VAR).simulate("2000-01", "2009-12", 1, "a", "b");
    double[] sums = parts.get("a").values();
    Vectors.addScaled(1, parts.get("b").values(), sums);
    Series total =
        Series.of("total", "2000-01", sums).flow().aggregate(Frequency.QUARTERLY).sumOf("a", "b");
    VarmaFit fit =
        Panel.of(parts.get("a"), parts.get("b").between("2000", "2009-11"), total)
            .model(Var.of(1))
            .fit();
    assertEquals(parts.get("b").at("2009-12"), fit.latent("b").mean().at("2009-12"), 1e-8);
    assertEquals(
        3,
        Panel.of(parts.get("a"), total).model(Var.of(1)).fit().forecast(3).get("b").mean().size());
  }

  @Test
  void laterParametersAndOtherWeightsAreRefused() {
    VarmaFit fit = Examples.growth().model(Var.of(1)).fit();
    assertRefused(() -> Backtest.of(fit.asOf("2007")), "2019-12", "look ahead");
    assertRefused(
        () -> fit.update(Examples.growth().with(Datasets.series("GDPC1").stock().growth())),
        "GDPC1",
        "other weights");
  }
}
