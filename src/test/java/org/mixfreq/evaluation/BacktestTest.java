package org.mixfreq.evaluation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNotEquals;

import java.util.List;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import org.mixfreq.testing.Examples;
import org.mixfreq.varma.Var;

class BacktestTest {
  private static final Panel DATA = Examples.growth();

  private static Backtest backtest(Panel data) {
    return Backtest.of(data.model(Var.of(1)).sample("1985", "2014").fit()).horizon(4);
  }

  @Test
  void whiteNoiseForecastsTheMeanOfWhatWasKnown() {
    Series series = Series.of("x", "2000", 1, 2, 6, 7, 4, 10);
    Backtest backtest = Backtest.of(series.model(Var.of(0)).sample("2000", "2002").fit());
    assertArrayEquals(new double[] {4, 1, 7}, backtest.run().errors("x", 1).values(), 1e-12);
    assertArrayEquals(
        new double[] {4, 0, 6}, backtest.reestimatedEvery(1).run().errors("x", 1).values(), 1e-12);
    assertEquals(Math.sqrt(66.0 / 46), backtest.run().theilU("x", 1), 1e-12);
    assertEquals(Math.sqrt(25), backtest.horizon(2).run().rmse("x", 2), 1e-12);
    assertEquals(3, backtest.horizon(2).withOriginsInSample().run().errors("x", 2).size());
  }

  @Test
  void laterValuesDoNotLeakIn() {
    Panel tampered = DATA.map(one -> one.between("1985", "2016").splice(tamper(one)));
    for (UnaryOperator<Backtest> option :
        List.<UnaryOperator<Backtest>>of(same -> same, each -> each.reestimatedEvery(7))) {
      Accuracy honest = option.apply(backtest(DATA)).run();
      Accuracy other = option.apply(backtest(tampered)).run();
      for (int horizon = 1; horizon <= 4; horizon++) {
        assertArrayEquals(
            honest.errors("GDPC1", horizon).between("2015", "2016").values(),
            other.errors("GDPC1", horizon).between("2015", "2016").values());
      }
      double shift = tampered.get("GDPC1").at("2017Q1") - DATA.get("GDPC1").at("2017Q1");
      assertEquals(
          honest.errors("GDPC1", 3).at("2017Q1") + shift,
          other.errors("GDPC1", 3).at("2017Q1"),
          1e-12);
      assertNotEquals(
          honest.errors("GDPC1", 1).at("2017Q1") + shift,
          other.errors("GDPC1", 1).at("2017Q1"),
          1e-3);
    }
  }

  private static Series tamper(Series growth) {
    return Datasets.series(growth.name().equals("GDPC1") ? "GNPC96" : "INDPRO")
        .growth()
        .between("2017", "2019");
  }

  @Test
  void thereMustBeSomethingToForecast() {
    Examples.assertRefused(
        () -> Backtest.of(DATA.model(Var.of(1)).fit()).run(), "nothing to forecast", "sample");
  }
}
