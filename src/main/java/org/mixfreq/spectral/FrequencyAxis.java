package org.mixfreq.spectral;

import org.knowm.xchart.XYChart;
import org.mixfreq.internal.display.plot.Figure;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.time.Frequency;

/** Starts and finishes the charts that run over frequencies. */
final class FrequencyAxis {
  private FrequencyAxis() {}

  static Figure figure(String title, String verticalAxis) {
    return Figure.of(title, "cycles per year", verticalAxis);
  }

  static double[] cycles(double[] radians, Frequency sampling) {
    return Vectors.times(sampling.perYear() / (2 * Math.PI), radians);
  }

  /** Builds the chart with a fixed vertical range. */
  static XYChart chart(Figure figure, double bottom, double top) {
    XYChart chart = figure.build();
    double margin = 0.03 * (top - bottom);
    chart.getStyler().setYAxisMin(bottom - margin).setYAxisMax(top + margin);
    return chart;
  }
}
