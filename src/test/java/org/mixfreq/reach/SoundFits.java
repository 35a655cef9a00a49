package org.mixfreq.reach;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.arima.Sarima;
import org.mixfreq.factor.FactorModel;
import org.mixfreq.nowcast.Disaggregation;
import org.mixfreq.time.Frequency;
import org.mixfreq.varma.Coefficients;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.Varma;

/** Fits of the right model to Gaussian data, of which no warning is deserved. */
public final class SoundFits {
  private SoundFits() {}

  /** Returns one of five kinds of fit, by the seed, on 15 to 35 years of months. */
  public static Fit fit(int seed) {
    Random random = new Random(new Random(seed).nextLong());
    int months = 12 * (15 + random.nextInt(21));
    double[] common = autoregression(random, months, 0.3 + 0.5 * random.nextDouble());
    return switch (seed % 5) {
      case 0 -> mixed(var(random, months)).model(Var.of(1)).fit();
      case 1 -> var(random, months).model(Var.of(2)).fit();
      case 2 -> mixed(indicators(random, common, 4)).model(FactorModel.of(1)).fit();
      case 3 -> airline(random, months).model(Sarima.of(0, 1, 1).seasonal(0, 1, 1)).fit();
      default -> regression(random, common).model(Disaggregation.chowLin()).fit();
    };
  }

  private static double[] autoregression(Random random, int length, double root) {
    double[] values = new double[length];
    for (int t = 0; t < length; t++) {
      values[t] = (t == 0 ? 0 : root * values[t - 1]) + random.nextGaussian();
    }
    return values;
  }

  private static Panel var(Random random, int months) {
    double[][] lag = {
      {0.6 * random.nextDouble(), 0.3 * random.nextDouble()},
      {0.3 * random.nextDouble(), 0.6 * random.nextDouble()}
    };
    return Varma.of(1, 0)
        .at(Coefficients.ofImpact(new double[][] {{1, 0}, {random.nextDouble(), 1}}).withAr(lag))
        .simulate("1990-01", String.valueOf(1989 + months / 12), random.nextLong(), "x0", "x1");
  }

  private static Panel indicators(Random random, double[] common, int count) {
    List<Series> all = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double[] values = autoregression(random, common.length, 0.5 * random.nextDouble());
      double loading = 0.5 + random.nextDouble();
      for (int t = 0; t < values.length; t++) {
        values[t] += loading * common[t];
      }
      all.add(Series.of("x" + i, "1990-01", values));
    }
    return Panel.of(all);
  }

  private static Panel regression(Random random, double[] indicator) {
    double[] values = autoregression(random, indicator.length, 0.5 + 0.4 * random.nextDouble());
    Arrays.setAll(values, t -> values[t] + 2 * indicator[t]);
    return Panel.of(
        Series.of("y", "1990-01", values).flow().aggregate(Frequency.QUARTERLY),
        Series.of("z", "1990-01", indicator));
  }

  private static Series airline(Random random, int months) {
    double[] shocks = autoregression(random, months, 0);
    double[] x = new double[months];
    for (int t = 13; t < months; t++) {
      x[t] =
          x[t - 1]
              + x[t - 12]
              - x[t - 13]
              + shocks[t]
              - 0.4 * shocks[t - 1]
              - 0.6 * shocks[t - 12]
              + 0.24 * shocks[t - 13];
    }
    return Series.of("x", "1990-01", x);
  }

  /** Hides the months of the first series, as the growth of a quarterly flow does. */
  private static Panel mixed(Panel monthly) {
    double[] levels = monthly.get("x0").values();
    Arrays.parallelPrefix(levels, Double::sum);
    Series quarterly = Series.of("x0", "1990-01", levels).average().aggregate(Frequency.QUARTERLY);
    return monthly.with(quarterly.diff());
  }
}
