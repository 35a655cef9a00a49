package org.mixfreq.internal.series;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.series.Transformation.BoxCox;
import org.mixfreq.internal.series.Transformation.Difference;
import org.mixfreq.internal.series.Transformation.Times;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** Puts changes at an annual rate, and recognises those that a constant has put there. */
public final class AnnualRates {
  private static final double DAYS_IN_YEAR = 365.25;

  /** A year is given 252 to 261 business days, so a factor this near their number counts. */
  private static final double NEAR = 0.04;

  private AnnualRates() {}

  /**
   * Returns how often the time between two neighbouring values fits into a year. Where the
   * frequency changes, that time runs between the ends of stocks and between the middles of others.
   */
  static double perYear(Period previous, Period period, boolean isStock) {
    Frequency own = period.frequency();
    if (previous.frequency() == own) {
      return own.perYear();
    }
    boolean uneven = Calendar.isUneven(own) || Calendar.isUneven(previous.frequency());
    Frequency unit = uneven ? Frequency.DAILY : Frequency.MONTHLY;
    double between =
        period.last(unit).since(previous.last(unit))
            - (isStock ? 0 : (period.length(unit) - previous.length(unit)) / 2.0);
    return (uneven ? DAYS_IN_YEAR : unit.perYear()) / between;
  }

  /** Returns the product of the constants that follow the last log or Box-Cox. */
  public static double factor(List<Transformation> steps) {
    double factor = 1;
    for (Transformation step : steps) {
      factor =
          step instanceof Times times
              ? factor * times.factor()
              : step instanceof BoxCox ? 1 : factor;
    }
    return factor;
  }

  /** Warns if a change that a constant has annualised is asked for at another frequency. */
  public static Optional<String> warning(Stages series, Frequency asked) {
    List<Transformation> steps = series.steps();
    if (!steps.contains(new Difference(false)) || series.isAnnualised()) {
      return Optional.empty();
    }
    double factor = Math.abs(factor(steps));
    return series.current().frequencies().stream()
        .filter(own -> own.perYear() > 1 && own.perYear() != asked.perYear())
        .filter(
            own ->
                Stream.of(1, 100)
                    .anyMatch(unit -> Math.abs(factor / (unit * own.perYear()) - 1) < NEAR))
        .findFirst()
        .map(own -> warning(series, own, asked));
  }

  private static String warning(Stages series, Frequency own, Frequency asked) {
    return series.describe()
        + " is an annual rate for "
        + own.unit()
        + "s only. Its factor stays the same for a "
        + asked.unit()
        + ", whose value is therefore "
        + Numbers.brief(own.perYear() / (double) asked.perYear())
        + " times the annual rate, whether it is estimated or assumed. "
        + (series.steps().contains(new BoxCox(0))
            ? "Transform the published levels of "
                + series.name()
                + " with .annualisedGrowth() instead, which is an annual rate at every frequency."
            : "Leave the factor out, so that each value is the change over its own period.");
  }

  /**
   * Returns newer values with the steps of older ones, if the two differ only in how they are
   * annualised. They are then the same numbers, but may be on another latent scale.
   */
  public static Stages alike(Stages newer, Stages old) {
    List<Frequency> own = newer.values().get(0).frequencies();
    if (own.size() != 1
        || newer.given() != null
        || newer.steps().equals(old.steps())
        || !(newer.isAnnualised() || old.isAnnualised())
        || !unscaled(newer).equals(unscaled(old))
        || Math.abs(scale(newer, own.get(0)) / scale(old, own.get(0)) - 1) > 1e-12) {
      return newer;
    }
    Stages same =
        new Stages(newer.name(), newer.aggregation(), old.steps(), old.values(), null)
            .replayedOn(newer.values().get(0))
            .keep(newer.current()::has);
    // Changes that were spliced across two bases do not follow from their levels.
    Values given = newer.current();
    double tolerance = 1e-9 * Vectors.maxAbs(given.numbers());
    return given.periods().stream()
            .allMatch(at -> Math.abs(same.current().at(at) - given.at(at)) <= tolerance)
        ? same
        : newer;
  }

  private static List<Transformation> unscaled(Stages series) {
    return series.steps().stream().filter(step -> !step.isScaling()).toList();
  }

  private static double scale(Stages series, Frequency own) {
    return factor(series.steps()) * (series.isAnnualised() ? own.perYear() : 1);
  }
}
