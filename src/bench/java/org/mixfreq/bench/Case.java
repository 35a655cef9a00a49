package org.mixfreq.bench;

import java.util.function.Supplier;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.data.Datasets;
import org.mixfreq.varma.Varma;

/** The models that are timed. Each has a namesake among the peers' models. */
public enum Case {
  /** Zadrozny's ARMA(1,1) for monthly employment and quarterly GNP. */
  ZADROZNY;

  /** Returns the work of one fit, from the transformed series to the maximum. */
  Supplier<Fit> fitter() {
    Panel data =
        Panel.of(
            Datasets.series("PAYEMS").log().diff().times(1200).errorVariance(1.44),
            Datasets.series("GNPC96").stock().log().diff().times(400).errorVariance(0.36));
    return () -> data.model(Varma.of(1, 1)).sample("1958-01", "1978-12").fit();
  }

  /** Prints a case's maximum and then its estimates, for the peer to check. */
  public static void main(String[] arguments) {
    Fit fit = valueOf(arguments[0]).fitter().get();
    System.out.println(fit.logLikelihood());
    fit.parameters().names().forEach(name -> System.out.println(fit.parameters().get(name)));
  }
}
