package org.mixfreq.cycles;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.Datasets;
import org.mixfreq.diagnostics.Correlogram;
import org.mixfreq.testing.Examples;
import org.mixfreq.testing.Shared;
import org.mixfreq.time.Frequency;
import tech.tablesaw.api.Table;

class CyclesTest {
  private static Series wave(IntToDoubleFunction disturbance) {
    return Series.of(
        "x",
        "2000-01",
        IntStream.range(0, 200)
            .mapToDouble(
                t -> 100 + 10 * Math.sin(2 * Math.PI * t / 48) + disturbance.applyAsDouble(t))
            .toArray());
  }

  @Test
  void aCleanCycleIsDatedExactly() {
    TurningPoints turns = TurningPoints.of(wave(t -> 0));
    assertEquals("[2001-01, 2005-01, 2009-01, 2013-01]", turns.peaks().toString());
    assertEquals("[2003-01, 2007-01, 2011-01, 2015-01]", turns.troughs().toString());
    assertEquals(turns.peaks(), TurningPoints.ofIndicator(turns.indicator()).peaks());
    assertEquals(
        "[2001Q1, 2005Q1, 2009Q1, 2013Q1]",
        TurningPoints.of(wave(t -> 0).average().aggregate(Frequency.QUARTERLY)).peaks().toString());
  }

  @Test
  void aStrikeIsNoRecessionAndATrendHasNoTurns() {
    assertEquals(
        TurningPoints.of(wave(t -> 0)).troughs(),
        TurningPoints.of(wave(t -> t == 96 ? -30 : 0)).troughs());
    assertEquals(List.of(), TurningPoints.of(wave(t -> 2 * t)).peaks());
    Examples.assertRefused(
        () -> TurningPoints.of(wave(t -> 0).without("2003-01", "2003-01")), "no gap");
  }

  @Property(seed = "13", tries = 100)
  void turnsAlternateAndKeepTheirDistances(@ForAll long seed) {
    double[] walk = new Random(seed).doubles(300, -1, 1).toArray();
    Arrays.parallelPrefix(walk, Double::sum);
    List<BryBoschan.Turn> turns = BryBoschan.monthly(walk);
    for (int i = 0; i < turns.size(); i++) {
      BryBoschan.Turn turn = turns.get(i);
      assertTrue(turn.time() >= 6 && turn.time() < 294);
      assertTrue(
          i < 1
              || (turn.peak() != turns.get(i - 1).peak()
                  && turn.time() - turns.get(i - 1).time() >= 5));
      assertTrue(i < 1 || turn.height(walk) + turns.get(i - 1).height(walk) > 0);
      assertTrue(i < 2 || turn.time() - turns.get(i - 2).time() >= 15);
    }
  }

  @Test
  void employmentTurnsNearTheNbersDates() {
    TurningPoints nber = TurningPoints.ofIndicator(Datasets.recessions());
    Table table =
        TurningPoints.of(Datasets.series("PAYEMS").between("1947", "1978")).comparedWith(nber);
    assertEquals(12, table.rowCount());
    assertEquals(0, table.doubleColumn("lag in months").countMissing());
    assertEquals(
        "1973-11 1974-07 8",
        table.getString(10, 1)
            + " "
            + table.getString(10, 2)
            + " "
            + table.doubleColumn(3).get(10).intValue());
  }

  @Test
  void theBundledRecessionsAreTheNbersDates() throws IOException {
    List<String> published = Files.readAllLines(Shared.file("data/papers/nber_turning_points.csv"));
    TurningPoints nber = TurningPoints.ofIndicator(Datasets.recessions());
    for (int i = 0; i < nber.peaks().size() - 1; i++) {
      assertTrue(
          published.contains(
              nber.peaks().get(i).firstDay() + "," + nber.troughs().get(i).firstDay()));
    }
  }

  @Test
  void aCompositeWeightsByInverseVolatility() {
    // The symmetric changes are 40, -40 and 20, -20, so the weights are 1/3 and 2/3.
    Series index =
        CompositeIndex.of(
            Panel.of(Series.of("a", "2000-01", 2, 3, 2), Series.of("b", "2000-01", 9, 11, 9)));
    assertArrayEquals(
        new double[] {100, 100 * (600 + 80.0) / (600 - 80.0), 100}, index.values(), 1e-10);
  }

  @Test
  void ourCompositeTracksTheCommerceDepartments() {
    Series ours = CompositeIndex.of(Shared.paper("mm_monthly_linked"));
    assertTrue(
        Correlogram.of(
                    ours.growth(),
                    Shared.paper("doc_coincident_index_monthly").get("DCOINC").growth(),
                    1)
                .at(0)
            > 0.9);
  }
}
