package org.mixfreq.regression;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.Summary;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.model.Estimates;
import org.mixfreq.internal.model.Parameter;
import org.mixfreq.internal.model.Solution;
import org.mixfreq.internal.sample.Predictor;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.regression.Network.Links;
import org.mixfreq.regression.Shrinkage.Bulk;
import org.mixfreq.time.Period;

/** An estimated regression of one target, with the rules that continue its indicators. */
abstract class RegressionSolution implements Solution {
  /** Values inform the unknown ones before them from so many years before the end of the sample. */
  private static final int RECENT_YEARS = 2;

  final OwnPeriods periods;
  final Known estimated;
  private final Sample sample;

  RegressionSolution(Known estimated, Sample sample) {
    this.estimated = estimated;
    this.sample = sample;
    periods = estimated.periods;
  }

  /** Returns the equations on some data, in which the recent values start at a given period. */
  abstract Links links(Known data, Period recent);

  /** Returns the indicators in the target's equation. */
  abstract List<Integer> indicators();

  /** Returns the periods of the target that the reported equation was estimated on. */
  abstract int[] cases();

  abstract String latex();

  /** Adds the family's own tables and notes, given the fit's data. */
  abstract Summary describe(Summary common, Known data);

  abstract Fields details();

  @Override
  public final Sample sample() {
    return sample;
  }

  @Override
  public final Predictor posterior(Sample data) {
    Known known = new Known(periods, data);
    Period end = Collections.min(List.of(data.last(), sample.last()));
    return new Network(
        known,
        links(known, end.plus(-RECENT_YEARS * end.frequency().perYear())),
        periods.shift(data),
        time ->
            posterior(
                data.with(
                    data.observations().stream().filter(one -> one.time() <= time).toList())));
  }

  /** Returns the series other than the target. */
  static List<Integer> others(OwnPeriods periods) {
    return IntStream.range(0, periods.count()).filter(s -> s != periods.target).boxed().toList();
  }

  /** Throws unless the target has enough values, and they vary. */
  static void requireTarget(Known known) {
    double[] path = known.path(known.periods.target);
    String name = known.periods.names.get(known.periods.target);
    int values = (int) Arrays.stream(path).filter(Double::isFinite).count();
    if (values < Design.FEWEST + 4) {
      throw new IllegalArgumentException(
          name
              + " has "
              + Numbers.count(values, "value")
              + " in the sample, and a regression needs "
              + (Design.FEWEST + 4)
              + ". Use a longer sample.");
    }
    if (Bulk.of(path).deviation() == 0) {
      throw new IllegalArgumentException(
          name
              + " is constant in the sample, so there is nothing to explain. Choose another"
              + " target.");
    }
  }

  /** Estimates that need no search for a peak of a likelihood. */
  @SuppressWarnings("ArrayRecordComponent")
  record Solved(List<Parameter> parameters, double[] values, Errors errors, String status)
      implements Estimates {
    @Override
    public boolean converged() {
      return true;
    }

    @Override
    public Fields saved(Fields search) {
      return search;
    }
  }
}
