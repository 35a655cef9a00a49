package org.mixfreq.data;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.mixfreq.internal.display.text.Names;

/**
 * One series of a replicated paper.
 *
 * @param name what its notebook calls it
 * @param description what plots call it
 * @param bundled the nearest bundled series
 * @param file the file of the paper's own data
 * @param column its column in that file
 */
record PaperData(String name, String description, String bundled, String file, String column) {
  private static final String MONTHLY = "mm_monthly_linked.csv";
  private static final String PANEL = "us_panel_vintage1977.csv";

  private static final Map<String, List<PaperData>> PAPERS =
      Map.of(
          "zadrozny-1990",
          List.of(
              new PaperData(
                  "EMP", "Payroll employment", "PAYEMS", "zadrozny_employment_monthly.csv", "EMP"),
              new PaperData("GNP", "Real GNP", "GNPLINKED", "zadrozny_gnp_quarterly.csv", "GNP")),
          "mariano-murasawa-2004",
          List.of(
              new PaperData("GDP", "Real GDP", "GDP2004", "mm_gdp_quarterly.csv", "GDP"),
              new PaperData("EMP", "Payroll employment", "PAYEMS", MONTHLY, "EMP"),
              new PaperData("INC", "Real income less transfers", "W875RX1", MONTHLY, "INC"),
              new PaperData("IIP", "Industrial production", "INDPRO2004", MONTHLY, "IIP"),
              new PaperData(
                  "SLS", "Real manufacturing and trade sales", "CMRMTSPLx", MONTHLY, "SLS")),
          "litterman-sargent-1984",
          List.of(
              new PaperData("GNP", "Real GNP", "GNPC96", PANEL, "real_gnp"),
              new PaperData("UNEMP", "Unemployment rate", "UNRATE", PANEL, "unemployment_rate"),
              new PaperData("EMP", "Payroll employment", "PAYEMS", PANEL, "payroll_employment"),
              new PaperData("CONS", "Real consumption", "PCECC96", PANEL, "real_consumption"),
              new PaperData("INV", "Real investment", "GPDIC1", PANEL, "real_nonres_investment"),
              new PaperData("DEFL", "Price deflator", "IPDBS", PANEL, "gnp_deflator"),
              new PaperData("CPI", "Consumer prices", "CPIAUCNS", PANEL, "cpi_nsa"),
              new PaperData("PPI", "Producer prices", "PPIACO", PANEL, "ppi_nsa"),
              new PaperData("WAGES", "Wages and salaries", "WASCUR", PANEL, "wages_salaries")));

  static List<PaperData> of(String paper) {
    Names.indexOf(paper, PAPERS.keySet().stream().sorted().toList(), "paper with a panel");
    return Objects.requireNonNull(PAPERS.get(paper));
  }
}
