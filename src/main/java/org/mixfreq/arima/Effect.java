package org.mixfreq.arima;

import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAdjusters;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.Series;
import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.regression.EffectForm;
import org.mixfreq.internal.regression.Regressor;
import org.mixfreq.internal.regression.Regressor.Kind;
import org.mixfreq.internal.series.Aggregation;
import org.mixfreq.internal.series.Backed;
import org.mixfreq.internal.series.Calendar;
import org.mixfreq.internal.series.SavedSeries;
import org.mixfreq.internal.series.Stages;
import org.mixfreq.internal.series.Values;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * A regression effect on the latent series, defined at the base frequency and on the modelled
 * scale.
 */
public final class Effect extends Backed<EffectForm> {
  private final Supplier<Fields> saved;
  private final List<Regressor> regressors;
  private final List<String> series;

  private Effect(Supplier<Fields> saved, Regressor... regressors) {
    this(saved, List.of(regressors), List.of());
  }

  private Effect(Supplier<Fields> saved, List<Regressor> regressors, List<String> series) {
    this.saved = saved;
    this.regressors = regressors;
    this.series = series;
  }

  /**
   * Keeps the effect to some series of a model of several. Otherwise every series gets it, each
   * with its own coefficient. In a transfer function or a disaggregation, it otherwise goes to the
   * series that is explained.
   */
  public Effect on(String first, String... others) {
    return new Effect(
        saved, regressors, Stream.concat(Stream.of(first), Stream.of(others)).distinct().toList());
  }

  /** Returns a step: 0 before a period, and 1 from its start on. */
  public static Effect levelShift(String from) {
    Period start = Period.parse(from);
    return new Effect(
        () -> kind("levelShift").put("period", start),
        new Regressor(
            "level shift " + start,
            Kind.TREND,
            period -> period.endsAfter(start.plus(-1)) ? 1 : 0));
  }

  /** Returns a pulse: 1 within a period, and 0 elsewhere. */
  public static Effect additiveOutlier(String at) {
    Period own = Period.parse(at);
    return new Effect(
        () -> kind("additiveOutlier").put("period", own),
        new Regressor(
            "outlier " + own,
            Kind.IRREGULAR,
            period ->
                period.endsWithin(own, own)
                        || (own.frequency() == Frequency.DAILY && own.endsWithin(period, period))
                    ? 1
                    : 0));
  }

  /**
   * Returns six effects for a flow: the number of Mondays, ..., Saturdays in the period, each less
   * that of Sundays. On a stock, this and the other calendar effects bring a warning.
   */
  public static Effect tradingDays() {
    return new Effect(
        () -> kind("tradingDays"),
        Arrays.stream(DayOfWeek.values())
            .limit(6)
            .map(
                day ->
                    new Regressor(
                        day.name().charAt(0) + day.name().substring(1).toLowerCase(Locale.ROOT),
                        Kind.CALENDAR,
                        period -> count(day, period) - count(DayOfWeek.SUNDAY, period)))
            .toArray(Regressor[]::new));
  }

  /**
   * Returns 0.75 in a period with a 29 February, -0.25 in one with another February, and 0
   * elsewhere.
   */
  public static Effect leapYear() {
    return new Effect(
        () -> kind("leapYear"),
        new Regressor(
            "leap year",
            Kind.CALENDAR,
            period ->
                Period.of(Frequency.MONTHLY, even(period, "The leap-year effect").year(), 2)
                        .endsWithin(period, period)
                    ? (period.firstDay().isLeapYear() ? 0.75 : -0.25)
                    : 0));
  }

  /**
   * Returns the share of so many days before Western Easter that fall in the period, less its mean
   * from 1600 to 2099.
   */
  public static Effect easter(int days) {
    if (days < 1 || days > 25) {
      throw new IllegalArgumentException(
          "The Easter effect lasts 1 to 25 days, not " + days + ". Eight is usual.");
    }
    Map<Period, Double> means = new ConcurrentHashMap<>();
    ToDoubleFunction<Period> centred =
        period ->
            easterShare(even(period, "The Easter effect"), days)
                - means.computeIfAbsent(
                    Period.of(period.frequency(), 1600, period.number()),
                    early ->
                        IntStream.range(0, 500)
                            .mapToDouble(
                                years ->
                                    easterShare(
                                        early.plus(years * early.frequency().perYear()), days))
                            .average()
                            .orElseThrow());
    return new Effect(
        () -> kind("easter").put("days", days), new Regressor("Easter", Kind.CALENDAR, centred));
  }

  /**
   * Returns the user's own regressor, which needs a value in every base period that a fit or its
   * results reach.
   */
  public static Effect of(Series regressor) {
    ToDoubleFunction<Period> value =
        period -> {
          if (Double.isNaN(regressor.at(period))) {
            throw new IllegalArgumentException(
                "The regressor "
                    + regressor.name()
                    + " has no value in "
                    + period
                    + ". Give it one in every "
                    + period.frequency().unit()
                    + " of the sample and of any forecast.");
          }
          return regressor.at(period);
        };
    double[] numbers = regressor.values();
    return new Effect(
        () ->
            kind("series")
                .put("name", regressor.name())
                .put("values", SavedSeries.write(Values.of(regressor.periods(), i -> numbers[i]))),
        new Regressor(regressor.name(), Kind.IRREGULAR, value));
  }

  /** Warns of calendar effects on a stock, since they count the days over which a flow adds up. */
  static Optional<String> warning(Stages series, List<Regressor> regressors) {
    List<String> calendar =
        regressors.stream()
            .filter(one -> one.kind() == Kind.CALENDAR)
            .map(Regressor::name)
            .toList();
    return series.aggregation() != Aggregation.STOCK || calendar.isEmpty()
        ? Optional.empty()
        : Optional.of(
            series.name()
                + " is a stock, but the trading-day, leap-year and Easter effects count the days"
                + " within a period, which suits a flow. The model has "
                + String.join(", ", calendar)
                + ". Leave these effects out, or declare "
                + series.name()
                + " a .flow() if each value is the total over its period.");
  }

  private static Period even(Period period, String effect) {
    Calendar.requireEven(
        period.frequency(), effect, "Give your own regressor with Effect.of(series).");
    return period;
  }

  private static Fields kind(String name) {
    return new Fields().put("effect", name);
  }

  Fields saved() {
    return saved.get().put("on", series);
  }

  @Override
  protected EffectForm inside() {
    return new EffectForm(regressors, series, this::saved);
  }

  List<Regressor> regressors() {
    return regressors;
  }

  private static double count(DayOfWeek day, Period period) {
    long length = ChronoUnit.DAYS.between(period.firstDay(), period.lastDay()) + 1;
    int wait = Math.floorMod(day.getValue() - period.firstDay().getDayOfWeek().getValue(), 7);
    return (double) Math.floorDiv(length - wait + 6, 7);
  }

  private static double easterShare(Period period, int days) {
    long easter = easterSunday(period.year()).toEpochDay();
    return (double)
            Math.max(
                0,
                Math.min(easter - 1, period.lastDay().toEpochDay())
                    - Math.max(easter - days, period.firstDay().toEpochDay())
                    + 1)
        / days;
  }

  /** Returns the Sunday after the Gregorian calendar's paschal full moon. */
  static LocalDate easterSunday(int year) {
    int golden = year % 19;
    int century = year / 100;
    int age = (19 * golden + 15 + century - century / 4 - (8 * century + 13) / 25) % 30;
    int afterEquinox = age == 29 || (age == 28 && golden > 10) ? age - 1 : age;
    return LocalDate.of(year, 3, 21)
        .plusDays(afterEquinox)
        .with(TemporalAdjusters.next(DayOfWeek.SUNDAY));
  }

  @Override
  public String toString() {
    return regressors.stream().map(Regressor::name).collect(Collectors.joining(", "));
  }
}
