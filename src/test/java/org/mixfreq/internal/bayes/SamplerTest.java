package org.mixfreq.internal.bayes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.mixfreq.Estimation;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.internal.bayes.Profile.Kind;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.series.Backed.Inside;
import org.mixfreq.time.Frequency;
import org.mixfreq.varma.Coefficients;
import org.mixfreq.varma.Var;

/** Holds the sampler to the Kalman smoother and to closed forms. */
class SamplerTest {
  private static final Sampling GAUSSIAN = new Sampling(1000, 0, false, false, false);
  private static final Var TRUE =
      Var.of(1)
          .at(
              Coefficients.ofCovariance(new double[][] {{1, .4, .2}, {.4, 2, .3}, {.2, .3, .5}})
                  .withAr(new double[][] {{.3, .2, 0}, {0, .4, .1}, {.1, 0, -.2}}));
  private static final Panel MONTHS = TRUE.simulate("2000-01", "2011-12", 1, "a", "b", "c");

  private static Series quarterly(Series monthly) {
    return monthly.flow().aggregate(Frequency.QUARTERLY);
  }

  @Test
  void equalsTheKalmanSmootherWithSumsGapsAndARaggedEdge() {
    assertSmooths(
        Panel.of(
            quarterly(MONTHS.get("a")).between("2000", "2011Q3"),
            MONTHS.get("b").without("2010-02", "2010-06"),
            MONTHS.get("c").between("2009-05", "2011-11")),
        plain -> plain);
  }

  @Test
  void equalsTheKalmanSmootherWithTotalsAndCorrelatedErrors() {
    assertSmooths(
        Panel.of(
            quarterly(MONTHS.get("a")).errorVariance(0.5),
            MONTHS.get("b").errorVariance(0.3),
            MONTHS.get("c").errorVariance(0.2),
            MONTHS.get("a").plus(MONTHS.get("b")).named("total").sumOf("a", "b")),
        plain -> plain.errorCovariance("b", "c", 0.15));
  }

  /** The two models start differently, so only the last years are compared. */
  private static void assertSmooths(Panel data, UnaryOperator<Estimation<?>> options) {
    Sample sample = Inside.of(options.apply(data.model(TRUE)).fit()).layout().complete();
    VarSystem model =
        new VarSystem(new VarPrior(3, 0, 4, GAUSSIAN, Map.of()), Profile.of(sample), 12);
    double[] parameters = model.usual();
    Dice dice = new Dice(3);
    for (int e = 0; e < 3; e++) {
      parameters[model.meanAt(e)] = 0;
      for (int c = 0; c < model.columns.length; c++) {
        parameters[model.coefficientAt(e, c)] = model.decays[e][c] > 0 ? 0.12 * dice.normal() : 0;
      }
    }
    Var same = plain(ReducedForm.of(model, parameters), sample.scaling().units());
    Posterior exact =
        (Posterior) Inside.of(options.apply(data.model(same)).fit()).posterior().get();
    PathDraws drawn = new PathDraws(model, ParameterDraws.of(List.of(parameters)), sample, 2000, 1);
    for (int t = sample.length() - 26; t < sample.length() + 4; t++) {
      Combination target =
          new Combination.Builder().add(0, t, 1).add(1, t - 1, 0.5).add(2, t, -1).build();
      double mean = exact.mean(target);
      assertEquals(mean, drawn.mean(target), 1e-8);
      double squares = Arrays.stream(drawn.values(target)).map(x -> (x - mean) * (x - mean)).sum();
      assertEquals(1, squares / 2000 / exact.variance(target), 0.12, "variance at " + t);
    }
    PathDraws few = new PathDraws(model, ParameterDraws.of(List.of(parameters)), sample, 4, 1);
    Combination ahead = Combination.of(0, sample.length(), 1);
    double[] slopes = few.slopes(sample, ahead);
    for (int j = slopes.length - 12; j < slopes.length; j++) {
      List<Observation> moved = new ArrayList<>(sample.observations());
      moved.set(j, moved.get(j).plus(1));
      double change = few.meansGiven(sample.with(moved)).applyAsDouble(ahead) - few.mean(ahead);
      assertEquals(change, slopes[j], 1e-9);
    }
    int time = sample.length() - 10;
    Combination then = Combination.of(0, time, 1);
    assertEquals(exact.asOf(time).mean(then), few.asOf(time).mean(then), 1e-4);
  }

  private static Var plain(ReducedForm form, double[] units) {
    SimpleMatrix scale = SimpleMatrix.diag(units);
    Coefficients given =
        Coefficients.ofCovariance(
            scale.mult(new SimpleMatrix(form.covariance())).mult(scale).toArray2());
    for (double[][] lag : form.lags()) {
      given = given.withAr(scale.mult(new SimpleMatrix(lag)).mult(scale.invert()).toArray2());
    }
    return Var.of(form.lags().length).at(given);
  }

  @Test
  void theConjugateCaseEqualsItsClosedForm() {
    Sample sample = Inside.of(MONTHS.model(TRUE).fit()).layout().complete();
    VarPrior.Mean zero = new VarPrior.Mean(0, 1e-9);
    VarSystem model =
        new VarSystem(
            new VarPrior(2, 0.3, 1e12, GAUSSIAN, Map.of(0, zero, 1, zero, 2, zero)),
            Collections.nCopies(3, new Profile(Kind.STATIONARY, 0, 1, 0, 1, 1, 2)),
            12);
    double[][] x = sample.completeValues();
    double[] deviations = {0.3, 0.3, 0.15, 0.15, 0.3, 0.075, 0.075, 0.15};
    int[] columns = {0, 1, 3, 4, 5, 6, 7, 8};
    SimpleMatrix design = new SimpleMatrix(x[0].length - 1, columns.length);
    for (int k = 0; k < columns.length; k++) {
      for (int t = Math.max(1, columns[k] / 3); t < x[0].length; t++) {
        design.set(t - 1, k, x[columns[k] % 3][t - columns[k] / 3]);
      }
    }
    SimpleMatrix prior =
        SimpleMatrix.diag(Arrays.stream(deviations).map(d -> 1 / (d * d)).toArray());
    SimpleMatrix covariance = design.transpose().mult(design).divide(0.5).plus(prior).invert();
    SimpleMatrix outcomes = new SimpleMatrix(Arrays.copyOfRange(x[2], 1, x[2].length));
    SimpleMatrix mean = covariance.mult(design.transpose()).mult(outcomes).divide(0.5);

    Chain chain = model.chain(new Unknowns(sample, 3, model.shape()), new Dice(1));
    double[][] gaps = new double[columns.length][6000];
    for (int d = -20; d < 6000; d++) {
      chain.sweep();
      for (int k = 0; d >= 0 && k < columns.length; k++) {
        gaps[k][d] = chain.parameters()[model.coefficientAt(2, columns[k])] - mean.get(k);
      }
    }
    for (int k = 0; k < columns.length; k++) {
      assertEquals(0, Vectors.sum(gaps[k]) / 6000, 0.06 * Math.sqrt(covariance.get(k, k)));
      for (int j = 0; j <= k; j++) {
        double size = Math.sqrt(covariance.get(k, k) * covariance.get(j, j));
        assertEquals(covariance.get(k, j), Vectors.dot(gaps[k], gaps[j]) / 6000, 0.07 * size);
      }
    }
  }

  @Test
  void mixingKnowsAnAutoregressionAndAStrayChain() {
    Dice dice = new Dice(2);
    double[][] chains = new double[4][5000];
    for (double[] chain : chains) {
      for (int i = 1; i < chain.length; i++) {
        chain[i] = 0.8 * chain[i - 1] + dice.normal();
      }
    }
    assertEquals(20_000 * (1 - 0.8) / (1 + 0.8), Mixing.of(chains).effective(), 300);
    assertTrue(Mixing.of(chains).isGood());
    Arrays.setAll(chains[0], i -> chains[0][i] + 2);
    assertTrue(Mixing.of(chains).rHat() > 1.1);
    assertFalse(Mixing.of(chains).isGood());
  }
}
