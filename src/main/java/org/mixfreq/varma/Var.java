package org.mixfreq.varma;

import java.util.List;
import java.util.stream.IntStream;
import org.mixfreq.Estimation;
import org.mixfreq.Model;
import org.mixfreq.Panel;
import org.mixfreq.arima.Effect;
import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.model.Restored;
import org.mixfreq.internal.model.Search;
import org.mixfreq.internal.sample.Sample;

/**
 * The vector autoregression x(t) = A1 x(t-1) + ... + Ap x(t-p) + w(t) at the base frequency. It is
 * {@code Varma.of(p, 0)}, except that it reports the covariance Sigma of w in place of its factor
 * B0.
 */
public final class Var extends Model<VarmaFit> {
  private final int p;
  private final Varma varma;
  private final boolean emOnly;

  Var(int p, Varma varma, boolean emOnly) {
    this.emOnly = emOnly;
    this.p = p;
    this.varma = varma;
  }

  /** Returns the unrestricted model with p lags. */
  public static Var of(int p) {
    return new Var(p, Varma.of(p, 0), false);
  }

  /** Returns the models with 1 to so many lags, for a selection. */
  public static List<Var> upTo(int p) {
    return IntStream.rangeClosed(1, p).mapToObj(Var::of).toList();
  }

  /** Fixes one coefficient, as {@link Varma#fix} does. */
  public Var fix(String coefficient, double value) {
    return new Var(p, varma.fix(coefficient, value), emOnly);
  }

  /** Fixes a whole matrix, as {@link Varma#fix(String, double[][])} does. */
  public Var fix(String matrix, double[][] rows) {
    return new Var(p, varma.fix(matrix, rows), emOnly);
  }

  /** Fixes all coefficients except those given as NaN, as {@link Varma#at(Coefficients)} does. */
  public Var at(Coefficients given) {
    return new Var(p, varma.at(given), emOnly);
  }

  /**
   * Estimates by the EM algorithm alone, where the default goes on by quasi-Newton. See {@link
   * VarmaFit#emPath()}.
   */
  public Var emOnly() {
    return new Var(p, varma, true);
  }

  /** Draws series from given coefficients, as {@link Varma#simulate} does. */
  public Panel simulate(String from, String to, long seed, String... names) {
    return varma.simulate(from, to, seed, names);
  }

  /**
   * Adds regression effects, each with a coefficient in every series that it is on. Call it last.
   */
  public Model<VarmaFit> with(Effect... effects) {
    return withEffects(List.of(effects));
  }

  @Override
  public boolean contains(Model<?> other) {
    return !emOnly && varma.contains(other);
  }

  @Override
  protected Fields saved() {
    return varma.form.saved("var").put("emOnly", emOnly);
  }

  Varma varma() {
    return varma;
  }

  @Override
  protected VarmaFit estimate(Estimation<VarmaFit> estimation, Sample sample, Search search) {
    return varma.estimate(estimation, sample, search, true, emOnly);
  }

  @Override
  public String toString() {
    return "VAR(" + p + ")" + varma.form.qualifier() + (emOnly ? " by EM" : "");
  }

  @Override
  protected VarmaFit restore(Estimation<VarmaFit> estimation, Sample sample, Restored saved) {
    return varma.restore(estimation, sample, saved, true);
  }
}
