package org.mixfreq;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.mixfreq.internal.io.export.Page;
import org.mixfreq.internal.io.write.AtomicFiles;
import tech.tablesaw.api.Table;

/**
 * Writes data and results as CSV or xlsx, and results also as LaTeX or HTML, by the ending of the
 * file's name.
 *
 * <p>Numbers keep every digit, and text stays text: a name such as {@code =1+1} never becomes a
 * formula. A file is replaced only once the new one is whole. {@link Panel#read(Path)} reads back
 * whatever has periods.
 */
public final class Export {
  private Export() {}

  /** Writes a table's headings and rows. */
  public static void write(Table table, Path file) {
    if (endsWith(file, ".tex") || endsWith(file, ".html")) {
      write(Summary.whole(table), file);
    } else {
      Page.of(table).write(file);
    }
  }

  /**
   * Writes a result's summary as a fragment of LaTeX, which needs the package amsmath, or as an
   * HTML page that needs no other file. A result that is one table, such as a {@code ResultTable},
   * can also be written as CSV or xlsx.
   */
  public static void write(Summarised result, Path file) {
    Summary summary = result.summary();
    List<Table> tables = summary.tables();
    if (endsWith(file, ".html")) {
      AtomicFiles.write(file, summary.page().getBytes(StandardCharsets.UTF_8));
    } else if (endsWith(file, ".tex")) {
      AtomicFiles.write(file, summary.latex().getBytes(StandardCharsets.UTF_8));
    } else if (result instanceof Panel panel) {
      write(panel, file);
    } else if (result instanceof Series series) {
      write(series, file);
    } else if (result instanceof Estimate estimate) {
      write(estimate, file);
    } else if (result instanceof Forecast forecast) {
      write(forecast, file);
    } else if (tables.size() == 1) {
      write(tables.get(0), file);
    } else {
      throw new IllegalArgumentException(
          "This result has "
              + tables.size()
              + " tables, and a sheet holds one. End the file's name with .tex or .html, or write"
              + " one table, such as a fit's parameters().table().");
    }
  }

  private static boolean endsWith(Path file, String ending) {
    return String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).endsWith(ending);
  }

  /** Writes a column of periods and one for each series: the values, not their declarations. */
  public static void write(Panel panel, Path file) {
    Page.of(panel.names(), panel.series().stream().map(Series::current).toList()).write(file);
  }

  /** Writes a column of periods and one of values. */
  public static void write(Series series, Path file) {
    write(Panel.of(series), file);
  }

  /** Writes the {@link Estimate#table() centre, standard error and interval} of each period. */
  public static void write(Estimate estimate, Path file) {
    write(estimate.table(), file);
  }

  /** Writes {@link Forecast#table() one row for each series and period}. */
  public static void write(Forecast forecast, Path file) {
    write(forecast.table(), file);
  }
}
