package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Family.Trait.ANY_SCHEME;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mixfreq.arima.Effect;
import org.mixfreq.arima.Sarima;
import org.mixfreq.bayes.BayesianVar;
import org.mixfreq.data.Datasets;
import org.mixfreq.data.FredMd;
import org.mixfreq.nowcast.Disaggregation;
import org.mixfreq.reach.SoundFits;
import org.mixfreq.seasonal.SeasonalAdjustment;
import org.mixfreq.testing.Examples;
import org.mixfreq.testing.Families;
import org.mixfreq.testing.Family;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.Varma;

/** A fit says when its answers are doubtful, and its advice works. */
class SelfChecksTest {
  private static final Panel RAW = Datasets.collection("fred-md");
  private static final Panel MD = FredMd.transformed(RAW);
  private static final Panel GROWTH =
      RAW.select("PAYEMS", "INDPRO")
          .with(RAW.get("GDPC1").flow())
          .map(Series::growth)
          .between("1985", "2026");

  private static Series withValue(Series series, Period at, double value) {
    Map<Period, Double> values = new HashMap<>();
    series.periods().forEach(period -> values.put(period, series.at(period)));
    values.put(at, value);
    return Series.of(series.name(), values);
  }

  private static Panel following(List<String> warnings, Panel data) {
    Matcher advice =
        Pattern.compile("without\\(\"(.+?)\", \"(.+?)\"\\)").matcher(warnings.toString());
    assertTrue(advice.find(), warnings::toString);
    return data.map(one -> one.without(advice.group(1), advice.group(2)));
  }

  @Test
  void theExtremesOf2020AreNamedAndTheAdviceEndsThem() {
    assertEquals(List.of(), GROWTH.model(Var.of(2)).sample("1985", "2019").fit().warnings());
    Fit fit = GROWTH.model(Var.of(2)).fit();
    assertMentions(fit.warnings(), "PAYEMS in 2020-04 (-20.5 σ)");
    assertMentions(fit.forecast(3), "PAYEMS in 2020-04");
    assertEquals(List.of(), following(fit.warnings(), GROWTH).model(Var.of(2)).fit().warnings());
  }

  @Test
  void anExcludedWindowStillWarnsOfItsValuesAndOfTheirWildMonths() {
    Fit fit = GROWTH.model(Var.of(2)).exclude("2020-03", "2020-12").fit();
    assertMentions(fit.warnings(), "PAYEMS in 2020-04");
    assertMentions(fit.warnings(), "excluded window");
    assertMentions(fit.warnings(), "path of GDPC1 is wild");
    assertMentions(fit.latent("GDPC1").levels().warnings(), "path of GDPC1 is wild");
  }

  @Families(ANY_SCHEME)
  void aTypingErrorIsNamedEvenInAShortSample(Family family) {
    for (String last : List.of("2002-06", "2009-12")) {
      Panel sound = Varma.of(1, 0).at(Examples.VAR).simulate("2000-01", last, 5, "a", "b");
      Panel wrong = sound.with(withValue(sound.get("a"), Period.parse("2001-08"), 1e9));
      assertMentions(family.on(wrong).fit().warnings(), "a in 2001-08");
    }
  }

  @Test
  void anEffectEndsTheWarningOfADifferencedModel() {
    Series airline = Datasets.series("AIRPASSENGERS").log();
    Series wrong = withValue(airline, Period.parse("1955-05"), 7);
    Sarima model = Sarima.of(0, 1, 1).seasonal(0, 1, 1);
    assertMentions(wrong.model(model).fit().warnings(), "Effect.additiveOutlier(\"1955-05\")");
    assertEquals(
        List.of(), wrong.model(model.with(Effect.additiveOutlier("1955-05"))).fit().warnings());
  }

  @Test
  void aCycleThatTheWeightsHideIsFound() {
    Panel data = MD.select("UEMP5TO14", "EXCAUSx").with(Datasets.series("GPDIC1").flow().growth());
    Fit fit = data.model(Var.of(2)).sample("1991-01", "2019-11").fit();
    double largest =
        Arrays.stream(fit.latent("GPDIC1").mean().values()).map(Math::abs).max().orElseThrow();
    assertTrue(largest > 30, "The case is no longer wild: " + largest);
    assertMentions(fit.warnings(), "path of GPDIC1 is wild");
    assertMentions(fit.warnings(), "BayesianVar.of(3) on the same data");
    Fit robust = fit.estimation().model(BayesianVar.of(3)).fit();
    assertEquals(List.of(), robust.warnings());
    assertTrue(
        Arrays.stream(robust.latent("GPDIC1").mean().values()).allMatch(x -> Math.abs(x) < 10));
  }

  @Test
  void tooManyCoefficientsNameTheSeriesAndTheCounts() {
    Fit fit = GROWTH.model(Var.of(6)).sample("1985", "1994").maxIterations(20).fit();
    assertMentions(fit.warnings(), "GDPC1 has 18 coefficients for 40 values");
    assertMentions(fit.forecast(3).get("GDPC1").warnings(), "18 coefficients");
    assertFalse(fit.warnings().toString().contains("PAYEMS has 18"));
  }

  @Test
  void latentMonthsSayThatTheirBandsAreTooNarrow() {
    Fit fit = GROWTH.model(Var.of(1)).sample("1985", "2019").fit();
    assertMentions(fit.latent("GDPC1"), "too narrow");
    assertEquals(List.of(), fit.latent("PAYEMS").warnings());
    assertEquals(List.of(), fit.filled("GDPC1").warnings());
  }

  @Test
  void negativeMonthsOfPositiveDataAreNamedAndLogsAvoidThem() {
    Series sales = Series.of("sales", "2001", 90, 70, 1, 2, 80, 95).flow();
    Fit fit = sales.model(Disaggregation.dentonAdditive()).base(Frequency.QUARTERLY).fit();
    assertMentions(fit.warnings(), "All published values of sales are positive");
    assertMentions(fit.latent("sales"), "dentonAdditive() to data.map(Series::log)");
    Fit logs = sales.log().model(Disaggregation.dentonAdditive()).base(Frequency.QUARTERLY).fit();
    Series quarters = logs.levelsAddingUp("sales");
    assertEquals(List.of(), logs.warnings());
    assertTrue(Arrays.stream(quarters.values()).allMatch(value -> value > 0));
    assertEquals(1, quarters.aggregate(Frequency.ANNUAL).at("2003"), 1e-9);
  }

  @Test
  void aSeasonalAdjustmentThatDoesNotFitHasAWarning() {
    Random random = new Random(2);
    double[] cycle = new double[240];
    for (int t = 2; t < cycle.length; t++) {
      cycle[t] = 1.2 * cycle[t - 1] - 0.9 * cycle[t - 2] + random.nextGaussian();
    }
    Series airline = Datasets.series("AIRPASSENGERS").log();
    var table =
        SeasonalAdjustment.of(
                Panel.of(
                    airline,
                    withValue(airline, Period.parse("1955-05"), 7).named("typo"),
                    Series.of("cycle", "2000-01", cycle)))
            .run()
            .table();
    assertEquals(List.of("adjusted", "warning", "warning"), table.stringColumn("status").asList());
    assertMentions(table.getString(1, "notes"), "typo in 1955-05");
    assertMentions(table.getString(2, "notes"), "Ljung-Box");
  }

  @Test
  void seriesThatTheirCodesLeaveInLevelsAreNotToBeDifferenced(@TempDir Path folder) {
    Series byHand = RAW.get("HOUST").log();
    assertMentions(byHand.model(Var.of(1)).sample("1995", "2019").fit().warnings(), "trending");
    Fit fit = Panel.of(MD.get("HOUST")).model(Var.of(1)).sample("1995", "2019").fit();
    assertEquals(List.of(), fit.warnings());
    fit.save(folder.resolve("fit.json"));
    assertEquals(List.of(), Fit.load(folder.resolve("fit.json")).warnings());
  }

  @Test
  void aWarningAboutOtherYearsIsDropped(@TempDir Path folder) throws IOException {
    Random random = new Random(1);
    StringBuilder text = new StringBuilder("date,y\n");
    IntStream.range(0, 120)
        .filter(t -> t >= 36 || t % 3 == 2)
        .forEach(
            t ->
                text.append(
                    Period.parse("2000-01").plus(t) + "," + (float) random.nextGaussian() + "\n"));
    Panel data = Panel.read(Files.writeString(folder.resolve("y.csv"), text));
    assertMentions(
        data.model(Var.of(1)).sample("2002", "2009").fit().warnings(), "one value a quarter");
    assertEquals(List.of(), data.model(Var.of(1)).sample("2004", "2009").fit().warnings());
  }

  @Test
  void soundFitsSeldomWarn() {
    long warned =
        IntStream.range(0, 80).filter(seed -> !SoundFits.fit(seed).warnings().isEmpty()).count();
    assertTrue(warned < 4, warned + " of 80");
  }
}
