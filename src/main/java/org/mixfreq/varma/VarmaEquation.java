package org.mixfreq.varma;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mixfreq.internal.display.text.Latex;
import org.mixfreq.internal.lags.Differencing;
import org.mixfreq.internal.lags.LagFactor;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.time.Period;

/** Writes a fitted model in LaTeX. A model too wide for a line shows its matrices by name. */
final class VarmaEquation {
  /** The most columns of numbers in one line. */
  private static final int WIDEST = 10;

  /** The most columns of numbers that a notebook's cell shows without scrolling. */
  private static final int FITTING = 8;

  private VarmaEquation() {}

  static String of(
      VarmaDynamics model,
      double[] point,
      Period period,
      Differencing differencing,
      List<String> labels,
      double[] means) {
    String series = Latex.column(labels.stream().map(label -> Latex.name(label) + "_t").toList());
    String mean =
        Vectors.maxAbs(means) == 0
            ? ""
            : means.length == 1
                ? Latex.term(-means[0])
                : " - " + Latex.column(Arrays.stream(means).mapToObj(Latex::number).toList());
    Coefficients plain = model.inUnits(point, period);
    List<String> lines = new ArrayList<>();
    lines.add(
        "w_t &= "
            + differencing.latex(period.frequency())
            + " "
            + (labels.size() > WIDEST ? "x_t" + (mean.isEmpty() ? "" : " - \\mu") : series + mean));
    if (model instanceof FactoredElements factored) {
      lines.add(side(factored, point, true) + " w_t &= " + side(factored, point, false) + " a_t");
      lines.add(
          "\\mathrm{Var}(a_t) &= "
              + (labels.size() > WIDEST ? "\\Sigma" : Latex.matrix(plain.covariance())));
    } else {
      lines.add("w_t &= " + sum(plain));
      lines.add("\\mathrm{Var}(e_t) &= " + (labels.size() == 1 ? "1" : "I"));
    }
    return Latex.lines(lines);
  }

  private static String sum(Coefficients plain) {
    boolean numeric = (plain.arOrder() + plain.maOrder() + 1) * plain.size() <= WIDEST;
    List<String> terms = new ArrayList<>();
    for (int lag = 1; lag <= plain.arOrder(); lag++) {
      terms.add((numeric ? Latex.matrix(plain.ar(lag)) : "A_{" + lag + "}") + " w_{t-" + lag + "}");
    }
    for (int lag = 0; lag <= plain.maOrder(); lag++) {
      terms.add(
          (numeric ? Latex.matrix(plain.ma(lag)) : "B_{" + lag + "}")
              + (lag == 0 ? " e_t" : " e_{t-" + lag + "}"));
    }
    if (numeric && terms.size() * plain.size() > FITTING && plain.arOrder() > 0) {
      // The shocks start a line of their own.
      int last = plain.arOrder() - 1;
      terms.set(last, terms.get(last) + " \\\\[0.5ex] &\\quad");
    }
    return String.join(" + ", terms).replace("+ -", "- ");
  }

  private static String side(FactoredElements model, double[] point, boolean autoregressive) {
    double[] elements = model.stored.elements(point);
    Arrays.setAll(elements, e -> elements[e] * model.stored.units[e]);
    boolean numeric = model.stored.shape.p() * model.shape.series() <= WIDEST;
    StringBuilder product = new StringBuilder();
    for (int f = 0; f < model.factors.size(); f++) {
      LagFactor factor = model.factors.get(f);
      if (factor.autoregressive() == autoregressive) {
        product.append("\\left[").append(model.shape.series() == 1 ? "1" : "I");
        for (int k = 0; k < factor.size(); k++) {
          String symbol =
              factor.names().get(k).replace('_', ',').replaceFirst("(\\D+)(.*)", "\\\\$1_{$2}");
          product
              .append(" - ")
              .append(
                  numeric ? Latex.matrix(model.matrices(f, elements).get(k).toArray2()) : symbol)
              .append(' ')
              .append(Latex.power("B", factor.lags().get(k)));
        }
        product.append("\\right]");
      }
    }
    return product.toString().replace("- -", "+ ");
  }
}
