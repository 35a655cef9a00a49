package org.mixfreq.internal.checks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.hipparchus.distribution.continuous.TDistribution;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.model.Solution.Innovation;
import org.mixfreq.internal.sample.Observation;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.time.Period;

/**
 * Finds values that a Gaussian model cannot have produced. An extreme value inflates the variance
 * that it is measured against, so each residual is also set against the bulk of its own series.
 */
public final class Extremes {
  /** A residual is extreme beyond so many of the model's standard deviations. */
  private static final double OF_MODEL = 8;

  /**
   * It is also extreme beyond so many standard deviations of the bulk, or more in a short series.
   */
  private static final double OF_BULK = 10;

  /**
   * Beside an extreme value, one beyond so many deviations of the bulk belongs to the same event.
   */
  private static final double BESIDE = 5;

  /** A value beyond so many deviations of the bulk is larger than any crisis has produced. */
  private static final double GROSS = 1000;

  /** The share of the residuals that lie outside the bulk. */
  private static final double TRIMMED = 0.05;

  /** The standard deviation of a standard normal without that share in its tails. */
  private static final double OF_TRIMMED_NORMAL = 0.871;

  private static final int FEWEST = 8;
  private static final int LISTED = 4;

  private Extremes() {}

  /**
   * A residual in the model's standard deviations, and its distance from the bulk in the bulk's.
   */
  private record Found(Observation value, double size, double outside) {
    double magnitude() {
      return Math.abs(size);
    }
  }

  /**
   * Returns each value's error under an AR(1) of its own series. They stand in for a model's
   * innovations where those would cost far more than the fit.
   */
  public static List<Innovation> ofOwnPast(Sample data) {
    List<Innovation> all = new ArrayList<>();
    for (List<Observation> own : data.bySeries()) {
      double mean = own.stream().mapToDouble(Observation::value).average().orElse(0);
      double[] x = own.stream().mapToDouble(one -> one.value() - mean).toArray();
      double slope =
          IntStream.range(1, x.length).mapToDouble(t -> x[t] * x[t - 1]).sum()
              / Arrays.stream(x).map(value -> value * value).sum();
      double[] errors =
          IntStream.range(1, x.length).mapToDouble(t -> x[t] - slope * x[t - 1]).toArray();
      double variance = Arrays.stream(errors).map(error -> error * error).average().orElse(0);
      for (int t = 1; t < x.length && variance > 0; t++) {
        if (own.get(t).period().equals(own.get(t - 1).period().plus(1))) {
          all.add(new Innovation(own.get(t), errors[t - 1], variance));
        }
      }
    }
    return all;
  }

  /** Returns one warning for all the extreme values, if there are any. */
  public static Optional<String> warning(
      Sample data, List<Innovation> innovations, Predicate<Period> excluded, Advice advice) {
    List<String> names = data.series();
    List<List<Found>> measured = measure(innovations);
    List<List<Found>> bySeries =
        measured.stream()
            .map(Extremes::extreme)
            .filter(own -> !own.isEmpty())
            .sorted(Comparator.comparingDouble(own -> -own.get(0).magnitude()))
            .toList();
    if (bySeries.isEmpty()) {
      return Optional.empty();
    }
    Observation worst = bySeries.get(0).get(0).value();
    // A model that was fitted through an event explains its later months by its first ones, so each
    // series' own past is asked too.
    List<Period> episode =
        episode(
            worst,
            Stream.concat(
                    bySeries.stream().flatMap(List::stream),
                    Stream.concat(measured.stream(), measure(ofOwnPast(data)).stream())
                        .flatMap(List::stream)
                        .filter(one -> one.outside() > BESIDE))
                .toList());
    boolean anyExcluded = episode.stream().anyMatch(excluded);
    return Optional.of(
        "Some values are too extreme for a Gaussian model: "
            + bySeries.stream()
                .limit(LISTED)
                .map(own -> names.get(own.get(0).value().series()) + " in " + listed(own))
                .collect(Collectors.joining("; "))
            + (bySeries.size() > LISTED
                ? "; and " + (bySeries.size() - LISTED) + " more series"
                : "")
            + (anyExcluded
                ? ". An excluded window is kept out of the parameters only, so they still distort"
                    + " latent series and forecasts."
                : ". They distort the estimates and the bands.")
            + " Correct any that are typing errors. If they are real, "
            + advice.extremes(
                names.get(worst.series()), episode.get(0), episode.get(episode.size() - 1))
            + ".");
  }

  /** Returns a warning of the values that even a model with fat tails should not be given. */
  public static Optional<String> typingErrors(Sample data) {
    String gross =
        measure(ofOwnPast(data)).stream()
            .flatMap(own -> own.stream().max(Comparator.comparingDouble(Found::magnitude)).stream())
            .filter(
                one ->
                    one.outside() > GROSS
                        && Double.isFinite(one.outside())
                        && isAlone(one.value(), data))
            .limit(LISTED)
            .map(one -> data.series().get(one.value().series()) + " in " + one.value().period())
            .collect(Collectors.joining(" and "));
    return gross.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Some values look like typing errors, since they are over a thousand times the usual"
                + " size: "
                + gross
                + ". The model gives them little weight, but they still move the estimates around"
                + " them. Correct them, or drop them with .without(from, to).");
  }

  /**
   * A series that seldom moves has a bulk of almost nothing, so its other large moves must be
   * smaller too.
   */
  private static boolean isAlone(Observation value, Sample data) {
    double[] own =
        data.of(value.series()).stream().mapToDouble(Observation::value).sorted().toArray();
    double median = own[own.length / 2];
    return Arrays.stream(own)
            .filter(other -> Math.abs(other - median) > Math.abs(value.value() - median) / 100)
            .count()
        <= LISTED;
  }

  private static List<List<Found>> measure(List<Innovation> innovations) {
    return innovations.stream()
        .collect(
            Collectors.groupingBy(
                one -> one.observation().series(), TreeMap::new, Collectors.toList()))
        .values()
        .stream()
        .map(Extremes::measureOne)
        .toList();
  }

  private static List<Found> measureOne(List<Innovation> own) {
    double[] sizes =
        own.stream().mapToDouble(one -> one.value() / Math.sqrt(one.variance())).toArray();
    int count = sizes.length;
    double median = Arrays.stream(sizes).sorted().toArray()[count / 2];
    double bulk =
        Math.sqrt(
                Arrays.stream(sizes)
                    .map(size -> (size - median) * (size - median))
                    .sorted()
                    .limit(Math.max(1, count - Math.max(2, (int) (TRIMMED * count))))
                    .average()
                    .orElseThrow())
            / OF_TRIMMED_NORMAL;
    return IntStream.range(0, count)
        .mapToObj(
            i ->
                new Found(
                    own.get(i).observation(),
                    sizes[i],
                    count < FEWEST ? 0 : Math.abs(sizes[i] - median) / bulk))
        .toList();
  }

  /** Returns a series' extreme residuals, the largest first. */
  private static List<Found> extreme(List<Found> own) {
    int count = Math.max(FEWEST, own.size());
    double limit =
        Math.max(
            OF_BULK,
            2 * new TDistribution(count / 2.0).inverseCumulativeProbability(1 - 1e-3 / count));
    return own.stream()
        .filter(one -> one.magnitude() > OF_MODEL || (one.outside() > limit && one.magnitude() > 2))
        .sorted(Comparator.comparingDouble(one -> -one.magnitude()))
        .toList();
  }

  private static String listed(List<Found> own) {
    return own.stream()
            .limit(LISTED)
            .sorted(Comparator.comparing(one -> one.value().period()))
            .map(
                one ->
                    one.value().period()
                        + " ("
                        + Numbers.brief(Math.rint(10 * one.size()) / 10)
                        + " σ)")
            .collect(Collectors.joining(", "))
        + (own.size() > LISTED ? " and " + Numbers.count(own.size() - LISTED, "other period") : "");
  }

  /** Returns, in order, the extreme periods that gaps of under half a year link to the worst. */
  private static List<Period> episode(Observation worst, List<Found> all) {
    List<Period> periods =
        all.stream().map(one -> one.value().period()).distinct().sorted().toList();
    int first = periods.indexOf(worst.period());
    int last = first;
    while (first > 0 && areClose(periods.get(first - 1), periods.get(first))) {
      first--;
    }
    while (last + 1 < periods.size() && areClose(periods.get(last), periods.get(last + 1))) {
      last++;
    }
    return periods.subList(first, last + 1);
  }

  private static boolean areClose(Period earlier, Period later) {
    return later.firstDay().isBefore(earlier.plus(1).firstDay().plusMonths(6));
  }
}
