package org.mixfreq.spectral;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mixfreq.Estimate;
import org.mixfreq.Estimation;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Parameters;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import org.mixfreq.evaluation.ModelSelection;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.varma.Var;

/** What every fit must do, for this family. */
class IndexFitTest {
  private static final Panel DATA = KnownModel.NEUTRAL.draw(140, 5).panel();
  private static final IndexModel SPEC = IndexModel.of(2).zeroLoadings(2, KnownModel.REAL).lags(3);
  private static final IndexFit FIT = DATA.model(SPEC).sample("1950", "1979").fit();

  private static Series changed(Series series, IntToDoubleFunction change) {
    double[] values = series.values();
    Arrays.setAll(values, t -> values[t] + change.applyAsDouble(t));
    return Series.of(series.name(), series.first().toString(), values);
  }

  private static void assertAlike(
      Estimate expected, Estimate actual, double scale, double tolerance) {
    assertEquals(expected.mean().periods(), actual.mean().periods());
    assertArrayEquals(expected.mean().values(), actual.mean().times(1 / scale).values(), tolerance);
    assertArrayEquals(
        expected.standardError().values(),
        actual.standardError().times(1 / scale).values(),
        tolerance);
  }

  @Test
  void labelsItsBandsInCyclesPerYear() {
    IndexFit radians = DATA.model(SPEC.disjointBandEdges(0, Math.PI / 2, Math.PI)).fit();
    IndexFit cycles = radians.inCyclesPerYear().update(DATA);
    assertArrayEquals(
        radians.coherences().doubleColumn("0.50π to 1.00π").asDoubleArray(),
        cycles.coherences().doubleColumn("1.00 to 2.00 a year").asDoubleArray());
    assertEquals("0.00 to 1.00 a year", cycles.testIndexes().table().getString(0, "band"));
    assertEquals("0.00 to 1.00 a year", cycles.loadings().getString(0, "band"));
  }

  @Test
  void isTheVarOfItsCoefficients() {
    Panel ragged = DATA.map(one -> one.name().equals("C") ? one.between("1950", "1984Q2") : one);
    IndexFit index = DATA.model(SPEC).withoutMean().sample("1950", "1979").fit();
    Fit var =
        DATA.model(Var.of(5).at(index.coefficients())).withoutMean().sample("1950", "1979").fit();
    assertEquals(var.logLikelihood(), index.logLikelihood(), 1e-7);
    assertAlike(var.forecast(9).get("E"), index.forecast(9).get("E"), 1, 1e-8);
    assertAlike(var.leadingIndex("E", 2), index.leadingIndex("E", 2), 1, 1e-8);
    assertAlike(
        var.update(ragged).forecast(2).get("C"),
        index.update(ragged).forecast(2).get("C"),
        1,
        1e-8);
    assertArrayEquals(
        var.innovations().get("B").values(), index.innovations().get("B").values(), 1e-8);
    SimpleMatrix third =
        new SimpleMatrix(index.process().psiWeights(3).at(3))
            .mult(new SimpleMatrix(index.coefficients().ma(0)));
    assertEquals(var.impulseResponses(3).response("F", "B", 3), third.get(5, 1), 1e-10);
    assertEquals(third.get(5, 1), index.impulseResponses(3).response("F", "B", 3), 1e-10);
  }

  @Test
  void deterministicTermsAreAddedBack() {
    IntToDoubleFunction terms = t -> 40 + 0.3 * t + (t % 4 == 2 ? 5 : 0);
    IndexFit shifted =
        DATA.map(one -> changed(one, terms)).model(SPEC).sample("1950", "1979").fit();
    assertEquals(FIT.logLikelihood(), shifted.logLikelihood(), 1e-5);
    assertArrayEquals(
        changed(FIT.asOf("1981Q2").forecast(6).get("A").mean(), h -> terms.applyAsDouble(126 + h))
            .values(),
        shifted.asOf("1981Q2").forecast(6).get("A").mean().values(),
        1e-6);
    assertArrayEquals(
        changed(FIT.effects().common("E").mean(), terms).values(),
        shifted.effects().common("E").mean().values(),
        1e-6);
    assertEquals(
        changed(FIT.simulate(1).get("E"), terms).at("1979Q3"),
        shifted.simulate(1).get("E").at("1979Q3"),
        1e-5);
    assertArrayEquals(
        shifted.data().get("A").between("1950", "1979").values(),
        shifted.latent("A").mean().values(),
        1e-10);
    assertEquals(0, Vectors.maxAbs(shifted.latent("A").standardError().values()));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e6})
  void unitsOnlyRescale(double unit) {
    IndexFit scaled =
        DATA.map(one -> one.name().equals("E") ? one.times(unit) : one)
            .model(SPEC)
            .sample("1950", "1979")
            .fit();
    assertEquals(FIT.logLikelihood() - 120 * Math.log(unit), scaled.logLikelihood(), 1e-5);
    assertEquals(FIT.testRestrictions().statistic(), scaled.testRestrictions().statistic(), 1e-6);
    assertAlike(FIT.forecast(4).get("E"), scaled.forecast(4).get("E"), unit, 1e-6);
    assertAlike(FIT.effects().get("E", 2), scaled.effects().get("E", 2), unit, 1e-6);
  }

  @Test
  void theOrderOfTheSeriesDoesNotMatter() {
    IndexFit reversed =
        DATA.select("G", "F", "E", "D", "C", "B", "A").model(SPEC).sample("1950", "1979").fit();
    assertAlike(FIT.forecast(4).get("E"), reversed.forecast(4).get("E"), 1, 1e-4);
    assertAlike(FIT.effects().get("E", 2), reversed.effects().get("E", 2), 1, 1e-4);
  }

  @Test
  void effectsAddUpAndOneSidedOnesIgnoreLaterData() {
    IndexEffects effects = DATA.model(SPEC).withoutMean().fit().effects();
    double[] second = effects.get("F", 2).mean().values();
    assertArrayEquals(
        changed(effects.get("F", 1).mean(), t -> second[t]).values(),
        effects.common("F").mean().values(),
        1e-9);
    assertEquals(0, Vectors.maxAbs(effects.get("A", 2).mean().values()));
    assertAlike(
        FIT.effects().oneSided().get("F", 2),
        FIT.update(DATA).effects().oneSided().get("F", 2).between("1950", "1979"),
        1,
        1e-9);
    assertTrue(
        FIT.update(DATA).effects().get("F", 2).standardError().at("1979Q4")
            < FIT.effects().get("F", 2).standardError().at("1979Q4"));
  }

  @Test
  void levelsOfGrowthRatesAddUpTheirErrors() {
    Panel levels = Datasets.panel("GNPC96", "PCECC96", "GPDIC1", "WASCUR").between("1960", "1989");
    IndexFit fit = levels.map(Series::growth).model(IndexModel.of(1)).fit();
    Estimate growth = fit.forecast(3).get("GNPC96");
    double centre =
        levels.get("GNPC96").at("1989Q4") * Math.exp(Vectors.sum(growth.mean().values()) / 100);
    double deviation = Math.sqrt(new SimpleMatrix(growth.covariance()).elementSum()) / 100;
    assertEquals(centre, growth.levels().mean().at("1990Q3"), 1e-6);
    assertEquals(
        centre * Math.exp(1.6448536269514722 * deviation),
        growth.levels().upper(0.9).at("1990Q3"),
        1e-6);
    Estimate common = fit.effects().common("GNPC96").levels();
    assertEquals(levels.get("GNPC96").at("1960Q2"), common.mean().at("1960Q2"), 1e-6);
    assertTrue(common.standardError().at("1989Q4") > common.standardError().at("1961Q1"));
  }

  @Test
  void anExcludedWindowIsNotEstimatedOnButIsEstimated() {
    Panel shocked = DATA.map(one -> changed(one, t -> t == 81 ? -60 : 0));
    IndexFit calm = DATA.model(SPEC).exclude("1970", "1970").fit();
    IndexFit fit = shocked.model(SPEC).exclude("1970", "1970").fit();
    assertEquals(calm.logLikelihood(), fit.logLikelihood(), 1e-9);
    assertEquals(calm.testIndexes().statistic(), fit.testIndexes().statistic(), 1e-9);
    assertEquals(7 * 136, fit.observations());
    assertEquals(shocked.get("A").at("1970Q2"), fit.latent("A").mean().at("1970Q2"), 1e-9);
    assertTrue(fit.effects().common("A").mean().at("1970Q2") < -10);
  }

  @Test
  void parametersAreTheBandsEstimatesInTheDataUnits() {
    Parameters scaled =
        DATA.map(one -> one.times(10)).model(SPEC).sample("1950", "1979").fit().parameters();
    assertEquals(
        100 * FIT.parameters().get("variance[B,band2]"), scaled.get("variance[B,band2]"), 1e-5);
    assertEquals(10 * FIT.parameters().get("im[E,F2,band2]"), scaled.get("im[E,F2,band2]"), 1e-5);
    assertFalse(
        scaled.names().contains("re[A,F2,band2]") || scaled.names().contains("im[E,F2,band1]"));
    assertEquals(
        FIT.coherences(2).doubleColumn(1).getDouble(4),
        FIT.plotCoherence("E").getSeriesMap().get("index 2").getYData()[0]);
  }

  @Test
  void hasAnEquationAndResidualsOfAboutUnitVariance() {
    assertTrue(FIT.equation().toString().contains("\\sum_{j=1}^{2}"));
    double[] residuals = FIT.residuals("B").values();
    assertEquals(1, Vectors.dot(residuals, residuals) / residuals.length, 0.3);
  }

  @Test
  void givesTheSameSummaryOnOneThreadAndInAnyLocale() {
    Locale locale = Locale.getDefault();
    String expected = FIT.toString();
    try {
      System.setProperty("mixfreq.threads", "1");
      Locale.setDefault(Locale.forLanguageTag("tr-TR"));
      IndexFit again = DATA.model(SPEC).sample("1950", "1979").fit();
      assertEquals(FIT.logLikelihood(), again.logLikelihood());
      assertEquals(expected, again.toString());
    } finally {
      System.clearProperty("mixfreq.threads");
      Locale.setDefault(locale);
    }
  }

  @Test
  void reportsLimitsBoundariesAndTrends() {
    IndexFit stopped = DATA.model(SPEC).maxIterations(1).fit();
    assertTrue(FIT.converged() && !stopped.converged());
    assertTrue(
        stopped.toString().contains("iteration limit")
            && stopped.toString().contains("disjoint bands"));
    assertFalse(FIT.warnings().toString().contains("differencing"));
    IndexFit explosive =
        DATA.map(one -> changed(one, t -> Math.pow(1.06, t) * (one.name().charAt(0) - 'C')))
            .model(IndexModel.of(1))
            .fit();
    assertTrue(explosive.warnings().toString().contains("Consider differencing"));
    assertTrue(explosive.warnings().toString().contains("boundary of stationarity"));
    assertTrue(
        Double.isFinite(
            explosive.logLikelihood()
                + explosive.forecast(8).get("A").standardError().at("1986Q4")));
    IndexFit overfitted = DATA.model(IndexModel.of(4)).fit();
    assertTrue(
        overfitted.converged() && overfitted.warnings().toString().contains("boundary of zero"));
    assertEquals(0, overfitted.loadings().doubleColumn("own variance").min());
    assertTrue(
        DATA.model(SPEC.overlappingBands(3).window(15))
            .fit()
            .warnings()
            .toString()
            .contains("unused"));
  }

  @Test
  void stopsWhenInterrupted() throws InterruptedException {
    Panel data = KnownModel.NEUTRAL.draw(4000, 1).panel();
    FutureTask<IndexFit> work =
        new FutureTask<>(() -> data.model(SPEC.overlappingBands(2049)).fit());
    Thread thread = new Thread(work);
    thread.start();
    thread.join(150);
    thread.interrupt();
    assertInstanceOf(
        CancellationException.class, assertThrows(ExecutionException.class, work::get).getCause());
  }

  @Test
  void informationCriteriaChooseTheTrueNumberOfIndexes() {
    Estimation<IndexFit> options = KnownModel.NEUTRAL.draw(400, 6).panel().model(SPEC);
    List<IndexModel> models =
        IntStream.rangeClosed(1, 3).mapToObj(k -> IndexModel.of(k).lags(5)).toList();
    assertEquals(
        "Index model(2)",
        ModelSelection.among(options, models)
            .best(ModelSelection.Criterion.AIC)
            .model()
            .toString());
  }

  @ParameterizedTest
  @CsvSource({"1950Q1, 24", "1950Q3, 37", "1950-02, 60", "1950, 20"})
  void defaultsSuitShortSamplesOfAnyFrequency(String first, int length) {
    Panel data =
        KnownModel.NEUTRAL
            .draw(length, 7)
            .panel()
            .map(one -> Series.of(one.name(), first, one.values()));
    IndexFit fit = data.model(IndexModel.of(2)).fit();
    assertTrue(
        fit.converged() && Double.isFinite(fit.logLikelihood() + fit.testIndexes().pValue()));
    assertTrue(Vectors.maxAbs(fit.forecast(4).get("B").mean().values()) < 8);
    assertFalse(fit.toString().contains("NaN"));
  }
}
