package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.testing.Dense;
import org.mixfreq.testing.Examples;
import org.mixfreq.testing.RandomCase;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.Varma;
import tech.tablesaw.api.Table;

class ImpulseResponsesTest {
  @Property(seed = "12", tries = 20)
  void responsesAndSharesEqualTheMovingAverageForm(@ForAll long seed) {
    RandomCase example = new RandomCase(seed, 36, 0.1);
    int n = example.coefficients.size();
    double[][][] x = Dense.loadings(t -> example.coefficients, 7);
    ImpulseResponses responses = example.fit().impulseResponses(6);
    String last = "x" + (n - 1);
    double own = 0;
    double total = 0;
    for (int lag = 0; lag <= 6; lag++) {
      own += x[lag][n - 1][0] * x[lag][n - 1][0];
      total += x[lag][n - 1][0];
      assertEquals(x[lag][n - 1][0], responses.response(last, "x0", lag), 1e-10);
      assertEquals(total, responses.cumulated().response(last, "x0", lag), 1e-10);
      assertEquals(
          own / Vectors.dot(x[lag][n - 1], x[lag][n - 1]), responses.share(last, "x0", lag), 1e-10);
    }
  }

  @Test
  void bandsCoverTheTrueResponse() {
    int covered = 0;
    for (int seed = 0; seed < 150; seed++) {
      Panel data =
          Examples.mixed(Var.of(1).at(Examples.VAR).simulate("1950-01", "1999-12", seed, "M", "Q"));
      Table table = data.model(Var.of(1)).fit().impulseResponses(1).table("Q", "M");
      double truth = 0.3 * 1 + 0.4 * 0.5;
      covered +=
          table.doubleColumn("lower 90%").getDouble(1) < truth
                  && truth < table.doubleColumn("upper 90%").getDouble(1)
              ? 1
              : 0;
    }
    // Three binomial standard errors are 11.
    assertEquals(135, covered, 11);
  }

  @Test
  void sharesHaveBandsWithinZeroAndOne() {
    Panel data = Varma.of(1, 1).at(Examples.ARMA).simulate("1950-01", "1999-12", 1, "a", "b");
    Table table =
        data.model(Varma.of(1, 1)).fit().impulseResponses(12).varianceDecomposition("b", "a");
    assertEquals(13, table.doubleColumn("lower 90%").isBetweenInclusive(0, 1).size());
    assertTrue(table.doubleColumn("upper 90%").subtract(table.doubleColumn("lower 90%")).min() > 0);
  }
}
