package org.mixfreq.internal.display.plot;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static org.mixfreq.testing.Examples.assertRefused;

import java.awt.Color;
import java.awt.Font;
import java.awt.GraphicsEnvironment;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.knowm.xchart.BitmapEncoder;
import org.knowm.xchart.XYChart;
import org.mixfreq.Panel;
import org.mixfreq.Plots;
import org.mixfreq.Series;
import org.mixfreq.internal.display.plot.Ticks.Tick;

class LayoutTest {
  private static BufferedImage painted(XYChart chart) {
    return BitmapEncoder.getBufferedImage(chart);
  }

  private static PlotFrame frame(XYChart chart) {
    painted(chart);
    return ((Plot) chart).frame;
  }

  private static List<Tick> ticks(XYChart chart, boolean across) {
    Tile tile = new Tile((Plot) chart, chart.getStyler());
    return across ? tile.xTicks(frame(chart)) : tile.yTicks(frame(chart));
  }

  private static List<String> dates(String first, int count) {
    double[] values = IntStream.range(0, count).asDoubleStream().toArray();
    return ticks(Series.of("x", first, values).plot(), true).stream().map(Tick::label).toList();
  }

  private static boolean isBlue(BufferedImage image, double x, double y) {
    Color colour = new Color(image.getRGB((int) x, (int) y));
    return colour.getBlue() > colour.getRed() + 25;
  }

  @Test
  void ticksNameTheDatasPeriods() {
    assertEquals(List.of("2000Q1", "2000Q2", "2000Q3", "2000Q4", "2001Q1"), dates("2000Q1", 5));
    assertEquals(List.of("2000Q3"), dates("2000Q3", 1));
    assertEquals(List.of("2000-11", "2000-12", "2001-01"), dates("2000-11", 3));
    assertEquals(List.of("1990", "1991", "1992"), dates("1990", 3));
    assertEquals(List.of("2020-03-13", "2020-03-14"), dates("2020-03-13", 2));
    assertTrue(dates("1960Q1", 200).containsAll(List.of("1970", "2000")));
  }

  @Test
  void ticksLieOnTheirValuesAtAnyScale() {
    Random random = new Random(1);
    for (int k = 0; k < 60; k++) {
      double unit = Math.pow(10, random.nextInt(25) - 12);
      double ratio = 1 + Math.pow(10, 8 * random.nextDouble() - 4);
      XYChart chart = Series.of("x", "2000", unit, unit * ratio).plot();
      chart.getStyler().setYAxisLogarithmic(k % 2 == 0);
      List<Tick> ticks = ticks(chart, false);
      assertTrue(ticks.size() >= 2 && ticks.size() <= 12, ticks.toString());
      ticks.forEach(
          tick ->
              assertEquals(
                  tick.value(), Double.parseDouble(tick.label()), 1e-9 * Math.abs(tick.value())));
    }
  }

  @Test
  void aLogAxisPutsLinesBandsAndLabelsInLogs() {
    double[] x = {1, 10, 100, 1000};
    XYChart chart =
        Figure.of("", "", "")
            .band(
                "band", x, new double[] {2, 20, 200, 2000}, new double[] {5, 50, 500, 5000}, 0, 0.5)
            .line("line", x, x, 0)
            .build();
    chart.getStyler().setXAxisLogarithmic(true).setYAxisLogarithmic(true);
    BufferedImage image = painted(chart);
    PlotFrame frame = frame(chart);
    assertEquals(frame.y(1) - frame.y(10), frame.y(100) - frame.y(1000), 1e-9);
    assertEquals(frame.x(1) - frame.x(10), frame.x(100) - frame.x(1000), 1e-9);
    assertTrue(
        ticks(chart, false).containsAll(List.of(new Tick(10, "10"), new Tick(1000, "1000"))));
    assertTrue(ticks(chart, true).contains(new Tick(100, "100")));
    assertTrue(isBlue(image, chart.getScreenXFromChart(30), chart.getScreenYFromChart(30)));
    assertTrue(isBlue(image, frame.x(30), frame.y(100)));
    assertFalse(isBlue(image, frame.x(30), frame.y(45)));
    assertFalse(isBlue(image, frame.x(30), frame.y(200)));
    XYChart signed = Series.of("x", "2000", 1, -2).plot();
    signed.getStyler().setYAxisLogarithmic(true);
    assertRefused(() -> painted(signed), "x, which reaches -2", "setYAxisLogarithmic(false)");
  }

  @Test
  void shadingStopsWithTheDataAndIsNamedInTheLegend() {
    XYChart chart = Series.of("x", "2000", 1, 2, 3).plot();
    Plots.shade(chart, Series.of("slump", "1998", 1, 1, 1, 0))
        .getStyler()
        .setXAxisMin(1997.0)
        .setYAxisLogarithmic(true);
    BufferedImage image = painted(chart);
    PlotFrame frame = frame(chart);
    int y = (int) frame.y(2.7);
    assertNotEquals(-1, image.getRGB((int) frame.x(2000.2), y));
    assertEquals(-1, image.getRGB((int) frame.x(1999.8), y));
    assertEquals(-1, image.getRGB((int) frame.x(2001.2), y));
    assertEquals("", chart.getXAxisTitle());
    assertEquals(
        List.of("x", "slump"),
        Legend.entries((Plot) chart).stream().map(Legend.Entry::name).toList());
  }

  @Test
  void tenLinesDifferWithoutColourAndTheirLegendFits() {
    XYChart chart =
        Panel.of(
                IntStream.range(0, 10)
                    .mapToObj(k -> Series.of("long name ".repeat(1 + 2 * k) + k, "2000", k, k + 1))
                    .toList())
            .plot();
    assertEquals(
        10,
        chart.getSeriesMap().values().stream()
            .map(one -> Arrays.toString(one.getLineStyle().getDashArray()) + one.getMarker())
            .distinct()
            .count());
    assertTrue(frame(chart).box().getHeight() > 250);
    BufferedImage image = painted(chart);
    for (int y = 0; y < image.getHeight(); y++) {
      assertEquals(-1, image.getRGB(2, y) & image.getRGB(image.getWidth() - 3, y));
    }
  }

  @Test
  void dashesRunAlongADenseLine() {
    double[] x = IntStream.range(0, 5000).asDoubleStream().toArray();
    XYChart chart = Figure.of("", "", "").line("x", x, new double[x.length], 1).build();
    BufferedImage image = painted(chart);
    int y = (int) frame(chart).y(0);
    long inked =
        IntStream.range(100, 700)
            .filter(i -> new Color(image.getRGB(i, y)).getBlue() < 160)
            .count();
    assertTrue(inked > 300 && inked < 520, "" + inked);
  }

  @Test
  void panelsShareTheAxesThatBearTheSameTitle() {
    XYChart left = Series.of("a", "2000", 1, 2, 3).described("tons", "").plot();
    XYChart right = Series.of("b", "2000", 10, 20, 30, 40).described("tons", "").plot();
    XYChart below = Series.of("c", "1900", 500, 600).described("euros", "").plot();
    painted(Plots.grid("Three", 2, left, right, below));
    PlotFrame one = ((Plot) left).frame;
    PlotFrame two = ((Plot) right).frame;
    PlotFrame three = ((Plot) below).frame;
    assertEquals(one.up(), two.up());
    assertEquals(one.across(), two.across());
    assertEquals(one.y(2), two.y(2), 1e-9);
    assertEquals(one.box().getX(), three.box().getX(), 1e-9);
    assertTrue(three.up().min() > 400 && three.across().max() < 1910);
    assertTrue(frame(left).up().max() < 4);
    assertRefused(() -> Plots.grid("None", 0, left), "at least one column");
  }

  @Test
  void aUsersOwnSeriesAndLabelsAreKept() {
    XYChart chart = Series.of("x", "2000", 1, 2, 3).plot();
    chart
        .addSeries("mine", new double[] {2000, 2003}, new double[] {5, 5})
        .setLineColor(Color.BLUE);
    chart.getStyler().setyAxisTickLabelsFormattingFunction(value -> value + "%");
    assertTrue(isBlue(painted(chart), frame(chart).x(2001.2), frame(chart).y(5)));
    assertTrue(ticks(chart, false).contains(new Tick(2, "2.0%")));
    chart.getSeriesMap().get("mine").setYAxisGroup(1);
    painted(chart);
    assertEquals(null, ((Plot) chart).frame);
  }

  @Test
  void aMissingGlyphComesFromTheSystem() {
    Font bundled = Series.of("x", "2000", 1).plot().getStyler().getLegendFont();
    assertFalse(bundled.canDisplay('⇒'));
    assumeTrue(
        Arrays.stream(GraphicsEnvironment.getLocalGraphicsEnvironment().getAllFonts())
            .anyMatch(font -> font.canDisplay('⇒')));
    assertTrue(new Text(bundled).fontOf('⇒').canDisplay('⇒'));
    assertEquals(bundled, new Text(bundled).fontOf('θ'));
  }
}
