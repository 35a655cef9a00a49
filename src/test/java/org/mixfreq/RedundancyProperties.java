package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertRefused;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Predicate;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.mixfreq.data.Datasets;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.testing.Dense;
import org.mixfreq.testing.Examples;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.Varma;

/** Totals beside their parts, at any frequencies and over long samples. */
class RedundancyProperties {
  private static final Varma MODEL = Varma.of(1, 0).at(Examples.VAR);
  private static final Period FIRST = Period.parse("2000-01");
  private static final int MONTHS = 144;

  /** The months before the sample, which make the start stationary and hold the longest weights. */
  private static final int BEFORE = 96;

  private static final double[][][] X = Dense.loadings(t -> Examples.VAR, BEFORE + MONTHS + 3);
  private static final Panel RAW =
      Datasets.collection("fred-md").select("USGOOD", "SRVPRD", "PAYEMS").map(Series::average);

  /** Returns the weights on monthly changes of the change in an average over so many months. */
  private static double[] triangle(int months) {
    double[] weights = new double[2 * months - 1];
    Arrays.setAll(weights, j -> Math.min(j + 1.0, weights.length - j) / months);
    return weights;
  }

  @Property(tries = 25, seed = "11")
  void anyRedundantSchemeEqualsDenseAlgebra(@ForAll long seed) {
    Random random = new Random(seed);
    double[] shocks = new double[X[0][0].length];
    Arrays.setAll(shocks, i -> random.nextGaussian());
    boolean changes = random.nextInt(4) > 0;
    double gaps = random.nextBoolean() ? 0 : 0.15 * random.nextDouble();
    double weight = random.nextBoolean() ? 1 : -0.7;
    double[][] loadings = {{1, 0}, {0, 1}, {1, weight}};
    List<double[]> rows = new ArrayList<>();
    List<Series> series = new ArrayList<>();
    for (int s = 0; s < 3; s++) {
      Frequency frequency = Frequency.values()[Math.min(3, random.nextInt(5))];
      int length = 12 / frequency.perYear();
      double[] weights = changes ? triangle(length) : Vectors.filled(length, 1);
      Map<Period, Double> values = new HashMap<>();
      for (int end = length - 1; end < MONTHS; end += length) {
        double[] row = Vectors.times(loadings[s][0], Dense.sum(X, 0, BEFORE + end, weights));
        Vectors.addScaled(loadings[s][1], Dense.sum(X, 1, BEFORE + end, weights), row);
        if (random.nextDouble() >= gaps) {
          values.put(FIRST.plus(end).last(frequency), Vectors.dot(row, shocks));
          rows.add(row);
        }
      }
      Series one = Series.of(List.of("a", "b", "total").get(s), values).observedAs(weights);
      series.add(s < 2 ? one : one.sumOf(Map.of("a", 1.0, "b", weight)));
    }
    Collections.swap(series, 2, random.nextBoolean() ? 0 : 2);
    if (series.get(0).name().equals("total")) {
      Collections.swap(series, 1, 2);
    }
    Fit fit =
        Panel.of(series)
            .model(MODEL)
            .base(Frequency.MONTHLY)
            .sample("2000", "2011")
            .withoutMean()
            .fit();

    // Gram-Schmidt, done twice over, gives the space that the data reveal whatever its rank.
    List<double[]> basis = new ArrayList<>();
    rows.sort(Comparator.comparingDouble(row -> Vectors.dot(row, row)));
    for (double[] row : rows) {
      double[] rest = unexplained(unexplained(row, basis), basis);
      double size = Math.sqrt(Vectors.dot(rest, rest));
      if (size > 1e-7) {
        basis.add(Vectors.times(1 / size, rest));
      }
    }
    assertEquals(basis.size(), fit.observations());
    Estimate latent = fit.latent("b");
    for (int t = 0; t < MONTHS; t += 1 + random.nextInt(12)) {
      double[] truth = X[BEFORE + t][1];
      double[] error = unexplained(truth, basis);
      Period month = FIRST.plus(t);
      assertEquals(
          Vectors.dot(truth, shocks) - Vectors.dot(error, shocks), latent.mean().at(month), 1e-6);
      assertEquals(Vectors.dot(error, error), latent.variance().at(month), 1e-6);
    }
  }

  private static double[] unexplained(double[] row, List<double[]> basis) {
    double[] rest = row.clone();
    basis.forEach(one -> Vectors.addScaled(-Vectors.dot(rest, one), one, rest));
    return rest;
  }

  private static Series part(Panel levels, String name, Frequency frequency) {
    return levels.get(name).aggregate(frequency).diff();
  }

  private static Estimation<?> payrolls(
      Panel levels, Frequency goods, Frequency services, Frequency total) {
    return Panel.of(
            part(levels, "USGOOD", goods),
            part(levels, "SRVPRD", services),
            part(levels, "PAYEMS", total).sumOf("USGOOD", "SRVPRD"))
        .model(Var.of(1))
        .sample("1990", "2008");
  }

  private static Estimation<?> quarterlyGoods(Panel levels) {
    return payrolls(levels, Frequency.QUARTERLY, Frequency.MONTHLY, Frequency.MONTHLY);
  }

  @Example
  void aQuarterlyPartThatTheMonthsImplyChangesNothing() {
    for (Start start : Start.values()) {
      Fit fit = quarterlyGoods(RAW).start(start).fit();
      Panel all = fit.data();
      Estimate expected = next(all.select("SRVPRD", "PAYEMS"), start);
      // The first quarter alone says something new, about the two months before the sample.
      Estimate actual = next(all.with(all.get("USGOOD").between("1990Q2", "2008")), start);
      assertEquals(expected.mean().at("2009-01"), actual.mean().at("2009-01"), 0.05);
      assertEquals(
          expected.standardError().at("2009-01"), actual.standardError().at("2009-01"), 0.05);
      assertEquals(expected.mean().at("2009-01"), next(all, start).mean().at("2009-01"), 10);
      assertTrue(!fit.toString().contains("NaN"), fit::toString);
    }
  }

  private static Estimate next(Panel data, Start start) {
    return data.model(Var.of(1))
        .sample("1990", "2008")
        .start(start)
        .fit()
        .forecast(1)
        .get("PAYEMS");
  }

  @Example
  void longPartsUnderAShortTotalFit() {
    Frequency[][] schemes = {
      {Frequency.QUARTERLY, Frequency.MONTHLY}, {Frequency.ANNUAL, Frequency.QUARTERLY}
    };
    for (Frequency[] scheme : schemes) {
      Fit fit = payrolls(RAW, scheme[0], scheme[0], scheme[1]).fit();
      Series services = fit.filled("SRVPRD").mean();
      Series latent = fit.latent("SRVPRD").levels().mean().average().aggregate(scheme[0]).diff();
      assertEquals(services.at(services.last()), latent.at(services.last()), 1e-4);
      double error = fit.forecast(1).get("PAYEMS").standardError().values()[0];
      assertTrue(error > 50 && error < 600, "standard error " + error);
    }
  }

  private static Panel changed(Panel levels, String name, Predicate<Period> when, double amount) {
    Map<Period, Double> values = new HashMap<>();
    Series own = levels.get(name);
    own.periods().forEach(at -> values.put(at, own.at(at) + (when.test(at) ? amount : 0)));
    return levels.with(Series.of(name, values).average());
  }

  @Example
  void aContradictionIsFoundAnywhereInALongSample() {
    for (String month : List.of("1990-06", "1993-05", "2008-12")) {
      Panel wrong = changed(RAW, "PAYEMS", Period.parse(month)::equals, 50);
      assertRefused(
          () -> quarterlyGoods(wrong).fit(), "USGOOD in " + month.substring(0, 4), "PAYEMS");
    }
  }

  @Example
  void partsThatWereRoundedOneByOneAgreeWithTheirTotal() {
    for (double decimals : new double[] {10, 1e20}) {
      Panel rounded =
          RAW.map(
              one -> {
                Map<Period, Double> values = new HashMap<>();
                one.periods()
                    .forEach(
                        at ->
                            values.put(at, Math.rint(one.at(at) / Math.PI * decimals) / decimals));
                return Series.of(one.name(), values).average();
              });
      for (Frequency services : List.of(Frequency.MONTHLY, Frequency.QUARTERLY)) {
        double exact = next(payrolls(RAW, Frequency.QUARTERLY, services, Frequency.MONTHLY));
        assertEquals(
            exact / Math.PI,
            next(payrolls(rounded, Frequency.QUARTERLY, services, Frequency.MONTHLY)),
            1);
      }
    }
  }

  private static double next(Estimation<?> estimation) {
    return estimation.fit().forecast(1).get("PAYEMS").mean().at("2009-01");
  }

  @Example
  void aChainOfRecoveredMonthsDoesNotMagnifyRounding() {
    Panel noisy = changed(RAW, "USGOOD", at -> at.hashCode() % 5 == 0, 1);
    Map<Period, Double> totals = new HashMap<>();
    Series total = RAW.get("PAYEMS").diff();
    for (Period month : total.periods()) {
      boolean third = month.equals(month.last(Frequency.QUARTERLY).last(Frequency.MONTHLY));
      if (!third || !month.endsAfter(Period.parse("1993"))) {
        totals.put(month, total.at(month));
      }
    }
    Fit fit =
        Panel.of(
                part(noisy, "USGOOD", Frequency.QUARTERLY),
                RAW.get("SRVPRD").diff(),
                Series.of("PAYEMS", totals).sumOf("USGOOD", "SRVPRD"))
            .model(Var.of(1))
            .sample("1990", "2008")
            .fit();
    Series recovered = fit.latent("PAYEMS").mean();
    for (String month : List.of("1994-03", "1999-06", "2006-12")) {
      assertEquals(total.at(month), recovered.at(month), 5);
    }
  }
}
