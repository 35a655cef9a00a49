package org.mixfreq.bench;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.DoubleSupplier;
import org.mixfreq.Export;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import org.mixfreq.data.FredMd;
import org.mixfreq.factor.FactorModel;
import org.mixfreq.internal.engine.precision.PanelEm;
import org.mixfreq.internal.engine.precision.PanelSolution;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.series.Backed.Inside;
import org.mixfreq.time.Frequency;

/** Times one plain iteration of EM: four factors with two lags and AR(1) own terms, 720 months. */
public final class LargePanel {
  private static final int MONTHS = 720;
  private static final FactorModel MODEL = FactorModel.of(4).factorLags(2).errorLags(1);

  private LargePanel() {}

  /**
   * With a file, writes FRED-MD and GDP there for the peers, and prints the milliseconds of an
   * iteration and of a whole fit, and the fit's iterations. With none, prints the milliseconds of
   * an iteration and of the set-up, and the megabytes held, for 120 and 1,200 simulated series with
   * one quarterly, and for 1,200 with ten.
   */
  public static void main(String[] arguments) {
    if (arguments.length == 0) {
      growth(new int[][] {{120, 1}, {1200, 1}, {1200, 10}});
      return;
    }
    Panel raw = Datasets.collection("fred-md");
    Panel data =
        FredMd.withoutOutliers(FredMd.transformed(raw.with(raw.get("GDPC1").average())))
            .between("1960", "2019");
    Export.write(data, Path.of(arguments[0]));
    DoubleSupplier step = iteration(data);
    Clock.within(5000, step);
    double iteration = Clock.within(3000, step);
    double fit = Clock.medianMillis(5, () -> data.model(MODEL).fit().logLikelihood());
    System.out.println(
        iteration
            + " "
            + fit
            + " "
            + ((PanelSolution) Inside.of(data.model(MODEL).fit()).solution())
                .maximum()
                .iterations());
  }

  /** Each size is the number of series, and of the quarterly ones among them. */
  private static void growth(int[][] sizes) {
    Clock.within(3000, () -> iteration(simulated(120, 1)).getAsDouble());
    DoubleSupplier[] steps = new DoubleSupplier[sizes.length];
    DoubleSupplier[] setUps = new DoubleSupplier[sizes.length];
    double[] held = new double[sizes.length];
    for (int k = 0; k < sizes.length; k++) {
      double before = Clock.liveMegabytes();
      Panel data = simulated(sizes[k][0], sizes[k][1]);
      setUps[k] = () -> iteration(data).getAsDouble();
      steps[k] = iteration(data);
      held[k] = Clock.liveMegabytes() - before;
    }
    double[] setUp = Clock.inTurn(7, 300, setUps);
    double[] iteration = Clock.inTurn(21, 200, steps);
    for (int k = 0; k < sizes.length; k++) {
      System.out.println(iteration[k] + " " + setUp[k] + " " + held[k]);
    }
  }

  private static DoubleSupplier iteration(Panel data) {
    var start = (PanelSolution) Inside.of(data.model(MODEL).maxIterations(0).fit()).solution();
    PanelEm em = new PanelEm(start.form(), start.sample());
    return () -> em.step(start.point()).own().get(0).deviation();
  }

  /** Some series are quarterly, every fifth starts late, and all end up to two months early. */
  private static Panel simulated(int series, int quarterly) {
    Random random = new Random(1);
    double[][] factors = new double[4][];
    Arrays.setAll(factors, k -> autoregression(0.7, random));
    List<Series> all = new ArrayList<>();
    for (int i = 0; i < series; i++) {
      double[] values = autoregression(0.3, random);
      for (double[] factor : factors) {
        Vectors.addScaled(0.4 * random.nextGaussian(), factor, values);
      }
      Arrays.fill(values, 0, i % 5 == 1 ? random.nextInt(MONTHS / 2) : 0, Double.NaN);
      Arrays.fill(values, MONTHS - i % 3, MONTHS, Double.NaN);
      Series one = Series.of("x" + i, "1960-01", values);
      if (i % (series / quarterly) == 0) {
        Arrays.parallelPrefix(values, Double::sum);
        one = Series.of("x" + i, "1960-01", values).average().aggregate(Frequency.QUARTERLY).diff();
      }
      all.add(one);
    }
    return Panel.of(all);
  }

  private static double[] autoregression(double slope, Random random) {
    double[] path = new double[MONTHS];
    Arrays.setAll(path, t -> (t == 0 ? 0 : slope * path[t - 1]) + random.nextGaussian());
    return path;
  }
}
