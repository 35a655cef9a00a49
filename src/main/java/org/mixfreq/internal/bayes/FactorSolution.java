package org.mixfreq.internal.bayes;

import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.mixfreq.internal.bayes.FactorSystem.Member;
import org.mixfreq.internal.model.Parameter;
import org.mixfreq.internal.model.Parameter.Kind;
import org.mixfreq.internal.model.Responses;
import org.mixfreq.internal.model.Solution;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.time.Period;

/** The Bayesian factor model with its draws, which it reports in the data's units. */
public final class FactorSolution extends SampledSolution implements Solution.WithResponses {
  private final FactorSystem model;
  private final List<String> factorNames;

  /** A listed parameter, and its value in a draw. */
  private record Entry(Parameter parameter, ToDoubleFunction<double[]> value) {}

  public FactorSolution(
      FactorSystem model, List<String> factorNames, Sample sample, Chains.Result result) {
    super(model, sample, estimates(model, factorNames, sample.scaling(), result));
    this.model = model;
    this.factorNames = factorNames;
  }

  /** Runs the chains. */
  public static FactorSolution estimate(
      FactorSystem model, List<String> factorNames, Sample sample) {
    Unknowns unknowns =
        new Unknowns(
            model.ordering().of(sample), model.variables(), model.equations(model.usual()));
    FactorStart start = FactorStart.of(model, unknowns);
    Sampling options = model.prior.sampling();
    Chains.Result result =
        Chains.run(
            model,
            unknowns,
            dice -> new FactorChain(model, unknowns, start, dice),
            options.draws(),
            options.seed());
    return new FactorSolution(model, factorNames, sample, result);
  }

  /** Returns the parameter of a series' loading on a lag of a factor. */
  public static Parameter loading(String series, String factor, int lag) {
    return Parameter.element(Kind.DYNAMIC, lag == 0 ? "loading" : "loading" + lag, series, factor);
  }

  private static ChainEstimates estimates(
      FactorSystem model, List<String> factors, Scaling scaling, Chains.Result result) {
    List<Entry> all = new ArrayList<>();
    double[] some = result.draws().get(0);
    for (int latent = 0; latent < model.width; latent++) {
      int i = model.ordering().place(latent);
      double unit = scaling.units()[latent];
      int[] own = model.members[i].factors();
      for (int slot = 0; slot < own.length; slot++) {
        for (int lag = 0; lag <= model.loadingLags; lag++) {
          int at = model.loadingAt(i, slot, lag);
          // An anchor's loadings on lags and on later factors are fixed at zero.
          if (some[at] != 0) {
            Parameter name = loading(scaling.names().get(latent), factors.get(own[slot]), lag);
            all.add(new Entry(name, draw -> unit * draw[at]));
          }
        }
      }
    }
    IntStream.range(0, model.factors).forEach(k -> addFactor(model, factors, k, all));
    IntStream.range(0, model.width).forEach(latent -> addOwn(model, scaling, latent, all));
    return new ChainEstimates(
        result,
        model.prior.sampling(),
        all.stream().map(Entry::parameter).toList(),
        draw -> all.stream().mapToDouble(one -> one.value().applyAsDouble(draw)).toArray());
  }

  private static void addFactor(FactorSystem model, List<String> names, int k, List<Entry> all) {
    for (int lag = 1; lag <= model.p; lag++) {
      for (int j = model.blockFrom[k]; j < model.blockTo[k]; j++) {
        int at = model.dynamicsAt(k, j, lag);
        Parameter name = Parameter.element(Kind.DYNAMIC, "A" + lag, names.get(k), names.get(j));
        all.add(new Entry(name, draw -> draw[at]));
      }
    }
    all.add(
        new Entry(
            Parameter.element(Kind.SCALE, "Sigma", names.get(k), names.get(k)),
            draw -> model.usualScale(draw) * Math.exp(draw[model.logShockAt(k)])));
    all.add(
        new Entry(
            Parameter.own(Kind.SCALE, "passingVariance", names.get(k)),
            draw ->
                model.usualScale(draw)
                    * Math.exp(draw[model.logShockAt(k)] + draw[model.logPassingAt(k)])));
  }

  private static void addOwn(FactorSystem model, Scaling scaling, int latent, List<Entry> all) {
    int i = model.ordering().place(latent);
    Member one = model.members[i];
    String name = scaling.names().get(latent);
    double unit = scaling.units()[latent];
    for (int lag = 1; lag <= model.q; lag++) {
      int at = model.ownAt(i, lag);
      all.add(new Entry(Parameter.own(Kind.DYNAMIC, "phi" + lag, name), draw -> draw[at]));
    }
    all.add(
        new Entry(
            Parameter.own(Kind.SCALE, "variance", name),
            draw -> unit * unit * model.usualScale(draw) * Math.exp(draw[model.logVarianceAt(i)])));
    double mean = one.changes() == 1 ? 0 : scaling.means()[latent];
    all.add(
        one.drifts()
            ? new Entry(
                Parameter.own(Kind.SCALE, "driftVariance", name),
                draw -> unit * unit * Math.exp(draw[model.logDriftAt(i)]))
            : new Entry(
                Parameter.own(Kind.LEVEL, one.changes() == 1 ? "drift" : "mean", name),
                draw -> mean + unit * draw[model.meanAt(i)]));
  }

  public List<String> factorNames() {
    return factorNames;
  }

  @Override
  public FactorSystem model() {
    return model;
  }

  /** Levels that trend are modelled in their changes, so they call for no warning. */
  @Override
  public boolean isDifferenced() {
    return true;
  }

  @Override
  public Responses responses(Period period) {
    return new FactorResponses(
        model, estimates().result().draws(), factorNames, sample().scaling().names());
  }
}
