package org.mixfreq.nowcast;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import org.ejml.simple.SimpleMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mixfreq.Estimate;
import org.mixfreq.Fit;
import org.mixfreq.data.NyFed;
import org.mixfreq.factor.FactorCoefficients;
import org.mixfreq.factor.FactorFit;
import org.mixfreq.factor.FactorModel;
import org.mixfreq.internal.io.read.Storage;
import org.mixfreq.testing.Shared;
import tech.tablesaw.api.Table;

/** Both engines against statsmodels' DynamicFactorMQ, whose answers news_reference.py wrote. */
class DynamicFactorMqTest {
  private static final JsonObject THEIRS =
      new Gson()
          .fromJson(
              new String(
                  Storage.read(Path.of("src/test/resources/dynamic-factor-mq.json")),
                  StandardCharsets.UTF_8),
              JsonObject.class);

  private static String[] words(String key) {
    return new Gson().fromJson(THEIRS.get(key), String[].class);
  }

  private static double[][] diagonal(double[] values) {
    return SimpleMatrix.diag(values).toArray2();
  }

  private static FactorCoefficients coefficients() {
    double[][] lags = Shared.matrix(THEIRS, "factorAr");
    return FactorCoefficients.of(
            Shared.matrix(THEIRS, "loadings"),
            diagonal(Shared.vector(THEIRS, "factorVariances")),
            Shared.vector(THEIRS, "errorVariances"))
        .withFactorAr(diagonal(lags[0]))
        .withFactorAr(diagonal(lags[1]))
        .withErrorAr(Shared.vector(THEIRS, "errorAr"));
  }

  private static final Vintages VINTAGES =
      NyFed.vintages().map(panel -> NyFed.transformed(panel).select(words("series")));

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void likelihoodNowcastAndNewsAreTheSame(boolean byFilter) {
    FactorModel model = FactorModel.of(4).factorLags(2).at(coefficients());
    Fit fit = VINTAGES.asOf("2016-06-29").model(byFilter ? model.quasiNewtonOnly() : model).fit();
    Shared.assertMatches(THEIRS.get("logLikelihood"), fit.logLikelihood());
    Estimate nowcast = fit.forecast(3).get("GDPC1");
    Shared.assertMatches(THEIRS.get("before"), nowcast.mean().at("2016Q3"));
    Shared.assertMatches(THEIRS.get("standardError"), nowcast.standardError().at("2016Q3"));

    News news = News.between(fit, fit.update(VINTAGES.latest())).on("GDPC1", "2016Q3");
    Shared.assertMatches(THEIRS.get("before"), news.before());
    Shared.assertMatches(THEIRS.get("revisions"), news.revisions());
    Shared.assertMatches(THEIRS.get("releases"), news.releases());
    Shared.assertMatches(THEIRS.get("after"), news.after());
    Table ours = news.table();
    String[] released = words("released");
    assertEquals(released.length, ours.rowCount());
    for (String column : List.of("actual", "expected", "weight", "impact")) {
      double[] theirs = Shared.vector(THEIRS, column);
      for (int j = 0; j < theirs.length; j++) {
        double value =
            ours.doubleColumn(column).get(ours.stringColumn("series").indexOf(released[j]));
        assertEquals(
            theirs[j], value, 1e-7 * Math.abs(theirs[j]) + 1e-12, column + " of " + released[j]);
      }
    }
  }

  @Test
  void emClimbsAboveTheirEstimates() {
    FactorFit fit =
        VINTAGES
            .asOf("2016-06-29")
            .model(FactorModel.ofBlocks(NyFed.blocks()).factorLags(2))
            .maxIterations(30)
            .fit();
    assertTrue(fit.logLikelihood() > THEIRS.get("logLikelihood").getAsDouble());
  }
}
