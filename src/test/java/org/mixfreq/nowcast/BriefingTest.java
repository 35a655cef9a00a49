package org.mixfreq.nowcast;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mixfreq.Change;
import org.mixfreq.Estimate;
import org.mixfreq.Export;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.data.NyFed;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.varma.Var;

class BriefingTest {
  private static final Vintages KNOWN =
      NyFed.vintages()
          .map(all -> NyFed.transformed(all).select("GDPC1", "PAYEMS", "INDPRO"))
          .map(all -> all.between("2010", "2016"));
  private static final Fit JUNE = KNOWN.asOf("2016-06-29").model(Var.of(1)).fit();
  private static final Fit JULY = JUNE.update(KNOWN.latest());

  /** Returns the cells of the rows of the table that has a caption. */
  private static List<String[]> rows(Briefing briefing, String caption) {
    return briefing
        .toString()
        .lines()
        .dropWhile(line -> !line.startsWith(caption))
        .skip(2)
        .takeWhile(line -> !line.isBlank())
        .map(line -> line.strip().split(" {2,}", -1))
        .toList();
  }

  private static void assertMentionsAll(String text, String... parts) {
    Arrays.stream(parts).forEach(part -> assertMentions(text, part));
  }

  private static double last(String[] cells) {
    return Double.parseDouble(cells[cells.length - 1]);
  }

  private static double rate(Fit fit) {
    return 100 * Math.expm1(fit.forecast(6).get("GDPC1").mean().at("2016Q3") / 100);
  }

  @Test
  void statesTheNowcastAndItsNewsAsPublished() {
    Briefing briefing =
        Briefing.of(JULY, KNOWN, "GDPC1").byGroup(Map.of("jobs", List.of("PAYEMS")));
    double fall = JULY.forecast(0).get("GDPC1").probabilityBelow(0).at("2016Q3");
    assertMentionsAll(
        briefing.toString(),
        "the nowcast for 2016Q3",
        "The nowcast is " + Numbers.fixed(rate(JULY), 2) + " (percent change, annual rate)",
        "The chance of a fall is " + Math.round(100 * fall) + "%",
        "since 2016-06-29");

    double[] steps =
        Arrays.stream(rows(briefing, "Why the").get(0)).mapToDouble(Double::parseDouble).toArray();
    assertEquals(4, steps.length);
    assertEquals(rate(JUNE), steps[0], 6e-4);
    assertEquals(rate(JULY), steps[0] + steps[1] + steps[2], 2e-3);

    List<String[]> releases = rows(briefing, "News by release");
    assertEquals(steps[1], releases.stream().mapToDouble(BriefingTest::last).sum(), 2e-3);
    for (int k = 1; k < releases.size(); k++) {
      assertTrue(Math.abs(last(releases.get(k - 1))) >= Math.abs(last(releases.get(k))));
    }
    // On 29 July 2016, payrolls stood 287 thousand higher in June, and GDP had grown by 1.2%.
    assertMentionsAll(
        String.join("\n", releases.stream().map(cells -> String.join("|", cells)).toList()),
        "Payroll Employment (PAYEMS)|2016-06|287|",
        "change in Thousands of Persons|144175",
        "(GDPC1)|2016Q2|1.22|");
    assertEquals(
        steps[1] + steps[2],
        rows(briefing, "News by group").stream().mapToDouble(BriefingTest::last).sum(),
        2e-3);
  }

  @Test
  void statesSeriesWithoutLogsAsLevelsUnlessAsked() {
    Estimate change = JULY.forecast(0).get("PAYEMS");
    Briefing jobs = Briefing.of(JULY, "PAYEMS");
    assertMentions(
        jobs.toString(),
        "The nowcast is " + Math.round(144175 + change.mean().at("2016-07")) + " (Thousands");
    assertMentions(
        jobs.percentChange(Change.YEAR_ON_YEAR).toString(), "(percent change on a year earlier)");
  }

  @Test
  void goesNoFurtherThanADisaggregationCan() {
    Panel later = KNOWN.latest().with(KNOWN.asOf("2016-06-29").get("GDPC1"));
    Fit earlier = KNOWN.asOf("2016-06-29").model(Disaggregation.chowLin()).fit();
    Briefing briefing = Briefing.of(earlier.update(later), "GDPC1").since(earlier);
    assertEquals(1, rows(briefing, "The outlook").size());
    assertEquals(2, rows(briefing, "News by release").size());
  }

  @Test
  void writesOnePageInWhichTextStaysText(@TempDir Path folder) throws IOException {
    String text = "</title><script>x</script>\"><b id=";
    Vintages odd =
        KNOWN.map(
            all ->
                Panel.of(
                    all.get("GDPC1").named("G" + text).described("D" + text, "U" + text, text),
                    all.get("PAYEMS").named("P" + text).described("E" + text, "V" + text, text)));
    Fit fit = odd.latest().model(Var.of(1)).fit();
    Path file = folder.resolve("briefing.HTML");
    Export.write(
        Briefing.of(fit, odd, "G" + text).byGroup(Map.of("N" + text, List.of("P" + text))), file);
    String page = Files.readString(file);
    for (String start : List.of("G", "D", "P", "E", "V", "N")) {
      assertMentions(page, start + "&lt;/title&gt;&lt;script&gt;x&lt;/script&gt;&quot;&gt;&lt;b");
    }
    assertFalse(page.contains("<script") || page.contains("<b id") || page.contains("href="));
    assertEquals(
        List.of("data:", "data:"),
        Pattern.compile(" src=\"(.{5})").matcher(page).results().map(one -> one.group(1)).toList());
  }

  @Test
  void refusesWhatItCannotReport() {
    assertRefused(() -> Briefing.of(JUNE, KNOWN, "GDPC1"), "two vintages", "fit.update");
    assertRefused(() -> Briefing.of(JUNE, "GDPC1").since(JULY), "earlier fit first");
    assertRefused(() -> Briefing.of(JULY, "GDPC1").everyDays(28), "vintages");
    assertRefused(() -> Briefing.of(JULY, KNOWN, "GDPC1").everyDays(0), "1 or more");
    assertRefused(() -> Briefing.of(JULY, "GDP"), "GDPC1");
    assertRefused(
        () -> Briefing.of(JULY, "GDPC1").percentChange(Change.CALENDAR_YEAR), "YEAR_ON_YEAR");
  }

  @Test
  void givesTheChanceOfANegativeValueForARateThatWasPublishedAsOne() {
    Series rate = Series.of("rate", "2010Q1", KNOWN.latest().get("GDPC1").values());
    assertMentions(
        Briefing.of(rate.model(Var.of(1)).fit(), "rate").toString(), "a value below zero is");
  }
}
