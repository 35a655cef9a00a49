package org.mixfreq.internal.io.read;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.math.BigDecimal;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Fuzzes the parsers of one cell, against the JDK's formats where there is a right answer. */
class CellProperties {
  @Provide
  Arbitrary<String> scraps() {
    return Arbitraries.of(
            "1979",
            "0000",
            "9999",
            "79",
            "0",
            "1",
            "02",
            "4",
            "13",
            "31",
            "53",
            "234",
            "999999999999",
            "-",
            "−",
            "+",
            "/",
            ":",
            ".",
            ",",
            " ",
            "'",
            "e",
            "E9",
            "%",
            "$",
            "Q",
            "M",
            "H",
            "T",
            "W",
            "Z",
            "IV",
            "x",
            "Jan",
            "août",
            "p",
            "(p)",
            "*",
            "²",
            "１",
            "٣",
            " 23:59",
            "T24:00:00",
            "+01:00",
            "+99",
            "pm")
        .list()
        .ofMaxSize(7)
        .map(parts -> String.join("", parts));
  }

  @Provide
  Arbitrary<Locale> languages() {
    return Arbitraries.of("en-US", "en-GB", "de-DE", "de-AT", "de-CH", "fr-FR", "fr-CA", "es-ES")
        .map(Locale::forLanguageTag);
  }

  @Provide
  Arbitrary<String> datePatterns() {
    return Arbitraries.of(
        "MMM yyyy",
        "MMMM yyyy",
        "yyyy MMM",
        "LLL-yyyy",
        "d MMMM yyyy",
        "MMM d, yyyy",
        "ddMMMyyyy",
        "dd.MM.yyyy",
        "yyyy/M/d",
        "yyyy'M'MM",
        "yyyy-MM-dd'T00:00:00+09:00'",
        "QQQ yyyy",
        "QQQQ yyyy",
        "yyyy-QQQ");
  }

  @Property(seed = "1")
  void anyTextIsAPeriodOrIsRefusedByName(@ForAll("scraps") String text) {
    Period period;
    try {
      period = Period.parse(text);
    } catch (IllegalArgumentException e) {
      assertTrue(
          e.getMessage().contains(text) || e.getMessage().startsWith("A year has no"),
          e.getMessage());
      return;
    }
    assertEquals(period, Period.parse(period.toString()));
  }

  @Property(seed = "2")
  void theJdksSpellingsAreRead(
      @ForAll("languages") Locale language,
      @ForAll("datePatterns") String pattern,
      @ForAll @IntRange(min = -90_000, max = 90_000) int epochDay) {
    LocalDate day = LocalDate.ofEpochDay(epochDay);
    String text = DateTimeFormatter.ofPattern(pattern, language).format(day);
    assertEquals(
        Period.containing(
            day,
            pattern.contains("Q")
                ? Frequency.QUARTERLY
                : pattern.contains("d") ? Frequency.DAILY : Frequency.MONTHLY),
        Period.parse(text),
        text);
  }

  @Property(seed = "3")
  void aCellsKindAgreesWithItsValues(@ForAll("scraps") String scrap) {
    String text = scrap.strip();
    double point = NumberStyle.POINT.parse(text);
    double comma = NumberStyle.COMMA.parse(text);
    CellKind expected =
        Double.isNaN(point)
            ? (Double.isNaN(comma) ? CellKind.TEXT : CellKind.COMMA)
            : Double.isNaN(comma)
                ? CellKind.POINT
                : point == comma ? CellKind.PLAIN : CellKind.EITHER;
    CellKind kind = CellKind.of(text);
    assertEquals(expected, kind.isNumber() ? kind : CellKind.TEXT, text);
  }

  @Property(seed = "4")
  void theJdksNumbersAreRead(
      @ForAll("languages") Locale language,
      @ForAll @LongRange(min = -99_999_999_999L, max = 99_999_999_999L) long digits,
      @ForAll @IntRange(max = 6) int decimals,
      @ForAll boolean grouped) {
    BigDecimal number = BigDecimal.valueOf(digits, decimals);
    DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(language);
    String text = new DecimalFormat(grouped ? "#,##0.######" : "0.######", symbols).format(number);
    Cells cells = new Cells("test", new Hints(), 0, 0);
    cells.add(text);
    cells.endRow(1);
    NumberStyle style =
        symbols.getDecimalSeparator() == '.' ? NumberStyle.POINT : NumberStyle.COMMA;
    assertEquals(number.doubleValue(), style.parse(cells.text(0, 0)), text);
  }
}
