package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mixfreq.testing.Shared.assertMatches;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mixfreq.arima.Gexp;
import org.mixfreq.arima.Sarima;
import org.mixfreq.arima.TransferFunction;
import org.mixfreq.data.Datasets;
import org.mixfreq.internal.io.read.Storage;
import org.mixfreq.testing.Family;
import org.mixfreq.time.Frequency;
import org.mixfreq.varma.Coefficients;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.Varma;

/**
 * The answers that family_reference.py got from NumPy and statsmodels on bundled data. The other
 * families have theirs in DynamicFactorMqTest, ReferenceAnswersTest and DisaggregationTest.
 */
class FamilyReferenceTest {
  private static final JsonObject THEIRS =
      new Gson()
          .fromJson(
              new String(
                  Storage.read(Path.of("src/test/resources/families.json")),
                  StandardCharsets.UTF_8),
              JsonObject.class);

  private static final double[][] IMPACT = {{0.3, 0}, {0.04, 0.1}};
  private static final double[][] AR = {{0.3, 0.6}, {0.1, 0.7}};

  private static Model<?> model(Family family) {
    Coefficients given = Coefficients.ofImpact(IMPACT).withAr(AR);
    Sarima ar = Sarima.of(1, 0, 0);
    return switch (family) {
      case VAR -> Var.of(1).at(given);
      case VARMA -> Varma.of(1, 1).at(given.withMa(new double[][] {{0.1, 0.05}, {0, -0.03}}));
      case SEASONAL_VARIMA ->
          Varma.of(1, 0)
              .seasonal(0, 1)
              .fix("phi1", AR)
              .fix("Theta1", new double[][] {{0.2, 0}, {-0.1, 0.3}})
              .fix("B0", IMPACT);
      case SARIMA -> Sarima.of(1, 0, 1).fix("phi1", 0.8).fix("theta1", 0.3);
      case GEXP -> Gexp.of(2).fix("g1", 0.8).fix("g2", 0.3);
      case TRANSFER ->
          TransferFunction.of(
                  "GDPC1",
                  ar.fix("phi1", 0.2),
                  TransferFunction.Input.of("PAYEMS", ar.fix("phi1", 0.8)).denominator(1))
              .fix("omega0[GDPC1,PAYEMS]", 0.9)
              .fix("delta1[GDPC1,PAYEMS]", 0.4);
      default -> throw new AssertionError(family);
    };
  }

  private static void assertEstimate(
      JsonObject expected, Estimate actual, String period, double tolerance) {
    double error = expected.get("error " + period).getAsDouble();
    assertEquals(
        expected.get("mean " + period).getAsDouble(), actual.mean().at(period), tolerance * error);
    assertEquals(error, actual.standardError().at(period), tolerance * error);
  }

  @ParameterizedTest
  @EnumSource(names = {"VAR", "VARMA", "SEASONAL_VARIMA", "SARIMA", "GEXP", "TRANSFER"})
  void mixedFrequenciesMatchPlainAlgebra(Family family) {
    Fit fit =
        family
            .on(family.growth("2005", "2019-11"))
            .model(model(family))
            .base(Frequency.MONTHLY)
            .withoutMean()
            .fit();
    JsonObject expected = THEIRS.getAsJsonObject(family.name());
    // A transfer function's two variances are the only numbers that come from a search.
    double tolerance = family == Family.TRANSFER ? 1e-5 : 1e-8;
    assertMatches(expected.get("logLikelihood"), fit.logLikelihood());
    assertEstimate(expected, fit.latent("GDPC1"), "2008-10", tolerance);
    assertEstimate(expected, fit.forecast(12).get("GDPC1"), "2020Q3", tolerance);
  }

  @Test
  void theAirlineModelMatchesSarimaxTwentyYearsAhead() {
    Sarima model = Sarima.of(0, 1, 1).seasonal(0, 1, 1).fix("theta1", 0.4).fix("Theta1", 0.55);
    Fit fit = Datasets.series("AIRPASSENGERS").log().model(model).fit();
    JsonObject expected = THEIRS.getAsJsonObject("airline");
    assertMatches(expected.get("logLikelihood"), fit.logLikelihood());
    assertEstimate(expected, fit.forecast(240).get("AIRPASSENGERS"), "1980-12", 1e-6);
  }
}
