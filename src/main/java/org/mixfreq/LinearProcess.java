package org.mixfreq;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.display.text.ArrayLabels;
import org.mixfreq.internal.display.text.Latex;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.lags.Marginal;
import org.mixfreq.internal.lags.VectorArma;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.ModelLimits;
import org.mixfreq.time.Frequency;

/**
 * A fitted model as Φ(B) δ(B) x = Θ(B) a, where δ is its differencing and a the one-step errors.
 * All results are for the latent series, on the modelled scale and with an endless past.
 */
public final class LinearProcess implements Summarised {

  private final List<String> names;
  private final Frequency base;
  private final VectorArma arma;

  LinearProcess(List<String> names, Frequency base, VectorArma arma) {
    this.names = names;
    this.base = base;
    this.arma = arma;
  }

  /** Returns the weights of x(t) = a(t) + Ψ1 a(t-1) + ..., from lag 0 to the given one. */
  public LagMatrices psiWeights(int lags) {
    return new LagMatrices("ψ weights", names, base, 0, arma.psi(checked(lags, 0, "lags")));
  }

  /**
   * Returns the weights of x(t) = Π1 x(t-1) + Π2 x(t-2) + ... + a(t), from lag 1 to the given one.
   */
  public LagMatrices piWeights(int lags) {
    return piWeights(lags, 1);
  }

  /**
   * Returns the weights of a forecast so many steps ahead on the past. Lag 1 is the latest value.
   */
  public LagMatrices piWeights(int lags, int steps) {
    return new LagMatrices(
        "π weights" + (steps == 1 ? "" : " for " + steps + " steps"),
        names,
        base,
        1,
        arma.pi(checked(lags, 1, "lags"), checked(steps, 1, "steps")));
  }

  /**
   * Returns the covariances of the differenced series, from lag 0 to the given one. Element [i][j]
   * is that of series i now with series j earlier, which is the transpose of Ledolter's Γ.
   */
  public LagMatrices autocovariances(int lags) {
    return new LagMatrices(
        "autocovariances", names, base, 0, arma.autocovariances(checked(lags, 0, "lags")));
  }

  /** Returns the {@link #autocovariances} as correlations. */
  public LagMatrices autocorrelations(int lags) {
    List<SimpleMatrix> all = arma.autocovariances(checked(lags, 0, "lags"));
    SimpleMatrix deviations = all.get(0).diag().elementPower(0.5);
    SimpleMatrix scale = deviations.mult(deviations.transpose());
    return new LagMatrices(
        "autocorrelations",
        names,
        base,
        0,
        all.stream().map(one -> one.elementDiv(scale)).toList());
  }

  /**
   * Returns the covariance of the errors of a forecast so many steps ahead. At 1 it is that of a.
   */
  public double[][] forecastCovariance(int steps) {
    return ArrayLabels.square(
        "Covariance of the forecast errors",
        names,
        arma.errorCovariance(checked(steps, 1, "steps")).toArray2());
  }

  /**
   * Returns one series' own equation with the factors multiplied out. Its w are the differenced
   * series less their means.
   */
  public Equation equation(String name) {
    int row = Names.indexOf(name, names, "series");
    return new Equation(side(arma.ar(), row, "w") + " = " + side(arma.ma(), row, "a"));
  }

  /**
   * Returns the ARIMA model that one series follows on its own (Quenouille 1957). Its shocks are
   * the errors of forecasts from that series' past alone, so its {@link #forecastCovariance} shows
   * what the other series are worth. Its AR and MA sides may have a common factor.
   */
  public LinearProcess marginal(String name) {
    return new LinearProcess(
        List.of(name), base, Marginal.of(arma, Names.indexOf(name, names, "series")));
  }

  /** Writes the series' own term first. */
  private String side(List<SimpleMatrix> polynomial, int row, String letter) {
    return IntStream.concat(
            IntStream.of(row), IntStream.range(0, names.size()).filter(j -> j != row))
        .filter(j -> Vectors.maxAbs(VectorArma.element(polynomial, row, j)) > 0)
        .mapToObj(
            j ->
                Latex.polynomial(VectorArma.element(polynomial, row, j))
                    + "\\, "
                    + letter
                    + "^{"
                    + Latex.name(names.get(j))
                    + "}_t")
        .collect(Collectors.joining(" + "));
  }

  private static int checked(int count, int least, String what) {
    if (count < least || count > ModelLimits.HORIZON) {
      throw new IllegalArgumentException(
          "The number of "
              + what
              + " must lie between "
              + least
              + " and "
              + ModelLimits.HORIZON
              + ", not "
              + count
              + ".");
    }
    return count;
  }

  @Override
  public Summary summary() {
    Summary summary = Summary.titled("Linear process of " + String.join(", ", names));
    for (String name : names) {
      summary = summary.equation(equation(name));
    }
    return summary.table(psiWeights(8).table()).table(piWeights(8).table());
  }

  @Override
  public String toString() {
    return summary().toString();
  }
}
