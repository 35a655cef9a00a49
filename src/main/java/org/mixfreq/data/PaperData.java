package org.mixfreq.data;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.mixfreq.internal.text.Names;

/**
 * One series of a replicated paper.
 *
 * @param name what its notebook calls it
 * @param bundled the nearest bundled series
 * @param file the file of the paper's own data
 * @param column its column in that file
 */
record PaperData(String name, String bundled, String file, String column) {
  private static final String MONTHLY = "mm_monthly_linked.csv";
  private static final String PANEL = "us_panel_vintage1977.csv";

  private static final Map<String, List<PaperData>> PAPERS =
      Map.of(
          "zadrozny-1990",
          List.of(
              new PaperData("EMP", "PAYEMS", "zadrozny_employment_monthly.csv", "EMP"),
              new PaperData("GNP", "GNPLINKED", "zadrozny_gnp_quarterly.csv", "GNP")),
          "mariano-murasawa-2004",
          List.of(
              new PaperData("GDP", "GDP2004", "mm_gdp_quarterly.csv", "GDP"),
              new PaperData("EMP", "PAYEMS", MONTHLY, "EMP"),
              new PaperData("INC", "W875RX1", MONTHLY, "INC"),
              new PaperData("IIP", "INDPRO2004", MONTHLY, "IIP"),
              new PaperData("SLS", "CMRMTSPLx", MONTHLY, "SLS")),
          "litterman-sargent-1984",
          List.of(
              new PaperData("GNP", "GNPC96", PANEL, "real_gnp"),
              new PaperData("UNEMP", "UNRATE", PANEL, "unemployment_rate"),
              new PaperData("EMP", "PAYEMS", PANEL, "payroll_employment"),
              new PaperData("CONS", "PCECC96", PANEL, "real_consumption"),
              new PaperData("INV", "GPDIC1", PANEL, "real_nonres_investment"),
              new PaperData("DEFL", "IPDBS", PANEL, "gnp_deflator"),
              new PaperData("CPI", "CPIAUCNS", PANEL, "cpi_nsa"),
              new PaperData("PPI", "PPIACO", PANEL, "ppi_nsa"),
              new PaperData("WAGES", "WASCUR", PANEL, "wages_salaries")));

  static List<PaperData> of(String paper) {
    Names.indexOf(paper, PAPERS.keySet().stream().sorted().toList(), "paper with a panel");
    return Objects.requireNonNull(PAPERS.get(paper));
  }
}
