package org.mixfreq.bench;

import com.sun.management.OperatingSystemMXBean;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.Panel;
import org.mixfreq.bayes.BayesianFactorFit;
import org.mixfreq.bayes.BayesianFactorModel;
import org.mixfreq.data.Datasets;
import org.mixfreq.data.FredMd;
import org.mixfreq.internal.bayes.ChainEstimates;
import org.mixfreq.internal.series.Backed.Inside;

/** Times the default Bayesian factor model on GDP and more and more of FRED-MD. */
public final class BayesianPanel {
  private static final String GDP = "GDPC1";

  private BayesianPanel() {}

  /** Prints the processor time of a fit and of an update, and the sizes in memory and on disk. */
  public static void main(String[] arguments) throws IOException {
    Panel raw = Datasets.collection("fred-md");
    Panel all = FredMd.transformed(raw.with(raw.get(GDP).average()));
    // The first fit only warms the compiler up.
    row(part(all, 12, "2016"));
    System.out.println(
        "| series | months | sweeps | fit, s | ns a sweep, series and month | update, s | held, MB"
            + " | saved, MB | converged |\n"
            + "|---".repeat(9)
            + "|");
    for (Panel data :
        List.of(
            part(all, 30, "2006"), part(all, 30, "1986"), part(all, all.names().size(), "1986"))) {
      System.out.println(row(data));
    }
  }

  /** Returns GDP and evenly spread monthly series, so many in all. */
  private static Panel part(Panel all, int count, String from) {
    List<String> monthly = all.names().stream().filter(name -> !name.equals(GDP)).toList();
    Stream<String> chosen =
        IntStream.range(0, count - 1).mapToObj(k -> monthly.get(k * monthly.size() / (count - 1)));
    return all.select(Stream.concat(Stream.of(GDP), chosen).toArray(String[]::new))
        .between(from, "2025");
  }

  private static String row(Panel data) throws IOException {
    double start = seconds();
    BayesianFactorFit fit = data.model(BayesianFactorModel.of(1)).fit();
    double fitted = seconds();
    BayesianFactorFit updated = fit.asOf("2025-11");
    updated.forecast(3).get(GDP).mean();
    double update = seconds() - fitted;
    double held = Clock.liveMegabytes();
    Path file = Files.createTempFile("fit", ".json");
    Files.delete(file);
    updated.save(file);
    double saved = Files.size(file) / 1e6;
    Files.delete(file);
    int sweeps = ((ChainEstimates) Inside.of(fit).solution().estimates()).result().sweeps();
    int months = Inside.of(fit).solution().sample().length();
    return String.format(
        Locale.ROOT,
        "| %d | %d | %d | %.1f | %.0f | %.1f | %.0f | %.1f | %s |",
        data.names().size(),
        months,
        sweeps,
        fitted - start,
        1e9 * (fitted - start) / sweeps / months / data.names().size(),
        update,
        held,
        saved,
        fit.converged() ? "yes" : "no");
  }

  private static double seconds() {
    return ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class).getProcessCpuTime()
        / 1e9;
  }
}
