package org.mixfreq.nowcast;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.knowm.xchart.XYSeries;
import org.mixfreq.Estimation;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.Start;
import org.mixfreq.arima.Sarima;
import org.mixfreq.data.Datasets;
import org.mixfreq.spectral.IndexModel;
import org.mixfreq.testing.Examples;
import org.mixfreq.testing.Family;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.Varma;
import tech.tablesaw.api.Table;

class NewsTest {
  private static final Panel LATER = Examples.growth().between("2005", "2019-11");
  private static final Panel EARLIER =
      shifted(
          shifted(LATER.between("2005", "2019-08"), "GDPC1", "2019Q2", 0.3),
          "PAYEMS",
          "2019-08",
          -0.1);

  private static Panel shifted(Panel data, String name, String period, double by) {
    Series old = data.get(name);
    Map<Period, Double> values = new HashMap<>();
    old.periods().forEach(one -> values.put(one, old.at(one)));
    values.merge(Period.parse(period), by, Double::sum);
    return data.with(Series.of(name, values).observedLike(old));
  }

  private static double nowcast(Fit fit) {
    return fit.forecast(6).get("GDPC1").mean().at("2019Q4");
  }

  private static double sum(Table table, String column) {
    return table.doubleColumn(column).sum();
  }

  private static void assertAddsUp(News news) {
    assertEquals(
        news.after(),
        news.before() + news.revisions() + news.releases() + news.reestimation(),
        1e-14);
    assertEquals(news.releases(), sum(news.table(), "impact"), 1e-10);
    assertEquals(news.releases(), sum(news.bySeries(), "releases"), 1e-10);
    assertEquals(news.revisions(), sum(news.bySeries(), "revisions"), 1e-9);
  }

  static Stream<Estimation<?>> models() {
    return Stream.concat(
        Family.with(Family.Trait.ANY_SCHEME, Family.Trait.LIKELIHOOD)
            .map(family -> family.on(EARLIER)),
        Stream.of(
            EARLIER.model(Varma.of(0, 1).differenced(1, 0)),
            EARLIER.get("GDPC1").model(Sarima.of(1, 1, 0).withConstant()),
            EARLIER.model(Var.of(2)).start(Start.ZERO).exclude("2008", "2009")));
  }

  @ParameterizedTest
  @MethodSource("models")
  void everyFamilySetsRevisionsApartAndAddsUp(Estimation<?> model) {
    Fit fit = model.fit();
    Fit updated = fit.update(LATER);
    News news = News.between(fit, updated).on("GDPC1", "2019Q4");
    assertEquals(nowcast(fit), news.before(), 1e-12);
    assertEquals(nowcast(updated), news.after(), 1e-12);
    assertEquals(
        nowcast(fit.update(LATER.between("2005", "2019-08"))) - nowcast(fit),
        news.revisions(),
        1e-10);
    assertEquals(0, news.reestimation());
    assertAddsUp(news);
    assertEquals(news.revisions(), sum(news.revisionTable(), "impact"), 1e-10);
    assertEquals(
        fit.update(LATER.between("2005", "2019-08")).forecast(6).get("GDPC1").mean().at("2019Q3"),
        news.table().doubleColumn("expected").get(0),
        1e-10);
    double moved = nowcast(fit.update(shifted(LATER, "GDPC1", "2019Q3", 1))) - news.after();
    assertEquals(moved, news.table().doubleColumn("weight").get(0), 1e-9);
  }

  @Test
  void anIndexModelHasNewsToo() {
    Panel data =
        Datasets.panel("PAYEMS", "INDPRO", "W875RX1").map(Series::growth).between("1990", "2019");
    Fit fit = data.model(IndexModel.of(1)).sample("1990", "2019-06").fit();
    News news = News.between(fit, fit.asOf("2019-08")).on("INDPRO", "2019-10");
    assertEquals(
        fit.asOf("2019-08").forecast(2).get("INDPRO").mean().at("2019-10"), news.after(), 1e-10);
    assertEquals(6, news.table().rowCount());
    assertAddsUp(news);
  }

  @Test
  void theTargetsOwnReleaseHasWeightOne() {
    Fit fit = EARLIER.model(Var.of(1)).fit();
    News news = News.between(fit, fit.update(LATER));
    assertMentions(news, "GDPC1 in 2019Q3");
    assertEquals(LATER.get("GDPC1").at("2019Q3"), news.after(), 1e-10);
    assertArrayEquals(
        new double[] {1, 0, 0, 0}, news.table().doubleColumn("weight").asDoubleArray(), 1e-9);
    assertRefused(() -> news.on("GDPC1", "2019-10"), "observedAs", "quarterly");
    Fit declared = fit.update(LATER);
    assertEquals(
        declared.latent("GDPC1").mean().at("2019-10"),
        News.between(declared.asOf("2019-08"), declared).on("GDPC1", "2019-10").after(),
        1e-12);
  }

  @ParameterizedTest
  @EnumSource(names = {"VAR", "FACTOR_BY_EM"})
  void withdrawalsErrorsAndNewParametersKeepTheSum(Family family) {
    UnaryOperator<Panel> noisy = data -> data.with(data.get("PAYEMS").errorVariance(0.002));
    Fit fit = family.on(noisy.apply(EARLIER)).fit();
    Panel later = noisy.apply(LATER.with(LATER.get("PAYEMS").without("2019-07", "2019-08")));
    Fit refitted = family.on(later).fit();
    News news = News.between(fit, refitted).on("GDPC1", "2019Q4");
    assertEquals(nowcast(refitted) - nowcast(fit.update(later)), news.reestimation(), 1e-12);
    assertAddsUp(news);
    assertMentions(news.bySeries(), "withdrawn");
    assertMentions(news, "re-estimation");
    assertTrue(news.plot().getSeriesMap().containsKey("re-estimation"));
  }

  @Test
  void groupsCountEachSeriesOnceAndMistakesAreNamed() {
    Fit fit = EARLIER.model(Var.of(1)).fit();
    News news = News.between(fit, fit.update(LATER)).on("GDPC1", "2019Q4");
    Table groups = news.byGroup(Map.of("all", LATER.names(), "jobs", List.of("PAYEMS")));
    assertEquals(Set.of("all", "jobs"), groups.stringColumn("group").asSet());
    assertEquals(news.after() - news.before(), sum(groups, "total"), 1e-10);
    assertEquals(0, News.between(fit, fit).releases());
    assertMentions(News.between(fit, fit), "0 new values");
    assertRefused(() -> news.byGroup(Map.of("jobs", List.of("EMP"))), "jobs", "GDPC1");
    assertRefused(() -> news.on("GDP", "2019Q4"), "GDPC1");
    assertRefused(() -> news.on("GDPC1", "1999Q4"), "before the sample");
    assertRefused(() -> News.between(fit.update(LATER), fit), "earlier fit first");
  }

  @Test
  void aHistoryStepsFromNowcastToNowcastUntilTheRelease() {
    Vintages vintages = Vintages.lagged(Examples.growth(), Map.of("GDPC1", 28, "PAYEMS", 5));
    Fit fit = vintages.asOf("2018-01-01").model(Var.of(1)).fit();
    NewsHistory history = NewsHistory.of(fit, vintages, "GDPC1", "2018Q2");
    Table table = history.table();
    double[] path = table.doubleColumn("nowcast").asDoubleArray();
    for (int k = 0; k < path.length; k++) {
      Fit then = fit.update(vintages.asOf(table.stringColumn("as of").get(k)));
      assertEquals(then.forecast(6).get("GDPC1").mean().at("2018Q2"), path[k], 1e-12);
      double impacts = table.doubleColumn("PAYEMS").get(k) + table.doubleColumn("GDPC1").get(k);
      assertEquals(k == 0 ? 0 : path[k] - path[k - 1], impacts, 1e-10);
    }
    assertEquals(7, path.length);
    assertEquals(0, sum(table, "revisions"));
    assertEquals(
        List.of("jobs", "other", "nowcast"),
        history.byGroup(Map.of("jobs", List.of("PAYEMS"))).plot().getSeriesMap().values().stream()
            .filter(XYSeries::isShowInLegend)
            .map(XYSeries::getName)
            .toList());
    assertEquals(3, history.between("2018-04-01", "2018-05-01").everyDays(1).table().rowCount());
    assertRefused(
        () -> NewsHistory.of(fit, vintages, "GDPC1", "2030Q1").table(), "two vintages", "between");
  }
}
