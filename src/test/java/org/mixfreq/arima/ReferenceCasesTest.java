package org.mixfreq.arima;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Shared.assertMatches;

import com.google.gson.JsonObject;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mixfreq.Estimate;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import org.mixfreq.seasonal.X11;
import org.mixfreq.testing.Shared;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** The independent answers for the projection engine. */
class ReferenceCasesTest {
  private static final Sarima AIRLINE = Sarima.of(0, 1, 1).seasonal(0, 1, 1);

  private static Series quarterly(Series months, String from, String to) {
    return months.between(from, to).aggregate(Frequency.QUARTERLY);
  }

  private static UnivariateFit assertLikelihoods(JsonObject reference, Series data, Sarima model) {
    UnivariateFit given = data.model(model.fix("theta1", 0.3).fix("Theta1", 0.6)).fit();
    assertMatches(
        reference.getAsJsonObject("at_theta_0.3_Theta_0.6").get("loglik"), given.logLikelihood());
    assertMatches(
        reference.getAsJsonObject("at_theta_0.3_Theta_0.6").get("variance"),
        given.parameters().get("variance"));
    JsonObject maximum = reference.getAsJsonObject("maximum");
    UnivariateFit fit = data.model(model).fit();
    assertTrue(fit.converged());
    assertMatches(maximum.get("loglik"), fit.logLikelihood());
    assertEquals(maximum.get("theta").getAsDouble(), fit.parameters().get("theta1"), 1e-4);
    assertEquals(maximum.get("Theta").getAsDouble(), fit.parameters().get("Theta1"), 1e-4);
    return data.model(
            model
                .fix("theta1", maximum.get("theta").getAsDouble())
                .fix("Theta1", maximum.get("Theta").getAsDouble()))
        .fit();
  }

  private static void assertCase(String name, Series data, String month) {
    JsonObject reference = Shared.reference(name);
    UnivariateFit fit = assertLikelihoods(reference, data, AIRLINE);
    JsonObject expected = reference.getAsJsonObject("at_maximum");
    assertMatches(expected.get("month " + month), fit.latent(data.name()), month);
    assertMatches(
        expected.get("x11 adjusted " + month), fit.signal(X11.adjustment().henderson(9)), month);
    assertMatches(expected.get("forecast 12 months ahead"), fit.extended(0, 12), "2006-12");
  }

  @Test
  void stock() {
    Series months = Datasets.series("PAYNSA").stock();
    assertCase(
        "airline stock",
        quarterly(months, "1992", "2000").splice(months.between("2001", "2005")).log(),
        "1995-07");
  }

  @Test
  void flow() {
    Series months = Datasets.series("IMPCA").flow();
    assertCase(
        "airline flow",
        months.between("1985", "1995").splice(quarterly(months, "1996", "2005")),
        "2001-08");
  }

  @Test
  void logFlow() {
    Series months = Datasets.series("HOUSTNSA").flow();
    Series years = months.between("1985", "1989").aggregate(Frequency.ANNUAL);
    assertCase(
        "airline log flow",
        years
            .splice(quarterly(months, "1990", "1995"))
            .splice(months.between("1996", "2005"))
            .log(),
        "1987-05");
  }

  @Test
  void regression() {
    JsonObject reference = Shared.reference("airline regression");
    Series months = Datasets.series("TOTALNS").stock();
    Series data = quarterly(months, "1995", "2008").splice(months.between("2009", "2014")).log();
    UnivariateFit fit =
        assertLikelihoods(reference, data, AIRLINE.with(Effect.levelShift("2010-12")));
    assertMatches(
        reference.getAsJsonObject("maximum").getAsJsonArray("regression").get(0),
        fit.parameters().get("level shift 2010-12"));
  }

  @Test
  void x11Weights() {
    JsonObject reference = Shared.reference("x11 weights");
    double[] weights = X11.adjustment().henderson(9).weights(Frequency.MONTHLY);
    assertEquals(reference.get("length").getAsInt(), weights.length);
    reference
        .getAsJsonObject("by lag")
        .entrySet()
        .forEach(
            lag -> assertMatches(lag.getValue(), weights[82 + Integer.parseInt(lag.getKey())]));
  }

  @Test
  void gexp() {
    JsonObject reference = Shared.reference("gexp");
    Gexp model = Gexp.of(3).seasonalMemory().differenced(1, 0);
    for (int k = 0; k < 10; k++) {
      model =
          k < 7
              ? model.fix("memory" + k, Shared.vector(reference, "memory at 0, pi/6, ..., pi")[k])
              : model.fix("g" + (k - 6), Shared.vector(reference, "cepstral")[k - 7]);
    }
    Series months = Datasets.series("HOUSTNSA").flow();
    UnivariateFit fit =
        quarterly(months, "1986", "1995").splice(months.between("1996", "2005")).model(model).fit();
    double variance = fit.parameters().get("variance");
    assertMatches(reference.get("variance"), variance);
    assertMatches(reference.get("loglik, variance concentrated out"), fit.logLikelihood());
    reference
        .getAsJsonObject("autocovariance by lag")
        .entrySet()
        .forEach(
            lag ->
                assertMatches(
                    lag.getValue(), fit.autocovariance(Integer.parseInt(lag.getKey())) / variance));
  }

  @Test
  void seriesG() {
    UnivariateFit fit =
        Panel.read(Shared.file("data/textbook/bj_series_g.csv"))
            .get("passengers")
            .log()
            .model(AIRLINE)
            .fit();
    assertEquals(0.4018, fit.parameters().get("theta1"), 1e-4);
    assertEquals(0.5569, fit.parameters().get("Theta1"), 1e-4);
    assertEquals(244.70, fit.logLikelihood(), 0.005);
  }

  @ParameterizedTest
  @ValueSource(strings = {"cpi_gasoline_q_to_m", "cpi_boston_m_to_q"})
  void irregularPriceIndexesAreFittedAndAdjusted(String file) {
    Series index = Shared.paper(file).series().get(0).log();
    UnivariateFit fit = index.model(AIRLINE).fit();
    assertTrue(fit.converged());
    assertEquals(index.size() - 13, fit.observations());
    Estimate months = fit.latent(index.name());
    for (Period period : months.mean().periods()) {
      assertEquals(
          Double.isNaN(index.at(period)), months.standardError().at(period) > 0, period::toString);
      assertTrue(
          Double.isNaN(index.at(period))
              || Math.abs(index.at(period) - months.mean().at(period)) < 1e-8);
    }
    assertEquals(months.mean().size(), fit.signal(X11.adjustment()).standardError().size());
  }
}
