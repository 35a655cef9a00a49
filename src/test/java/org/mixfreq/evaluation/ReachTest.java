package org.mixfreq.evaluation;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mixfreq.Estimation;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.arima.Sarima;
import org.mixfreq.arima.TransferFunction;
import org.mixfreq.data.Datasets;
import org.mixfreq.data.FredMd;
import org.mixfreq.factor.FactorModel;
import org.mixfreq.internal.series.Backed.Inside;
import org.mixfreq.internal.work.Parallel;
import org.mixfreq.reach.Routes;
import org.mixfreq.reach.Trial;
import org.mixfreq.varma.Varma;

/** Default fits reach the highest peak that other routes find. */
class ReachTest {
  private static final Panel MD = FredMd.transformed(Datasets.collection("fred-md"));

  @Test
  void oneFactorFindsThePeakThatPrincipalComponentsMiss() {
    Panel data =
        Panel.of(Datasets.series("PCECC96").flow().growth())
            .with(MD.select("WPSID61", "EXSZUSx", "DPCERA3M086SBEA"));
    Fit fit = data.model(FactorModel.of(1)).sample("2002-01", "2019-11").fit();
    assertTrue(fit.logLikelihood() > 2246.3, fit.status());
  }

  @Test
  void anArmaHasOneMaximumInEveryFamily() {
    Series prices = MD.get("CUSR0000SAD").between("2000", "2024");
    double peak = prices.model(Sarima.of(2, 0, 2)).fit().logLikelihood();
    assertEquals(peak, prices.model(Varma.of(2, 2)).fit().logLikelihood(), 1e-3);
    assertEquals(peak, prices.model(Varma.of(2, 2).boxJenkins()).fit().logLikelihood(), 1e-3);

    // With no effect, a transfer function's likelihood is the sum of its two series' own.
    Series rates = MD.get("EXSZUSx").between("2000", "2024");
    TransferFunction apart =
        TransferFunction.of(
                prices.name(),
                Sarima.of(2, 0, 2),
                TransferFunction.Input.of(rates.name(), Sarima.of(1, 0, 0)))
            .fix("omega0[CUSR0000SAD,EXSZUSx]", 0);
    assertEquals(
        peak + rates.model(Sarima.of(1, 0, 0)).fit().logLikelihood(),
        Panel.of(prices, rates).model(apart).fit().logLikelihood(),
        1e-3);
  }

  /** This is the benchmark's case "reach", on one panel of each kind and with fewer starts. */
  @Test
  void randomPanelsEndAtTheBestThatAnyRouteFinds() {
    for (int seed = 1010; seed < 1020; seed++) {
      Trial trial = Trial.of(seed);
      Map<String, Double> gains = Routes.gains(trial, trial.on(trial.data()).fit(), 6);
      assertTrue(gains.values().stream().allMatch(gain -> gain < 1), trial + ": " + gains);
      assertEquals(0, gains.getOrDefault("order and unit", 1.0), 0.01, trial.toString());
    }
  }

  /**
   * In the first two panels both factors become the state of one series. In the third, two series
   * differ by little more than a constant. The peaks are those that the other routes found.
   */
  @ParameterizedTest
  @CsvSource({"1083,2259.8", "1123,924.4", "223,3448.6"})
  void twoFactorsFindThePeaksThatServeOneSeries(int seed, double known) {
    Trial trial = Trial.of(seed);
    assertTrue(trial.on(trial.data()).fit().logLikelihood() > known - 0.1, trial.toString());
  }

  /** The factor of this panel becomes a cycle that never fades. */
  @Test
  void aPeakAtTheEdgeOfStationarityHasALikelihood() {
    Trial trial = Trial.of(2182);
    Fit fit = trial.on(trial.data()).fit();
    Fit smaller = trial.on(trial.data()).model(FactorModel.of(1).errorLags(2)).fit();
    assertTrue(fit.logLikelihood() > smaller.logLikelihood());
  }

  /** At this panel's peak, the first two series all but fail to identify the two factors. */
  @Test
  void aPeakThatIsBarelyIdentifiedIsKeptInAnyOrder() {
    Trial trial = Trial.of(5233);
    Fit fit = trial.on(trial.data()).fit();
    Panel turned =
        trial
            .data()
            .select("TB6SMFFM", "PERMITMW", "PCECC96", "DDURRG3M086SBEA", "DPCERA3M086SBEA");
    assertEquals(trial.on(turned).fit().logLikelihood(), fit.logLikelihood(), 0.02);
  }

  /** Fits that run side by side find the cores taken, and so climb in another order. */
  @Test
  void threadsDoNotChangeAResult() {
    List<Trial> trials = IntStream.of(1023, 1025, 1026, 1027).mapToObj(Trial::of).toList();
    List<double[]> together = Parallel.map(trials.size(), k -> estimates(trials.get(k)));
    for (int k = 0; k < trials.size(); k++) {
      assertArrayEquals(together.get(k), estimates(trials.get(k)));
    }
  }

  private static double[] estimates(Trial trial) {
    Estimation<?> estimation = trial.on(trial.data());
    return Inside.of(estimation.fit()).solution().estimates().values();
  }
}
