package org.mixfreq.internal.model;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One estimated number of a model. Code asks its fields, and never takes its label apart.
 *
 * @param label the name that users see, which is also its key in a saved fit
 * @param symbol the name of its matrix or polynomial term, such as "A1" or "theta1"
 * @param row the series in whose equation it stands, if there is one
 * @param column the series or factor that it multiplies, if there is one
 */
public record Parameter(
    String label, Kind kind, String symbol, @Nullable String row, @Nullable String column) {
  /** What a parameter does. */
  public enum Kind {
    /** It shapes the correlations over time. */
    DYNAMIC,
    /** It is a variance, a covariance or a shock's impact. */
    SCALE,
    /** It is a mean or a regression coefficient. */
    LEVEL,
    /** It belongs to a band of frequencies, not to a lag. */
    BAND
  }

  /** Returns a parameter that belongs to no one series. */
  public static Parameter of(Kind kind, String label) {
    return new Parameter(label, kind, label, null, null);
  }

  /** Returns a parameter of a model of one series, such as "theta1". */
  public static Parameter alone(Kind kind, String label, String series) {
    return new Parameter(label, kind, label, series, series);
  }

  /** Returns a series' own parameter in a model of several, such as "theta1[GDP]". */
  public static Parameter own(Kind kind, String symbol, String series) {
    return new Parameter(symbol + "[" + series + "]", kind, symbol, series, series);
  }

  /** Returns an element of a matrix, such as "A1[GDP,EMP]". */
  public static Parameter element(Kind kind, String symbol, String row, String column) {
    return new Parameter(symbol + "[" + row + "," + column + "]", kind, symbol, row, column);
  }

  public boolean isDynamic() {
    return kind == Kind.DYNAMIC;
  }

  /** Returns whether it carries the past of one series into another, or into itself. */
  public boolean carries(String from, String to) {
    return isDynamic() && to.equals(row) && from.equals(column);
  }

  public static List<String> labels(List<Parameter> parameters) {
    return parameters.stream().map(Parameter::label).toList();
  }
}
