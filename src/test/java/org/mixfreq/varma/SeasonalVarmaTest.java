package org.mixfreq.varma;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertMatrix;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;
import static org.mixfreq.testing.Examples.assertSameEstimate;

import com.google.gson.JsonObject;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mixfreq.Estimate;
import org.mixfreq.Estimation;
import org.mixfreq.Panel;
import org.mixfreq.Parameters;
import org.mixfreq.Series;
import org.mixfreq.Start;
import org.mixfreq.arima.Sarima;
import org.mixfreq.arima.UnivariateFit;
import org.mixfreq.data.Datasets;
import org.mixfreq.testing.Examples;
import org.mixfreq.testing.Shared;
import org.mixfreq.time.Frequency;
import tech.tablesaw.api.Table;

class SeasonalVarmaTest {
  private static final Panel UK = Datasets.panel("UKCONS", "UKINC").map(Series::log);
  private static final Varma AIRLINE = Varma.of(0, 1).seasonal(0, 1).differenced(1, 1);
  private static final double[][] LEFT = {{0.5, -0.3}, {0.1, 0.2}};
  private static final double[][] RIGHT = {{0.1, 0.4}, {-0.3, 0.5}};
  private static final double[][] SIGMA = {{1, 0.4}, {0.4, 0.8}};

  @Test
  void matchesTheReferenceAtGivenParametersAndAtTheMaximum() {
    JsonObject reference = Shared.reference("seasonal vma");
    JsonObject best = reference.getAsJsonObject("maximum");
    Panel changes = UK.map(one -> one.diff().seasonalDiff());
    Varma plain = Varma.of(0, 1).seasonal(0, 1);
    for (Estimation<VarmaFit> estimation :
        List.of(UK.model(AIRLINE), changes.model(plain).withoutMean())) {
      VarmaFit fit = estimation.start(Start.CONDITIONAL).fit();
      assertEquals(best.get("loglik").getAsDouble(), fit.logLikelihood(), 1e-6);
      assertMatrix(Shared.matrix(best, "theta1"), fit.matrix("theta1"), 1e-4);
      assertMatrix(Shared.matrix(best, "theta4"), fit.matrix("Theta1"), 1e-4);
      Varma given =
          ((Varma) fit.model())
              .fix("theta1", Shared.matrix(reference, "theta1"))
              .fix("Theta1", Shared.matrix(reference, "theta4"));
      VarmaFit at = fit.estimation().model(given).fit();
      Shared.assertMatches(reference.get("loglik"), at.logLikelihood());
      assertMatrix(Shared.matrix(reference, "covariance"), at.matrix("Sigma"), 1e-12);
    }
  }

  /**
   * The expected values are those of statsmodels 0.15's VARMAX, which ./run bench varmax also
   * compares.
   */
  @Test
  void exactLikelihoodsEqualThoseOfVarmax() {
    Panel data = Datasets.panel("PAYEMS", "INDPRO").map(Series::growth).between("1980", "2019");
    data =
        data.map(
            one -> {
              double mean = Arrays.stream(one.values()).average().orElseThrow();
              return Series.of(
                  one.name(),
                  "1980-01",
                  Arrays.stream(one.values()).map(value -> value - mean).toArray());
            });
    UnaryOperator<Varma> shocks =
        model ->
            model
                .boxJenkins()
                .fix("theta1", new double[][] {{0.4, -0.02}, {-0.5, 0.35}})
                .fix("B0", new double[][] {{0.11, 0}, {0.2, 0.55}});
    Varma small =
        shocks.apply(Varma.of(1, 1)).fix("phi1", new double[][] {{0.8, 0.05}, {0.6, 0.3}});
    assertEquals(-127.31553234982877, data.model(small).withoutMean().fit().logLikelihood(), 1e-6);
    Panel gaps =
        Panel.of(
            data.get("PAYEMS").without("1980-11", "1980-12").without("1996-09", "1996-09"),
            data.get("INDPRO").without("1980-12", "1980-12").without("2019-12", "2019-12"));
    Varma large =
        shocks
            .apply(Varma.of(2, 1))
            .fix("phi1", new double[][] {{0.5, 0.05}, {0.6, 0.3}})
            .fix("phi2", new double[][] {{0.3, -0.02}, {-0.2, 0.1}});
    assertEquals(-67.71118177192422, gaps.model(large).withoutMean().fit().logLikelihood(), 1e-6);
  }

  @Test
  void keepsTheOrderOfMatrixFactors() {
    Varma model =
        Varma.of(0, 0)
            .maFactor(4)
            .maFactor(1)
            .arFactor(1)
            .arFactor(2)
            .fix("theta4", LEFT)
            .fix("theta1", RIGHT)
            .fix("phi1", RIGHT)
            .fix("phi2", LEFT)
            .fix("Sigma", SIGMA);
    Coefficients plain =
        model.simulate("2000Q1", "2019Q4", 1, "a", "b").model(model).fit().coefficients();
    SimpleMatrix left = new SimpleMatrix(LEFT);
    SimpleMatrix right = new SimpleMatrix(RIGHT);
    assertMatrix(
        left.mult(right).mult(new SimpleMatrix(plain.ma(0))).toArray2(), plain.ma(5), 1e-12);
    assertMatrix(right.mult(left).negative().toArray2(), plain.ar(3), 1e-12);
  }

  /** Ledolter's M33, with the estimates that he prints. */
  @ParameterizedTest
  @EnumSource(Start.class)
  void recoversThePrintedModelFromALongSample(Start start) {
    double free = Double.NaN;
    Varma form = AIRLINE.maFactor(3, 10);
    Varma truth =
        form.fix("theta1", new double[][] {{0.66, -0.34}, {-0.27, 0.51}})
            .fix("Theta1", new double[][] {{0.5, 0}, {0, 0.38}})
            .fix("theta3", new double[][] {{-0.19, 0}, {0, 0}})
            .fix("theta10", new double[][] {{0, 0}, {0, 0.53}})
            .fix("Sigma", new double[][] {{443e-6, 126e-6}, {126e-6, 240e-6}});
    Varma restricted =
        form.fix("Theta1", new double[][] {{free, 0}, {0, free}})
            .fix("theta3", new double[][] {{free, 0}, {0, 0}})
            .fix("theta10", new double[][] {{0, 0}, {0, free}});
    Panel data = truth.simulate("1500Q1", "1899Q4", 7, "c", "y");
    VarmaFit fit = data.model(restricted).start(start).fit();
    VarmaFit given = data.model(truth).fit();
    assertTrue(fit.converged());
    assertEquals(11, fit.parameters().size());
    for (String name : List.of("theta1", "Theta1", "theta3", "theta10")) {
      assertMatrix(given.matrix(name), fit.matrix(name), 0.08);
    }
  }

  @Test
  void wilsonsAlternationReachesThePeakOfTheFilter() {
    Panel data = Varma.of(1, 1).at(Examples.ARMA).simulate("2000-01", "2019-12", 3, "a", "b");
    for (Start start : List.of(Start.CONDITIONAL, Start.ZERO)) {
      VarmaFit byFilter = data.model(Varma.of(1, 1)).start(start).fit();
      VarmaFit byWilson = data.model(Varma.of(1, 1).boxJenkins()).start(start).fit();
      assertEquals(byFilter.logLikelihood(), byWilson.logLikelihood(), 1e-6);
      assertMatrix(byFilter.coefficients().ma(1), byWilson.coefficients().ma(1), 1e-3);
    }
  }

  /**
   * Independent series under a diagonal model are univariate models, which the other engine solves.
   */
  @Property(tries = 12, seed = "5")
  void differencingAgreesWithTheProjectionEngineOnMixedSamples(@ForAll long seed) {
    Random random = new Random(seed);
    int d = random.nextInt(2);
    int seasonalD = random.nextInt(2);
    Sarima one =
        Sarima.of(1, d, 1)
            .seasonal(0, seasonalD, 1)
            .fix("phi1", 0.5)
            .fix("theta1", -0.3)
            .fix("Theta1", 0.6);
    Sarima each = random.nextBoolean() ? one.withConstant() : one;
    List<Series> series = new ArrayList<>();
    for (String name : List.of("a", "b")) {
      Series months = one.simulate("2000-01", "2009-12", random.nextLong(), name);
      months = random.nextBoolean() ? months.flow() : months.stock();
      Series lower =
          months.aggregate(random.nextBoolean() ? Frequency.QUARTERLY : Frequency.ANNUAL);
      series.add(
          (random.nextBoolean()
                  ? lower.between("2000", "2003").splice(months.between("2004", "2009"))
                  : months.between("2000", "2005").splice(lower.between("2006", "2009")))
              .without("2005-03", "2005-0" + (3 + random.nextInt(5))));
    }
    List<UnivariateFit> fits =
        series.stream().map(own -> own.model(each).sample("2000", "2009").fit()).toList();
    Varma joint =
        Varma.of(1, 1)
            .seasonal(0, 1)
            .differenced(d, seasonalD)
            .fix("phi1", SimpleMatrix.diag(0.5, 0.5).toArray2())
            .fix("theta1", SimpleMatrix.diag(-0.3, -0.3).toArray2())
            .fix("Theta1", SimpleMatrix.diag(0.6, 0.6).toArray2())
            .fix(
                "Sigma",
                SimpleMatrix.diag(
                        fits.stream()
                            .mapToDouble(fit -> fit.parameters().get("variance"))
                            .toArray())
                    .toArray2());
    VarmaFit fit =
        Panel.of(series)
            .model(each.equals(one) ? joint : joint.withConstant())
            .sample("2000", "2009")
            .fit();
    assertEquals(
        fits.get(0).logLikelihood() + fits.get(1).logLikelihood(), fit.logLikelihood(), 1e-6);
    assertSameEstimate(fits.get(1).latent("b"), fit.latent("b"), 1e-5);
    assertSameEstimate(fits.get(0).forecast(24).get("a"), fit.forecast(24).get("a"), 1e-5);
    assertSameEstimate(
        fits.get(0).filtered("a").between("2006", "2009"),
        fit.filtered("a").between("2006", "2009"),
        1e-5);
    assertEquals(
        fits.get(0).impulseResponses(14).response("a", "a", 14),
        fit.impulseResponses(14).response("a", "a", 14),
        1e-5);
  }

  @Test
  void takesAQuarterlySeriesBesideAMonthlyOneUnderSeasonalDifferences() {
    Varma truth =
        AIRLINE
            .fix("theta1", LEFT)
            .fix("Theta1", SimpleMatrix.diag(0.5, 0.5).toArray2())
            .fix("Sigma", SIGMA);
    Panel data = Examples.mixed(truth.simulate("1980-01", "2009-12", 2, "M", "Q"));
    VarmaFit fit =
        data.model(AIRLINE.fix("Theta1", SimpleMatrix.diag(0.5, 0.5).toArray2()))
            .sample("1980", "2009-11")
            .fit();
    assertTrue(fit.converged());
    assertEquals(0.5, fit.matrix("theta1")[0][0], 0.2);
    Estimate nowcast = fit.forecast(3).get("Q");
    assertEquals(
        data.get("Q").at("2009Q4"),
        nowcast.mean().at("2009Q4"),
        4 * nowcast.standardError().at("2009Q4"));
    assertEquals(data.get("Q").size() - 1, fit.simulate(1).get("Q").size());
    assertRefused(() -> fit.latent("Q").mean(), "Q never show some months", "forecast(h)");
  }

  @Test
  void estimatesAConstantAsTheUnivariateModelDoes() {
    Series gdp = Datasets.series("GDPC1").log().between("1960", "2000").without("1975", "1975");
    UnivariateFit one = gdp.model(Sarima.of(1, 1, 0).withConstant()).fit();
    VarmaFit other = gdp.model(Varma.of(1, 0).boxJenkins().differenced(1, 0).withConstant()).fit();
    assertEquals(one.logLikelihood(), other.logLikelihood(), 1e-6);
    assertEquals(one.parameters().get("mean"), other.parameters().get("mean[GDPC1]"), 1e-7);
    assertEquals(
        one.parameters().standardError("mean"),
        other.parameters().standardError("mean[GDPC1]"),
        1e-6);
    assertEquals(
        one.parameters().get("mean"),
        gdp.model(Varma.of(1, 0).differenced(1, 0).withConstant())
            .fit()
            .simulate(1)
            .get("GDPC1")
            .diff()
            .table()
            .doubleColumn(1)
            .mean(),
        3e-3);
  }

  @Test
  void startsFromTheUnivariateFits() {
    Sarima airline = Sarima.of(0, 1, 1).seasonal(0, 1, 1);
    UnivariateFit[] fits =
        UK.series().stream().map(one -> one.model(airline).fit()).toArray(UnivariateFit[]::new);
    double[][] diagonal = {{Double.NaN, 0}, {0, Double.NaN}};
    Varma apart = AIRLINE.fix("theta1", diagonal).fix("Theta1", diagonal).fix("B0", diagonal);
    VarmaFit start = UK.model(apart).startingFrom(fits).maxIterations(0).fit();
    assertEquals(fits[0].logLikelihood() + fits[1].logLikelihood(), start.logLikelihood(), 1e-7);
  }

  @Test
  void dropsInsignificantElementsAsThePaperDoes() {
    VarmaFit full = UK.model(AIRLINE).start(Start.CONDITIONAL).fit();
    Parameters kept = full.withoutInsignificant().parameters();
    assertEquals(
        List.of("Theta1[UKCONS,UKINC]", "Theta1[UKINC,UKCONS]"),
        full.parameters().names().stream().filter(name -> !kept.names().contains(name)).toList());
    kept.dynamicNames()
        .forEach(name -> assertTrue(Math.abs(kept.get(name)) >= 2 * kept.standardError(name)));
    Table correlations = kept.correlations();
    assertEquals(1, correlations.doubleColumn(1).get(0), 1e-12);
    assertEquals(correlations.doubleColumn(1).get(1), correlations.doubleColumn(2).get(0), 1e-9);
  }

  @Test
  void warnsOnlyWhenFactorsCancel() {
    Panel data = Var.of(1).at(Examples.VAR).simulate("2000-01", "2009-12", 1, "a", "b");
    Varma model =
        Varma.of(1, 1)
            .boxJenkins()
            .fix("phi1", new double[][] {{0.6, 0}, {0, 0.2}})
            .fix("Sigma", SIGMA);
    assertMentions(
        data.model(model.fix("theta1", new double[][] {{0.57, 0}, {0, -0.5}})).fit().warnings(),
        "nearly cancel");
    // The roots are shared here too, but by different series.
    assertEquals(
        List.of(),
        data.model(model.fix("theta1", new double[][] {{0.2, 0}, {0, 0.6}})).fit().warnings());
    Series one = data.get("a");
    assertMentions(
        one.model(Sarima.of(1, 0, 1).fix("phi1", 0.6).fix("theta1", 0.55)).fit().warnings(),
        "nearly cancel");
  }

  @Test
  void resultsDoNotDependOnUnits() {
    VarmaFit fit = UK.model(AIRLINE.withConstant()).fit();
    VarmaFit scaled = UK.with(UK.get("UKINC").times(1e6)).model(AIRLINE.withConstant()).fit();
    assertEquals(1e-6 * fit.matrix("theta1")[0][1], scaled.matrix("theta1")[0][1], 1e-10);
    assertSameEstimate(
        fit.forecast(8).levels().get("UKINC"), scaled.forecast(8).levels().get("UKINC"), 1e-2);
  }

  @Test
  void explainsWhatItCannotDo() {
    assertRefused(() -> AIRLINE.maFactor(3, 3), "distinct lags");
    assertRefused(() -> UK.model(AIRLINE.fix("theta4", LEFT)).fit(), "theta4", "Theta1");
    assertRefused(() -> UK.model(AIRLINE.fix("theta1", new double[][] {{1}})).fit(), "2 by 2");
    assertRefused(() -> AIRLINE.at(Examples.ARMA), "fix(");
    assertRefused(
        () -> UK.between("1957", "1959").model(AIRLINE.maFactor(3)).fit(),
        "14 values",
        "15 parameters");
    assertRefused(() -> UK.between("1957", "1957").model(AIRLINE).fit(), "4 values");
    assertRefused(
        () -> UK.map(one -> one.flow().aggregate(Frequency.ANNUAL)).model(AIRLINE).fit(),
        "no seasons");
  }

  /** The two forms are one model, so a start that is read correctly is already at the peak. */
  @Test
  void aPlainFitCarriesOverToBoxAndJenkinsForm() {
    Panel data = Datasets.panel("UKCONS", "UKINC").map(one -> one.growth().seasonalDiff());
    VarmaFit plain = data.model(Varma.of(0, 1)).fit();
    VarmaFit carried =
        data.model(Varma.of(0, 1).boxJenkins()).startingFrom(plain).maxIterations(0).fit();
    assertEquals(plain.logLikelihood(), carried.logLikelihood(), 1e-6);
  }

  /** On these data the search ends outside the invertible models. */
  @Test
  void reflectingAFactorKeepsTheLikelihood() {
    Panel logs = Datasets.panel("UKCONS", "UKINC").map(Series::log);
    Varma model = Varma.of(0, 0).maFactor(4).maFactor(1).differenced(1, 1);
    VarmaFit conditional = logs.model(model).start(Start.CONDITIONAL).fit();
    Varma there =
        model
            .fix("theta4", conditional.matrix("theta4"))
            .fix("theta1", conditional.matrix("theta1"));
    VarmaFit exact = logs.model(model).fit();
    assertTrue(exact.logLikelihood() >= logs.model(there).fit().logLikelihood());
    assertEquals(List.of(), exact.warnings());
  }
}
