package org.mixfreq.factor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import org.mixfreq.diagnostics.Correlogram;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.testing.Examples;
import org.mixfreq.varma.Var;
import tech.tablesaw.api.DoubleColumn;

class PrincipalComponentsTest {
  private static final Panel DATA =
      Datasets.panel("PAYEMS", "INDPRO", "W875RX1", "MANEMP", "IPMAT")
          .map(Series::growth)
          .between("1970", "1999");

  @Test
  void componentsAreTheLeadingSingularVectors() {
    SimpleMatrix data =
        new SimpleMatrix(
            DATA.series().stream()
                .map(one -> DoubleColumn.create("x", one.values()))
                .map(x -> x.subtract(x.mean()).divide(x.standardDeviation()).asDoubleArray())
                .toArray(double[][]::new));
    var svd = data.svd(true);
    PrincipalComponents components = PrincipalComponents.of(DATA, 2);
    for (int k = 0; k < 2; k++) {
      SimpleMatrix score = new SimpleMatrix(components.scores().get("PC" + (k + 1)).values());
      assertEquals(Math.sqrt(360), Math.abs(score.dot(svd.getV().getColumn(k))), 1e-8);
      assertEquals(
          Math.pow(svd.getSingleValue(k) / data.normF(), 2),
          components.varianceShares().doubleColumn("share").get(k),
          1e-10);
    }
    assertTrue(components.loadings().doubleColumn("PC1").min() > 0);
  }

  @Test
  void gapsBarelyMoveTheFirstComponent() {
    Series whole = PrincipalComponents.of(DATA, 1).scores().get("PC1");
    Series ragged =
        PrincipalComponents.of(DATA.with(DATA.get("IPMAT").between("1980", "1999-10")), 1)
            .scores()
            .get("PC1");
    assertTrue(Correlogram.of(whole, ragged, 1).at(0) > 0.98);
  }

  @Test
  void quarterlyComponentsKeepTheirWeights() {
    Panel quarterly =
        Datasets.panel("GDPC1", "GNPC96").map(one -> one.flow().growth().between("1970", "1999"));
    Series component = PrincipalComponents.of(quarterly, 1).scores().get("PC1");
    Series months =
        DATA.select("PAYEMS").with(component).model(Var.of(1)).fit().latent("PC1").mean();
    assertEquals(
        component.at("1980Q2"),
        Vectors.dot(months.between("1980-02", "1980-06").values(), new double[] {1, 2, 3, 2, 1})
            / 3,
        1e-9);
    Examples.assertRefused(
        () -> PrincipalComponents.of(DATA.with(component), 1), "mix frequencies");
  }
}
