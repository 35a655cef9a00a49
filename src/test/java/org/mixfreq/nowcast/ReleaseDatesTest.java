package org.mixfreq.nowcast;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.evaluation.Forecaster;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

class ReleaseDatesTest {
  private static final String QUARTERLY =
      """
      DATE,ROUTPUT08Q3,ROUTPUT08Q4,ROUTPUT09Q1,ROUTPUT09Q2
      2008:Q1,1,1,1,1
      2008:Q2,2,2,2,2
      2008:Q3,#N/A,3,3,3
      2008:Q4,#N/A,#N/A,4,4.5
      2009:Q1,#N/A,#N/A,#N/A,5
      """;
  private static final String MONTHLY =
      """
      DATE,IPT08M12,IPT09M1,IPT09M2
      2008:10,1,1,1
      2008:11,2,2,2
      2008:12,#N/A,3,3
      2009:01,#N/A,#N/A,4
      """;

  /** Each month's value is its number, counted from January 2008. */
  private static final Vintages JOBS =
      Vintages.lagged(
          Panel.of(Series.of("JOBS", "2008-07", 7, 8, 9, 10, 11, 12, 13, 14, 15, 16)), 5);

  @TempDir Path folder;

  private Vintages read(String text) throws IOException {
    return Vintages.read(Files.writeString(folder.resolve("vintages.csv"), text));
  }

  /** Nowcasts 2008Q4 by the last month of jobs that is known. */
  private static NowcastAccuracy dayBefore(Vintages known, String target) {
    return Replay.of(known, target, "2008Q4", "2008Q4")
        .daysToRelease(1)
        .run(
            Forecaster.of(
                "jobs", (data, name, period) -> data.get("JOBS").at(data.get("JOBS").last())));
  }

  @Test
  void withoutTrueDatesNoNowcastSeesWhatCameAfterTheRelease() throws IOException {
    Vintages gdp = read(QUARTERLY);
    assertTrue(gdp.toString().contains("gives no release dates"));
    Vintages renamedLast =
        JOBS.with(gdp)
            .map(data -> data.map(one -> one.name().equals("JOBS") ? one : one.named("GDP")));
    for (Vintages known :
        List.of(
            JOBS.with(gdp.map(data -> Panel.of(data.get("ROUTPUT").named("GDP")))), renamedLast)) {
      NowcastAccuracy guessed = dayBefore(known, "GDP");
      assertEquals(11, guessed.nowcasts(1).at("2008Q4"));
      assertTrue(guessed.warnings().get(0).contains("releasedOn(\"GDP\", dates)"));
      NowcastAccuracy exact =
          dayBefore(known.releasedOn("GDP", Map.of("2008Q4", "2009-01-30")), "GDP");
      assertEquals("2009-01-29", exact.history().dateColumn("date").get(0).toString());
      assertEquals(12, exact.nowcasts(1).at("2008Q4"));
      assertEquals(4 - 12, exact.errors(1).at("2008Q4"));
      assertEquals(List.of(), exact.warnings());
    }
  }

  @Test
  void trueDatesMoveOneSeriesEitherWay() throws IOException {
    Table days =
        Table.create(
            StringColumn.create("quarter", "2008-10-01", "2009-01-01"),
            StringColumn.create("day", "2009-01-30", "2009-05-20"));
    Vintages known = JOBS.with(read(QUARTERLY)).releasedOn("ROUTPUT", days);
    Map.of("2009-01-29", 3, "2009-01-30", 4, "2009-05-19", 4, "2009-05-20", 5)
        .forEach((day, size) -> assertEquals(size, known.asOf(day).get("ROUTPUT").size(), day));
    assertEquals(4, known.asOf("2009-05-19").get("ROUTPUT").at("2008Q4"));
    assertEquals("2008-12", known.asOf("2009-01-30").get("JOBS").last().toString());
    assertEquals(
        "[2008-08-15, 2008-11-15, 2009-01-30, 2009-05-20]",
        read(QUARTERLY).releasedOn("ROUTPUT", days).dates().toString());
    assertRefused(
        () -> known.releasedOn("ROUTPUT", Map.of("2008Q4", "2008-01-30")), "before it began");
  }

  @Test
  void aMonthlyVintageIsKnownOnlyAtTheEndOfItsMonth() throws IOException {
    Vintages production = read(MONTHLY);
    assertEquals("[2008-12-31, 2009-01-31, 2009-02-28]", production.dates().toString());
    assertEquals(
        3,
        production
            .releasedOn("IPT", Map.of("2008-12", "2009-01-16"))
            .asOf("2009-01-16")
            .get("IPT")
            .size());
  }

  @Test
  void aVintageWithLaterPeriodsDoesNotComeForward() throws IOException {
    Vintages known = read(MONTHLY.replace("2008:12,#N/A,3", "2008:12,#N/A,#N/A"));
    assertFalse(
        known
                .releasedOn("IPT", Map.of("2008-12", "2009-01-16"))
                .asOf("2009-02-10")
                .get("IPT")
                .size()
            > 2);
  }
}
