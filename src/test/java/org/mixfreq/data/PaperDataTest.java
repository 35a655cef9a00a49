package org.mixfreq.data;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mixfreq.Series;
import org.mixfreq.testing.Shared;

class PaperDataTest {
  private static double[] growth(Series series, String from, String to) {
    return series.growth().between(from, to).values();
  }

  private static double distance(double[] a, double[] b) {
    assertEquals(a.length, b.length);
    return Math.sqrt(
        IntStream.range(0, a.length).mapToDouble(i -> Math.pow(a[i] - b[i], 2)).sum() / a.length);
  }

  @Test
  void gdpIsMarianoAndMurasawas() {
    assertArrayEquals(
        Shared.paper("mm_gdp_quarterly").get("GDP").between("1959", "2002").values(),
        Datasets.series("GDP2004").between("1959", "2002").values());
  }

  @Test
  void productionIsNearerThanTheRecentVintage() {
    double[] theirs = growth(Shared.paper("mm_monthly_linked").get("IIP"), "1959-02", "2002");
    double near = distance(theirs, growth(Datasets.series("INDPRO2004"), "1959-02", "2002"));
    double far = distance(theirs, growth(Datasets.series("INDPRO"), "1959-02", "2002"));
    assertTrue(near < 0.9 * far, near + " against " + far);
  }

  @Test
  void gnpGrowsAsZadroznysThrough1982() {
    double[] theirs = growth(Shared.paper("zadrozny_gnp_quarterly").get("GNP"), "1951Q2", "1982");
    for (String name : List.of("GNPHAMILTON", "GNPLINKED")) {
      assertArrayEquals(theirs, growth(Datasets.series(name), "1951Q2", "1982"), 1e-5);
    }
  }

  @Test
  void linkedGnpIsHamiltonsAndThenGrowsAsTheRecentVintage() {
    Series linked = Datasets.series("GNPLINKED");
    assertArrayEquals(
        Datasets.series("GNPHAMILTON").values(), linked.between("1951", "1984").values());
    assertArrayEquals(
        growth(Datasets.series("GNPC96"), "1985", "2022"), growth(linked, "1985", "2022"), 1e-6);
  }

  @Test
  void eachPapersPanelHasItsNamesAndSaysWhereItIsFrom() {
    assertEquals(List.of("EMP", "GNP"), Datasets.forPaper("zadrozny-1990").names());
    assertTrue(Datasets.forPaper("zadrozny-1990").toString().contains("Hamilton"));
    assertEquals(2392.9, Datasets.forPaper("mariano-murasawa-2004").get("GDP").at("1959Q1"));
    assertEquals(9, Datasets.forPaper("litterman-sargent-1984").names().size());
    assertTrue(
        assertThrows(IllegalArgumentException.class, () -> Datasets.forPaper("zadrozny"))
            .getMessage()
            .contains("zadrozny-1990"));
  }
}
