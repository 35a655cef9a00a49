package org.mixfreq.arima;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.knowm.xchart.XYChart;
import org.mixfreq.Estimate;
import org.mixfreq.Estimation;
import org.mixfreq.Fit;
import org.mixfreq.LinearFilter;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.Summary;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.plot.Figure;
import org.mixfreq.internal.projection.ProjectionSolution;
import org.mixfreq.internal.projection.Regressor.Kind;
import org.mixfreq.internal.series.Quantity;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/** A fitted model of one series. Its estimates take the regression coefficients as known. */
public final class UnivariateFit extends Fit {
  private static final int PLOTTED_FREQUENCIES = 600;

  private final ProjectionSolution solution;
  private final String name;

  UnivariateFit(Estimation<?> estimation, ProjectionSolution solution) {
    super(estimation, solution);
    this.solution = solution;
    name = solution.sample().series().get(0);
  }

  /**
   * Estimates a filter's output in each base period of the sample, from as many forecasts,
   * backcasts and imputations as it needs (McElroy and Monsell 2015, Theorem 3).
   */
  public Estimate signal(LinearFilter filter) {
    return signal(filter, last().frequency());
  }

  /**
   * Estimates the output of a filter on the series as it would be published at the base or a lower
   * frequency.
   */
  public Estimate signal(LinearFilter filter, Frequency frequency) {
    if (frequency.isHigherThan(last().frequency())) {
      throw new IllegalArgumentException(
          "The base frequency is "
              + last().frequency().adjective()
              + ". For a "
              + frequency.adjective()
              + " signal, fit with .base(Frequency."
              + frequency
              + ").");
    }
    List<Period> periods =
        Stream.iterate(
                first().last(frequency),
                period -> !period.endsAfter(last()),
                period -> period.plus(1))
            .toList();
    return filtered(filter, periods, true);
  }

  /**
   * Estimates a filter's output in the data's own periods, each with the filter of its frequency.
   */
  public Estimate splicedSignal(LinearFilter filter) {
    return filtered(filter, filled(name).mean().periods(), true);
  }

  /** Estimates a filter's output in each base period, with no regression effect in it. */
  public Estimate signalWithoutEffects(LinearFilter filter) {
    return filtered(filter, between(first(), last()), false);
  }

  /** Estimates the series in each base period of the sample, less its regression effects. */
  public Estimate latentWithoutEffects() {
    return signalWithoutEffects(LinearFilter.of(1));
  }

  /**
   * Estimates the series in each base period from so many before the sample to so many after it.
   */
  public Estimate extended(int before, int after) {
    if (before < 0 || after < 0) {
      throw new IllegalArgumentException(
          "The numbers of backcasts and forecasts must be 0 or more, not "
              + before
              + " and "
              + after
              + ".");
    }
    return project(
        name,
        name + " with backcasts and forecasts",
        between(first().plus(-before), last().plus(after)),
        period -> published(name, period));
  }

  private static List<Period> between(Period from, Period to) {
    return IntStream.rangeClosed(0, to.since(from)).mapToObj(from::plus).toList();
  }

  private Estimate filtered(LinearFilter filter, List<Period> periods, boolean withEffects) {
    LinearFilter.Target target = filter.target();
    Predicate<Kind> restored =
        kind ->
            withEffects
                && ((target == LinearFilter.Target.ADJUSTED && kind != Kind.CALENDAR)
                    || (target == LinearFilter.Target.TREND && kind == Kind.TREND));
    int variable = withEffects && target == LinearFilter.Target.FILTERED ? 0 : 1;
    Map<Frequency, double[]> weightsAt = new HashMap<>();
    double unit = solution.sample().scaling().units()[0];
    Function<Period, Quantity> output =
        period -> {
          Quantity own = published(name, period);
          double[] weights = weightsAt.computeIfAbsent(period.frequency(), filter::weights);
          return own.filtered(weights, period.length(last().frequency()), variable)
              .plus(solution.effect(own.flatten(), restored) / unit);
        };

    return project(name, name + ", " + filter, periods, output);
  }

  /**
   * Returns the innovations over their standard deviations, which are independent standard normals
   * if the model is right. The d initial values have none.
   */
  public Series residuals() {
    Map<Period, Double> values = new HashMap<>();
    solution
        .innovations(sample())
        .forEach(
            one -> values.put(one.observation().period(), one.value() / Math.sqrt(one.variance())));
    return Series.of(name, values).described("standardised residual", "");
  }

  /**
   * Returns log |I + C⁻¹ Σ|, where C is the covariance of the differenced data without observation
   * errors and Σ that of the differenced errors (Theorem 2). Near zero, the errors hardly matter.
   */
  public double noiseToSignal() {
    return solution.noiseToSignal();
  }

  /** Returns the autocovariance of the differenced latent series at a lag in base periods. */
  public double autocovariance(int lag) {
    return solution.autocovariance(Math.abs(lag));
  }

  /**
   * Returns the differenced latent series' spectral density f, whose mean over (0, π) is its
   * variance.
   */
  public double spectralDensity(double radians) {
    return solution.density(radians);
  }

  /** Plots the log of the {@link #spectralDensity} against cycles per year. */
  public XYChart plotSpectrum() {
    double[] radians =
        IntStream.range(0, PLOTTED_FREQUENCIES)
            .mapToDouble(k -> Math.PI * (k + 0.5) / PLOTTED_FREQUENCIES)
            .toArray();
    return Figure.of(
            "Spectrum of "
                + (solution.isDifferenced() ? "differenced " : "")
                + name
                + " under "
                + model(),
            "cycles per year",
            "log spectral density")
        .line(
            "spectrum",
            Vectors.times(last().frequency().perYear() / (2 * Math.PI), radians),
            Arrays.stream(radians).map(at -> Math.log(spectralDensity(at))).toArray(),
            0)
        .build();
  }

  @Override
  public UnivariateFit update(Panel newer) {
    return (UnivariateFit) super.update(newer);
  }

  @Override
  public UnivariateFit asOf(String period) {
    return (UnivariateFit) super.asOf(period);
  }

  @Override
  protected UnivariateFit on(Estimation<?> other) {
    return new UnivariateFit(other, solution);
  }

  @Override
  protected List<String> modelWarnings() {
    return solution.warnings();
  }

  @Override
  protected Summary describe(Summary common) {
    return common;
  }
}
