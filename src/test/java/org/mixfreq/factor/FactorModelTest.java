package org.mixfreq.factor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;
import static org.mixfreq.testing.Shared.assertMatches;
import static org.mixfreq.testing.Shared.matrix;
import static org.mixfreq.testing.Shared.vector;

import com.google.gson.JsonObject;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.mixfreq.Estimation;
import org.mixfreq.Panel;
import org.mixfreq.Parameters;
import org.mixfreq.Series;
import org.mixfreq.Start;
import org.mixfreq.data.Datasets;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.testing.Dense;
import org.mixfreq.testing.Examples;
import org.mixfreq.testing.RandomCase;
import org.mixfreq.testing.Shared;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Coefficients;

class FactorModelTest {
  private static final FactorCoefficients TRUTH =
      FactorCoefficients.of(
              new double[][] {{1, 0}, {0, 1}, {0.6, 0.5}, {1.5, -0.8}, {-0.4, 1.2}, {0.9, 0.9}},
              new double[][] {{1, 0.3}, {0.3, 0.5}},
              0.4,
              0.2,
              0.5,
              0.3,
              0.6,
              0.4)
          .withFactorAr(new double[][] {{0.5, 0.2}, {-0.1, 0.7}})
          .withErrorAr(0.5, -0.4, 0.2, 0, 0.6, -0.3);
  private static final Panel GROWTH = Examples.ragged();

  @Test
  void theReferenceCase() {
    JsonObject reference = Shared.reference("factor");
    FactorCoefficients given =
        FactorCoefficients.of(
                matrix(reference, "loadings"),
                matrix(reference, "factor_covariance"),
                vector(reference, "error_variances"))
            .withFactorAr(matrix(reference, "factor_ar1"))
            .withErrorAr(vector(reference, "error_ar1"));
    Estimation<FactorFit> estimation = GROWTH.model(FactorModel.of(2).at(given));
    FactorFit fit = estimation.fit();
    assertMatches(reference.get("loglik, stationary start"), fit.logLikelihood());
    assertMatches(
        reference.get("loglik, zero start"), estimation.start(Start.ZERO).fit().logLikelihood());
    assertMatches(
        reference.get("latent GDPC1 1982-01, stationary start"), fit.latent("GDPC1"), "1982-01");
    assertMatches(
        reference.get("nowcast GDPC1 2002Q4, stationary start"),
        fit.forecast(0).get("GDPC1"),
        "2002Q4");
  }

  @Test
  void simulatedDataWithTwoQuarterlySeriesGiveBackTheirParameters() {
    Panel months =
        FactorModel.of(2).at(TRUTH).simulate("1700-01", "1999-12", 1, "Q", "b", "c", "d", "R", "f");
    Panel data =
        Examples.mixed(months).with(months.get("R").average().aggregate(Frequency.QUARTERLY));
    FactorFit fit = data.model(FactorModel.of(2)).fit();
    double[] truth = {
      0.6, 0.5, 1.5, -0.8, -0.4, 1.2, 0.9, 0.9, 1, 0.3, 0.5, 0.5, 0.2, -0.1, 0.7, 0.4, 0.5, 0.2,
      -0.4, 0.5, 0.2, 0.3, 0, 0.6, 0.6, 0.4, -0.3
    };
    Parameters parameters = fit.parameters();
    assertEquals(truth.length, parameters.size());
    for (int k = 0; k < truth.length; k++) {
      String name = parameters.names().get(k);
      assertEquals(truth[k], parameters.get(name), 3.5 * parameters.standardError(name), name);
    }
    assertEquals(
        parameters.standardError("loading[d,F2]"), fit.loadings().doubleColumn("s.e. F2").get(3));
    assertEquals(
        fit.logLikelihood(),
        data.model(FactorModel.of(2).at(fit.coefficients())).fit().logLikelihood(),
        1e-6);
  }

  /** The factors and own terms form a VAR of their own, which dense algebra can take. */
  @Property(seed = "10", tries = 25)
  void anyOrdersAgreeWithDenseAlgebra(@ForAll long seed) {
    Random random = new Random(seed);
    int k = 1 + random.nextInt(2);
    int p = random.nextInt(3);
    int q = random.nextInt(4);
    Coefficients factors = RandomCase.coefficients(random, k, p, 0);
    double[][] loadings =
        Stream.generate(() -> random.doubles(k, -1, 1).toArray()).limit(3).toArray(double[][]::new);
    FactorCoefficients given = FactorCoefficients.of(loadings, factors.covariance(), 1, 0.5, 2);
    SimpleMatrix impact =
        SimpleMatrix.diag(1, Math.sqrt(0.5), Math.sqrt(2))
            .combine(3, 3, new SimpleMatrix(factors.ma(0)));
    Coefficients stacked = Coefficients.ofImpact(impact.toArray2());
    for (int lag = 1; lag <= Math.max(p, q); lag++) {
      double[] own = lag <= q ? random.doubles(3, -0.7 / q, 0.7 / q).toArray() : new double[3];
      given = lag <= q ? given.withErrorAr(own) : given;
      given = lag <= p ? given.withFactorAr(factors.ar(lag)) : given;
      stacked =
          stacked.withAr(
              SimpleMatrix.diag(own)
                  .combine(3, 3, new SimpleMatrix(lag <= p ? factors.ar(lag) : new double[k][k]))
                  .toArray2());
    }
    FactorModel model = FactorModel.of(k).factorLags(p).errorLags(q).at(given);
    Panel months = model.simulate("2000-01", "2001-12", seed, "Q", "b", "c");
    Panel data = Examples.mixed(months).with(months.get("b").without("2000-07", "2000-08"));
    assertAgrees(data.model(model).withoutMean().fit(), stacked, loadings);
  }

  private static void assertAgrees(FactorFit fit, Coefficients stacked, double[][] loadings) {
    int lead = 120;
    double[][][] parts = Dense.loadings(t -> stacked, lead + 24);
    double[][][] common = new double[parts.length][3][parts[0][0].length];
    double[][][] x = new double[parts.length][3][];
    for (int t = 0; t < parts.length; t++) {
      for (int i = 0; i < 3; i++) {
        for (int k = 0; k < loadings[i].length; k++) {
          Vectors.addScaled(loadings[i][k], parts[t][3 + k], common[t][i]);
        }
        x[t][i] = common[t][i].clone();
        Vectors.addScaled(1, parts[t][i], x[t][i]);
      }
    }
    Period month = Period.parse("2000-08");
    Dense all = new Dense();
    Dense early = new Dense();
    for (int i = 0; i < 3; i++) {
      Series series = fit.data().series().get(i);
      for (Period period : series.periods()) {
        double[] row =
            Dense.sum(
                x,
                i,
                lead + period.last(Frequency.MONTHLY).since(fit.first()),
                Vectors.filled(period.length(Frequency.MONTHLY), 1));
        (period.endsAfter(month) ? List.of(all) : List.of(all, early))
            .forEach(dense -> dense.observe(row, 0, series.at(period)));
      }
    }
    assertEquals(all.logLikelihood(), fit.logLikelihood(), 1e-7);
    all.assertProjects(parts[lead + 7][3], fit.factor(1), month);
    all.assertProjects(common[lead + 7][0], fit.common("Q"), month);
    early.assertProjects(parts[lead + 7][3], fit.filteredFactor(1), month);
    early.assertProjects(x[lead + 7][1], fit.filtered("b"), month);
    early.assertProjects(x[lead + 13][0], fit.leadingIndex("Q", 6), month);
    double share =
        Vectors.dot(common[lead][2], common[lead][2]) / Vectors.dot(x[lead][2], x[lead][2]);
    assertEquals(share, fit.varianceShares().doubleColumn("common").get(2), 1e-7);
    assertEquals(
        common[lead + 3][2][lead * stacked.size() + 3],
        fit.impulseResponses(3).response("c", "F1", 3),
        1e-9);
    assertEquals(
        x[lead + 2][1][lead * stacked.size() + 1],
        fit.impulseResponses(3).response("b", "b", 2),
        1e-9);
  }

  @Test
  void theOrderAndUnitsOfTheSeriesDoNotChangeTheFit() {
    FactorFit fit = GROWTH.model(FactorModel.of(2)).fit();
    Panel other =
        GROWTH.select("INDPRO", "W875RX1", "GDPC1", "PAYEMS").with(GROWTH.get("INDPRO").times(1e6));
    FactorFit again = other.model(FactorModel.of(2)).fit();
    assertEquals(
        fit.logLikelihood() - GROWTH.get("INDPRO").size() * Math.log(1e6),
        again.logLikelihood(),
        1e-5);
    assertEquals(
        fit.latent("GDPC1").mean().at("1982-01"), again.latent("GDPC1").mean().at("1982-01"), 1e-3);
    assertFalse(fit.toString().contains("NaN"));
  }

  @Test
  void everyShapeOfPanelFits() {
    Panel quarterly =
        Datasets.panel("GDPC1", "GNPC96")
            .map(Series::flow)
            .with(Datasets.series("PAYEMS").average().aggregate(Frequency.QUARTERLY));
    assertTrue(
        quarterly
            .map(Series::growth)
            .between("1960", "2019")
            .model(FactorModel.of(1))
            .fit()
            .converged());
    assertTrue(
        GROWTH
            .select("PAYEMS", "INDPRO")
            .model(FactorModel.of(1).factorLags(2).errorLags(0))
            .fit()
            .converged());
    assertTrue(
        GROWTH
            .with(GROWTH.get("INDPRO").between("1998", "2002"))
            .model(FactorModel.of(3).factorLags(0).errorLags(2))
            .fit()
            .converged());
    FactorFit levels =
        Datasets.panel("PAYEMS", "INDPRO", "W875RX1")
            .model(FactorModel.of(1))
            .sample("1960", "1999")
            .fit();
    assertMentions(levels, "trending level");
    assertEquals(3, levels.forecast(3).get("INDPRO").standardError().size());
  }

  @Test
  void aSeriesWithNoOwnTermPinsTheFactorDown() {
    FactorCoefficients given =
        FactorCoefficients.of(new double[][] {{1}, {2}}, new double[][] {{1}}, 0, 1);
    FactorFit fit =
        GROWTH
            .select("PAYEMS", "INDPRO")
            .model(FactorModel.of(1).factorLags(0).errorLags(0).at(given))
            .withoutMean()
            .fit();
    assertEquals(GROWTH.get("PAYEMS").at("1990-01"), fit.factor(1).mean().at("1990-01"), 1e-12);
    assertEquals(0, fit.factor(1).standardError().at("1990-01"));
  }

  @Test
  void theCommonComponentInLevelsAddsUpItsGrowth() {
    FactorFit fit = GROWTH.model(FactorModel.of(1)).fit();
    Series levels = fit.common("GDPC1").levels().mean();
    assertEquals(fit.latent("GDPC1").levels().mean().at("1980-01"), levels.at("1980-01"), 1e-8);
    assertEquals(fit.common("GDPC1").mean().at("1991-03"), levels.growth().at("1991-03"), 1e-9);
  }

  @Test
  void mistakesNameTheirCause() {
    assertRefused(() -> GROWTH.model(FactorModel.of(4)).fit(), "4 factors", "has 4");
    assertRefused(() -> FactorModel.of(0), "at least 1 factor");
    assertRefused(() -> GROWTH.model(FactorModel.of(2).at(TRUTH)).fit(), "6 series");
    assertRefused(
        () -> GROWTH.model(FactorModel.of(2)).sample("1990-01", "1990-06").fit().factor(3),
        "factor 3");
    assertRefused(
        () -> GROWTH.model(FactorModel.of(2).errorLags(3)).sample("1990-01", "1990-06").fit(),
        "20 values",
        "27 parameters");
    assertRefused(
        () -> FactorCoefficients.of(new double[][] {{1}}, new double[][] {{1}}, 1, 1), "2 by 1");
  }
}
