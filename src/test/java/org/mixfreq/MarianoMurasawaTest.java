package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.mixfreq.evaluation.ModelSelection;
import org.mixfreq.factor.FactorModel;
import org.mixfreq.tables.ResultTable;
import org.mixfreq.testing.Shared;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.VarmaFit;
import tech.tablesaw.api.DoubleColumn;

/** The paper's likelihoods on its own data. */
@Tag("slow")
class MarianoMurasawaTest {
  /** What the paper counts for the 352 months without a value of GDP. */
  private static final double PADDING = 352 * Math.log(2 * Math.PI) / 2;

  private static Estimation<VarmaFit> estimation() {
    Panel data =
        Shared.paper("mm_gdp_quarterly")
            .map(Series::flow)
            .with(Shared.paper("mm_monthly_linked"))
            .map(Series::growth);
    return data.model(Var.of(1)).start(Start.ZERO);
  }

  @ParameterizedTest
  @CsvSource({"1,0,0,-1702.31", "1,1,1,-1560.12", "2,1,1,-1446.08"})
  void factorModelsReachTheIndependentMaxima(int k, int p, int q, double expected) {
    assertEquals(
        expected,
        estimation().model(FactorModel.of(k).factorLags(p).errorLags(q)).fit().logLikelihood(),
        0.011);
  }

  @ParameterizedTest
  @CsvSource({"2,1,3,-1750.56", "1,2,3,-1807.06", "2,1,5,-1743.34"})
  void aSingleFitFindsTheHighestKnownPeak(int k, int p, int q, double known) {
    assertTrue(
        estimation().model(FactorModel.of(k).factorLags(p).errorLags(q)).fit().logLikelihood()
                - PADDING
            > known - 0.01);
  }

  @Test
  void varsReachTheIndependentMaxima() {
    assertEquals(-1488.13, estimation().fit().logLikelihood(), 0.011);
    assertEquals(-1429.65, estimation().model(Var.of(2)).fit().logLikelihood(), 0.011);
  }

  @Test
  void all84ModelsConvergeAndNoneIsTooLow() {

    ModelSelection<Fit> selection =
        ModelSelection.among(estimation(), Var.upTo(12), FactorModel.upTo(2, 5, 5));
    assertEquals(84, selection.fits().size());
    DoubleColumn printed =
        ResultTable.of(selection.table())
            .besidePrinted("mariano-murasawa-2004/tables-3-5")
            .table()
            .doubleColumn("printed ln L");
    assertEquals(3, printed.countMissing());
    for (int i = 0; i < 84; i++) {
      Fit fit = selection.fits().get(i);
      assertTrue(fit.converged(), fit.model() + ": " + fit.status());
      assertTrue(
          printed.isMissing(i) || fit.logLikelihood() - PADDING > printed.getDouble(i) - 0.5,
          fit.model().toString());
      for (Fit other : selection.fits()) {
        assertTrue(
            !fit.model().contains(other.model())
                || fit.logLikelihood() > other.logLikelihood() - 1e-6,
            fit.model() + " contains " + other.model());
      }
    }
    assertEquals("Factor(2,1,1)", selection.best(ModelSelection.Criterion.BIC).model().toString());
  }
}
