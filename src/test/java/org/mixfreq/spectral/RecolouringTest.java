package org.mixfreq.spectral;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import org.mixfreq.internal.engine.spectral.Band;
import org.mixfreq.internal.engine.spectral.ComplexMatrix;
import org.mixfreq.internal.engine.spectral.Factors;
import org.mixfreq.internal.engine.spectral.ImpliedVar;
import org.mixfreq.internal.engine.spectral.IndexSpectrum;
import org.mixfreq.internal.engine.spectral.Prefilter;

/** Recolouring by a sum over the bands' centres. */
class RecolouringTest {
  private static final int SERIES = 3;
  private static final int POINTS = 8;

  @Test
  void solvesTheYuleWalkerEquationsOfTheInverseDiscreteTransform() {
    Random random = new Random(1);
    double step = 2 * Math.PI / POINTS;
    Band[] bands = new Band[POINTS / 2 + 1];
    Factors[] factors = new Factors[bands.length];
    for (int b = 0; b < bands.length; b++) {
      double from = Math.max(0, (b - 0.5) * step);
      double to = Math.min(Math.PI, (b + 0.5) * step);
      bands[b] = new Band(b * step, from, to, new int[0], new double[0]);
      ComplexMatrix loadings = new ComplexMatrix(SERIES, 1);
      for (int i = 0; i < SERIES; i++) {
        loadings.re[i][0] = random.nextGaussian();
        loadings.im[i][0] = bands[b].isReal() ? 0 : random.nextGaussian();
      }
      factors[b] = new Factors(loadings, random.doubles(SERIES, 0.5, 1).toArray());
    }
    Prefilter filter =
        new Prefilter(
            new Prefilter.Form(0, false, 1),
            new double[SERIES][0],
            new double[][] {{0.9}, {0.5}, {-0.3}});
    IndexSpectrum spectrum = new IndexSpectrum(filter, List.of(bands), List.of(factors));
    ImpliedVar implied = spectrum.recolouredInFrequency(2, true);
    for (int lag = 0; lag <= 3; lag++) {
      SimpleMatrix rest = covariance(spectrum, lag);
      for (int k = 1; k <= 3; k++) {
        rest =
            rest.minus(new SimpleMatrix(implied.lags()[k - 1]).mult(covariance(spectrum, lag - k)));
      }
      SimpleMatrix impact = new SimpleMatrix(implied.impact()).scale(lag == 0 ? 1 : 0);
      assertEquals(0, rest.minus(impact.mult(impact.transpose())).normF(), 1e-10);
    }
  }

  /** Averages S(ω) exp(iω lag) round the whole circle, whose lower half is the conjugate. */
  private static SimpleMatrix covariance(IndexSpectrum spectrum, int lag) {
    SimpleMatrix sum = new SimpleMatrix(SERIES, SERIES);
    for (int point = 1 - POINTS / 2; point <= POINTS / 2; point++) {
      double radians = 2 * Math.PI * point / POINTS;
      ComplexMatrix value =
          spectrum
              .filter()
              .recoloured(spectrum.factors().get(Math.abs(point)).spectrum(), Math.abs(radians));
      sum =
          sum.plus(Math.cos(radians * lag), new SimpleMatrix(value.re))
              .plus(-Math.signum(point) * Math.sin(radians * lag), new SimpleMatrix(value.im));
    }
    return sum.divide(POINTS);
  }

  @Test
  void refusesTooFewBandsAndWarnsOfFew() {
    Panel data =
        Datasets.panel("GNPC96", "PCECC96", "GPDIC1", "IPDBS")
            .between("1948", "1971")
            .map(Series::log);
    IndexModel summed = IndexModel.of(1).recolouring(Recolouring.FREQUENCY_SUM).lags(9);
    String message =
        assertThrows(
                IllegalArgumentException.class, () -> data.model(summed.overlappingBands(6)).fit())
            .getMessage();
    assertTrue(message.contains(".overlappingBands(7)"), message);
    assertTrue(isCoarse(data.model(summed.overlappingBands(7)).fit()));
    assertFalse(isCoarse(data.map(Series::diff).model(summed).fit()));
  }

  private static boolean isCoarse(IndexFit fit) {
    return fit.warnings().stream().anyMatch(warning -> warning.contains("too coarse"));
  }
}
