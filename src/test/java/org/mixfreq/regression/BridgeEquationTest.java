package org.mixfreq.regression;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mixfreq.Estimate;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;

class BridgeEquationTest {
  private static RegressionFit fit(Panel data) {
    return data.model(BridgeEquation.of("y")).fit();
  }

  private static double nowcast(Fit fit) {
    return fit.forecast(0).get("y").mean().values()[0];
  }

  @Test
  void recoversTheSlopesAmongIrrelevantSeries() {
    RegressionFit fit = fit(new Economy(30, 161, 1).known(160, 2));
    assertEquals(2, fit.parameters().get("beta[x0]"), 0.2);
    assertEquals(-1, fit.parameters().get("beta[x1]"), 0.2);
    IntStream.range(2, 30)
        .forEach(i -> assertEquals(0, fit.parameters().get("beta[x" + i + "]"), 0.2));
  }

  @Test
  void takesMoreIndicatorsThanQuarters() {
    Economy economy = new Economy(150, 81, 2);
    assertEquals(economy.signal(80), nowcast(fit(economy.known(80, 3))), 1);
  }

  @Test
  void theNowcastIsTheEquationWithTheDeclaredWeights() {
    Economy economy = new Economy(2, 101, 3);
    Panel data = economy.known(100, 3);
    RegressionFit fit =
        fit(
            data.with(
                Series.of("y", "1970Q1", Arrays.copyOf(economy.y, 100)).observedAs(1, 2, 3, 2, 1)));
    double[] fitted = new double[3];
    for (int back = 0; back < 3; back++) {
      fitted[back] = fit.parameters().get("constant");
      for (int i = 0; i < 2; i++) {
        for (int lag = 0; lag < 5; lag++) {
          fitted[back] +=
              fit.parameters().get("beta[x" + i + "]")
                  * (3 - Math.abs(lag - 2))
                  / 9
                  * economy.x[i][302 - 3 * back - lag];
        }
      }
    }
    assertEquals(
        fitted[0]
            + fit.parameters().get("rho1") * (economy.y[99] - fitted[1])
            + fit.parameters().get("rho2") * (economy.y[98] - fitted[2]),
        nowcast(fit),
        1e-9);
  }

  @Test
  void bandsCarryTheMissingMonthsAndCover() {
    Economy economy = new Economy(5, 300, 4);
    RegressionFit fit = fit(economy.known(150, 0));
    double before = Double.POSITIVE_INFINITY;
    for (int months : new int[] {1, 3}) {
      double covered = 0;
      double width = 0;
      for (int q = 150; q < 300; q++) {
        Estimate now = fit.update(economy.known(q, months)).forecast(0).get("y");
        covered += Math.abs(now.probabilityBelow(economy.y[q]).values()[0] - 0.5) < 0.45 ? 1 : 0;
        width += now.standardError().values()[0];
      }
      assertEquals(0.9, covered / 150, 0.07);
      assertTrue(width < 0.7 * before);
      before = width;
    }
  }

  @Test
  void anExtremeQuarterLosesItsWeightAndStillMovesTheNowcast() {
    Economy economy = new Economy(6, 130, 5);
    RegressionFit calm = fit(economy.known(129, 3));
    for (double[] own : economy.x) {
      own[360] -= 90;
      own[363] += 70;
    }
    economy.y[120] = -60;
    economy.y[121] = 5;
    RegressionFit after = fit(economy.known(129, 3));
    assertEquals(calm.parameters().get("beta[x0]"), after.parameters().get("beta[x0]"), 0.05);
    assertEquals(nowcast(calm), nowcast(after), 0.15);
    assertTrue(after.toString().contains("2000Q1, 2000Q2"));
    RegressionFit during = fit(economy.known(120, 3));
    assertEquals(economy.signal(120), nowcast(during), 5);
    assertTrue(during.forecast(0).get("y").standardError().values()[0] > 3);
  }

  @Test
  void copesWithLateStartsDuplicatesAndOtherFrequencies() {
    Economy economy = new Economy(4, 161, 6);
    Panel data = economy.known(160, 3);
    Random random = new Random(6);
    Panel awkward =
        data.with(
            data.get("x1").between("1998", "2020"),
            data.get("x0").times(3).named("twin"),
            data.get("x2").between("2009-06", "2020").named("short"),
            data.get("x3").between("1970", "2001").named("ended"),
            Series.of("flat", "1970-01", new double[480]).average(),
            Series.of("weekly", "1980-W01", random.doubles(1570).toArray()).average(),
            Series.of(
                    "echo",
                    "1970Q1",
                    Arrays.stream(economy.y, 0, 160)
                        .map(y -> y + 0.3 * random.nextGaussian())
                        .toArray())
                .average());
    RegressionFit fit = fit(awkward);
    assertEquals(economy.signal(160), nowcast(fit), 0.6);
    assertTrue(fit.warnings().toString().contains("leaves out short, flat"));
  }

  @Test
  void aSeriesThatMovesInRareStepsLeavesTheBandsAlone() {
    Panel data = new Economy(4, 161, 8).known(160, 2);
    double[] steps = IntStream.range(0, 482).mapToDouble(t -> t / 37 % 2).toArray();
    Fit with = fit(data.with(Series.of("rate", "1970-01", steps).average()));
    double usual = fit(data).forecast(0).get("y").standardError().values()[0];
    assertEquals(usual, with.forecast(0).get("y").standardError().values()[0], 0.3 * usual);
    assertEquals(nowcast(fit(data)), nowcast(with), 0.2);
  }

  @Test
  void screeningSkipsADuplicateAndSeesOnlyTheSample() {
    Economy economy = new Economy(12, 161, 7);
    Panel data = economy.known(160, 3);
    data = data.with(data.get("x0").times(2).named("z"));
    RegressionFit fit = data.model(BridgeEquation.of("y").screened(2)).sample("1970", "1994").fit();
    assertEquals(List.of("x0", "x1"), fit.indicators());
    assertArrayEquals(
        fit(data.between("1970", "1994")).screening().doubleColumn(2).asDoubleArray(),
        fit.update(data).screening().doubleColumn(2).asDoubleArray(),
        1e-9);
  }
}
