package org.mixfreq.tables;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.mixfreq.Fit;
import org.mixfreq.Parameters;
import org.mixfreq.internal.model.Solution.WithLikelihood;
import org.mixfreq.internal.series.Backed.Inside;
import tech.tablesaw.api.Table;

/** Sets fits side by side, with a row for each parameter and then the measures of fit. */
final class FitColumns {
  private static final List<String> MEASURES = List.of("log-likelihood", "AIC", "BIC", "values");

  private FitColumns() {}

  static ResultTable of(
      List<String> names, List<? extends Fit> fits, Parameters.Method method, boolean tRatios) {
    if (fits.isEmpty() || names.size() != fits.size()) {
      throw new IllegalArgumentException(
          "Give at least one fit, and one name for each. The names are "
              + names.size()
              + " and the fits "
              + fits.size()
              + ".");
    }
    List<String> parameters = parameters(fits);
    List<String> rows = Stream.concat(parameters.stream(), MEASURES.stream()).toList();
    List<Field> fields = new ArrayList<>();
    fields.add(Field.of("parameter", rows.size(), row -> Cell.from(rows.get(row))));
    List<String> notes = new ArrayList<>();
    notes.add(
        (tRatios ? "The t-ratios" : "The standard errors")
            + " in brackets come from the "
            + (method == Parameters.Method.HESSIAN ? "Hessian." : "outer product of the scores."));
    String lower = tRatios ? "t-ratio" : "s.e.";
    for (int k = 0; k < fits.size(); k++) {
      Fit fit = fits.get(k);
      String name = names.get(k);
      Table estimates = fit.parameters().table(method);
      List<Cell> cells = new ArrayList<>();
      for (String parameter : parameters) {
        int row = fit.parameters().names().indexOf(parameter);
        Cell below = row < 0 ? Cell.EMPTY : Cell.of(estimates.doubleColumn(lower).getDouble(row));
        cells.add(
            row < 0
                ? Cell.EMPTY
                : Cell.of(fit.parameters().get(parameter))
                    .over(tRatios ? below.rounded(2) : below));
      }
      if (Inside.of(fit).solution() instanceof WithLikelihood) {
        Stream.of(fit.logLikelihood(), fit.aic(), fit.bic())
            .forEach(value -> cells.add(Cell.of(value).rounded(2)));
      } else {
        cells.addAll(List.of(Cell.EMPTY, Cell.EMPTY, Cell.EMPTY));
      }
      cells.add(Cell.of(fit.observations()).rounded(0));
      fields.add(new Field(name, "", name, lower, List.copyOf(cells)));
      Stream.concat(
              fit.converged() ? Stream.empty() : Stream.of(fit.status()), fit.warnings().stream())
          .forEach(warning -> notes.add(name + ": " + warning));
    }
    return new ResultTable("", fields, notes, parameters.size());
  }

  /** Lists all parameters, each new one before the next of its fit's that is listed already. */
  private static List<String> parameters(List<? extends Fit> fits) {
    List<String> all = new ArrayList<>();
    for (Fit fit : fits) {
      List<String> own = fit.parameters().names();
      int next = all.size();
      for (int i = own.size() - 1; i >= 0; i--) {
        int known = all.indexOf(own.get(i));
        if (known < 0) {
          all.add(next, own.get(i));
        } else {
          next = known;
        }
      }
    }
    return all;
  }
}
