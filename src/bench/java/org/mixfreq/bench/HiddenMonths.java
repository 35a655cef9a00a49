package org.mixfreq.bench;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import org.mixfreq.Change;
import org.mixfreq.Estimate;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.bayes.BayesianVar;
import org.mixfreq.data.Datasets;
import org.mixfreq.nowcast.Disaggregation;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Var;

/** Hides real monthly series behind their quarterly averages, and scores the recovered months. */
public final class HiddenMonths {
  /** The hidden series and then its indicators. */
  private static final List<String> CASES =
      List.of(
          "DPCERA3M086SBEA RETAILx PAYEMS INDPRO W875RX1",
          "INDPRO MANEMP AWHMAN CMRMTSPLx AMDMNOx",
          "CE16OV PAYEMS CLAIMSx INDPRO",
          "CMRMTSPLx INDPRO RETAILx AMDMNOx");

  private static final String[][] WINDOWS = {{"1986-01", "2018-12"}, {"2019-07", "2021-06"}};

  private HiddenMonths() {}

  /** A way to fit a panel of levels. */
  private record Method(String name, Function<Panel, Fit> fit) {}

  /** Prints each method's error relative to Fernández's, and how much its 90% bands cover. */
  public static void main(String[] arguments) {
    List<Method> methods =
        List.of(
            new Method(
                "Fernández", data -> data.map(Series::log).model(Disaggregation.fernandez()).fit()),
            new Method("`Var.of(2)`", data -> data.map(Series::growth).model(Var.of(2)).fit()),
            new Method(
                "`BayesianVar.of(3)`",
                data -> data.map(Series::growth).model(BayesianVar.of(3)).fit()),
            new Method(
                "the same on log levels",
                data -> data.map(Series::log).model(BayesianVar.of(3)).fit()));
    System.out.println(
        "| model | error, 1986 to 2018 | bands cover | error, 2019-07 to 2021-06 | bands cover"
            + " | converged |\n|---|---|---|---|---|---|");
    double[] rival = null;
    for (Method method : methods) {
      double[] scores = new double[2 * WINDOWS.length + 1];
      CASES.forEach(names -> add(method, names.split(" ", -1), scores));
      rival = rival == null ? scores : rival;
      System.out.printf(
          Locale.ROOT,
          "| %s | %.2f | %.0f%% | %.2f | %.0f%% | %.0f of %d |%n",
          method.name(),
          Math.exp((scores[0] - rival[0]) / CASES.size()),
          100 * scores[1] / CASES.size(),
          Math.exp((scores[2] - rival[2]) / CASES.size()),
          100 * scores[3] / CASES.size(),
          scores[4],
          CASES.size());
    }
  }

  /** Adds each window's log root mean squared error and its coverage, and 1 for convergence. */
  private static void add(Method method, String[] names, double[] scores) {
    Panel all = Datasets.collection("fred-md").select(names).between("1985", "2030");
    List<Series> series = new ArrayList<>(all.series());
    Series truth = series.get(0);
    series.set(0, truth.average().aggregate(Frequency.QUARTERLY));
    Fit fit = method.fit().apply(Panel.of(series));
    Estimate growth = fit.latent(names[0]).levels().percentChange(Change.PERIOD);
    Series centre = growth.mean();
    Series lower = growth.lower(0.9);
    Series upper = growth.upper(0.9);
    for (int w = 0; w < WINDOWS.length; w++) {
      List<Period> months = truth.between(WINDOWS[w][0], WINDOWS[w][1]).periods();
      double squares = 0;
      for (Period month : months) {
        double actual = 100 * (truth.at(month) / truth.at(month.plus(-1)) - 1);
        squares += Math.pow(100 * Math.log((100 + centre.at(month)) / (100 + actual)), 2);
        boolean covered = lower.at(month) <= actual && actual <= upper.at(month);
        scores[2 * w + 1] += covered ? 1.0 / months.size() : 0;
      }
      scores[2 * w] += Math.log(squares / months.size()) / 2;
    }
    scores[2 * WINDOWS.length] += fit.converged() ? 1 : 0;
  }
}
