package org.mixfreq.internal.series;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * The user's choices of data for a fit.
 *
 * @param base the base frequency, or null for the highest in the data
 * @param from the start of the sample, or null for the start of the data
 * @param to its end, or null for the end of the data
 * @param excluded the windows that estimation leaves out
 */
public record Selection(
    @Nullable Frequency base,
    @Nullable Period from,
    @Nullable Period to,
    List<Window> excluded,
    boolean removesMean,
    Sample.Presample presample,
    List<ErrorCovariance> errorCovariances) {
  public static final Selection DEFAULT =
      new Selection(null, null, null, List.of(), true, Sample.Presample.STATIONARY, List.of());

  /** The time from the start of one period to the end of another. */
  public record Window(Period from, Period to) {
    /** Throws unless the window contains some time. */
    public Window {
      if (!to.endsWithin(from, to)) {
        throw new IllegalArgumentException(
            "The window from "
                + from
                + " to "
                + to
                + " ends before it starts. Give the earlier period first.");
      }
    }

    /** Returns whether a period ends inside the window. */
    public boolean holds(Period period) {
      return period.endsWithin(from, to);
    }
  }

  /** The covariance between the observation errors of two series whose periods end together. */
  public record ErrorCovariance(String one, String other, Schedule value) {}

  public Selection withBase(Frequency frequency) {
    return new Selection(frequency, from, to, excluded, removesMean, presample, errorCovariances);
  }

  /**
   * A sample that starts in mid-week keeps that start when it is carried on from its first week.
   */
  public Selection withSample(@Nullable Period first, @Nullable Period last) {
    boolean same =
        base != null && base.isWeekly() && from != null && from.first(base).equals(first);
    return new Selection(
        base, same ? from : first, last, excluded, removesMean, presample, errorCovariances);
  }

  public Selection excluding(Window window) {
    return new Selection(
        base,
        from,
        to,
        Stream.concat(excluded.stream(), Stream.of(window)).toList(),
        removesMean,
        presample,
        errorCovariances);
  }

  public Selection withoutMean() {
    return new Selection(base, from, to, excluded, false, presample, errorCovariances);
  }

  public Selection withPresample(Sample.Presample start) {
    return new Selection(base, from, to, excluded, removesMean, start, errorCovariances);
  }

  public Selection with(ErrorCovariance covariance) {
    return new Selection(
        base,
        from,
        to,
        excluded,
        removesMean,
        presample,
        Stream.concat(errorCovariances.stream(), Stream.of(covariance)).toList());
  }

  public boolean excludes(Period period) {
    for (Window window : excluded) {
      if (window.holds(period)) {
        return true;
      }
    }
    return false;
  }
}
