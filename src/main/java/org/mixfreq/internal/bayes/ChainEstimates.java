package org.mixfreq.internal.bayes;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import org.ejml.simple.SimpleMatrix;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.io.json.Json;
import org.mixfreq.internal.linalg.Matrices;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Estimates;
import org.mixfreq.internal.model.Parameter;
import org.mixfreq.internal.model.Restored;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.internal.work.Memory;

/** The posterior means of a sampled model's parameters, and how its chains ended. */
public final class ChainEstimates implements Estimates.Drawn {
  private final Chains.Result result;
  private final Sampling sampling;
  private final List<Parameter> parameters;
  private final UnaryOperator<double[]> report;
  private final Lazy<double[][]> draws = new Lazy<>(this::reportDraws);

  /** Takes the function that turns one draw into the listed parameters, in the user's units. */
  public ChainEstimates(
      Chains.Result result,
      Sampling sampling,
      List<Parameter> parameters,
      UnaryOperator<double[]> report) {
    this.result = result;
    this.sampling = sampling;
    this.parameters = parameters;
    this.report = report;
  }

  public Chains.Result result() {
    return result;
  }

  public Sampling sampling() {
    return sampling;
  }

  private double[][] reportDraws() {
    double[][] all = new double[parameters.size()][result.draws().count()];
    for (int d = 0; d < result.draws().count(); d++) {
      Job.checkpoint();
      double[] values = report.apply(result.draws().get(d));
      for (int k = 0; k < all.length; k++) {
        all[k][d] = values[k];
      }
    }
    return all;
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  @Override
  public double[] draws(int parameter) {
    return draws.get()[parameter].clone();
  }

  @Override
  public double[] values() {
    return Arrays.stream(draws.get()).mapToDouble(own -> Vectors.sum(own) / own.length).toArray();
  }

  @Override
  public Errors errors() {
    return new Errors(this::covariance, this::covariance, List::of, null);
  }

  private Optional<SimpleMatrix> covariance() {
    Memory.require(
        24.0 * parameters.size() * parameters.size(),
        "The covariance of " + parameters.size() + " parameters",
        "Read their standard deviations from parameters().table().");
    double[] means = values();
    double[][] centred = new double[means.length][];
    Arrays.setAll(centred, k -> Arrays.stream(draws.get()[k]).map(x -> x - means[k]).toArray());
    return Optional.of(Matrices.gram(centred).divide(result.draws().count()));
  }

  @Override
  public boolean converged() {
    return result.mixing().isGood();
  }

  @Override
  public String status() {
    Mixing mixing = result.mixing();
    String found =
        Chains.COUNT
            + " chains gave "
            + sampling.draws()
            + " draws. Over the latent values, forecasts and volatility, R-hat is at most "
            + Numbers.fixed(Math.ceil(100 * mixing.rHat()) / 100, 2)
            + " and the draws are worth at least "
            + (int) mixing.effective()
            + " independent ones.";
    if (converged()) {
      return "Converged: " + found;
    }
    double factor = Math.ceil(Math.min(16, 2 * Math.max(1, 100 / mixing.effective())));
    int more = (int) Math.min(Sampling.MOST_DRAWS, Math.max(2000, factor * sampling.draws()));
    return "Not converged: "
        + found
        + " That needs to be "
        + Numbers.fixed(Mixing.MOST_R_HAT, 2)
        + " and "
        + (int) Mixing.FEWEST_EFFECTIVE
        + ". "
        + (more > sampling.draws()
            ? "Draw more, with .draws(" + more + ") on the model, or use"
            : "Use")
        + " fewer lags or fewer series that are not seen in each period.";
  }

  @Override
  public Fields saved(Fields search) {
    return search
        .put("sweeps", result.sweeps())
        .put("values", numbers(result.values()))
        .put("forecasts", numbers(result.forecasts()))
        .put("volatility", numbers(result.volatility()))
        .put("draws", result.draws().saved());
  }

  private static double[] numbers(Mixing mixing) {
    return new double[] {mixing.rHat(), mixing.effective()};
  }

  /** Reads what {@link #saved} wrote, for a model whose draws have so many numbers. */
  public static Chains.Result restore(Restored saved, int size) {
    Json search = saved.search();
    return new Chains.Result(
        ParameterDraws.restore(search.get("draws").text(), size),
        search.get("sweeps").integer(),
        mixing(search.get("values")),
        mixing(search.get("forecasts")),
        mixing(search.get("volatility")));
  }

  private static Mixing mixing(Json saved) {
    return new Mixing(saved.numbers()[0], saved.numbers()[1]);
  }
}
