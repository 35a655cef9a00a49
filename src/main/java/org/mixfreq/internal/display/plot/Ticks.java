package org.mixfreq.internal.display.plot;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.mixfreq.internal.display.text.Numbers;

/** Chooses where an axis is labelled. */
public interface Ticks {
  /** Round numbers. */
  Ticks NUMBERS = (range, fits) -> numbers(range, fits, 0);

  /** Whole numbers, as for lags. */
  Ticks WHOLE = (range, fits) -> numbers(range, fits, 1);

  /** Whole numbers that count down to zero, at the positions of their negatives. */
  Ticks COUNTDOWN =
      (range, fits) ->
          numbers(range, fits, 1).stream()
              .map(tick -> new Tick(tick.value(), Numbers.plain(0 - tick.value())))
              .toList();

  /** One labelled value. */
  record Tick(double value, String label) {}

  /** Returns the densest ticks in a range that have room for their labels. */
  List<Tick> within(Range range, Predicate<List<Tick>> fits);

  /** Returns names from the top down, at -1, -2 and so on. */
  static Ticks names(List<String> names) {
    return (range, fits) ->
        IntStream.range(0, names.size()).mapToObj(k -> new Tick(-1 - k, names.get(k))).toList();
  }

  private static List<Tick> numbers(Range range, Predicate<List<Tick>> fits, double least) {
    if (range.log() && range.max() > 5 * range.min()) {
      return decades(range, fits, least);
    }
    int power = (int) Math.floor(Math.log10((range.max() - range.min()) / 30));
    List<Tick> denser = List.of();
    for (int k = 0; k < 12; k++) {
      BigDecimal step = BigDecimal.valueOf(new int[] {1, 2, 5}[k % 3], -power - k / 3);
      if (step.doubleValue() < least) {
        continue;
      }
      List<Tick> ticks = new ArrayList<>();
      long last = (long) Math.floor(range.max() / step.doubleValue() + 1e-9);
      for (long n = (long) Math.ceil(range.min() / step.doubleValue() - 1e-9); n <= last; n++) {
        ticks.add(tick(step.multiply(BigDecimal.valueOf(n))));
      }
      if (ticks.size() < 2 && !denser.isEmpty()) {
        return denser;
      }
      if (fits.test(ticks)) {
        return ticks;
      }
      denser = ticks;
    }
    return denser;
  }

  private static List<Tick> decades(Range range, Predicate<List<Tick>> fits, double least) {
    for (int k = 0; ; k++) {
      List<Tick> ticks = new ArrayList<>();
      int last = (int) Math.ceil(Math.log10(range.max()));
      for (int power = (int) Math.floor(Math.log10(range.min())); power <= last; power++) {
        for (int digit : k == 0 ? List.of(1, 2, 5) : k == 1 ? List.of(1, 3) : List.of(1)) {
          Tick tick = tick(BigDecimal.valueOf(digit, -power));
          if (range.holds(tick.value())
              && tick.value() >= least
              && power % Math.max(1, k - 1) == 0) {
            ticks.add(tick);
          }
        }
      }
      if (ticks.size() < 3 || fits.test(ticks)) {
        return ticks;
      }
    }
  }

  private static Tick tick(BigDecimal value) {
    boolean extreme = value.scale() > 7 || value.scale() < -9;
    return new Tick(
        value.doubleValue(),
        extreme || value.signum() == 0
            ? Numbers.plain(value.doubleValue())
            : value.toPlainString());
  }
}
