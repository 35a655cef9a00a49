package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mixfreq.arima.Effect;
import org.mixfreq.arima.Gexp;
import org.mixfreq.arima.Sarima;
import org.mixfreq.arima.TransferFunction;
import org.mixfreq.data.Datasets;
import org.mixfreq.factor.FactorModel;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.spectral.IndexModel;
import org.mixfreq.testing.Examples;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.Varma;

/** Distant forecasts come from one pass forwards, and long paths are drawn by simulation. */
@Tag("slow")
class LongHorizonTest {
  private static final Panel GROWTH = Examples.growth().between("2005", "2019-11");
  private static final Series JOBS = Datasets.series("PAYEMS").average().between("2005", "2019");
  private static final Series OUTPUT = Datasets.series("INDPRO").average().between("2005", "2019");
  private static final Panel LOGS =
      Panel.of(JOBS, OUTPUT.aggregate(Frequency.QUARTERLY)).map(Series::log);
  private static final Panel MONTHLY = Panel.of(JOBS, OUTPUT).map(Series::growth);
  private static final Sarima AR = Sarima.of(1, 0, 0);
  private static final Effect SHIFT = Effect.levelShift("2009-01");

  static Stream<Estimation<?>> models() {
    Series airline = Datasets.series("AIRPASSENGERS").flow();
    return Stream.of(
        GROWTH.model(Var.of(2)),
        GROWTH.model(Var.of(1).with(SHIFT)),
        GROWTH.with(GROWTH.get("GDPC1").delayed(2).errorVariance(0.2)).model(Varma.of(1, 1)),
        LOGS.model(Varma.of(1, 1).differenced(1, 0).withConstant()),
        LOGS.model(Varma.of(1, 0).seasonal(0, 1).differenced(1, 1)),
        MONTHLY.map(Series::seasonalDiff).model(Var.of(1)),
        Panel.of(JOBS.log(), OUTPUT.log().without("2019-10", "2019-12"))
            .model(Varma.of(1, 0).seasonal(0, 1).differenced(1, 1)),
        GROWTH.model(FactorModel.of(1).quasiNewtonOnly()),
        GROWTH.with(OUTPUT.growth()).model(FactorModel.of(1).emOnly()),
        MONTHLY.model(
            TransferFunction.of(
                "PAYEMS", AR, TransferFunction.Input.of("INDPRO", AR).denominator(1))),
        Datasets.panel("GNPC96", "PCECC96", "GPDIC1")
            .map(Series::growth)
            .between("1985", "2004")
            .model(IndexModel.of(1)),
        airline.log().model(Sarima.of(1, 1, 1).seasonal(0, 1, 1).with(Effect.tradingDays())),
        GROWTH.get("GDPC1").model(Sarima.of(1, 0, 1)).base(Frequency.MONTHLY),
        JOBS.errorVariance(50).model(Sarima.of(1, 1, 0).withConstant()),
        JOBS.growth().model(Gexp.of(2)));
  }

  private static Posterior posterior(Fit fit) {
    return (Posterior) fit.posterior();
  }

  /** The covariance of a single period is always asked of the posterior directly. */
  private static void assertDirect(Estimate path) {
    List<Period> periods = path.mean().periods();
    Series errors = path.standardError();
    for (int k = 0; k < 8; k++) {
      Period period = periods.get(k == 7 ? periods.size() - 1 : k * k * periods.size() / 200);
      Estimate one = path.between(period.toString(), period.toString());
      assertEquals(Math.sqrt(one.covariance()[0][0]), errors.at(period), 1e-8 * errors.at(period));
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void thePassAgreesWithAskingForEachPeriodAlone(Estimation<?> model) {
    Fit fit = model.maxIterations(2).fit();
    assertTrue(posterior(fit).future(2000).isPresent());
    Forecast far = fit.forecast(400).withObservationError();
    Forecast near = fit.forecast(90).withObservationError();
    for (String name : far.names()) {
      assertDirect(far.get(name));
      assertDirect(far.levels().get(name));
      assertStartsAlike(near.get(name), far.get(name));
      assertStartsAlike(near.levels().get(name), far.levels().get(name));
    }
  }

  private static void assertStartsAlike(Estimate near, Estimate far) {
    double[] expected = near.mean().values();
    double[] errors = near.standardError().values();
    double[] actual = far.mean().values();
    double[] actualErrors = far.standardError().values();
    for (int i = 0; i < expected.length; i++) {
      assertEquals(expected[i], actual[i], 1e-9 * (Math.abs(expected[i]) + errors[i]));
      assertEquals(errors[i], actualErrors[i], 1e-8 * errors[i]);
    }
  }

  @Test
  void scenariosAndDerivedEstimatesTakeThePassToo() {
    for (Fit fit :
        List.of(
            GROWTH.model(Var.of(1)).fit(), GROWTH.get("PAYEMS").model(Sarima.of(1, 0, 1)).fit())) {
      Series assumed = Series.of("PAYEMS", "2020-03", -0.5, Double.NaN, 0.2);
      Estimate far = fit.forecast(400).given(assumed).get("PAYEMS");
      assertStartsAlike(fit.forecast(90).given(assumed).get("PAYEMS").levels(), far.levels());
      assertDirect(far.levels());
      assertDirect(far.percentChange(Change.YEAR_ON_YEAR));
      assertDirect(far.rebased("2021"));
      assertEquals(0, far.rebased("2022-05").standardError().at("2022-05"));
    }
  }

  /** Summing white noise d times gives the weights C(k + d - 1, d - 1). */
  @Test
  void aThousandYearsMatchTheClosedFormEvenAfterThreeDifferences() {
    for (Fit fit :
        List.of(
            JOBS.model(Sarima.of(0, 3, 0)).fit(),
            JOBS.model(Varma.of(0, 0).differenced(3, 0)).fit(),
            JOBS.diff().diff().diff().model(Var.of(0)).withoutMean().fit())) {
      Estimate levels = fit.forecast(12000).levels().get("PAYEMS");
      double[] errors = levels.standardError().values();
      double squares =
          IntStream.range(0, 12000).mapToDouble(k -> Math.pow((k + 1.0) * (k + 2) / 2, 2)).sum();
      assertEquals(1, errors[11999] / errors[0] / Math.sqrt(squares), 1e-10);
      double slope = JOBS.diff().at("2019-12");
      double bend = JOBS.diff().diff().at("2019-12");
      double expected = JOBS.at("2019-12") + 12000 * slope + 12000 * 12001 / 2.0 * bend;
      assertEquals(1, levels.mean().at("3019-12") / expected, 1e-8);
    }
  }

  @Test
  void anInterruptStopsADistantForecast() {
    for (Model<?> model : List.of(Var.of(1), AR, Gexp.of(1).longMemory())) {
      Estimate levels = JOBS.growth().model(model).fit().forecast(12000).levels().get("PAYEMS");
      Thread.currentThread().interrupt();
      assertThrows(CancellationException.class, levels::table);
      assertTrue(Thread.interrupted());
    }
  }

  /** Far more quantities wait for a distant base than the pass can carry. */
  @Test
  void anIndexClosesOnADistantBase() {
    Estimate index = JOBS.growth().model(AR).fit().forecast(420).get("PAYEMS").rebased("2054-12");
    assertEquals(0, index.standardError().at("2054-12"));
    assertDirect(index);
  }

  @Test
  void aLevelUnderLongMemoryHasTheVarianceOfItsSummedChanges() {
    Estimate changes = JOBS.diff().model(Gexp.of(0).longMemory()).fit().forecast(200).get("PAYEMS");
    double sum = Arrays.stream(changes.covariance()).flatMapToDouble(Arrays::stream).sum();
    assertEquals(sum, changes.levels().variance().at("2036-08"), 1e-9 * sum);
  }

  @Test
  void aHopelessDelayIsRefusedBeforeItFillsTheHeap() {
    Series late = Var.of(1).at(Examples.VAR).simulate("1800-01", "2049-12", 1, "a", "b").get("a");
    assertRefused(
        () -> late.delayed(12000).model(Var.of(1)).fit(), "delay of 12000", "shorter delay");
  }

  static Stream<Estimate> paths() {
    Fit fit = GROWTH.model(Var.of(1)).fit();
    return Stream.of(
        fit.latent("GDPC1"),
        fit.forecast(120).given(Series.of("GDPC1", "2020Q2", -1)).get("PAYEMS"),
        GROWTH
            .with(GROWTH.get("PAYEMS").errorVariance(0.1))
            .model(FactorModel.of(1).emOnly())
            .maxIterations(5)
            .fit()
            .forecast(120)
            .withObservationError()
            .get("PAYEMS"),
        LOGS.model(Varma.of(1, 0).differenced(1, 0)).fit().latent("INDPRO"));
  }

  @ParameterizedTest
  @MethodSource("paths")
  void simulatedPathsHaveTheExactMeansAndCovariances(Estimate path) {
    int count = 600;
    double[][] draws = path.draws(count, 3);
    assertArrayEquals(draws[1], path.draws(2, 3)[1]);
    double[] means = path.mean().values();
    double[][] covariance = path.covariance();
    for (int i = 1; i < means.length; i += 3) {
      int at = i;
      double variance = covariance[i][i];
      double mean = Arrays.stream(draws).mapToDouble(draw -> draw[at]).average().orElseThrow();
      assertEquals(means[i], mean, 4.5 * Math.sqrt(variance / count));
      for (int other : new int[] {i - 1, i}) {
        double product =
            Arrays.stream(draws)
                .mapToDouble(draw -> (draw[at] - means[at]) * (draw[other] - means[other]))
                .average()
                .orElseThrow();
        assertEquals(
            covariance[i][other],
            product,
            4.5 * Math.sqrt(2 * variance * covariance[other][other] / count));
      }
    }
  }
}
