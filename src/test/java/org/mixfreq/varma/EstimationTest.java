package org.mixfreq.varma;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.mixfreq.Estimate;
import org.mixfreq.Panel;
import org.mixfreq.Parameters;
import org.mixfreq.Series;
import org.mixfreq.Start;
import org.mixfreq.testing.Dense;
import org.mixfreq.testing.Examples;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import tech.tablesaw.api.Table;

class EstimationTest {
  private static final Varma TRUE_VAR = Varma.of(1, 0).at(Examples.VAR);

  @Test
  void simulatedMixedDataGiveBackTheirParameters() {
    Panel data =
        Examples.mixed(
            Varma.of(1, 1).at(Examples.ARMA).simulate("1000-01", "1999-12", 1, "M", "Q"));
    VarmaFit fit = data.model(Varma.of(1, 1)).fit();
    double[] truth = {0.6, 0.2, 0.3, 0.4, 1, 0.5, 0.8, 0.4, 0, 0.2, 0.1};
    Parameters parameters = fit.parameters();
    for (int k = 0; k < truth.length; k++) {
      String name = parameters.names().get(k);
      assertEquals(truth[k], parameters.get(name), 3.5 * parameters.standardError(name), name);
    }
    assertTrue(fit.converged() && fit.reconstructible() && fit.controllable());
  }

  @Test
  void aConditionalVarIsLeastSquaresWithItsStandardErrors() {
    Panel data = TRUE_VAR.simulate("1900-01", "1999-12", 2, "a", "b");
    VarmaFit fit = data.model(Var.of(1)).withoutMean().start(Start.CONDITIONAL).fit();
    SimpleMatrix all =
        new SimpleMatrix(new double[][] {data.get("a").values(), data.get("b").values()})
            .transpose();
    SimpleMatrix x = all.rows(0, 1199);
    SimpleMatrix y = all.rows(1, 1200);
    SimpleMatrix slopes = x.solve(y);
    SimpleMatrix sigma =
        y.minus(x.mult(slopes)).transpose().mult(y.minus(x.mult(slopes))).divide(1199);
    Parameters parameters = fit.parameters();
    assertEquals(slopes.get(0, 1), parameters.get("A1[b,a]"), 1e-5);
    assertEquals(sigma.get(1, 0), parameters.get("Sigma[b,a]"), 1e-5);
    assertEquals(
        -1199 * (Math.log(2 * Math.PI) + 1 + Math.log(sigma.determinant()) / 2),
        fit.logLikelihood(),
        1e-6);
    double error = Math.sqrt(sigma.get(1, 1) * x.transpose().mult(x).invert().get(0, 0));
    assertEquals(error, parameters.standardError("A1[b,a]"), 1e-6);
    assertEquals(
        error, parameters.standardError("A1[b,a]", Parameters.Method.OUTER_PRODUCT), 0.1 * error);
    assertEquals(
        sigma.get(0, 0) * Math.sqrt(2.0 / 1199), parameters.standardError("Sigma[a,a]"), 1e-5);
    assertEquals(-2 * fit.logLikelihood() + 7 * Math.log(1199), fit.bic(), 1e-9);
    assertEquals(fit.aic() + 2.0 * 7 * 8 / (2398 - 8), fit.aicc(), 1e-9);
  }

  @Test
  void orthogonalTRatiosAddUpToTheWaldStatistic() {
    Parameters parameters = Examples.growth().model(Var.of(1)).fit().parameters();
    SimpleMatrix theta =
        new SimpleMatrix(parameters.names().stream().mapToDouble(parameters::get).toArray());
    double wald =
        theta.dot(new SimpleMatrix(parameters.covariance(Parameters.Method.HESSIAN)).solve(theta));
    assertEquals(
        wald,
        parameters
            .orthogonalTRatios(Parameters.Method.HESSIAN)
            .doubleColumn("t-ratio")
            .sumOfSquares(),
        1e-6 * wald);
  }

  @Test
  void aMapAndFixedElementsImposeTheSameRestriction() {
    Panel data = Examples.mixed(TRUE_VAR.simulate("1960-01", "1999-12", 3, "M", "Q"));
    VarmaFit fixed = data.model(Varma.of(1, 0).fix("A1[M,Q]", 0.2).fix("A1[Q,Q]", 0)).fit();
    Varma map =
        Varma.of(1, 0)
            .mapped(
                List.of("a", "c", "log s", "r", "s2"),
                new double[] {0, 0, 0, 0, 1},
                v ->
                    Coefficients.ofImpact(new double[][] {{Math.exp(v[2]), 0}, {v[3], v[4]}})
                        .withAr(new double[][] {{v[0], 0.2}, {v[1], 0}}));
    VarmaFit mapped = data.model(map).fit();
    assertEquals(fixed.logLikelihood(), mapped.logLikelihood(), 1e-6);
    assertEquals(
        fixed.parameters().standardError("A1[Q,M]"), mapped.parameters().standardError("c"), 1e-5);
    assertEquals(0.2, fixed.coefficients().ar(1)[0][1], 1e-12);
    assertRefused(() -> data.model(Varma.of(1, 0).fix("A2[M,Q]", 0)).fit(), "A2[M,Q]", "A1[M,Q]");
    assertRefused(() -> data.model(Varma.of(2, 0).at(Examples.VAR)).fit(), "p = 1", "p = 2");
  }

  @Test
  void aStructuralFormIsSolved() {
    Coefficients solved =
        Coefficients.ofImpact(new double[][] {{1, 0}, {0, 2}})
            .solvedFor(new double[][] {{1, 0}, {-0.5, 1}});
    assertArrayEquals(new double[] {0.5, 2}, solved.ma(0)[1], 1e-12);
  }

  @Test
  void coefficientsMayBeFunctionsOfTime() {
    BiFunction<double[], Period, Coefficients> seasonal =
        (v, period) ->
            Coefficients.ofImpact(new double[] {v[1]})
                .withAr(new double[] {v[0] * Math.cos(period.number())})
                .withMa(new double[] {0.3});
    Varma known = Varma.of(1, 1).at(period -> seasonal.apply(new double[] {0.8, 1}, period));
    Series months = known.simulate("1900-01", "1999-12", 4, "x").get("x").flow();
    VarmaFit fit =
        months
            .model(
                Varma.of(1, 1).mappedOverTime(List.of("a", "b"), new double[] {0.1, 2}, seasonal))
            .fit();
    assertEquals(0.8, fit.parameters().get("a"), 3 * fit.parameters().standardError("a"));

    Series quarters = months.between("1900", "1902").aggregate(Frequency.QUARTERLY);
    VarmaFit given =
        quarters.model(known).base(Frequency.MONTHLY).withoutMean().start(Start.ZERO).fit();
    double[][][] x =
        Dense.loadings(t -> seasonal.apply(new double[] {0.8, 1}, given.first().plus(t)), 42);
    Dense dense = new Dense();
    IntStream.range(0, 12)
        .forEach(k -> dense.observe(Dense.sum(x, 0, 3 * k + 2, 1, 1, 1), 0, quarters.values()[k]));
    assertEquals(dense.logLikelihood(), given.logLikelihood(), 1e-9);
    dense.assertProjects(x[13][0], given.latent("x"), Period.parse("1901-02"));
    dense.assertProjects(
        Dense.sum(x, 0, 41, 1, 1, 1), given.forecast(6).get("x"), Period.parse("1903Q2"));
  }

  @Property(seed = "9", tries = 30)
  void reflectionKeepsTheLikelihoodAndMakesTheModelInvertible(@ForAll long seed) {
    Random random = new Random(seed);
    Shape shape = new Shape(2, 0, 2);
    double[] elements = random.doubles(shape.elements(), -1, 1).toArray();
    Coefficients reflected = shape.coefficients(Invertibility.reflect(shape, elements));
    Panel data = TRUE_VAR.simulate("2000-01", "2002-12", seed, "a", "b");
    double expected =
        data.model(Varma.of(0, 2).at(shape.coefficients(elements))).fit().logLikelihood();
    assertEquals(
        expected,
        data.model(Varma.of(0, 2).at(reflected)).fit().logLikelihood(),
        1e-7 * Math.abs(expected));
    assertTrue(reflected.largestMaRoot() <= 1);
  }

  @Test
  void tableOnesRootsAreThePrintedOnes() {
    Table roots =
        Coefficients.ofImpact(new double[][] {{2.37, 0}, {0.634, 1.34}})
            .withAr(new double[][] {{0.799, 0.417}, {0.203, 0.353}})
            .withMa(new double[][] {{-0.615, -0.697}, {1.72, -0.613}})
            .roots();
    assertArrayEquals(
        new double[] {0.942, 0.209, 0.705, 0.705},
        roots.doubleColumn("modulus").asDoubleArray(),
        2e-3);
    assertEquals(0.289, roots.doubleColumn("real").get(2), 1e-3);
  }

  @Test
  void theAppendixChecksFindWhatIsWrong() {
    Series months = TRUE_VAR.simulate("2000-01", "2009-12", 5, "a", "b").get("a");
    Coefficients cancelling =
        Coefficients.ofImpact(new double[] {1})
            .withAr(new double[] {0.5})
            .withMa(new double[] {-0.5});
    VarmaFit fit = months.model(Varma.of(1, 1).at(cancelling)).fit();
    assertFalse(fit.controllable());
    assertMentions(fit, "no shock moves a part with a root of 0.5");

    // Seen every third month, the sine and the cosine of a three-month cycle look alike.
    Coefficients aliased =
        Coefficients.ofImpact(new double[] {1})
            .withAr(new double[] {-0.9})
            .withAr(new double[] {-0.81});
    Series quarters = months.stock().aggregate(Frequency.QUARTERLY);
    VarmaFit blind = quarters.model(Varma.of(2, 0).at(aliased)).base(Frequency.MONTHLY).fit();
    assertFalse(blind.reconstructible());
    assertMentions(blind, "root of 0.9 never shows");
    assertTrue(months.model(Varma.of(2, 0).at(aliased)).fit().reconstructible());
  }

  @Test
  void aFitSaysWhyItStopped() {
    VarmaFit cut = Examples.growth().model(Varma.of(1, 1)).maxIterations(2).fit();
    assertFalse(cut.converged());
    assertMentions(cut.toString().lines().toList().get(1), "iteration limit");

    Series noise =
        Varma.of(0, 0)
            .at(Coefficients.ofImpact(new double[] {1}))
            .simulate("1990-01", "1999-12", 1, "e")
            .get("e");
    assertMentions(
        noise.diff().model(Varma.of(0, 1)).withoutMean().fit().warnings(),
        "boundary of invertibility");
    assertMentions(
        noise
            .stock()
            .aggregate(Frequency.QUARTERLY)
            .model(Varma.of(0, 1))
            .base(Frequency.MONTHLY)
            .fit()
            .warnings(),
        "flat");
    assertMentions(
        noise.errorVariance(5).model(Varma.of(0, 0)).fit().warnings(), "boundary of zero");

    Series explosive =
        Series.of(
            "x",
            "2000-01",
            IntStream.range(0, 60)
                .mapToDouble(t -> Math.pow(1.1, t) + noise.values()[t])
                .toArray());
    VarmaFit bounded = explosive.model(Var.of(1)).start(Start.CONDITIONAL).fit();
    assertMentions(bounded.status(), "boundary");
    assertTrue(bounded.coefficients().largestArRoot() < 1);
  }

  @Test
  void aLargerModelStartedFromASmallerOneIsNoLower() {
    VarmaFit small = Examples.growth().model(Var.of(2)).fit();
    VarmaFit large =
        Examples.growth().model(Varma.of(2, 1)).startingFrom(small).maxIterations(0).fit();
    assertTrue(large.logLikelihood() >= small.logLikelihood() - 1e-8);
  }

  @Test
  void ninetyPercentIntervalsCoverNinetyPercent() {
    Varma model = Varma.of(1, 1).at(Examples.ARMA);
    int[] covered = new int[3];
    for (int seed = 0; seed < 600; seed++) {
      Panel truth = model.simulate("2000-01", "2004-12", seed, "M", "Q");
      Panel data = Examples.mixed(truth);
      VarmaFit fit = data.model(model).sample("2000-01", "2004-05").withoutMean().fit();
      covered[0] += covers(fit.latent("Q").between("2002", "2002"), truth.get("Q"), "2002-05");
      covered[1] += covers(fit.forecast(7).get("Q"), data.get("Q"), "2004Q2");
      covered[2] += covers(fit.forecast(7).get("M"), truth.get("M"), "2004-12");
    }
    // Three binomial standard errors are 22.
    Arrays.stream(covered).forEach(count -> assertEquals(540, count, 22));
  }

  private static int covers(Estimate estimate, Series truth, String period) {
    return estimate.lower(0.9).at(period) < truth.at(period)
            && truth.at(period) < estimate.upper(0.9).at(period)
        ? 1
        : 0;
  }
}
