package org.mixfreq.internal.display.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Pieces of LaTeX that both MathJax and a plain LaTeX with amsmath accept. */
public final class Latex {
  private static final Map<Integer, String> IN_TEXT =
      Map.ofEntries(
          Map.entry((int) '\\', "\\textbackslash{}"),
          Map.entry((int) '^', "\\textasciicircum{}"),
          Map.entry((int) '~', "\\textasciitilde{}"),
          Map.entry((int) '<', "\\textless{}"),
          Map.entry((int) '>', "\\textgreater{}"),
          Map.entry((int) '|', "\\textbar{}"),
          Map.entry((int) '[', "{[}"),
          Map.entry((int) '*', "{*}"),
          Map.entry((int) '…', "\\dots{}"),
          Map.entry((int) '\n', " "),
          Map.entry((int) '\r', " "));
  private static final Map<Integer, String> IN_FORMULAS =
      Map.of(
          (int) '\\',
          "\\backslash ",
          (int) '^',
          "\\hat{\\ }",
          (int) '~',
          "\\sim ",
          (int) ' ',
          "\\ ",
          (int) '\n',
          "\\ ",
          (int) '\r',
          "\\ ");
  private static final String SYMBOLS = "ΔΣΦΘΨΠαβγδθλμπσφχψω×±²·−≤≥ΓΛΩεζηκνξρτ√≈≠∞→′³₀₁₂₃₄";
  private static final List<String> SYMBOL_NAMES =
      List.of(
          "\\Delta",
          "\\Sigma",
          "\\Phi",
          "\\Theta",
          "\\Psi",
          "\\Pi",
          "\\alpha",
          "\\beta",
          "\\gamma",
          "\\delta",
          "\\theta",
          "\\lambda",
          "\\mu",
          "\\pi",
          "\\sigma",
          "\\phi",
          "\\chi",
          "\\psi",
          "\\omega",
          "\\times",
          "\\pm",
          "{}^2",
          "\\cdot",
          "-",
          "\\le",
          "\\ge",
          "\\Gamma",
          "\\Lambda",
          "\\Omega",
          "\\varepsilon",
          "\\zeta",
          "\\eta",
          "\\kappa",
          "\\nu",
          "\\xi",
          "\\rho",
          "\\tau",
          "\\surd",
          "\\approx",
          "\\ne",
          "\\infty",
          "\\to",
          "{}'",
          "{}^3",
          "{}_0",
          "{}_1",
          "{}_2",
          "{}_3",
          "{}_4");

  private Latex() {}

  /** Returns running text that shows as typed. */
  public static String text(String typed) {
    return escape(typed, IN_TEXT, "$%s$").replaceAll("-(?=-)", "-{}");
  }

  /** Returns a name that shows as typed within a formula. */
  public static String name(String typed) {
    return "\\mathrm{" + escape(typed, IN_FORMULAS, "{%s}") + "}";
  }

  private static String escape(String typed, Map<Integer, String> special, String symbolForm) {
    return typed
        .codePoints()
        .mapToObj(
            c ->
                SYMBOLS.indexOf(c) >= 0
                    ? symbolForm.replace("%s", SYMBOL_NAMES.get(SYMBOLS.indexOf(c)))
                    : special.getOrDefault(
                        c, ("#$%&_{}".indexOf(c) >= 0 ? "\\" : "") + Character.toString(c)))
        .collect(Collectors.joining());
  }

  /** Returns a number with three significant digits. */
  public static String number(double value) {
    String digits =
        Numbers.plain(BigDecimal.valueOf(value).round(new MathContext(3)).doubleValue());
    return digits.replaceFirst("e(.*)", "\\\\cdot 10^{$1}");
  }

  /** Returns a number with its sign, as a further term of a sum. */
  public static String term(double value) {
    return (value < 0 ? " - " : " + ") + number(Math.abs(value));
  }

  /** Returns a power, which is empty at 0. */
  public static String power(String base, int exponent) {
    return exponent == 0 ? "" : exponent == 1 ? base : base + "^{" + exponent + "}";
  }

  /** Returns a polynomial in B in brackets, or nothing if it is 1. */
  public static String polynomial(double[] fromLagZero) {
    StringBuilder sum = new StringBuilder();
    for (int lag = 0; lag < fromLagZero.length; lag++) {
      if (fromLagZero[lag] != 0) {
        sum.append(term(fromLagZero[lag])).append(power("B", lag));
      }
    }
    String text = sum.toString().replaceFirst("^ \\+ ", "").replaceAll(" 1B", " B").strip();
    return text.equals("1") ? "" : "(" + (text.isEmpty() ? "0" : text) + ")";
  }

  public static String matrix(double[][] rows) {
    return column(
        Arrays.stream(rows)
            .map(
                row ->
                    Arrays.stream(row).mapToObj(Latex::number).collect(Collectors.joining(" & ")))
            .toList());
  }

  /** Stacks rows in brackets, which a single cell does without. */
  public static String column(List<String> rows) {
    return rows.size() == 1 && !rows.get(0).contains(" & ")
        ? rows.get(0)
        : "\\begin{pmatrix} " + String.join(" \\\\ ", rows) + " \\end{pmatrix}";
  }

  /** Stacks equations, aligned at the ampersand in each. */
  public static String lines(List<String> equations) {
    return "\\begin{aligned} " + String.join(" \\\\[0.5ex] ", equations) + " \\end{aligned}";
  }
}
