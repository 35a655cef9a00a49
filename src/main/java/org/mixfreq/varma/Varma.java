package org.mixfreq.varma;

import java.util.HashSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mixfreq.Estimation;
import org.mixfreq.Model;
import org.mixfreq.Panel;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.optim.Maximum;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.internal.sample.Search;
import org.mixfreq.internal.statespace.StateSpaceSolution;
import org.mixfreq.time.Period;

/**
 * The model x(t) = A1 x(t-1) + ... + Ap x(t-p) + B0 e(t) + ... + Bq e(t-q) at the base frequency,
 * with B0 lower triangular and shocks of unit variance (Zadrozny 1990).
 *
 * <p>Coefficients are named by matrix, row and column: {@code A1[GNP,EMP]} is the effect of last
 * period's EMP on GNP, and {@code B1[GNP,EMP]} that of last period's EMP shock.
 */
public final class Varma extends Model<VarmaFit> {
  private final int p;
  private final int q;
  private final Restrictions restrictions;
  private final MappedElements.@Nullable UserMap map;

  private Varma(int p, int q, Restrictions restrictions, MappedElements.@Nullable UserMap map) {
    if (p < 0 || q < 0) {
      throw new IllegalArgumentException(
          "The orders must be 0 or more, not (" + p + ", " + q + ").");
    }
    if (map != null && !restrictions.equals(Restrictions.NONE)) {
      throw new IllegalArgumentException(
          "A model has either fixed coefficients or a map. Put the fixed values into the map.");
    }
    this.p = p;
    this.q = q;
    this.restrictions = restrictions;
    this.map = map;
  }

  /** Returns the unrestricted model with p autoregressive and q moving-average lags. */
  public static Varma of(int p, int q) {
    return new Varma(p, q, Restrictions.NONE, null);
  }

  /** Fixes one coefficient, such as {@code A1[EMP,GNP]}, in the data's units. */
  public Varma fix(String coefficient, double value) {
    return new Varma(p, q, restrictions.fix(coefficient, value), map);
  }

  /**
   * Fixes all coefficients, except those given as NaN. If none is left free, a fit just evaluates
   * the model.
   */
  public Varma at(Coefficients given) {
    return new Varma(p, q, restrictions.at(given), map);
  }

  /**
   * Gives coefficients that are a known function of the base period, in the sample and beyond it.
   */
  public Varma at(Function<Period, Coefficients> given) {
    return mappedOverTime(List.of(), new double[0], (parameters, period) -> given.apply(period));
  }

  /**
   * Makes the coefficients a smooth function of structural parameters, which a fit estimates from
   * the given start. The function may be called from several threads, and can rule parameters out
   * by throwing an {@link IllegalArgumentException}.
   */
  public Varma mapped(
      List<String> names, double[] start, Function<double[], Coefficients> function) {
    return with(names, start, (parameters, period) -> function.apply(parameters), false);
  }

  /**
   * Makes the coefficients a function of parameters and of the base period. The exact start is then
   * the stationary distribution at the first period's coefficients.
   */
  public Varma mappedOverTime(
      List<String> names, double[] start, BiFunction<double[], Period, Coefficients> function) {
    return with(names, start, function, true);
  }

  private Varma with(
      List<String> names,
      double[] start,
      BiFunction<double[], Period, Coefficients> function,
      boolean overTime) {
    if (new HashSet<>(names).size() != start.length
        || names.size() != start.length
        || !Double.isFinite(Vectors.sum(start))) {
      throw new IllegalArgumentException(
          "The map has "
              + names.size()
              + " names and "
              + start.length
              + " starting values. Give one distinct name and one finite value for each"
              + " parameter.");
    }
    return new Varma(
        p,
        q,
        restrictions,
        new MappedElements.UserMap(List.copyOf(names), start.clone(), function, overTime));
  }

  /**
   * Draws series with mean zero, at the frequency of the first period, from the stationary
   * distribution. The coefficients must be given, by {@code at(...)} or by a map's starting values.
   */
  public Panel simulate(String from, String to, long seed, String... names) {
    Scaling unit = Scaling.none(names);

    Shape shape = new Shape(names.length, p, q);
    VarmaDynamics model =
        map != null
            ? new MappedElements(shape, unit, map)
            : FreeElements.of(shape, unit, restrictions, false);
    if (map == null && !model.names().isEmpty()) {
      throw new IllegalArgumentException(
          "Cannot simulate while "
              + model.names().get(0)
              + " has no value. Give all coefficients with .at(...), or simulate from a fit.");
    }
    double[] point = model instanceof MappedElements mapped ? mapped.start() : new double[0];
    return simulated(model, point, from, to, seed, names);
  }

  @Override
  public boolean contains(Model<?> other) {
    Model<?> plain = other instanceof Var var ? var.varma() : other;
    return isUnrestricted()
        && plain instanceof Varma small
        && small.p <= p
        && small.q <= q
        && small.isUnrestricted();
  }

  private boolean isUnrestricted() {
    return map == null && restrictions.equals(Restrictions.NONE);
  }

  @Override
  protected VarmaFit estimate(Estimation<VarmaFit> estimation, Sample sample, Search search) {
    return estimate(estimation, sample, search, false, false);
  }

  VarmaFit estimate(
      Estimation<VarmaFit> estimation,
      Sample sample,
      Search search,
      boolean asVar,
      boolean emOnly) {
    Shape shape = new Shape(sample.width(), p, q);
    VarmaSearch climber = new VarmaSearch(sample, search);
    if (map != null) {
      MappedElements model = new MappedElements(shape, sample.scaling(), map);
      return new VarmaFit(
          estimation,
          model,
          new StateSpaceSolution(model, sample, climber.maximise(model)),
          List.of());
    }
    FreeElements model = FreeElements.of(shape, sample.scaling(), restrictions, asVar);
    Maximum maximum = emOnly ? climber.maximiseByEm(model) : climber.maximise(model);
    return new VarmaFit(
        estimation, model, new StateSpaceSolution(model, sample, maximum), climber.emPath());
  }

  String qualifier() {
    return map == null
        ? restrictions.describe()
        : map.variesOverTime() ? " with time-varying coefficients" : " with mapped coefficients";
  }

  @Override
  public String toString() {
    return "VARMA(" + p + "," + q + ")" + qualifier();
  }
}
