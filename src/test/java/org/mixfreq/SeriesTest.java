package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mixfreq.data.Datasets;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.series.Weights;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

class SeriesTest {
  private static final Series QUARTERS = Series.of("y", "2000Q1", 30, 36, 39);
  private static final Series MONTHS = Series.of("y", "2000-10", 14, 15, 16, 17);

  private static Weights weights(Series series, String period) {
    return series.published().weights(Period.parse(period), Frequency.MONTHLY);
  }

  private static void assertWeights(Series series, String period, double... expected) {
    assertArrayEquals(expected, weights(series, period).lags(), 1e-12);
  }

  @Test
  void transformationsCarryTheirWeights() {
    double third = 1 / 3.0;
    assertWeights(QUARTERS.stock(), "2000Q2", 1);
    assertWeights(QUARTERS.flow(), "2000Q2", 1, 1, 1);
    assertWeights(QUARTERS.average(), "2000Q2", third, third, third);
    assertWeights(QUARTERS.flow().log(), "2000Q2", third, third, third);
    assertEquals(Math.log(3), weights(QUARTERS.flow().log(), "2000Q2").offset(), 1e-12);
    assertWeights(QUARTERS.flow().growth(), "2000Q2", third, 2 * third, 1, 2 * third, third);
    assertWeights(QUARTERS.growth().average(), "2000Q2", third, 2 * third, 1, 2 * third, third);
    assertWeights(QUARTERS.stock().diff(), "2000Q2", 1, 1, 1);
    assertWeights(MONTHS.delayed(1), "2000-11", 0, 1);
    assertWeights(QUARTERS.flow().growth().observedAs(2, 1), "2000Q2", 2, 1);
  }

  @ParameterizedTest
  @ValueSource(doubles = {-1, 0, 0.5, 1})
  void boxCoxWeightsAreExactForAnEvenFlow(double lambda) {
    Weights weights = weights(QUARTERS.flow().boxCox(lambda), "2000Q1");
    double month = Series.of("m", "2000-01", 10).boxCox(lambda).at("2000-01");
    assertEquals(
        QUARTERS.boxCox(lambda).at("2000Q1"),
        weights.offset() + Vectors.sum(weights.lags()) * month,
        1e-12);
  }

  @Test
  void differencingCrossesAChangeOfFrequency() {
    Series growth = QUARTERS.splice(MONTHS).flow().growth();
    assertEquals(6, growth.size());
    assertEquals(100 * Math.log(14 / 13.0), growth.at("2000-10"), 1e-12);
    assertWeights(growth, "2000-10", 1, 2 / 3.0, 1 / 3.0);
    assertEquals(1, QUARTERS.splice(MONTHS).flow().diff().at("2000-10"), 1e-12);
    assertRefused(() -> QUARTERS.splice(MONTHS).diff(), "y", ".flow()");
  }

  @Test
  void gapsAreNanAndBreakDifferences() {
    Series series = Series.of("x", "2000-01", 1, 2, Double.NaN, 4, 6);
    assertEquals(4, series.size());
    assertTrue(Double.isNaN(series.at("2000-03")));
    assertArrayEquals(new double[] {1, 2}, series.diff().values());
    assertArrayEquals(new double[] {2, 4}, series.between("2000-02", "2000-04").values());
    assertArrayEquals(new double[] {4, 6}, series.without("2000Q1", "2000Q1").values());
  }

  @Test
  void aggregationUsesWholePeriodsOnly() {
    Series months = Series.of("x", "2000-02", 1, 2, 3, 4, 5, 6);
    assertEquals(
        List.of(Period.parse("2000Q2")), months.flow().aggregate(Frequency.QUARTERLY).periods());
    assertEquals(12, months.flow().aggregate(Frequency.QUARTERLY).at("2000Q2"));
    assertEquals(4, months.average().aggregate(Frequency.QUARTERLY).at("2000Q2"));
    assertArrayEquals(new double[] {2, 5}, months.stock().aggregate(Frequency.QUARTERLY).values());
    assertEquals(
        Math.log(12), months.flow().log().aggregate(Frequency.QUARTERLY).at("2000Q2"), 1e-12);
    assertEquals(150, QUARTERS.splice(MONTHS).flow().aggregate(Frequency.ANNUAL).at("2000"));
    assertEquals(84, QUARTERS.splice(MONTHS).flow().aggregate(Frequency.HALF_YEARLY).at("2000H2"));
    assertRefused(() -> months.aggregate(Frequency.ANNUAL), "x", ".flow()");
    assertRefused(() -> QUARTERS.flow().aggregate(Frequency.MONTHLY), "latent");
  }

  @Test
  void aggregatedGrowthStaysWithinItsWindow() {
    Series growth = Datasets.series("PAYEMS").average().growth().between("1990", "1991");
    Series quarterly = growth.aggregate(Frequency.QUARTERLY);
    assertEquals("1990Q2 1991Q4", quarterly.first() + " " + quarterly.last());
  }

  @Test
  void overlappingValuesMustAgree() {
    Series rounded = Series.of("y", "2000Q3", 39, 46).flow().splice(MONTHS);
    assertEquals(5, rounded.size());
    assertRefused(
        () -> Series.of("y", "2000Q3", 39, 49).flow().splice(MONTHS), "2000Q4", "49", "45");
    assertRefused(() -> Series.of("y", "2000Q3", 39, 49).splice(MONTHS).flow(), "2000Q4");
    assertRefused(() -> MONTHS.splice(Series.of("y", "2001-01", 20)), "2001-01");
    assertRefused(() -> QUARTERS.log().splice(MONTHS), "alike");
  }

  @Test
  void monthStampsCanBeDeclaredQuarters() {
    Series stamped = Series.of("y", "2000-03", 30, Double.NaN, Double.NaN, 36, 12, 13);
    assertEquals(
        "[2000Q1, 2000Q2, 2000-07, 2000-08]",
        stamped.covering(Frequency.QUARTERLY, "2000Q1", "2000Q2").periods().toString());
    assertRefused(
        () -> stamped.covering(Frequency.QUARTERLY, "2000", "2000"), "several values in 2000Q3");
  }

  @Test
  void mistakesNameTheirCause() {
    assertRefused(() -> Series.of("debt", "1999", 3, 0, 2).log(), "debt", "2000");
    assertRefused(() -> Series.of("debt", "1999", 3, -1).boxCox(0.5), "debt", "2000");
    assertRefused(() -> MONTHS.errorVariance(-1), "y", "-1");
    assertRefused(() -> MONTHS.errorVariance(1).log(), "after log()");
    assertRefused(() -> MONTHS.between("2001", "2000"), "ends before it starts");
    assertRefused(() -> Panel.of(MONTHS, QUARTERS), "named \"y\"");
    assertRefused(() -> Datasets.series("payem"), "PAYEMS");
    assertMentions(QUARTERS.splice(MONTHS), "7 quarterly and monthly values, 2000Q1 to 2001-01");
  }
}
