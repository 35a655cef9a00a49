package org.mixfreq.nowcast;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.FredMd;
import org.mixfreq.testing.Shared;

class VintagesTest {
  private static final String BY_PERIOD =
      """
      period_start_date,GDP,realtime_start_date,realtime_end_date
      2019-01-01,1,2019-10-30,
      2019-04-01,2,2019-10-30,#NA
      2019-07-01,3,2019-10-30,2019-11-26
      2019-07-01,3.5,2019-11-27,9999-12-31
      2019-10-01,4,2020-01-30,
      """;
  private static final String WHOLE =
      """
      observation_date,GDP_20191030,GDP_20191127,GDP_20200130
      2019-01-01,1,1,1
      2019-04-01,2,2,2
      2019-07-01,3,3.5,3.5
      2019-10-01,.,.,4
      """;
  private static final String CHANGES =
      """
      observation_date,GDP_20191030,GDP_20191127,GDP_20200130
      2019-01-01,1,,
      2019-04-01,2,,
      2019-07-01,3,3.5,
      2019-10-01,,,4
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {BY_PERIOD, WHOLE, CHANGES})
  void alfredsLayoutsGiveTheSameVintagesZippedOrNot(String text) throws IOException {
    Path archive = folder.resolve("GDP.zip");
    try (ZipOutputStream out = new ZipOutputStream(Files.newOutputStream(archive))) {
      out.putNextEntry(new ZipEntry("README.txt"));
      out.write("Series ID: GDP\n".getBytes(StandardCharsets.UTF_8));
      out.putNextEntry(new ZipEntry("observations.csv"));
      out.write(text.getBytes(StandardCharsets.UTF_8));
    }
    for (Path file : List.of(archive, Files.writeString(folder.resolve("GDP.csv"), text))) {
      Vintages gdp = Vintages.read(file);
      assertEquals("[2019-10-30, 2019-11-27, 2020-01-30]", gdp.dates().toString());
      assertArrayEquals(new double[] {1, 2, 3}, gdp.asOf("2019-11-26").get("GDP").values());
      assertArrayEquals(new double[] {1, 2, 3.5}, gdp.asOf("2019-11-27").get("GDP").values());
      assertEquals(
          "[2019Q1, 2019Q2, 2019Q3, 2019Q4]", gdp.latest().get("GDP").periods().toString());
    }
  }

  @Test
  void thePhiladelphiaFedsVintagesAreOfMidQuarter() {
    Path file = Shared.file("data/downloads/philfed_ROUTPUTQvQd.xlsx");
    Vintages gdp = Vintages.read(file);
    assertEquals(LocalDate.of(1965, 11, 15), gdp.dates().get(0));
    assertEquals("2008Q3", gdp.asOf("2009-02-14").get("ROUTPUT").last().toString());
    assertArrayEquals(
        Panel.read(file).get("ROUTPUT09Q1").values(),
        gdp.asOf("2009-02-15").get("ROUTPUT").values());
  }

  @Test
  void aLaggedValueIsKnownFromItsReleaseDay() {
    Panel panel = Panel.of(Series.of("M", "2000-01", 1, 2, 3, 4), Series.of("Q", "2000Q1", 7));
    Vintages lagged = Vintages.lagged(panel, Map.of("M", 5, "Q", 28));
    assertEquals(
        "[2000-02-05, 2000-03-05, 2000-04-05, 2000-04-28, 2000-05-05]", lagged.dates().toString());
    assertEquals(2, lagged.asOf("2000-04-04").get("M").size());
    assertEquals(3, lagged.asOf("2000-04-05").get("M").size());
    assertEquals(List.of("M"), lagged.asOf("2000-04-27").names());
    assertEquals(7, lagged.asOf("2000-04-28").get("Q").at("2000Q1"));
  }

  @Test
  void aChangeSeesOnlyItsOwnVintage() {
    double[] calmThenWild =
        IntStream.range(0, 60)
            .mapToDouble(t -> t == 10 ? 50 : (t < 20 ? 1 : 40) * Math.sin(t))
            .toArray();
    Vintages cleaned =
        Vintages.lagged(Panel.of(Series.of("X", "2000-01", calmThenWild)), 0)
            .map(FredMd::withoutOutliers);
    assertTrue(Double.isNaN(cleaned.asOf("2001-06-30").get("X").at("2000-11")));
    assertEquals(50, cleaned.latest().get("X").at("2000-11"));
  }

  @Test
  void sourcesCombineFromTheFirstDateOfBoth() throws IOException {
    Panel revised =
        Panel.of(Series.of("M", "2019-08", 1, 2, 3, 4), Series.of("GDP", "2019Q1", 9, 9, 9));
    Vintages both =
        Vintages.lagged(revised, 5)
            .with(Vintages.read(Files.writeString(folder.resolve("a.csv"), WHOLE)));
    assertEquals(
        "[2019-10-30, 2019-11-05, 2019-11-27, 2019-12-05, 2020-01-30]", both.dates().toString());
    assertEquals(3, both.asOf("2019-11-10").get("GDP").at("2019Q3"));
    assertEquals(3, both.asOf("2019-11-10").get("M").size());
  }

  @Test
  void aFolderJoinsItsFilesEachFromItsOwnFirstVintage() throws IOException {
    Path gdp = Files.writeString(folder.resolve("a.csv"), BY_PERIOD);
    Path jobs =
        Files.writeString(folder.resolve("b.csv"), "date,JOBS_20191206\n2019-10,5\n2019-11,6\n");
    Path sequel =
        Files.writeString(folder.resolve("0.csv"), "date,GDP_20200227\n2019Q3,7\n2019Q4,8\n");
    Files.writeString(folder.resolve("README.txt"), "Downloaded on Friday.");
    for (Vintages all : List.of(Vintages.read(folder), Vintages.read(gdp, jobs, sequel))) {
      assertEquals(5, all.dates().size());
      assertEquals(List.of("GDP"), all.asOf("2019-12-05").names());
      assertEquals(6, all.asOf("2019-12-06").get("JOBS").at("2019-11"));
      assertEquals(4, all.asOf("2020-02-26").get("GDP").at("2019Q4"));
      assertEquals(8, all.latest().get("GDP").at("2019Q4"));
    }
    Files.writeString(folder.resolve("plain.csv"), "date,X\n2019-10,5\n2019-11,6\n");
    String complaint =
        assertThrows(IllegalArgumentException.class, () -> Vintages.read(folder)).getMessage();
    assertTrue(complaint.startsWith("plain.csv: "), complaint);
  }

  @Test
  void filesOfPlainSeriesAreTheVintagesOfTheDatesInTheirNames() throws IOException {
    Files.writeString(folder.resolve("2020-01.csv"), "date,X\n2019-11,5\n2019-12,6\n");
    Files.writeString(folder.resolve("md_20200214.csv"), "date,X\n2019-12,7\n2020-01,8\n");
    Vintages known = Vintages.read(folder);
    assertEquals("[2020-01-31, 2020-02-14]", known.dates().toString());
    assertEquals(6, known.asOf("2020-02-13").get("X").at("2019-12"));
  }

  @Test
  void aWithdrawalIsToldApartOrWarnedOf() throws IOException {
    String marked = CHANGES.replace("2019-01-01,1,,", "2019-01-01,1,.,");
    String ended =
        BY_PERIOD.replace("2019-01-01,1,2019-10-30,", "2019-01-01,1,2019-10-30,2019-11-09");
    for (String text : List.of(marked, ended)) {
      Vintages gdp = Vintages.read(Files.writeString(folder.resolve("a.csv"), text));
      assertEquals(1, gdp.asOf("2019-11-09").get("GDP").at("2019Q1"));
      assertEquals(
          "2019Q2",
          gdp.asOf(text.equals(ended) ? "2019-11-10" : "2019-11-27").get("GDP").first().toString());
      assertArrayEquals(new double[] {2, 3.5, 4}, gdp.latest().get("GDP").values());
      assertEquals(List.of(), gdp.warnings());
    }
    String allMarks = CHANGES.replace(",,", ",.,").replace(",,", ",.,").replace(",\n", ",.\n");
    for (String text : List.of(CHANGES, allMarks)) {
      Vintages gdp = Vintages.read(Files.writeString(folder.resolve("a.csv"), text));
      assertArrayEquals(new double[] {1, 2, 3.5, 4}, gdp.latest().get("GDP").values());
      assertTrue(gdp.map(data -> data).warnings().get(0).contains("withdrawn"));
    }
  }

  @Test
  void revisedMonthsAreNotTakenForQuarters() throws IOException {
    StringBuilder text = new StringBuilder("observation_date,X_20200110,X_20200210\n");
    for (int month = 1; month <= 12; month++) {
      text.append(LocalDate.of(2019, month, 1)).append(month % 3 == 1 ? ",1,2\n" : ",1,\n");
    }
    Path file = Files.writeString(folder.resolve("a.csv"), text);
    for (Vintages known : List.of(Vintages.read(file), Vintages.from(Panel.read(file)))) {
      assertArrayEquals(
          new double[] {2, 1, 1, 2, 1, 1, 2, 1, 1, 2, 1, 1}, known.latest().get("X").values());
    }
  }

  @Test
  void theRealFredMdFileTakesADefaultLag() {
    Panel file = Panel.read(Shared.file("data/downloads/fred_md_2026-02.csv"));
    String complaint =
        assertThrows(
                IllegalArgumentException.class,
                () -> Vintages.lagged(file, FredMd.publicationLags()))
            .getMessage();
    assertTrue(complaint.contains("S&P 500") && complaint.contains("VIXCLSx"), complaint);
    Panel known =
        Vintages.lagged(file, FredMd.publicationLags(), 30)
            .map(FredMd::transformed)
            .asOf("2020-02-10");
    assertEquals(file.names(), known.names());
    assertEquals("2020-01", known.get("PAYEMS").last().toString());
    assertEquals("2019-12", known.get("VIXCLSx").last().toString());
  }

  @Test
  void mistakesAreNamed() {
    Panel panel = Panel.of(Series.of("M", "2000-01", 1, 2));
    Map.<String, Executable>of(
            "the first vintage is of 2000-02-05",
                () -> Vintages.lagged(panel, 5).asOf("2000-02-04"),
            "Write a day", () -> Vintages.of(Map.of("2000Q1", panel)),
            "M has no publication lag", () -> Vintages.lagged(panel, Map.of("N", 1)),
            "does not name a vintage", () -> Vintages.from(panel),
            "realtime_start", () -> Vintages.from(panel.table()),
            "no vintage", () -> Vintages.of(Map.of()))
        .forEach(
            (words, call) ->
                assertTrue(
                    assertThrows(IllegalArgumentException.class, call).getMessage().contains(words),
                    words));
  }
}
