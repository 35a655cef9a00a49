package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.internal.series.Aggregation.AVERAGE;
import static org.mixfreq.internal.series.Aggregation.FLOW;
import static org.mixfreq.internal.series.Aggregation.STOCK;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.mixfreq.data.Datasets;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Var;

class ArithmeticTest {
  private static final double GAP = Double.NaN;
  private static final Series A = Series.of("a", "2000-01", 1, 2, 3, 4, 5, 6);
  private static final Series B = Series.of("b", "2000-01", 2, 4, 4, 8, 5, 3);

  private static double[] grid(Series series) {
    return IntStream.range(0, 40)
        .mapToDouble(t -> series.at(Period.parse("2000-01").plus(t)))
        .toArray();
  }

  private static Series random(String name, Random random) {
    return Series.of(
        name,
        Period.parse("2000-01").plus(3 + random.nextInt(5)).toString(),
        random.doubles(25).map(u -> u < 0.15 ? GAP : u).toArray());
  }

  private static void assertRefused(String words, Executable call) {
    String message = assertThrows(IllegalArgumentException.class, call).getMessage();
    assertTrue(String.valueOf(message).contains(words), message);
  }

  @Test
  void agreesWithArraysThatHoldNanForAGap() {
    Random random = new Random(1);
    for (int trial = 0; trial < 30; trial++) {
      Series one = random("x", random);
      Series other = random("y", random);
      double[] x = grid(one);
      double[] y = grid(other);
      for (int t = 2; t < 38; t++) {
        assertEquals(x[t] + y[t], grid(one.plus(other))[t]);
        assertEquals(x[t] - y[t], grid(one.minus(other))[t]);
        assertEquals(x[t] * y[t], grid(one.times(other))[t]);
        assertEquals(x[t] / y[t], grid(one.dividedBy(other))[t]);
        assertEquals((x[t] + 3 - 1) / 4, grid(one.plus(3).minus(1).dividedBy(4))[t], 1e-15);
        assertEquals(x[t - 2], grid(one.lag(2))[t]);
        assertEquals(x[t + 1], grid(one.lag(-1))[t]);
        assertEquals((x[t] + x[t - 1] + x[t - 2]) / 3, grid(one.movingAverage(3))[t], 1e-15);
        assertEquals(Math.sqrt(x[t]), grid(one.map(Math::sqrt))[t]);
        double total = Arrays.stream(x, 0, t).filter(Double::isFinite).sum() + x[t];
        assertEquals(total, grid(one.cumulativeSum())[t], 1e-13);
      }
    }
  }

  @Test
  void declarationsCombine() {
    assertEquals(FLOW, A.flow().minus(B.flow()).stages().aggregation());
    assertEquals(FLOW, A.flow().dividedBy(B.average()).stages().aggregation());
    assertEquals(FLOW, A.average().times(B.flow().times(2)).stages().aggregation());
    assertEquals(FLOW, A.flow().lag(1).movingAverage(2).stages().aggregation());
    assertEquals(AVERAGE, A.flow().dividedBy(B.flow()).stages().aggregation());
    assertEquals(AVERAGE, A.average().times(B.average()).plus(1).stages().aggregation());
    assertEquals(STOCK, A.stock().dividedBy(B.stock()).map(Math::sqrt).stages().aggregation());
    assertEquals(STOCK, A.flow().cumulativeSum().stages().aggregation());
    for (Series unclear :
        List.of(
            A.flow().plus(B.stock()),
            A.flow().times(B.flow()),
            A.average().dividedBy(B.flow()),
            A.flow().dividedBy(B),
            A.flow().plus(1),
            A.flow().map(Math::sqrt),
            A.flow().growth().minus(B.flow().growth()))) {
      assertNull(unclear.stages().aggregation(), unclear.title());
    }
    assertArrayEquals(
        new double[] {16, 31}, A.flow().plus(B.flow()).aggregate(Frequency.QUARTERLY).values());
  }

  @Test
  void aResultCanBeLoggedModelledUndoneAndSaved(@TempDir Path folder) {
    Series perHead =
        Datasets.series("INDPRO").average().dividedBy(Datasets.series("PAYEMS").average());
    Series quarters = perHead.between("2000", "2015").aggregate(Frequency.QUARTERLY);
    Fit fit = quarters.growth().model(Var.of(1)).fit();
    Estimate next = fit.forecast(1).get("INDPRO");
    double level = quarters.at("2015Q4") * Math.exp(next.mean().at("2016Q1") / 100);
    assertEquals(level, next.levels().mean().at("2016Q1"), 1e-15);
    Path file = folder.resolve("fit.json");
    fit.save(file);
    assertEquals(level, Fit.load(file).forecast(1).levels().mean().at("2016Q1"), 1e-15);
  }

  @Test
  void splicedSeriesCombineWhereTheirPeriodsMatch() {
    Series early = Series.of("a", "1999Q3", 5, 7).flow().splice(A);
    assertEquals(14, early.plus(early).at("1999Q4"));
    assertEquals(6, early.plus(B).size());
    assertRefused("aggregate", () -> early.plus(B.lag(-3)));
    assertRefused("aggregate(Frequency.QUARTERLY)", () -> early.lag(1));
  }

  @Test
  void wordsSayWhatWasComputed() {
    assertEquals("(a + b) / b (growth)", A.plus(B).dividedBy(B).growth().title());
    assertEquals("a, 2 months earlier", A.lag(2).title());
    assertEquals("a − b", A.described("euros", "").minus(B).axisLabel());
    assertEquals("euros", A.described("euros", "").minus(B.described("euros", "")).axisLabel());
  }

  @Test
  void badInputIsNamed() {
    assertRefused("aggregate(Frequency.QUARTERLY)", () -> A.plus(Series.of("q", "2000Q1", 1)));
    assertRefused("2000-03", () -> B.dividedBy(A.minus(3)));
    assertRefused("2000-03", () -> A.minus(3).dividedBy(A.minus(3)));
    assertRefused("divided by 0", () -> A.dividedBy(0));
    assertRefused("1 or more", () -> A.movingAverage(0));
    assertRefused("The lag of a", () -> A.lag(Integer.MIN_VALUE));
    assertRefused("finite", () -> A.plus(GAP));
    assertRefused("arithmetic first", () -> A.plus(B.errorVariance(1)));
    assertRefused("arithmetic first", () -> A.delayed(1).lag(1));
    assertTrue(A.plus(B.lag(12)).warnings().get(0).contains("no period in common"));
    assertTrue(A.minus(2).map(Math::sqrt).warnings().get(0).contains("2000-01"));
    assertTrue(A.without("2000-02", "2000-03").cumulativeSum().warnings().get(0).contains("2 mon"));
  }
}
