package org.mixfreq.varma;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertRefused;
import static org.mixfreq.testing.Examples.assertSameEstimate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.Tag;
import org.mixfreq.Estimation;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.arima.Sarima;
import org.mixfreq.arima.TransferFunction;
import org.mixfreq.internal.linalg.Polynomials;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.testing.Dense;
import org.mixfreq.testing.Examples;
import org.mixfreq.testing.RandomCase;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Differenced vector models with observation errors and totals, against dense algebra. */
@PropertyDefaults(shrinking = ShrinkingMode.OFF)
@Tag("slow")
class DifferencedSchemesProperties {
  private static final Period FIRST = Period.parse("2000Q1");
  private static final int LENGTH = 32;
  private static final int AHEAD = 4;
  private static final int BURN_IN = 100;

  /** A published value, with its loadings in the dense algebra. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Value(String name, Period period, int time, double[] row, double value) {}

  /**
   * Two latent quarterly series, a and b. The first is published, the second may be annual or late,
   * and a third series measures a total of both or only a again.
   */
  private static final class Scheme {
    final Random random;
    final Varma model;
    final boolean constant;
    final int diffuse;

    /** The loadings on the means, the initial values, the shocks and the observation errors. */
    final double[][][] x;

    final List<Value> values = new ArrayList<>();
    final List<Series> series = new ArrayList<>();
    final double[] onThird;
    final double[] errors = new double[3];
    final double covariance;

    Scheme(long seed, boolean constant) {
      random = new Random(new SplittableRandom(seed).nextLong());
      this.constant = constant;
      int[] orders =
          new int[][] {{1, 0}, {1, 0}, {2, 0}, {0, 1}, {1, 1}, {0, 0}}
              [random.nextInt(constant ? 6 : 5)];
      Coefficients coefficients =
          RandomCase.coefficients(random, 2, random.nextInt(3), random.nextInt(2));
      Varma given =
          Varma.of(coefficients.arOrder(), coefficients.maOrder())
              .at(coefficients)
              .differenced(orders[0], orders[1]);
      model = constant ? given.withConstant() : given;
      double[] operator = Polynomials.differencing(orders[0], orders[1], 4);
      diffuse = 2 * (operator.length - 1) + (constant ? 2 : 0);
      x = levels(coefficients, operator);
      Arrays.setAll(errors, s -> random.nextBoolean() ? 0.2 + random.nextDouble() : 0);
      covariance = errors[0] * errors[2] > 0 && random.nextBoolean() ? 0.15 : 0;
      onThird = random.nextInt(4) == 0 ? new double[] {0.5, 0} : new double[] {1, -2.5};
      boolean annual = random.nextBoolean() && (orders[1] == 0 || onThird[1] != 0);
      int late = random.nextBoolean() ? 8 : 0;
      // Exact series that would imply each other take turns.
      boolean turns = errors[0] + errors[2] + (onThird[1] == 0 ? 0 : errors[1]) == 0;
      publish("a", 0, new double[] {1, 0}, 1, t -> !turns || onThird[1] != 0 || t < 20);
      publish(
          "b",
          1,
          new double[] {0, 1},
          annual ? 4 : 1,
          t -> t >= late && (!turns || onThird[1] == 0 || t < 20));
      publish("third", 2, onThird, 1, t -> !turns || t >= 20);
    }

    private double[][][] levels(Coefficients coefficients, double[] operator) {
      double[][][] changes = Dense.loadings(t -> coefficients, BURN_IN + LENGTH + AHEAD);
      int shocks = changes[0][0].length;
      int order = operator.length - 1;
      double[][][] all = new double[order + LENGTH + AHEAD][2][diffuse + shocks + 3 * LENGTH];
      for (int t = 0; t < all.length; t++) {
        for (int s = 0; s < 2; s++) {
          if (t < order) {
            all[t][s][diffuse - 1 - 2 * t - s] = 1;
            continue;
          }
          all[t][s][s] = constant ? 1 : 0;
          System.arraycopy(changes[BURN_IN + t - order][s], 0, all[t][s], diffuse, shocks);
          for (int lag = 1; lag <= order; lag++) {
            Vectors.addScaled(-operator[lag], all[t - lag][s], all[t][s]);
          }
        }
      }
      return Arrays.copyOfRange(all, order, all.length);
    }

    double[] sum(double[] loadings, int time, int span) {
      double[] row = Vectors.times(loadings[0], Dense.sum(x, 0, time, Vectors.filled(span, 1)));
      Vectors.addScaled(loadings[1], Dense.sum(x, 1, time, Vectors.filled(span, 1)), row);
      return row;
    }

    private void publish(String name, int s, double[] loadings, int span, IntPredicate shown) {
      Map<Period, Double> published = new HashMap<>();
      for (int t = span - 1; t < LENGTH; t += span) {
        if (shown.test(t) && (span > 1 || random.nextInt(8) > 0)) {
          double[] row = sum(loadings, t, span);
          double shared = s == 2 && covariance > 0 ? covariance / Math.sqrt(errors[0]) : 0;
          row[row.length - 1 - 3 * t] += shared;
          row[row.length - 1 - 3 * t - s] += Math.sqrt(errors[s] - shared * shared);
          Period period = FIRST.plus(t).last(span == 1 ? Frequency.QUARTERLY : Frequency.ANNUAL);
          double value = (1 + 3 * s) * random.nextGaussian() + t;
          published.put(period, value);
          values.add(new Value(name, period, t, row, value));
        }
      }
      Series one = Series.of(name, published).flow().errorVariance(errors[s]);
      series.add(
          s < 2
              ? one
              : one.sumOf(
                  loadings[1] == 0
                      ? Map.of("a", loadings[0])
                      : Map.of("a", loadings[0], "b", loadings[1])));
    }

    VarmaFit fit() {
      Estimation<VarmaFit> estimation = Panel.of(series).model(model).sample("2000", "2007");
      return (covariance > 0 ? estimation.errorCovariance("a", "third", covariance) : estimation)
          .fit();
    }

    Dense dense(int until) {
      Dense dense = new Dense(diffuse);
      values.stream()
          .filter(one -> one.time() <= until)
          .forEach(one -> dense.observe(one.row(), 0, one.value()));
      return dense;
    }
  }

  @Property(seed = "1", tries = 40)
  void likelihoodsEstimatesAndInnovationsAgree(@ForAll long seed) {
    Scheme scheme = new Scheme(seed, false);
    VarmaFit fit = scheme.fit();
    Dense dense = scheme.dense(LENGTH);
    assertEquals(dense.counted(), fit.observations());
    if (scheme.values.size() - dense.counted() == scheme.diffuse) {
      assertEquals(
          dense.logLikelihood(), fit.logLikelihood(), 1e-7 * Math.abs(dense.logLikelihood()));
      for (int t : new int[] {0, 9, 21, LENGTH - 1}) {
        dense.assertProjects(scheme.x[t][0], fit.latent("a"), FIRST.plus(t));
        dense.assertProjects(scheme.x[t][1], fit.latent("b"), FIRST.plus(t));
      }
    }
    int last = LENGTH + AHEAD - 1;
    double[] forecast = dense.project(scheme.sum(scheme.onThird, last, 1));
    assertEquals(forecast[0], fit.forecast(AHEAD).get("third").mean().at(FIRST.plus(last)), 1e-6);
    assertEquals(
        Math.sqrt(forecast[1]),
        fit.forecast(AHEAD).get("third").standardError().at(FIRST.plus(last)),
        1e-6);

    Dense past = scheme.dense(LENGTH - 2);
    past.assertProjects(scheme.x[LENGTH - 2][0], fit.filtered("a"), FIRST.plus(LENGTH - 2));
    for (Value one : scheme.values) {
      double[] predicted = one.time() == LENGTH - 1 ? past.project(one.row()) : new double[0];
      if (predicted.length > 0 && !Double.isNaN(predicted[0])) {
        double error = one.value() - predicted[0];
        assertEquals(error, fit.innovations().get(one.name()).at(one.period()), 1e-6);
        assertEquals(
            error / Math.sqrt(predicted[1]), fit.residuals(one.name()).at(one.period()), 1e-6);
      }
    }
  }

  @Property(seed = "2", tries = 15)
  void constantsAreThoseOfGeneralisedLeastSquares(@ForAll long seed) {
    Scheme scheme = new Scheme(seed, true);
    VarmaFit fit = scheme.fit();
    for (int s = 0; s < 2; s++) {
      double[] mean =
          scheme.dense(LENGTH).project(Vectors.shifted(new double[scheme.x[0][0].length], s, 1));
      String name = s == 0 ? "mean[a]" : "mean[b]";
      assertEquals(mean[0], fit.parameters().get(name), 1e-6);
      assertEquals(Math.sqrt(mean[1]), fit.parameters().standardError(name), 1e-6);
    }
  }

  private static Panel parts(String to) {
    return Varma.of(1, 0).at(Examples.VAR).differenced(1, 0).simulate("1960-01", to, 4, "a", "b");
  }

  private static Series total(Panel parts) {
    double[] sum = parts.get("a").values();
    Vectors.addScaled(1, parts.get("b").values(), sum);
    return Series.of("total", "1960-01", sum).sumOf("a", "b");
  }

  @Example
  void recoversAModelFromANoisyPartAndATotal() {
    Panel parts = parts("2019-12");
    Varma model = Varma.of(1, 0).differenced(1, 0);
    Panel scheme =
        Panel.of(
            parts.get("a").errorVariance(0.2),
            parts.get("b").flow().aggregate(Frequency.QUARTERLY),
            total(parts));
    Panel data = scheme.model(model.at(Examples.VAR)).fit().simulate(1);
    VarmaFit fit = data.model(model).fit();
    assertTrue(fit.converged());
    Examples.assertMatrix(Examples.VAR.ar(1), fit.matrix("A1"), 0.15);
    Examples.assertMatrix(Examples.VAR.covariance(), fit.matrix("Sigma"), 0.2);
  }

  /** With one exact part, the total says just what the other part would. */
  @Example
  void aTotalStandsInForAPart() {
    Panel parts = parts("1969-12");
    Varma model = Varma.of(1, 0).differenced(1, 0).withConstant();
    VarmaFit plain = parts.model(model).fit();
    VarmaFit other = Panel.of(parts.get("a"), total(parts)).model(model).fit();
    assertEquals(plain.logLikelihood(), other.logLikelihood(), 1e-6);
    assertSameEstimate(plain.forecast(6).get("a"), other.forecast(6).get("a"), 1e-3);
  }

  /** A quarter and its last month end together, and each has an error of its own. */
  @Example
  void overlappingValuesAgreeWithTheProjectionEngine() {
    Series months = parts("1964-12").get("a").flow();
    Map<Period, Double> values = new HashMap<>();
    for (Series one : List.of(months, months.aggregate(Frequency.QUARTERLY))) {
      one.periods().forEach(period -> values.put(period, one.at(period)));
    }
    months.periods().stream()
        .filter(month -> month.since(months.first()) % 3 == 0)
        .forEach(values::remove);
    Series both = Series.of("a", values).flow().errorVariance(0.3);
    Varma walk = Varma.of(0, 0).differenced(1, 0);
    VarmaFit fit = both.model(walk).fit();
    var expected = both.model(Sarima.of(0, 1, 0)).fit();
    assertEquals(59, fit.observations());
    assertEquals(expected.logLikelihood(), fit.logLikelihood(), 1e-6);
    assertSameEstimate(expected.latent("a"), fit.latent("a"), 1e-4);
  }

  @Example
  void aTotalNeedsItsPartsDifferencedAlike() {
    Panel parts = parts("1964-12");
    TransferFunction model =
        TransferFunction.of(
            "a", Sarima.of(0, 2, 0), TransferFunction.Input.of("b", Sarima.of(0, 1, 0)));
    assertRefused(
        () -> Panel.of(parts.get("a"), total(parts)).model(model).fit(),
        "total",
        "same differences");
  }

  @Example
  void partsSeenOnlyInATotalHaveNoLevels() {
    Panel parts = parts("1964-12");
    VarmaFit fit = total(parts).model(Varma.of(1, 0).at(Examples.VAR).differenced(1, 0)).fit();
    assertEquals(59, fit.observations());
    assertEquals(3, fit.forecast(3).get("total").mean().size());
    assertRefused(() -> fit.latent("a").mean(), "only within a total", "Add values of a");
  }
}
