package org.mixfreq;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.series.AnnualRates;
import org.mixfreq.internal.series.Transformation;
import org.mixfreq.internal.series.Transformation.Annualised;
import org.mixfreq.internal.series.Transformation.BoxCox;
import org.mixfreq.internal.series.Transformation.Difference;
import org.mixfreq.time.Frequency;

/**
 * Says in words what a transformed series is and what it is measured in.
 *
 * @param subject the description of the published series, or its name
 * @param published the units of the published values, which may be empty
 * @param named how many of the steps the subject already stands for
 */
record Wording(String subject, String published, List<Transformation> steps, int named) {
  private static final Transformation LOG = new BoxCox(0);
  private static final Transformation CHANGE = new Difference(false);
  private static final Transformation YEARLY_CHANGE = new Difference(true);

  static Wording of(Series series) {
    Notes notes = series.notes();
    List<Transformation> steps = series.stages().steps();
    return notes.description().isEmpty()
        ? new Wording(series.name(), notes.units(), steps, notes.named())
        : new Wording(notes.description(), notes.units(), steps, 0);
  }

  /** Returns a series' frequencies in their order, such as "quarterly and monthly". */
  static String frequencies(Series series) {
    return series.periods().stream()
        .map(period -> period.frequency().adjective())
        .distinct()
        .collect(Collectors.joining(" and "));
  }

  /** Returns whether words name the result of arithmetic, such as "sales / prices". */
  static boolean isCompound(String words) {
    return Stream.of(" + ", " − ", " × ", " / ").anyMatch(words::contains);
  }

  /** Returns a sentence on a series' span, and one on its source if that is known. */
  static String span(Series series) {
    String source = series.source().isEmpty() ? "" : " Source: " + series.source() + ".";
    if (series.size() == 0) {
      return "No values." + source;
    }
    String count = Numbers.count(series.size(), frequencies(series) + " value");
    return count + ", " + series.first() + " to " + series.last() + "." + source;
  }

  /** Returns the wording of the published values. */
  Wording inLevels() {
    return new Wording(subject, published, List.of(), 0);
  }

  private List<Transformation> unscaled(int first) {
    return steps.stream().skip(first).filter(step -> !step.isScaling()).toList();
  }

  /** Returns a phrase such as "GDP growth" or "log GDP". */
  String title() {
    String words = subject;
    // A word beside "Prices: Food" would seem to belong to one of its parts.
    boolean punctuated = subject.contains(":") || subject.contains(",") || isCompound(subject);
    List<Transformation> all = unscaled(named);
    for (int k = 0; k < all.size(); k++) {
      Transformation step = all.get(k);
      if (step.equals(LOG) && k + 1 < all.size() && all.get(k + 1) instanceof Difference next) {
        String growth = next.seasonal() ? "growth over a year" : "growth";
        words += punctuated ? " (" + growth + ")" : " " + growth;
        k++;
      } else if (step instanceof Difference change) {
        words += change.seasonal() ? ", seasonally differenced" : ", differenced";
      } else {
        words = punctuated && step.equals(LOG) ? words + " (log)" : step.describe(words);
      }
    }
    return words;
  }

  /** Returns the units of values at some frequencies, or nothing if they are not known. */
  String units(List<Frequency> frequencies) {
    return units(frequencies, 1);
  }

  /** Returns the units of values whose growth is a multiple of the series' own. */
  String units(List<Frequency> frequencies, double multiple) {
    List<Transformation> all = unscaled(0);
    double factor = AnnualRates.factor(steps);
    int upTo =
        steps.stream()
            .mapToInt(step -> step instanceof Annualised rate ? rate.latentUpTo() : 0)
            .max()
            .orElse(0);
    if (upTo > 0 && frequencies.stream().anyMatch(frequency -> frequency.perYear() > upTo)) {
      factor *= upTo;
    } else if (upTo > 0) {
      String words = all.size() == 2 ? "percent" : "percentage points";
      return all.stream().skip(1).allMatch(Difference.class::isInstance)
          ? times(factor / 100, words + ", annual rate")
          : "";
    }
    if (all.equals(List.of(LOG, CHANGE)) && factor != 1) {
      return growth(frequencies, factor * multiple / 100);
    }
    if (all.size() > 1
        && all.get(0).equals(LOG)
        && all.stream().skip(1).allMatch(Difference.class::isInstance)) {
      return factor != 100
          ? times(factor, "change in the log")
          : all.equals(List.of(LOG, YEARLY_CHANGE)) ? "percent" : "percentage points";
    }
    if (all.equals(List.of(LOG))) {
      return times(factor, published.isEmpty() ? "log" : "log of " + published);
    }
    if (published.isEmpty() || !all.stream().allMatch(Difference.class::isInstance)) {
      return "";
    }
    return times(factor, (all.isEmpty() ? "" : "change in ") + published);
  }

  /** Returns the units of a latent response, whose running total undoes a change. */
  String unitsOfResponse(Frequency base, boolean cumulated) {
    if (unscaled(0).equals(List.of(LOG))) {
      return !cumulated && units(List.of(base)).startsWith("100 × log") ? "percent" : "";
    }
    String units = units(List.of(base));
    if (!cumulated) {
      return units.replaceFirst("^percent\\b", "percentage points");
    }
    return units.equals("percent a " + base.unit()) ? "percent" : "";
  }

  private static String growth(List<Frequency> frequencies, double factor) {
    if (frequencies.size() != 1) {
      return times(factor, "percent a period");
    }
    Frequency own = frequencies.get(0);
    return own.perYear() > 1 && Math.abs(factor - own.perYear()) < 1e-6
        ? "percent, annual rate"
        : times(factor, "percent a " + own.unit());
  }

  private static String times(double factor, String units) {
    return Math.abs(factor - 1) < 1e-6 ? units : Numbers.brief(factor) + " × " + units;
  }
}
