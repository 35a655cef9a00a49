package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.knowm.xchart.XYChart;
import org.mixfreq.data.Datasets;
import org.mixfreq.diagnostics.Correlogram;
import org.mixfreq.spectral.CrossSpectrum;
import org.mixfreq.testing.Examples;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.VarmaFit;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class DisplayTest {
  @TempDir Path folder;

  private int bluePixels(XYChart chart) throws IOException {
    Plots.save(chart, folder.resolve("chart.png"));
    BufferedImage image = ImageIO.read(folder.resolve("chart.png").toFile());
    assertEquals(2 * chart.getWidth(), image.getWidth());
    return (int)
        Arrays.stream(
                image.getRGB(0, 0, image.getWidth(), image.getHeight(), null, 0, image.getWidth()))
            .filter(rgb -> rgb == 0xFF0072B2)
            .count();
  }

  @Test
  void aGapBreaksTheLineAndALonePointShows() throws IOException {
    XYChart chart = Series.of("θ", "2000-01", 1, 2, Double.NaN, 4, Double.NaN, 3, 5).plot();
    assertEquals(
        2, Arrays.stream(chart.getSeriesMap().get("θ").getYData()).filter(Double::isNaN).count());
    assertArrayEquals(new double[] {4}, chart.getSeriesMap().get("θ points").getYData());
    assertTrue(chart.getStyler().getChartTitleFont().canDisplay('θ'));
    assertTrue(bluePixels(Series.of("x", "2000Q1", 7).plot()) > 20);
    assertRefused(() -> Series.of("x", "2000").plot(), "no values");
  }

  @Test
  void aChangeOfFrequencyBreaksTheLineOfAFlow() {
    Series sales =
        Series.of("x", "2000Q1", 30, 33).flow().splice(Series.of("x", "2000-07", 11, 12).flow());
    assertArrayEquals(
        new double[] {30, 33, Double.NaN, 11, 12}, sales.plot().getSeriesMap().get("x").getYData());
  }

  @Test
  void titlesNameTheTransformation() {
    Series growth = Datasets.series("PAYEMS").growth();
    assertEquals("PAYEMS", Datasets.series("PAYEMS").formula());
    assertEquals("All Employees, Total Nonfarm (growth)", growth.title());
    assertEquals(
        "Autocorrelations of " + growth.title(), Correlogram.of(growth, 3).plot().getTitle());
    assertEquals(
        "Spectrum of " + growth.title(),
        CrossSpectrum.of(growth).plotSpectrum("PAYEMS").getTitle());
  }

  @Test
  void chartsSaveAsSvgWithDates() throws IOException {
    Plots.save(
        Plots.shade(Examples.growth().plot(), Datasets.recessions()),
        folder.resolve("new/chart.svg"));
    String svg = Files.readString(folder.resolve("new/chart.svg"));
    assertMentions(svg, "<svg");
    assertFalse(svg.contains("NaN"));
    assertEquals(
        "1990",
        Examples.growth().plot().getStyler().getxAxisTickLabelsFormattingFunction().apply(1990.0));
    assertRefused(
        () -> Plots.save(Examples.growth().plot(), folder.resolve("chart.doc")), ".png or .svg");
  }

  @Test
  void everyEstimatePlots() throws IOException {
    VarmaFit fit = Examples.growth().model(Var.of(1)).fit();
    for (Estimate estimate :
        List.of(
            fit.latent("GDPC1").levels(),
            fit.forecast(0).get("GDPC1"),
            fit.forecast(24).get("PAYEMS").levels())) {
      assertTrue(bluePixels(estimate.plot()) > 50);
    }
  }

  @Test
  void tablesHaveSensibleDigitsAndKeepTextAsTyped() {
    Table table =
        Table.create(
            "a<b>",
            StringColumn.create("name", "<i>", "x", "y"),
            DoubleColumn.create("v", 1.23456, -0.98765, 1.2345e-9),
            DoubleColumn.create("big", 123456.789, 2e5 / 3, Double.NaN));
    String html = Summary.of(table).html();
    List.of("a&lt;b&gt;", "&lt;i&gt;", ">1.235<", ">-0.988<", ">1.2e-9<", ">123457<", "<td></td>")
        .forEach(part -> assertMentions(html, part));
  }
}
