package org.mixfreq.arima;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Random;
import org.ejml.simple.SimpleEVD;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mixfreq.Series;
import org.mixfreq.diagnostics.TestResult;
import org.mixfreq.diagnostics.Tests;
import org.mixfreq.time.Frequency;

/** McElroy and Monsell's conventions, against the dense matrices of their section 2. */
class SymmetricResidualsTest {
  private static final int MONTHS = 72;
  private static final int ORDER = 13;
  private static final Sarima AIRLINE = Sarima.of(0, 1, 1).seasonal(0, 1, 1);

  private static double[] walk(long seed) {
    Random random = new Random(seed);
    double[] x = new double[MONTHS];
    Arrays.setAll(x, t -> (t == 0 ? 50 : x[t - 1]) + Math.sin(t) + 3 * random.nextGaussian());
    return x;
  }

  @ParameterizedTest
  @CsvSource({"stock,true", "stock,false", "flow,true", "flow,false", "average,true"})
  void equalTheSymmetricRootOfTheDenseCovariance(String kind, boolean quartersFirst) {
    double[] x = walk(kind.length());
    Series plain = Series.of("X", "2000-01", x);
    Series months =
        kind.equals("stock") ? plain.stock() : kind.equals("flow") ? plain.flow() : plain.average();
    Series early = months.between("2000", "2002");
    Series late = months.between("2003", "2005");
    Series mixed =
        quartersFirst
            ? early.aggregate(Frequency.QUARTERLY).splice(late)
            : early.splice(late.aggregate(Frequency.QUARTERLY));
    UnivariateFit fit =
        mixed.model(AIRLINE.fix("theta1", 0.4).with(Effect.levelShift("2003-07"))).fit();

    int firstMonth = quartersFirst ? 36 : 0;
    SimpleMatrix j = new SimpleMatrix(48, MONTHS);
    for (int row = 0; row < 36; row++) {
      j.set(row, firstMonth + row, 1);
    }
    for (int t = 0; t < 36; t++) {
      double weight =
          kind.equals("flow") ? 1 : kind.equals("average") ? 1.0 / 3 : t % 3 == 2 ? 1 : 0;
      j.set(36 + t / 3, 36 - firstMonth + t, weight);
    }
    double shift = fit.parameters().get(fit.parameters().names().get(fit.parameters().size() - 1));
    Arrays.setAll(x, t -> x[t] - (t >= 42 ? shift : 0));
    assertArrayEquals(dense(fit, j, firstMonth, x), fit.symmetricResiduals().values(), 1e-7);
  }

  /** Follows the paper's equations 3 to 5, with the initial values first among the rows of J. */
  private static double[] dense(UnivariateFit fit, SimpleMatrix j, int firstMonth, double[] x) {
    SimpleMatrix delta = new SimpleMatrix(MONTHS, MONTHS);
    SimpleMatrix sigma = new SimpleMatrix(MONTHS - ORDER, MONTHS - ORDER);
    for (int t = 0; t < ORDER; t++) {
      delta.set(t, firstMonth + t, 1);
    }
    for (int t = ORDER; t < MONTHS; t++) {
      delta.setRow(t, t - 1, -1, 1);
      delta.setRow(t, t - ORDER, 1, -1);
      for (int s = ORDER; s < MONTHS; s++) {
        sigma.set(t - ORDER, s - ORDER, fit.autocovariance(t - s));
      }
    }
    SimpleMatrix b = j.mult(delta.invert()).extractMatrix(ORDER, j.getNumRows(), ORDER, MONTHS);
    SimpleMatrix differenced = b.mult(delta.mult(new SimpleMatrix(x)).rows(ORDER, MONTHS));
    SimpleMatrix covariance = b.mult(sigma).mult(b.transpose());
    SimpleEVD<SimpleMatrix> eigen = covariance.plus(covariance.transpose()).scale(0.5).eig();
    SimpleMatrix residuals = new SimpleMatrix(b.getNumRows(), 1);
    for (int k = 0; k < b.getNumRows(); k++) {
      SimpleMatrix vector = eigen.getEigenVector(k);
      double scale = Math.sqrt(eigen.getEigenvalue(k).real) * vector.dot(vector);
      residuals = residuals.plus(vector.dot(differenced) / scale, vector);
    }
    return residuals.getDDRM().getData();
  }

  @Test
  void areTheInnovationsOfWhiteNoise() {
    UnivariateFit fit = Series.of("X", "2000-01", walk(1)).model(Sarima.of(0, 0, 0)).fit();
    assertArrayEquals(fit.residuals().values(), fit.symmetricResiduals().values(), 1e-10);
  }

  @Test
  void needContiguousInitialValues() {
    Series quarters = Series.of("X", "2000-01", walk(2)).flow().aggregate(Frequency.QUARTERLY);
    UnivariateFit fit = quarters.model(Sarima.of(0, 1, 0)).base(Frequency.MONTHLY).fit();
    String message =
        assertThrows(IllegalArgumentException.class, fit::symmetricResiduals).getMessage();
    assertTrue(message.contains("Use residuals()"), message);
  }

  @ParameterizedTest
  @CsvSource({"1", "-1"})
  void theOneSidedSignTestTakesTheNearerTail(double sign) {
    // Seven rises in ten steps lie two standard deviations from five.
    Series values = Series.of("X", "2000-01", 0, 1, 2, 3, 2, 3, 4, 3, 4, 5, 4).times(sign);
    TestResult test = Tests.differenceSignOneSided(values);
    assertEquals(2 * sign, test.statistic(), 1e-12);
    assertEquals(0.0227501319, test.pValue(), 1e-9);
  }
}
