package org.mixfreq.internal.bayes;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.mixfreq.internal.bayes.FactorSystem.Member;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.model.Responses;
import org.mixfreq.internal.work.Lazy;

/**
 * A Bayesian factor model's responses to the factors' lasting shocks, to their passing ones, and to
 * those of the own terms and the drifting means, in that order. Shocks have their size at the
 * sample's average volatility.
 */
final class FactorResponses implements Responses {
  private static final int MOST_DRAWS = 1000;

  private final FactorSystem model;
  private final ParameterDraws draws;
  private final Lazy<double[]> mean;
  private final List<String> shocks;

  FactorResponses(
      FactorSystem model, ParameterDraws draws, List<String> factors, List<String> series) {
    this.model = model;
    this.draws = draws;
    mean = new Lazy<>(draws::mean);
    List<String> taken = new ArrayList<>(factors);
    taken.addAll(series);
    shocks = new ArrayList<>(factors);
    factors.forEach(name -> shocks.add(Names.apartFrom(taken, name, " (passing)")));
    for (String name : series) {
      shocks.add(factors.contains(name) ? Names.apartFrom(taken, name, " (own)") : name);
    }
    for (int latent : model.prior.drifting()) {
      shocks.add(Names.apartFrom(taken, series.get(latent), " (mean)"));
    }
  }

  @Override
  public List<String> shocks() {
    return shocks;
  }

  @Override
  public int draws() {
    return Math.min(MOST_DRAWS, draws.count());
  }

  @Override
  public double[][] of(int latent, int horizon, int draw) {
    double[] parameters = draw == 0 ? mean.get() : draws.get((draw - 1) * draws.count() / draws());
    int i = model.ordering().place(latent);
    Member one = model.members[i];
    double[][] responses = new double[shocks.size()][horizon + 1];
    for (int k = 0; k < model.factors; k++) {
      double[][] factors = factors(parameters, k, horizon);
      for (int slot = 0; slot < one.factors().length; slot++) {
        for (int lag = 0; lag <= model.loadingLags; lag++) {
          double loading = parameters[model.loadingAt(i, slot, lag)];
          for (int h = lag; h <= horizon; h++) {
            responses[k][h] += loading * factors[one.factors()[slot]][h - lag];
          }
        }
      }
    }
    for (int k : one.factors()) {
      double size =
          size(parameters, model.logShockAt(k)) * Math.exp(parameters[model.logPassingAt(k)] / 2);
      for (int lag = 0; lag <= Math.min(horizon, model.loadingLags); lag++) {
        responses[model.factors + k][lag] = size * parameters[model.loadingAt(i, one.slot(k), lag)];
      }
    }
    double[] own = responses[2 * model.factors + latent];
    own[0] = size(parameters, model.logVarianceAt(i));
    for (int h = 1; h <= horizon; h++) {
      for (int lag = 1; lag <= Math.min(h, model.q); lag++) {
        own[h] += parameters[model.ownAt(i, lag)] * own[h - lag];
      }
    }
    if (one.drifts()) {
      int row = 2 * model.factors + model.width + model.prior.drifting().indexOf(latent);
      Arrays.fill(responses[row], Math.exp(parameters[model.logDriftAt(i)] / 2));
    }
    for (double[] response : responses) {
      for (int h = 1; one.changes() == 1 && h <= horizon; h++) {
        response[h] += response[h - 1];
      }
    }
    return responses;
  }

  private double size(double[] parameters, int logVarianceAt) {
    return Math.sqrt(model.usualScale(parameters) * Math.exp(parameters[logVarianceAt]));
  }

  /** Returns all factors' responses to one's shock, by factor and lag. */
  private double[][] factors(double[] parameters, int shock, int horizon) {
    double[][] paths = new double[model.factors][horizon + 1];
    paths[shock][0] = size(parameters, model.logShockAt(shock));
    for (int h = 1; h <= horizon; h++) {
      for (int k = model.blockFrom[shock]; k < model.blockTo[shock]; k++) {
        for (int j = model.blockFrom[shock]; j < model.blockTo[shock]; j++) {
          for (int lag = 1; lag <= Math.min(h, model.p); lag++) {
            paths[k][h] += parameters[model.dynamicsAt(k, j, lag)] * paths[j][h - lag];
          }
        }
      }
    }
    return paths;
  }
}
