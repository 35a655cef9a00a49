package org.mixfreq.internal.display.text;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.List;

/** Formats numbers with a decimal point and sensible digits. */
public final class Numbers {
  private Numbers() {}

  /** Returns a number with up to ten significant digits and no trailing zeros. */
  public static String plain(double value) {
    return significant(value, 10);
  }

  /** Returns a number with up to four significant digits, but all of its whole part. */
  public static String brief(double value) {
    return Math.abs(value) >= 1000 && Math.abs(value) < 1e12
        ? fixed(value, 0)
        : significant(value, 4);
  }

  /** Returns the shortest text that reads back as the same number. */
  public static String exact(double value) {
    return significant(value, 17);
  }

  private static String significant(double value, int digits) {
    if (!Double.isFinite(value)) {
      return Double.toString(value);
    }
    BigDecimal rounded =
        BigDecimal.valueOf(value).round(new MathContext(digits)).stripTrailingZeros();
    double size = Math.abs(value);
    if (value == 0 || (size >= 1e-4 && size < 1e12)) {
      return rounded.toPlainString();
    }
    int exponent = rounded.precision() - rounded.scale() - 1;
    return rounded.movePointLeft(exponent).stripTrailingZeros().toPlainString() + "e" + exponent;
  }

  /** Returns a number with so many decimals, and never a negative zero. */
  public static String fixed(double value, int decimals) {
    return Double.isFinite(value)
        ? BigDecimal.valueOf(value).setScale(decimals, RoundingMode.HALF_UP).toPlainString()
        : Double.toString(value);
  }

  /** Returns a count with its noun, such as "1 month" or "3 months". */
  public static String count(int count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /**
   * Formats a column with common decimals: enough for three digits of a typical value and of its
   * spread, and no more than the values have. A value too small for them keeps its own digits, and
   * in a column of unlike things so does one with a single digit left.
   */
  public static List<String> column(boolean unlike, double[] values) {
    double[] sizes =
        Arrays.stream(values)
            .filter(value -> Double.isFinite(value) && value != 0)
            .map(Math::abs)
            .sorted()
            .toArray();
    if (sizes.length == 0) {
      return Arrays.stream(values)
          .mapToObj(value -> Double.isNaN(value) ? "" : brief(value))
          .toList();
    }
    double typical = Math.max(sizes[sizes.length / 2], sizes[sizes.length - 1] / 100);
    double spread = Math.max(sizes[sizes.length - 1] - sizes[0], 1e-2 * typical);
    int wanted =
        Math.max(
            typical < 1e5 ? 1 : 0, 2 - (int) Math.floor(Math.log10(Math.min(typical, spread))));
    int present =
        Arrays.stream(sizes)
            .mapToInt(size -> new BigDecimal(plain(size)).stripTrailingZeros().scale())
            .max()
            .orElse(0);
    int least = typical < 10 ? 3 : typical < 1e4 ? 2 : 0;
    int decimals =
        Math.max(
            0,
            present <= (typical < 1e3 ? 4 : 3)
                ? present
                : Math.min(present, Math.max(wanted, least)));
    return Arrays.stream(values)
        .mapToObj(
            value ->
                unlike && value != 0 && Math.abs(value) < 10 * Math.pow(10, -decimals)
                    ? significant(value, 3)
                    : cell(value, decimals))
        .toList();
  }

  private static String cell(double value, int decimals) {
    if (Double.isNaN(value)) {
      return "";
    }
    boolean vanishes = value != 0 && Math.abs(value) < 0.5 * Math.pow(10, -decimals);
    return decimals > 7 || vanishes || Math.abs(value) >= 1e12
        ? significant(value, vanishes ? 2 : 4)
        : fixed(value, decimals);
  }
}
