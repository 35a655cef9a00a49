package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.testing.Dense;
import org.mixfreq.testing.Examples;
import org.mixfreq.testing.RandomCase;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Coefficients;
import org.mixfreq.varma.Varma;
import org.mixfreq.varma.VarmaFit;

/** The public results against dense Gaussian algebra, over random models and gaps. */
class DenseAlgebraProperties {
  private static final int MONTHS = 30;

  /** Enough periods before the sample for a start at zero to have become stationary. */
  private static final int BURN_IN = 110;

  private static Dense dense(RandomCase example, double[][][] x, int lead, Period until) {
    Dense dense = new Dense();
    for (int i = 0; i < example.weights.length; i++) {
      Series series = example.data.series().get(i);
      for (Period period : series.periods()) {
        if (!period.endsAfter(until)) {
          dense.observe(
              Dense.sum(x, i, lead + month(period), example.weights[i]),
              example.noise[i],
              series.at(period));
        }
      }
    }
    return dense;
  }

  private static int month(Period period) {
    return period.last(Frequency.MONTHLY).since(RandomCase.FIRST);
  }

  @Property(seed = "2", tries = 80)
  void likelihoodSmootherAndForecastsAgree(@ForAll long seed) {
    RandomCase example = new RandomCase(seed, MONTHS, 0.25);
    VarmaFit fit = example.fit();
    int lead = example.start == Start.EXACT ? BURN_IN : 0;
    double[][][] x = Dense.loadings(t -> example.coefficients, lead + MONTHS + 12);
    Dense dense = dense(example, x, lead, fit.last());
    assertEquals(
        dense.logLikelihood(), fit.logLikelihood(), 1e-7 * Math.abs(dense.logLikelihood()));
    for (int i = 0; i < example.weights.length; i++) {
      String name = "x" + i;
      for (int t : new int[] {0, 7, 17, MONTHS - 1}) {
        dense.assertProjects(x[lead + t][i], fit.latent(name), RandomCase.FIRST.plus(t));
      }
      Estimate forecast = fit.forecast(12).get(name);
      for (Period period : List.of(forecast.mean().first(), forecast.mean().last())) {
        dense.assertProjects(
            Dense.sum(x, i, lead + month(period), example.weights[i]), forecast, period);
      }
    }
  }

  @Property(seed = "3", tries = 40)
  void innovationsUseEarlierPeriodsAlone(@ForAll long seed) {
    RandomCase example = new RandomCase(seed, MONTHS, 0.25);
    Panel innovations = example.fit().innovations();
    int lead = example.start == Start.EXACT ? BURN_IN : 0;
    double[][][] x = Dense.loadings(t -> example.coefficients, lead + MONTHS);
    for (int i = 0; i < example.weights.length; i++) {
      Series series = example.data.series().get(i);
      Period period = series.last();
      Dense past = dense(example, x, lead, period.last(Frequency.MONTHLY).plus(-1));
      double predicted = past.project(Dense.sum(x, i, lead + month(period), example.weights[i]))[0];
      assertEquals(series.at(period) - predicted, innovations.get(series.name()).at(period), 1e-7);
    }
  }

  @Property(seed = "4", tries = 40)
  void latentMonthsAddUpToExactQuarters(@ForAll long seed) {
    Coefficients coefficients = RandomCase.coefficients(new Random(seed), 2, 2, 1);
    Varma model = Varma.of(2, 1).at(coefficients);
    Panel data =
        Examples.mixed(model.simulate("2000-01", "2009-12", seed, "M", "Q"))
            .map(one -> one.without("2003Q2", "2003Q2"));
    Series sums = data.model(model).fit().latent("Q").mean().aggregate(Frequency.QUARTERLY);
    for (Period quarter : data.get("Q").periods()) {
      assertEquals(data.get("Q").at(quarter), sums.at(quarter), 1e-9);
    }
  }

  @Property(seed = "5", tries = 15)
  void levelsAllowForCorrelatedErrors(@ForAll long seed) {
    Varma model = Varma.of(1, 1).at(RandomCase.coefficients(new Random(seed), 1, 1, 1));
    Series level = Series.of("y", "1999Q4", new Random(seed).doubles(7).toArray()).stock();
    VarmaFit fit =
        level.diff().model(model).base(Frequency.MONTHLY).withoutMean().start(Start.ZERO).fit();
    double[][][] x = Dense.loadings(t -> fit.coefficients(), 30);
    Dense dense = new Dense();
    level
        .diff()
        .periods()
        .forEach(
            quarter ->
                dense.observe(
                    Dense.sum(x, 0, month(quarter), 1, 1, 1), 0, level.diff().at(quarter)));
    for (int t : new int[] {0, 4, 8, 16, 20, 29}) {
      double[] expected = dense.project(Dense.sum(x, 0, t, Vectors.filled(t + 1, 1)));
      Estimate estimate = t < 18 ? fit.latent("y").levels() : fit.forecast(12).get("y").levels();
      Period period =
          t < 18 ? RandomCase.FIRST.plus(t) : RandomCase.FIRST.plus(t).last(Frequency.QUARTERLY);
      assertEquals(level.at("1999Q4") + expected[0], estimate.mean().at(period), 1e-8);
      assertEquals(expected[1], Math.pow(estimate.standardError().at(period), 2), 1e-8);
    }
  }
}
