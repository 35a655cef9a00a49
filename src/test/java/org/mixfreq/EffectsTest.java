package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertRefused;
import static org.mixfreq.testing.Examples.assertSameEstimate;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mixfreq.arima.Effect;
import org.mixfreq.arima.Sarima;
import org.mixfreq.arima.TransferFunction;
import org.mixfreq.data.Datasets;
import org.mixfreq.factor.FactorModel;
import org.mixfreq.nowcast.Disaggregation;
import org.mixfreq.spectral.IndexModel;
import org.mixfreq.testing.Dense;
import org.mixfreq.testing.Examples;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.Varma;
import org.mixfreq.varma.VarmaFit;

/** Regression effects in the families of several series. */
class EffectsTest {
  private static final Period BREAK = Period.parse("2007-05");
  private static final Effect SHIFT = Effect.levelShift(BREAK.toString());
  private static final Panel REAL =
      Datasets.panel("INDPRO", "PAYEMS", "W875RX1", "CPIAUCSL")
          .map(Series::growth)
          .between("1995", "2012");

  private static Series plus(Series series, ToDoubleFunction<Period> amount) {
    Map<Period, Double> values = new HashMap<>();
    series.periods().forEach(at -> values.put(at, series.at(at) + amount.applyAsDouble(at)));
    return Series.of(series.name(), values);
  }

  private static Series shifted(Series series, double size) {
    return plus(series, at -> BREAK.endsAfter(at) ? 0 : size);
  }

  @Test
  void coefficientsAndErrorsAreThoseOfDenseGeneralisedLeastSquares() {
    Varma model = Varma.of(1, 1).at(Examples.ARMA);
    Panel truth = model.simulate("2006-01", "2008-12", 1, "M", "Q");
    Panel data = Examples.mixed(truth.with(shifted(truth.get("Q"), 2)));
    Fit fit = data.model(model.with(SHIFT.on("Q"))).withoutMean().start(Start.ZERO).fit();
    double[][][] x = Dense.loadings(t -> Examples.ARMA, 36);
    Dense dense = new Dense();
    SimpleMatrix y = new SimpleMatrix(48, 1);
    SimpleMatrix z = new SimpleMatrix(48, 1);
    for (int k = 0; k < 48; k++) {
      int end = 3 * (k - 36) + 2;
      y.set(k, k < 36 ? data.get("M").values()[k] : data.get("Q").values()[k - 36]);
      z.set(k, k < 36 ? 0 : IntStream.rangeClosed(end - 2, end).filter(t -> t >= 16).count());
      dense.observe(k < 36 ? x[k][0] : Dense.sum(x, 1, end, 1, 1, 1), 0, 0);
    }
    SimpleMatrix weighted = dense.covariance().solve(z);
    double information = weighted.dot(z);
    String name = "level shift 2007-05[Q]";
    assertEquals(List.of(name), fit.parameters().names());
    assertEquals(weighted.dot(y) / information, fit.parameters().get(name), 1e-7);
    assertEquals(1 / Math.sqrt(information), fit.parameters().standardError(name), 1e-7);
  }

  @Test
  void aVectorModelOfOneSeriesEqualsTheUnivariateModel() {
    Series sales = Datasets.series("AIRPASSENGERS").log().without("1953-04", "1953-06");
    Effect[] effects = {Effect.easter(8), Effect.additiveOutlier("1960-03")};
    Fit expected = sales.model(Sarima.of(0, 1, 1).seasonal(0, 1, 1).with(effects)).fit();
    Fit actual = sales.model(Varma.of(0, 1).seasonal(0, 1).differenced(1, 1).with(effects)).fit();
    assertEquals(expected.logLikelihood(), actual.logLikelihood(), 1e-5);
    assertEquals(expected.aic(), actual.aic(), 1e-4);
    assertEquals(
        expected.parameters().get("Easter"),
        actual.parameters().get("Easter[AIRPASSENGERS]"),
        1e-4);
    assertSameEstimate(
        expected.forecast(18).get(sales.name()), actual.forecast(18).get(sales.name()), 1e-4);
  }

  @Test
  void anAddedShiftMovesItsCoefficientAndTheForecastsAlone(@TempDir Path folder) {
    Effect one = SHIFT.on("INDPRO");
    Sarima ar = Sarima.of(1, 0, 0);
    Panel pair = REAL.select("INDPRO", "PAYEMS");
    Map<Model<?>, Panel> cases =
        Map.of(
            Var.of(1).with(one), pair,
            Varma.of(1, 0).withConstant().with(one), pair,
            FactorModel.of(1).with(one), REAL,
            FactorModel.of(1).emOnly().with(one), REAL,
            IndexModel.of(1).with(one), REAL,
            TransferFunction.of("INDPRO", ar, TransferFunction.Input.of("PAYEMS", ar)).with(SHIFT),
                pair);
    String name = "level shift 2007-05[INDPRO]";
    cases.forEach(
        (model, data) -> {
          Fit before = data.model(model).fit();
          Panel moved = data.with(shifted(data.get("INDPRO"), 3));
          Fit after = moved.model(model).fit();
          assertEquals(
              before.parameters().get(name) + 3,
              after.parameters().get(name),
              0.01,
              model::toString);
          Estimate ahead = after.forecast(6).get("INDPRO");
          assertEquals(
              before.forecast(6).get("INDPRO").mean().at("2013-06") + 3,
              ahead.mean().at("2013-06"),
              0.01,
              model::toString);
          assertEquals(before.logLikelihood(), after.logLikelihood(), 0.05, model::toString);
          after.asOf("2011-06").save(folder.resolve("fit.json"));
          Fit loaded = Fit.load(folder.resolve("fit.json"));
          assertSameEstimate(ahead, loaded.update(moved).forecast(6).get("INDPRO"), 1e-7);
          assertFalse(after.toString().contains("trending"), after::toString);
        });
  }

  @Test
  void anEffectInADisaggregationIsOneMoreIndicator() {
    Series dummy =
        shifted(plus(REAL.get("PAYEMS"), at -> -REAL.get("PAYEMS").at(at)), 1).named("dummy");
    Panel data =
        REAL.select("PAYEMS").with(REAL.get("INDPRO").named("y")).map(one -> shifted(one, 0));
    Panel mixed = data.with(data.get("y").flow().aggregate(Frequency.QUARTERLY));
    Fit expected = mixed.with(dummy).model(Disaggregation.chowLin()).fit();
    Fit actual = mixed.model(Disaggregation.chowLin().with(SHIFT)).fit();
    assertEquals(expected.logLikelihood(), actual.logLikelihood(), 1e-5);
    assertEquals(
        expected.parameters().get("dummy"),
        actual.parameters().get("level shift 2007-05[y]"),
        1e-3);
    assertEquals(
        expected.latent("y").mean().at("2007-05"), actual.latent("y").mean().at("2007-05"), 1e-3);
  }

  @Test
  void effectsSurviveARefitAndGoToEverySeriesByDefault() {
    VarmaFit fit =
        REAL.select("INDPRO", "PAYEMS")
            .model(Var.of(2).with(Effect.additiveOutlier("2008-09")))
            .fit();
    List<String> names = fit.withoutInsignificant().parameters().names();
    assertTrue(names.size() < fit.parameters().size());
    assertTrue(
        names.containsAll(
            List.of("outlier 2008-09[INDPRO]", "outlier 2008-09[PAYEMS]", "Sigma[PAYEMS,PAYEMS]")));
    assertEquals(0, fit.residuals("INDPRO").at("2008-09"), 1.5);
  }

  @Test
  void effectsThatCannotBeEstimatedAreNamed() {
    assertRefused(() -> REAL.model(Var.of(1).with(SHIFT.on("GDP"))).fit(), "GDP", "INDPRO");
    assertRefused(
        () -> REAL.model(Var.of(1).with(Effect.additiveOutlier("1950-01"))).fit(),
        "outlier 1950-01[INDPRO]");
    assertRefused(
        () -> REAL.model(Var.of(1).with(Effect.levelShift("1950-01"))).fit(),
        "level shift 1950-01",
        "the mean");
    assertRefused(
        () -> REAL.get("INDPRO").model(Sarima.of(1, 0, 0).with(SHIFT.on("PAYEMS"))).fit(),
        "PAYEMS");
  }
}
