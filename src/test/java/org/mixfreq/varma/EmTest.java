package org.mixfreq.varma;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mixfreq.Estimation;
import org.mixfreq.Panel;
import org.mixfreq.Start;
import org.mixfreq.testing.Examples;
import org.mixfreq.testing.RandomCase;
import org.mixfreq.time.Frequency;
import tech.tablesaw.api.DoubleColumn;

class EmTest {
  private static final Panel DATA =
      Examples.mixed(Var.of(1).at(Examples.VAR).simulate("1990-01", "1999-12", 1, "M", "Q"));

  @Property(seed = "11", tries = 20)
  void theLikelihoodNeverFalls(@ForAll long seed, @ForAll Start start) {
    Panel data = new RandomCase(seed, 240, 0.1).data;
    Estimation<VarmaFit> estimation =
        data.model(Var.of(1 + (int) (seed & 1)).emOnly()).base(Frequency.MONTHLY).start(start);
    VarmaFit fit = estimation.maxIterations(12).fit();
    DoubleColumn path = fit.emPath().doubleColumn("log-likelihood");
    assertTrue(path.size() > 1 && path.difference().min() >= 0);
    // The path is the real likelihood: a shorter run ends on it.
    assertTrue(
        estimation.maxIterations(3).fit().logLikelihood()
            >= path.getDouble(Math.min(3, path.size() - 1)) - 1e-7);
    assertEquals(fit.logLikelihood(), path.getDouble(path.size() - 1), 1e-7);
  }

  @ParameterizedTest
  @EnumSource(Start.class)
  void emAloneEndsAtTheMaximum(Start start) {
    VarmaFit alone = DATA.model(Var.of(1).emOnly()).start(start).fit();
    VarmaFit both = DATA.model(Var.of(1)).start(start).fit();
    assertTrue(alone.converged());
    assertEquals(both.logLikelihood(), alone.logLikelihood(), 1e-4);
    assertTrue(both.emPath().doubleColumn(1).max() <= both.logLikelihood());
  }

  @Test
  void restrictionsAreRefused() {
    Examples.assertRefused(() -> DATA.model(Var.of(1).fix("A1[M,M]", 0).emOnly()).fit(), "emOnly");
  }
}
