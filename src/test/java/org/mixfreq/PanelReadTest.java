package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;

import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TimeZone;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.mixfreq.internal.io.read.Storage;
import org.mixfreq.testing.Examples;
import org.mixfreq.testing.Shared;
import org.mixfreq.time.Period;
import tech.tablesaw.api.DateColumn;
import tech.tablesaw.api.IntColumn;
import tech.tablesaw.api.Table;

class PanelReadTest {
  @TempDir Path folder;

  private Panel read(String text) {
    return read(text, StandardCharsets.UTF_8);
  }

  private Panel read(String text, Charset charset) {
    Path file = folder.resolve("data.csv");
    Storage.write(file, text.getBytes(charset));
    return Panel.read(file);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1979-01-01 1979-04-01 1979-07-01",
        "1979-03-31 1979-06-30 1979-09-30",
        "1979-03 1979-06 1979-09",
        "1979Q1 1979Q2 1979Q3",
        "1979-Q1 1979-Q2 1979-Q3",
        "1979:1 1979:2 1979:3",
        "Q1_1979 Q2_1979 Q3_1979",
        "01/01/1979 04/01/1979 07/01/1979",
        "31.03.1979 30.06.1979 30.09.1979"
      })
  void quartersAreFoundHoweverTheyAreStamped(String stamps) {
    String text = "date,x\n" + stamps.replace(" ", ",1.5\n").replace('_', ' ') + ",1.5\n";
    assertEquals("[1979Q1, 1979Q2, 1979Q3]", read(text).get("x").periods().toString());
  }

  @Test
  void quarterlyValuesInAMonthlySheetAreQuarterly() {
    StringBuilder text = new StringBuilder("month,m,early,late,repeated\n");
    for (int k = 0; k < 12; k++) {
      text.append(
          Period.parse("2000-01").plus(k)
              + ","
              + k
              + ","
              + (k % 3 == 0 ? k : "")
              + ","
              + (k % 3 == 2 ? k : "")
              + ","
              + k / 3
              + "\n");
    }
    Panel panel = read(text.toString());
    assertEquals(12, panel.get("m").size());
    assertEquals(3, panel.get("early").at("2000Q2"));
    assertEquals(5, panel.get("late").at("2000Q2"));
    assertEquals(1, panel.warnings().size());
    assertMentions(panel, "repeated repeats one value through each quarter");
  }

  @Test
  void aColumnThatStartsLateOrWholeLosesNothing() {
    StringBuilder text = new StringBuilder("month,late,whole\n");
    for (int k = 0; k < 3000; k++) {
      text.append(Period.parse("1700-01").plus(k) + (k < 2990 ? ",,7\n" : ",0.25,7.5\n"));
    }
    Panel panel = read(text.toString());
    assertEquals(10, panel.get("late").size());
    assertEquals(7.5, panel.get("whole").at("1949-12"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void spreadsheetsFromAbroadAreRead(String charset) {
    Panel panel =
        read(
            "Außenhandel\r\n\r\nJahr;Größe;b\r\n2001;1.234,5;NA\r\n2000;-0,25;3\r\nQuelle: Amt\r\n",
            Charset.forName(charset));
    assertArrayEquals(new double[] {-0.25, 1234.5}, panel.get("Größe").values());
    assertEquals(1, panel.get("b").size());
    assertMentions(panel, "Skipped line 6");
  }

  @Test
  void whatCannotBeReadSafelyIsRefused() {
    assertRefused(
        () -> read("date,x\n2000-01,1\n2000-02,1x\n"), "data.csv, line 3, column 2", "1x");
    assertRefused(() -> read("date,x\n2000-01,1\n2000-02,2\n2000-02,3\n"), "line 4", "2000-02");
    assertRefused(() -> read("date,x\n2000-01,1\n2000-13,2\n2000-03,3\n"), "line 3", "2000-13");
    assertRefused(() -> read("date,x\n2000-01-03,1\n2000-01-14,2\n"), "one month");
    assertRefused(() -> read("date,x\n02/03/2000,1\n03/04/2000,2\n"), "day or its month first");
    assertRefused(() -> read("date;x\n2000;1.234\n2001;1.345\n"), "1.234", "thousands");
    assertRefused(() -> read("date,x,x\n2000,1,2\n"), "two columns");
    assertRefused(() -> read("date,x\n"), "no numbers");
    assertRefused(() -> read(""), "is empty");
    assertMentions(
        assertThrows(UncheckedIOException.class, () -> Panel.read(folder.resolve("none.csv"))),
        "There is no file");
  }

  @Test
  void filesAndTablesRoundTripInAnyLocale() {
    Locale before = Locale.getDefault();
    Panel panel =
        Examples.growth()
            .with(
                Series.of("a, \"b\"", "1990", 1e-9, 2e15)
                    .splice(Series.of("c", "1992H1", 0.1 + 0.2)));
    try {
      for (String tag : List.of("de-DE", "tr-TR", "ar-EG")) {
        Locale.setDefault(Locale.forLanguageTag(tag));
        Export.write(panel, folder.resolve("out.csv"));
        for (Panel copy :
            List.of(Panel.read(folder.resolve("out.csv")), Panel.from(panel.table()))) {
          assertEquals(panel.names(), copy.names());
          for (Series series : panel.series()) {
            assertEquals(series.periods(), copy.get(series.name()).periods());
            assertArrayEquals(series.values(), copy.get(series.name()).values());
          }
        }
      }
    } finally {
      Locale.setDefault(before);
    }
  }

  @Test
  void aTableWithRealDatesConverts() {
    DateColumn dates =
        DateColumn.create(
            "when",
            LocalDate.of(2000, 6, 30),
            LocalDate.of(2000, 12, 31),
            LocalDate.of(2001, 6, 30));
    assertEquals(
        2, Panel.from(Table.create(IntColumn.create("n", 1, 2, 3), dates)).get("n").at("2000H2"));
  }

  @Test
  void realFilesAreRead() {
    assertEquals(1063.2, Shared.paper("zadrozny_gnp_quarterly").get("GNP").at("1947Q2"));

    assertMentions(Shared.paper("cpi_gasoline_q_to_m").warnings(), "one value a quarter");
  }

  @Test
  void aLoneSeriesWithNoHeaderIsNamedAfterItsFile() {
    assertEquals(2, read("2000,1\n2001,2\n").get("data").at("2001"));
  }

  @Test
  void anUnknownNameSuggestsTheNearest() {
    Panel panel = read("date,PAYEMS,INDPRO,UNRATE\n2000,1,2,3\n");
    assertRefused(() -> panel.get("unrat"), "Choose from UNRATE,");
  }

  @Test
  void metadataFollowsItsSeries() {
    Panel panel = read("date,a,b\nTransform:,5,2\n2000,1,2\n2001,3,4\n");
    Panel changed =
        Panel.of(Series.of("c", "2000", 1)).with(panel.select("b").map(one -> one.named("B")));
    assertEquals(Map.of("transform", "2"), changed.metadata("B"));
    assertEquals(Map.of(), changed.metadata("c"));
  }

  @Test
  void theMachinesLocaleAndZoneChangeNothing() {
    Locale locale = Locale.getDefault();
    TimeZone zone = TimeZone.getDefault();
    try {
      Locale.setDefault(Locale.forLanguageTag("tr-TR"));
      TimeZone.setDefault(TimeZone.getTimeZone("Pacific/Honolulu"));
      assertEquals(1.5, read("TIME,x\n2000 APRIL,1.5\n2000 MAI,2\n").get("x").at("2000-04"));
      assertEquals(
          1.5,
          read("TIME,x\n2000-04-01T00:00:00Z,1.5\n2000-05-01T00:00:00Z,2\n")
              .get("x")
              .at("2000-04"));
    } finally {
      Locale.setDefault(locale);
      TimeZone.setDefault(zone);
    }
  }
}
