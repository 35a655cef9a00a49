package org.mixfreq.nowcast;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import tech.tablesaw.api.Table;

/** News on a disaggregation whose indicators end before the target does. */
class DisaggregationNewsTest {
  private static final Series GDP = Datasets.series("GDPC1").average();
  private static final Series JOBS = Datasets.series("PAYEMS");

  private static Panel known(Series indicator, String quarter, String month) {
    return Panel.of(GDP.between("2000", quarter), indicator.between("2000", month));
  }

  private static double quarter(Fit fit) {
    Series months = fit.latent("GDPC1").mean();
    return (months.at("2019-07") + months.at("2019-08") + months.at("2019-09")) / 3;
  }

  @Test
  void impactsAddUpAndEndAtTheFitsOwnEstimate() {
    for (Disaggregation method :
        List.of(
            Disaggregation.chowLin(),
            Disaggregation.fernandez(),
            Disaggregation.dentonAdditive())) {
      for (String end : List.of("2019-03", "2019-06", "2019-07")) {
        Fit fit = known(JOBS, "2019Q1", end).model(method).fit();
        for (String later : List.of("2019-08", "2019-09", "2019-11")) {
          Fit updated = fit.update(known(JOBS, "2019Q2", later));
          News news = News.between(fit, updated).on("GDPC1", "2019Q3");
          assertEquals(0, news.revisions(), 1e-6);
          assertEquals(
              news.after() - news.before(), news.table().doubleColumn("impact").sum(), 1e-5);
          assertEquals(0, news.table().doubleColumn("expected").countMissing());
          if (!later.equals("2019-08")) {
            assertEquals(quarter(updated), news.after(), 1e-6);
          }
        }
      }
    }
  }

  @Test
  void anIndicatorThatCanBeForeseenBringsNoNews() {
    Series wave =
        Series.of(
            "wave",
            "2000-01",
            IntStream.range(0, 240).mapToDouble(t -> 100 + t + 5 * Math.sin(t)).toArray());
    Fit fit = known(wave, "2019Q2", "2019-06").model(Disaggregation.dentonProportional()).fit();
    Fit updated = fit.update(known(wave, "2019Q2", "2019-09"));
    News news = News.between(fit, updated);
    assertEquals(quarter(updated), news.before(), 1e-4);
    assertEquals(0, news.releases(), 1e-4);
  }

  @Test
  void realReleasesAreExpectedBetterThanByTheLastValue() {
    Fit fit = known(JOBS, "2019Q2", "2019-06").model(Disaggregation.chowLin()).fit();
    News news = News.between(fit, fit.update(known(JOBS, "2019Q2", "2019-09")));
    Table table = news.table();
    double miss = table.doubleColumn("expected").getDouble(2) - JOBS.at("2019-09");
    assertTrue(Math.abs(miss) < (JOBS.at("2019-09") - JOBS.at("2019-06")) / 2, news.toString());
  }
}
