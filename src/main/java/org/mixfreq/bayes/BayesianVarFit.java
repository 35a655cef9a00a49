package org.mixfreq.bayes;

import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.Estimation;
import org.mixfreq.Summary;
import org.mixfreq.internal.bayes.Profile;
import org.mixfreq.internal.bayes.Sampling;
import org.mixfreq.internal.bayes.VarSolution;
import org.mixfreq.internal.display.text.Latex;
import org.mixfreq.internal.io.json.Fields;

/** A fitted {@link BayesianVar}. Its parameters are posterior means, named as those of a VAR. */
public final class BayesianVarFit extends BayesianFit<BayesianVarFit> {
  private final VarSolution solution;

  BayesianVarFit(Estimation<?> estimation, VarSolution solution) {
    super(estimation, solution);
    this.solution = solution;
  }

  @Override
  protected BayesianVarFit on(Estimation<?> other) {
    return new BayesianVarFit(other, solution);
  }

  @Override
  protected Fields details() {
    return new Fields()
        .put("profiles", solution.model().profiles().stream().map(Profile::saved).toList());
  }

  @Override
  protected Summary describe(Summary common) {
    Summary summary = noted(common, Profile.Kind.TRENDING, "a random walk with drift");
    return super.describe(noted(summary, Profile.Kind.PERSISTENT, "a random walk"));
  }

  private Summary noted(Summary summary, Profile.Kind kind, String centre) {
    List<String> all = solution.sample().scaling().names();
    List<String> names =
        IntStream.range(0, all.size())
            .filter(v -> solution.model().kind(solution.model().ordering().place(v)) == kind)
            .mapToObj(all::get)
            .toList();
    return names.isEmpty()
        ? summary
        : summary.note(
            "The prior is centred on " + centre + " for " + String.join(", ", names) + ".");
  }

  @Override
  protected String latex() {
    Sampling options = solution.estimates().sampling();
    return Latex.lines(
        List.of(
            "x_t &= c + \\sum_{k=1}^{" + solution.model().lags() + "} A_k x_{t-k} + L e_t",
            "e_{it} &\\sim N(0, \\sigma_i^2"
                + (options.ownTails() ? " \\, \\lambda_{it}" : "")
                + (options.commonTails() ? " \\, \\kappa_t" : "")
                + (options.volatility() ? " \\, e^{h_t}" : "")
                + ")"));
  }
}
