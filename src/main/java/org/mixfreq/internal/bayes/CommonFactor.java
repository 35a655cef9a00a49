package org.mixfreq.internal.bayes;

import java.util.ArrayList;
import java.util.List;
import org.mixfreq.internal.linalg.Rows;

/**
 * Makes the own lags of a mostly unobserved series act on the residual of its regression on the
 * same period, as in Chow and Lin's model. An own lag ρ and a slope β then add -ρ β to that lag of
 * the other series, and the parameter in that place is only the departure from it. Otherwise a
 * tight prior on the other lags would make the series echo each large move of its indicators.
 */
final class CommonFactor {
  private final VarSystem model;
  private final int equation;
  private final List<Tie> ties = new ArrayList<>();

  /** Two columns whose coefficients' product, times a weight, is taken from a third one's. */
  private record Tie(int ownLag, int slope, int target, double weight) {}

  CommonFactor(VarSystem model, int equation) {
    this.model = model;
    this.equation = equation;
    for (int own = 1; model.isHidden(equation) && own <= model.lags; own++) {
      for (int lag = 1; lag <= own && !model.isLevel(equation, own); lag++) {
        for (int other = 0; other < equation; other++) {
          tie(own * model.width + equation, other, lag, model.share(equation, own, lag));
        }
      }
    }
  }

  /** Adds the ties to one lag of another series, which an average may have replaced. */
  private void tie(int ownLag, int other, int lag, double weight) {
    if (weight == 0 || model.isLevel(other, lag)) {
      return;
    }
    double scaled = weight / model.share(other, lag, lag);
    for (int k = 1; k <= lag; k++) {
      double part = k == lag ? scaled : -scaled * model.share(other, lag, k);
      if (part != 0) {
        ties.add(new Tie(ownLag, other, k * model.width + other, part));
      }
    }
  }

  /** Turns this equation's departures into whole coefficients, in place. */
  void complete(double[] parameters) {
    int at = model.coefficientAt(equation, 0);
    for (Tie tie : ties) {
      parameters[at + tie.target] -=
          tie.weight * parameters[at + tie.ownLag] * parameters[at + tie.slope];
    }
  }

  /** Returns how the fit moves with one column's parameter, which may be the column itself. */
  double[] regressor(int column, double[] parameters, double[][] columns) {
    if (ties.isEmpty()) {
      return columns[column];
    }
    double[] weights = new double[ties.size()];
    double[][] rows = new double[ties.size()][];
    int count = 0;
    for (Tie tie : ties) {
      if (tie.ownLag == column || tie.slope == column) {
        int partner = tie.ownLag == column ? tie.slope : tie.ownLag;
        weights[count] = -tie.weight * parameters[model.coefficientAt(equation, partner)];
        rows[count++] = columns[tie.target];
      }
    }
    double[] regressor = columns[column].clone();
    Rows.addSum(weights, rows, 0, count, regressor, 0, regressor.length);
    return regressor;
  }
}
