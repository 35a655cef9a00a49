package org.mixfreq.bench;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.bayes.BayesianVar;
import org.mixfreq.data.Datasets;
import org.mixfreq.internal.bayes.Chain;
import org.mixfreq.internal.bayes.Dice;
import org.mixfreq.internal.bayes.Unknowns;
import org.mixfreq.internal.bayes.VarSolution;
import org.mixfreq.internal.bayes.VarSystem;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.series.Backed.Inside;

/** Times the Bayesian VAR on quarterly GDP and monthly indicators, from 1985 to 2019. */
public final class BayesianSpeed {
  private static final List<String> INDICATORS =
      List.of(
          ("PAYEMS INDPRO W875RX1 CMRMTSPLx DPCERA3M086SBEA CPIAUCSL HOUST AWHMAN CLAIMSx RETAILx"
                  + " AMDMNOx CE16OV PERMIT OILPRICEx WPSID61 IPBUSEQ EXJPUSx UEMP15OV IPCONGD")
              .split(" ", -1));

  /** The latest months of GDP whose draws are written. */
  private static final int WATCHED = 60;

  private BayesianSpeed() {}

  /**
   * Takes the number of series, the lags, the sweeps and a folder. Prints the processor seconds of
   * a default fit with its first forecast, and of one chain's sweeps. Writes the data as the model
   * scales them, and that chain's draws of GDP's last months and of the last log volatility.
   */
  public static void main(String[] arguments) throws IOException {
    int width = Integer.parseInt(arguments[0]);
    List<Series> series = new ArrayList<>(List.of(Datasets.series("GDPC1").flow()));
    Panel monthly = Datasets.collection("fred-md");
    INDICATORS.stream().limit(width - 1L).map(monthly::get).forEach(series::add);
    Panel data = Panel.of(series).map(Series::growth).between("1985", "2019");
    double started = seconds();
    Fit fit = data.model(BayesianVar.of(Integer.parseInt(arguments[1]))).fit();
    fit.forecast(3).get("GDPC1").mean();
    System.out.println(seconds() - started);

    VarSolution solution = (VarSolution) Inside.of(fit).solution();
    VarSystem model = solution.model();
    Sample sample = model.ordering().of(solution.sample());
    Chain chain = model.chain(new Unknowns(sample, width, model.shape()), new Dice(1));
    int sweeps = Integer.parseInt(arguments[2]);
    double[][] draws = new double[sweeps][];
    for (int sweep = -200; sweep < sweeps; sweep++) {
      started = sweep == 0 ? seconds() : started;
      chain.sweep();
      double[] kept =
          Arrays.copyOfRange(
              chain.path()[width - 1], sample.length() - WATCHED, sample.length() + 1);
      kept[WATCHED] = chain.scales().logVolatility()[sample.length() - 1];
      draws[Math.max(0, sweep)] = kept;
    }
    System.out.println(seconds() - started);
    write(Path.of(arguments[3], "bayes-draws.csv"), draws);
    write(Path.of(arguments[3], "bayes-data.csv"), scaled(model, sample));
  }

  /**
   * Returns the published values by month and series. GDP's are sums with the weights 1 2 3 2 1.
   */
  private static double[][] scaled(VarSystem model, Sample sample) {
    double[][] values = new double[sample.length()][sample.width()];
    Arrays.stream(values).forEach(row -> Arrays.fill(row, Double.NaN));
    for (Observation one : sample.observations()) {
      int place = one.row().variable(0);
      double spread = model.profiles().get(model.ordering().latents()[place]).spread();
      values[one.time()][place] = one.value() / one.row().weight(0) / spread;
    }
    return values;
  }

  private static double seconds() {
    return ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime() / 1e9;
  }

  private static void write(Path file, double[][] rows) throws IOException {
    Files.write(
        file,
        Arrays.stream(rows)
            .map(
                row ->
                    Arrays.stream(row).mapToObj(Double::toString).collect(Collectors.joining(",")))
            .toList());
  }
}
