package org.mixfreq.regression;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.mixfreq.Estimate;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.time.Frequency;

class MidasTest {
  private static final Economy ECONOMY = new Economy(2, 125, 1);

  /** Returns a one, the last known y, and four months of each indicator. */
  private static double[] row(int quarter, int ahead, int months) {
    double[] row = new double[10];
    row[0] = 1;
    row[1] = ECONOMY.y[quarter - ahead - 1];
    for (int j = 0; j < 8; j++) {
      row[2 + j] = ECONOMY.x[j / 4][3 * (quarter - ahead) + months - 1 - j % 4];
    }
    return row;
  }

  @Test
  void eachHorizonAndEdgeIsItsOwnLeastSquares() {
    RegressionFit fit = ECONOMY.known(120, 0).model(Midas.of("y").lags(4)).fit();
    for (int months = 0; months <= 3; months++) {
      for (int ahead = 0; ahead < 3; ahead++) {
        int h = ahead;
        int m = months;
        int first = ahead + (months == 0 ? 2 : 1);
        SimpleMatrix x =
            new SimpleMatrix(
                IntStream.range(first, 120).mapToObj(q -> row(q, h, m)).toArray(double[][]::new));
        SimpleMatrix y = new SimpleMatrix(Arrays.copyOfRange(ECONOMY.y, first, 120));
        SimpleMatrix inverse = x.transpose().mult(x).invert();
        SimpleMatrix b = inverse.mult(x.transpose()).mult(y);
        double variance = Math.pow(y.minus(x.mult(b)).normF(), 2) / (110 - first);
        SimpleMatrix now = new SimpleMatrix(row(120 + ahead, ahead, months));
        Estimate forecast = fit.update(ECONOMY.known(120, months)).forecast(9).get("y");
        assertEquals(now.dot(b), forecast.mean().values()[ahead], 1e-9);
        double error = Math.sqrt(variance * (1 + now.dot(inverse.mult(now))));
        assertEquals(error, forecast.standardError().values()[ahead], 0.04 * error);
        if (months + ahead == 0) {
          assertEquals(b.get(3), fit.parameters().get("b1[x0]"), 1e-9);
          assertEquals(
              Math.sqrt(variance * inverse.get(3, 3)),
              fit.parameters().standardError("b1[x0]"),
              1e-9);
        }
      }
    }
  }

  @Test
  void leadsLimitWhatIsUsedOfThePeriod() {
    assertEquals(
        ECONOMY.known(120, 1).model(Midas.of("y")).fit().forecast(0).get("y").mean().values()[0],
        ECONOMY
            .known(120, 3)
            .model(Midas.of("y").leads(1))
            .fit()
            .forecast(0)
            .get("y")
            .mean()
            .values()[0],
        1e-9);
  }

  private static double[] weights(boolean almon, double first, double second) {
    double[] weights = new double[12];
    Arrays.setAll(
        weights,
        j ->
            almon
                ? Math.exp(first * j + second * j * j)
                : Math.pow((j + 0.5) / 12, first - 1) * Math.pow(1 - (j + 0.5) / 12, second - 1));
    double sum = Arrays.stream(weights).sum();
    return Arrays.stream(weights).map(one -> one / sum).toArray();
  }

  private static SimpleMatrix design(double[] x, double[] weights) {
    return new SimpleMatrix(
        IntStream.range(3, 120)
            .mapToObj(
                q ->
                    new double[] {
                      1,
                      IntStream.range(0, 12).mapToDouble(j -> weights[j] * x[3 * q + 2 - j]).sum()
                    })
            .toArray(double[][]::new));
  }

  @Test
  void restrictedLagsReachTheLeastSquaresOfAGrid() {
    double[] x = ECONOMY.x[0];
    Random random = new Random(2);
    SimpleMatrix y =
        design(x, weights(true, 0.6, -0.1))
            .mult(new SimpleMatrix(new double[] {1, 3}))
            .plus(
                new SimpleMatrix(
                    IntStream.range(3, 120)
                        .mapToDouble(q -> 0.3 * random.nextGaussian())
                        .toArray()));
    Panel data =
        Panel.of(
            Series.of("y", "1970Q4", y.getDDRM().data).average(), ECONOMY.known(120, 3).get("x0"));
    for (boolean almon : new boolean[] {true, false}) {
      Midas model = Midas.of("y").lags(12).ownLags(0);
      RegressionFit fit = data.model(almon ? model.almon() : model.beta()).fit();
      double first = fit.parameters().get("theta1[x0]");
      double second = fit.parameters().get("theta2[x0]");
      SimpleMatrix own = design(x, weights(almon, first, second));
      assertEquals(own.solve(y).get(1), fit.parameters().get("beta[x0]"), 1e-8);
      assertArrayEquals(weights(true, 0.6, -0.1), weights(almon, first, second), 0.04);
      double least = y.minus(own.mult(own.solve(y))).normF();
      double[] factors = {0.2, 0.5, 0.9, 0.999, 1, 1.001, 1.1, 2, 5};
      for (double a : factors) {
        for (double b : factors) {
          SimpleMatrix other = design(x, weights(almon, a * first, b * second));
          assertTrue(y.minus(other.mult(other.solve(y))).normF() > least - 1e-8);
        }
      }
    }
  }

  @Test
  void mixesDaysWithHolidaysWeeksMonthsAndQuarters() {
    Random random = new Random(3);
    Series days = Series.of("days", "1990-01-01B", random.doubles(5260).toArray()).average();
    Series weeks = Series.of("weeks", "1990-W01", random.doubles(1052).toArray()).average();
    Series quarters = days.aggregate(Frequency.QUARTERLY);
    Series y =
        Series.of(
                "y",
                "1990Q1",
                Arrays.stream(quarters.values())
                    .map(one -> 100 * one + random.nextGaussian())
                    .toArray())
            .average();
    Panel data =
        Panel.of(
            y.between("1990", "2009Q3"),
            days.between("1990", "2009")
                .without("2009-12-24", "2009-12-25")
                .without("2001-09-11", "2001-09-14"),
            weeks.between("1990", "2009"),
            ECONOMY.known(120, 0).get("x0"),
            Series.of("survey", "1990Q1", random.doubles(80).toArray()).average());
    RegressionFit fit = data.model(Midas.of("y").lags("days", 65)).fit();
    assertEquals(4, fit.indicators().size());
    assertEquals(100, fit.parameters().get("beta[days]"), 15);
    assertEquals(100 * quarters.at("2009Q4"), fit.forecast(0).get("y").mean().at("2009Q4"), 2);
  }

  @Test
  void keepsTheHelpfulOfManyIndicators() {
    assertEquals(
        List.of("x0", "x1"),
        new Economy(60, 121, 4).known(120, 3).model(Midas.of("y")).fit().indicators());
  }

  @Test
  void namesTheCauseOfARefusal() {
    Panel data = ECONOMY.known(120, 2);
    RegressionFitTest.refused(
        "x0 and twin are collinear",
        () -> data.with(data.get("x0").times(2).named("twin")).model(Midas.of("y")).fit());
    RegressionFitTest.refused(
        "102 parameters", () -> data.model(Midas.of("y").unrestricted().lags(100)).fit());
    RegressionFitTest.refused("x9", () -> data.model(Midas.of("y").lags("x9", 3)).fit());
    RegressionFitTest.refused("from 1 to", () -> Midas.of("y").lags(0));
  }
}
