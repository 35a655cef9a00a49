package org.mixfreq.notebook;

import java.util.Base64;
import java.util.Map;
import org.knowm.xchart.internal.chartpart.Chart;
import org.mixfreq.Fit;
import org.mixfreq.Summarised;
import org.mixfreq.Summary;
import org.mixfreq.internal.display.plot.Pictures;
import org.mixfreq.internal.display.text.ArrayLabels;
import org.mixfreq.internal.display.text.Grid;
import org.mixfreq.internal.work.Job;
import org.mixfreq.notebook.Host.Output;
import tech.tablesaw.api.Table;

/**
 * Connects the library to a running IJava or JJava kernel. The kernel "mixfreq" does this when it
 * starts.
 */
public final class Notebook {
  private static final String HTML = "text/html";
  private static final String PNG = "image/png";

  private Notebook() {}

  /**
   * Makes results, tables, arrays and charts display themselves, and long work show a progress bar.
   * It imports nothing, and may be called again.
   */
  public static void setUp() {
    Host host =
        Host.running()
            .orElseThrow(
                () ->
                    new IllegalStateException(
                        "No IJava or JJava kernel is running. Plain Java needs no set-up: print"
                            + " results, and save charts with Plots.save(...)."));
    host.register(
        Summarised.class,
        HTML,
        value -> output(value instanceof Fit ? value.summary().brief() : value.summary()));
    host.register(double[].class, HTML, vector -> output(ArrayLabels.grid(vector)));
    host.register(double[][].class, HTML, matrix -> output(ArrayLabels.grid(matrix)));
    host.register(Table.class, HTML, table -> output(Summary.of(table)));
    host.register(Chart.class, PNG, Notebook::output);
    Job.showOn(() -> new ProgressBar(host));
  }

  /**
   * Ties a statement in a notebook's text to the results. It is silent if the statement holds, and
   * else says so on the error stream, while the notebook runs on.
   */
  public static void claim(String statement, boolean holds) {
    if (!holds) {
      System.err.println("These results do not bear out the text: " + statement);
    }
  }

  private static Output output(Grid grid) {
    return Output.html(grid.html(), grid.text());
  }

  private static Output output(Summary summary) {
    return Output.html(summary.html(), summary.toString());
  }

  private static Output output(Chart<?, ?> chart) {
    return new Output(
        Map.of(
            PNG,
            Base64.getEncoder().encodeToString(Pictures.png(chart)),
            "text/plain",
            "Chart: " + chart.getTitle()),
        Map.of(PNG, Map.of("width", chart.getWidth(), "height", chart.getHeight())));
  }
}
