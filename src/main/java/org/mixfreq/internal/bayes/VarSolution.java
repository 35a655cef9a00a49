package org.mixfreq.internal.bayes;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mixfreq.internal.bayes.Profile.Kind;
import org.mixfreq.internal.model.Parameter;
import org.mixfreq.internal.model.Responses;
import org.mixfreq.internal.model.Solution;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.time.Period;

/** The Bayesian VAR with its draws, which it reports in the terms of a plain VAR. */
public final class VarSolution extends SampledSolution implements Solution.WithResponses {
  /** The most draws behind the bands of the responses. */
  private static final int RESPONSE_DRAWS = 1000;

  private final VarSystem model;

  public VarSolution(VarSystem model, Sample sample, Chains.Result result) {
    super(
        model,
        sample,
        new ChainEstimates(
            result,
            model.prior.sampling(),
            names(model, sample.scaling().names()),
            draw -> report(model, sample.scaling(), draw)));
    this.model = model;
  }

  /** Runs the chains. */
  public static VarSolution estimate(VarSystem model, Sample sample) {
    Unknowns unknowns = new Unknowns(model.ordering().of(sample), model.variables(), model.shape());
    Sampling options = model.prior.sampling();
    return new VarSolution(
        model,
        sample,
        Chains.run(
            model, unknowns, dice -> model.chain(unknowns, dice), options.draws(), options.seed()));
  }

  private static List<Parameter> names(VarSystem model, List<String> series) {
    List<Parameter> all = new ArrayList<>();
    for (int lag = 1; lag <= model.lags; lag++) {
      for (String row : series) {
        for (String column : series) {
          all.add(Parameter.element(Parameter.Kind.DYNAMIC, "A" + lag, row, column));
        }
      }
    }
    for (int i = 0; i < series.size(); i++) {
      for (int j = 0; j <= i; j++) {
        all.add(Parameter.element(Parameter.Kind.SCALE, "Sigma", series.get(i), series.get(j)));
      }
    }
    for (int i = 0; i < series.size(); i++) {
      String symbol = trends(model, i) ? "drift" : "mean";
      all.add(Parameter.own(Parameter.Kind.LEVEL, symbol, series.get(i)));
    }
    if (model.prior.learns()) {
      all.add(Parameter.of(Parameter.Kind.SCALE, "tightness"));
    }
    return List.copyOf(all);
  }

  private static boolean trends(VarSystem model, int latent) {
    return model.kind(model.ordering().place(latent)) == Kind.TRENDING;
  }

  private static double[] report(VarSystem model, Scaling scaling, double[] draw) {
    ReducedForm form = ReducedForm.of(model, draw);
    double[] units = scaling.units();
    DoubleStream.Builder all = DoubleStream.builder();
    for (double[][] lag : form.lags()) {
      for (int i = 0; i < units.length; i++) {
        for (int j = 0; j < units.length; j++) {
          all.add(lag[i][j] * units[i] / units[j]);
        }
      }
    }
    for (int i = 0; i < units.length; i++) {
      for (int j = 0; j <= i; j++) {
        all.add(form.covariance()[i][j] * units[i] * units[j]);
      }
    }
    for (int i = 0; i < units.length; i++) {
      double mean = units[i] * draw[model.meanAt(model.ordering().place(i))];
      all.add(trends(model, i) ? mean : mean + scaling.means()[i]);
    }
    if (model.prior.learns()) {
      all.add(Math.exp(draw[model.logTightnessAt(VarPrior.Group.OWN_LAGS)]));
    }
    return all.build().toArray();
  }

  @Override
  public VarSystem model() {
    return model;
  }

  @Override
  public boolean isDifferenced() {
    return true;
  }

  @Override
  public Responses responses(Period period) {
    ParameterDraws draws = estimates().result().draws();
    int count = Math.min(RESPONSE_DRAWS, draws.count());
    Lazy<List<ReducedForm>> forms =
        new Lazy<>(
            () ->
                IntStream.rangeClosed(0, count)
                    .mapToObj(
                        d -> d == 0 ? draws.mean() : draws.get((d - 1) * draws.count() / count))
                    .map(draw -> ReducedForm.of(model, draw))
                    .toList());
    return new Responses() {
      @Override
      public List<String> shocks() {
        return sample().scaling().names();
      }

      @Override
      public int draws() {
        return count;
      }

      @Override
      public double[][] of(int latent, int horizon, int draw) {
        return forms.get().get(draw).responses(latent, horizon);
      }
    };
  }
}
