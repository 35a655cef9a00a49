package org.mixfreq.evaluation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import org.mixfreq.testing.Examples;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Var;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class BenchmarkTest {
  private static final Panel DATA =
      Datasets.panel("GNPC96", "IPDBS").between("1960", "1984").map(Series::growth);
  private static final Backtest BACKTEST =
      Backtest.of(DATA.model(Var.of(1)).sample("1960Q2", "1979").fit()).horizon(2);

  @Test
  void theVarIsLeastSquaresWithAConstant() {
    SimpleMatrix all =
        new SimpleMatrix(new double[][] {DATA.get("GNPC96").values(), DATA.get("IPDBS").values()})
            .transpose();
    SimpleMatrix regressors =
        SimpleMatrix.ones(77, 1).concatColumns(all.rows(1, 78), all.rows(0, 77));
    SimpleMatrix slopes = regressors.pseudoInverse().mult(all.rows(2, 79));
    SimpleMatrix one = SimpleMatrix.ones(1, 1);
    SimpleMatrix next = one.concatColumns(all.getRow(80), all.getRow(79)).mult(slopes);
    SimpleMatrix after = one.concatColumns(next, all.getRow(80)).mult(slopes);
    assertEquals(
        all.get(82, 1) - after.get(1),
        BACKTEST.run(Benchmark.var(2)).errors("IPDBS", 2).at("1980Q4"),
        1e-9);
  }

  @Test
  void eachAutoregressionRunsAtItsOwnFrequency() {
    Series gnp = Datasets.series("GNPC96").flow().between("1960", "1984").growth();
    Panel mixed = Panel.of(gnp, Datasets.series("PAYEMS").between("1960", "1984").growth());
    Backtest monthly =
        Backtest.of(mixed.model(Var.of(1)).sample("1960Q2", "1979").fit()).horizon(6);
    Accuracy plain = monthly.run(Benchmark.ar(2));
    assertArrayEquals(
        BACKTEST.run(Benchmark.ar(2)).errors("GNPC96", 1).values(),
        plain.errors("GNPC96", 1).values(),
        1e-9);
    assertEquals(3, monthly.run().relativeTo(plain).rowCount());
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> monthly.run(Benchmark.var(1)))
            .getMessage()
            .contains("one frequency"));
  }

  @Test
  void tablesCompareTheSameForecasts() {
    Accuracy model = BACKTEST.run();
    Accuracy rival = BACKTEST.run(Benchmark.ar(4));
    DoubleColumn ratios = model.relativeTo(rival).doubleColumn("h = 2");
    assertEquals(model.rmse("IPDBS", 2) / rival.rmse("IPDBS", 2), ratios.get(1));
    assertEquals(Math.sqrt(ratios.get(0) * ratios.get(1)), ratios.get(2), 1e-12);
    assertEquals(
        rival.theilU().doubleColumn("h = 2").get(2),
        model.plotWith(rival).getSeriesMap().get("AR(4)").getYData()[1]);
    Accuracy shorter = BACKTEST.lastOrigin("1980Q4").run();
    assertEquals(Period.parse("1981Q2"), shorter.errors("IPDBS", 2).last());
    assertThrows(IllegalArgumentException.class, () -> shorter.relativeTo(rival));
    assertThrows(IllegalArgumentException.class, () -> BACKTEST.lastOrigin("1970"));
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> BACKTEST.run(Benchmark.var(30)))
            .getMessage()
            .contains("61 coefficients"));
  }

  @Test
  @SuppressWarnings("deprecation")
  void oneSeriesIsComparedAcrossPanels() {
    Accuracy joint = BACKTEST.run();
    Backtest single =
        Backtest.of(DATA.select("IPDBS").model(Var.of(1)).sample("1960Q2", "1979").fit());
    Accuracy alone = single.horizon(2).run();
    Table table = joint.comparedWith("IPDBS", alone);
    assertEquals(joint.rmse("IPDBS", 2), table.doubleColumn(2).getDouble(1));
    assertEquals(alone.rmse("IPDBS", 2), table.doubleColumn(3).getDouble(1));
    assertEquals(
        joint.rmse("IPDBS", 2) / alone.rmse("IPDBS", 2),
        table.doubleColumn("ratio to VAR(1)").getDouble(1));
    Examples.assertRefused(
        () -> joint.comparedWith("IPDBS", single.horizon(3).run()),
        "did not forecast the same values");
  }
}
