package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Random;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.mixfreq.varma.Varma;

/** The model that one series of a vector process follows on its own. */
class MarginalTest {
  private static final double[][] SIGMA = {{2, 0.5}, {0.5, 1}};

  private static LinearProcess process(Varma model, String... names) {
    return model.simulate("2000Q1", "2019Q4", 1, names).model(model).withoutMean().fit().process();
  }

  private static double[][] random(Random random, double size) {
    return SimpleMatrix.random_DDRM(3, 3, -size, size, random).toArray2();
  }

  @Test
  void keepsTheAutocovariancesAndGivesTheBestForecastFromTheOwnPast() {
    Random random = new Random(1957);
    int lags = 80;
    for (int trial = 0; trial < 12; trial++) {
      Varma model =
          Varma.of(trial % 3, 1)
              .seasonal(0, trial % 2)
              .fix("theta1", random(random, 0.4))
              .fix("Sigma", new double[][] {{2, 0.5, 0}, {0.5, 1, -0.3}, {0, -0.3, 1}});
      for (int lag = 1; lag <= trial % 3; lag++) {
        model = model.fix("phi" + lag, random(random, 0.3));
      }
      model = trial % 2 == 0 ? model : model.fix("Theta1", random(random, 0.3));
      LinearProcess joint = process(model, "a", "b", "c");
      LinearProcess alone = joint.marginal("b");
      LagMatrices gamma = joint.autocovariances(lags);
      LagMatrices own = alone.autocovariances(lags);
      for (int lag = 0; lag <= lags; lag++) {
        assertEquals(gamma.at("b", "b", lag), own.at("b", "b", lag), 1e-9);
      }
      SimpleMatrix toeplitz =
          new SimpleMatrix(lags, lags)
              .elementOp((int i, int j, double zero) -> gamma.at("b", "b", Math.abs(i - j)));
      double variance = alone.forecastCovariance(1)[0][0];
      assertEquals(1 / toeplitz.invert().get(0, 0), variance, 1e-6);
      assertTrue(variance >= joint.forecastCovariance(1)[1][1]);
    }
  }

  @Test
  void aSeriesThatNothingDrivesKeepsItsOwnEquation() {
    Varma model = Varma.of(1, 0).boxJenkins().fix("phi1", new double[][] {{0.6, 0.3}, {0, 0.4}});
    LinearProcess joint = process(model.fix("Sigma", SIGMA), "a", "b");
    assertEquals(joint.equation("b").latex(), joint.marginal("b").equation("b").latex());
    String driven = joint.marginal("a").equation("a").latex();
    assertTrue(driven.startsWith("(1 - B + 0.24B^{2})"), driven);
    assertFalse(driven.contains("B^{3}"), driven);
    assertThrows(IllegalArgumentException.class, () -> joint.marginal("c"));
  }

  @Test
  void keepsTheDifferencesAndCopesWithAUnitRoot() {
    Varma model = Varma.of(0, 1).boxJenkins().differenced(1, 0).fix("Sigma", SIGMA);
    LinearProcess joint = process(model.fix("theta1", new double[][] {{1, 0}, {0, 0.4}}), "a", "b");
    assertEquals(0.6, joint.marginal("b").psiWeights(5).at("b", "b", 5), 1e-10);
    assertEquals(0, joint.marginal("a").psiWeights(5).at("a", "a", 5), 1e-6);
    assertEquals(2, joint.marginal("a").forecastCovariance(1)[0][0], 1e-5);
  }
}
