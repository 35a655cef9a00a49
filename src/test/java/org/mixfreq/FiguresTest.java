package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertSame;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertRefused;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.XYChart;
import org.knowm.xchart.XYSeries;
import org.mixfreq.arima.Sarima;
import org.mixfreq.data.Datasets;
import org.mixfreq.seasonal.X11;
import org.mixfreq.time.Frequency;
import org.mixfreq.varma.Var;

class FiguresTest {
  private static final Series GDP =
      Datasets.series("GDPC1").described("Real GDP", "dollars", "").flow();
  private static final Fit FIT =
      Panel.of(GDP.growth().times(4), Datasets.series("PAYEMS").growth())
          .model(Var.of(1))
          .sample("2005-01", "2019-12")
          .fit();

  private static List<String> legend(XYChart chart) {
    return chart.getSeriesMap().values().stream()
        .filter(XYSeries::isShowInLegend)
        .map(one -> one.getLabel().strip())
        .toList();
  }

  private static double[] heights(XYChart chart, String name) {
    return chart.getSeriesMap().get(name).getYData();
  }

  private static void assertWords(String title, String axis, XYChart chart) {
    assertEquals(List.of(title, axis), List.of(chart.getTitle(), chart.getYAxisTitle()));
  }

  @Test
  void titlesAndAxesAreInWords() {
    assertWords("Real GDP", "dollars", GDP.plot());
    assertWords("Real GDP growth", "percent a quarter", GDP.growth().plot());
    assertWords("Real GDP growth", "percent, annual rate", GDP.log().diff().times(400).plot());
    assertWords(
        "Real GDP growth over a year", "percent", GDP.log().seasonalDiff().times(100).plot());
    assertWords("log Real GDP", "log of dollars", GDP.log().plot());
    assertWords("Real GDP, differenced", "change in dollars", GDP.diff().plot());
    assertWords("output growth", "percent a quarter", GDP.named("output").growth().plot());
    assertWords("my growth", "percent a quarter", GDP.growth().named("my growth").plot());
    assertWords(
        "Real GDP growth, forecast from 2019-12", "percent, annual rate", FIT.forecast(6).plot());
    assertWords(
        "Real GDP growth, latent monthly series",
        "4 × percent a month",
        FIT.latent("GDPC1").plot());
    assertWords(
        "Response of All Employees, Total Nonfarm (growth) to a shock to GDPC1",
        "percentage points a month",
        FIT.impulseResponses(3).describedBy(FIT.data()).plot("PAYEMS", "GDPC1"));
  }

  @Test
  void aSavedFitKeepsItsWords(@TempDir Path folder) {
    FIT.save(folder.resolve("fit.json"));
    assertEquals(
        "Real GDP growth", Fit.load(folder.resolve("fit.json")).data().get("GDPC1").title());
  }

  @Test
  void legendsNameTheSeriesAndShortNamesStillFindThem() {
    XYChart fan = FIT.forecast(6).levels().plot();
    assertEquals(
        List.of(
            "90% interval",
            "70% interval", "50% interval", "GDPC1, forecast (median)", "published"),
        legend(fan));
    assertSame(
        fan.getSeriesMap().get("GDPC1, forecast (median)"), fan.getSeriesMap().get("median"));
    fan.removeSeries("median");
    assertFalse(fan.getSeriesMap().containsKey("median"));
    assertArrayEquals(GDP.growth().values(), heights(GDP.growth().plot(), "GDPC1"));
  }

  @Test
  void publishedQuartersStandAtTheirMonthlyRate() {
    Estimate months = FIT.latent("GDPC1").levels().between("2010", "2010");
    String name = "published quarterly, per month";
    assertEquals(GDP.at("2010Q1") / 3, heights(months.plot(), name)[0], 1e-9);
    assertEquals(12, heights(months.plot(), name).length);
    assertEquals(
        4 * GDP.growth().at("2010Q1") / 3,
        heights(FIT.latent("GDPC1").between("2010", "2010").plot(), name)[0],
        1e-9);
    double[] index = heights(months.rebased("2010").plot(), "published quarterly");
    assertEquals(100, Arrays.stream(index).filter(Double::isFinite).average().orElseThrow(), 0.01);
  }

  @Test
  void aBandHasTheCoverageThatItsLegendNames() {
    Estimate months = FIT.latent("GDPC1").between("2010", "2010");
    assertEquals(
        months.mean().values()[0] - 2 * months.standardError().values()[0],
        heights(months.plot(Plots.TWO_STANDARD_ERRORS), "± 2 standard errors")[0],
        1e-7);
    assertEquals(months.lower(0.95).values()[0], heights(months.plot(0.95), "95% interval")[0]);
    assertRefused(() -> months.plot(95), "coverage");
  }

  @Test
  void differencesAreTakenWhereBothHaveValues() {
    Series a = Series.of("a", "2000", 1, 2, 3);
    XYChart chart = Panel.of(a, Series.of("b", "2001", 2.5, 2, 9)).plotDifference();
    assertEquals("b minus a", chart.getTitle());
    assertArrayEquals(new double[] {0.5, -1}, heights(chart, "b"));
    Estimate months = FIT.latent("GDPC1");
    XYChart gap = months.plotDifference(Series.of("c", "2010-01", 1, 1));
    assertEquals(months.mean().at("2010-02") - 1, heights(gap, legend(gap).get(1))[1], 1e-12);
    assertRefused(() -> months.plotDifference(a), "no period in common");
    assertRefused(() -> Panel.of(a).plotDifference(), "two series");
  }

  @Test
  void anAdjustedPathShowsTheSampleAndASeasonalFactorDoesNot() {
    Series months = Datasets.series("HOUSTNSA").flow().between("1990", "2000");
    Series mixed =
        months
            .between("1990", "1994")
            .aggregate(Frequency.QUARTERLY)
            .splice(months.between("1995", "2000"));
    var fit = mixed.log().model(Sarima.of(0, 1, 1).seasonal(0, 1, 1)).fit();
    XYChart adjusted = fit.signal(X11.adjustment()).levels().plot();
    assertArrayEquals(
        months.between("1995", "2000").values(), heights(adjusted, "published monthly"));
    assertEquals(
        mixed.at("1990Q1") / 3, heights(adjusted, "published quarterly, per month")[0], 1e-9);
    assertTrue(
        legend(fit.signal(X11.seasonal()).levels().plot()).stream()
            .noneMatch(name -> name.startsWith("published")));
  }
}
