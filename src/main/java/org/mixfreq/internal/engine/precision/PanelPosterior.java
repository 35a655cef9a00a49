package org.mixfreq.internal.engine.precision;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Future;
import org.mixfreq.internal.sample.Posterior;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.internal.work.Memory;

/** Projects weighted sums on the data, by solving with the factors of a {@link PanelSystem}. */
final class PanelPosterior implements Posterior {
  /** The share of a variance's gross terms below which what is left is rounding. */
  private static final double ROUNDING = 1e-11;

  /**
   * The periods past the sample that the first system covers. Each further one has four times more.
   */
  private static final int HORIZON = 16;

  private final PanelForm form;
  private final Sample sample;
  private final Function<Integer, PanelSystem> solver;
  private final Lazy<Posterior> filter;
  private final Map<Integer, PanelSystem> systems = new HashMap<>();

  /**
   * Solves nothing yet.
   *
   * @param solver solves the system of so many periods
   * @param filter the same distribution from the Kalman filter, which knows it as of each period
   */
  PanelPosterior(
      PanelForm form,
      Sample sample,
      Function<Integer, PanelSystem> solver,
      Supplier<Posterior> filter) {
    this.form = form;
    this.sample = sample;
    this.solver = solver;
    this.filter = new Lazy<>(filter);
  }

  private synchronized PanelSystem reaching(List<Combination> targets) {
    int horizon = HORIZON;
    for (Combination target : targets) {
      while (target.size() > 0 && target.time(target.size() - 1) >= sample.length() + horizon) {
        horizon *= 4;
      }
    }
    return systems.computeIfAbsent(sample.length() + horizon, solver);
  }

  /** A target as a constant, weights on the variables, and errors that no observation shares. */
  private final class Terms {
    private final int[] variables;
    private final double[] weights;
    private final Map<List<Integer>, Double> apart = new HashMap<>();
    private int size;
    private double constant;

    Terms(PanelSystem system, Combination target) {
      Unknowns unknowns = system.unknowns;
      variables = new int[target.size() * (form.factors() + 1)];
      weights = new double[variables.length];
      for (int j = 0; j < target.size(); j++) {
        int series = target.variable(j);
        int time = target.time(j);
        double weight = target.weight(j);
        if (time < 0) {
          throw new IllegalArgumentException(
              "The estimate reaches back before the sample. Start the sample earlier.");
        } else if (series >= form.series()) {
          add(unknowns.factorsAt[time] + series - form.series(), weight);
        } else if (unknowns.variable(target, j) != Track.KNOWN) {
          add(unknowns.variable(target, j), weight);
          boolean own = series >= 0 && unknowns.tracks.get(series).silent[time];
          for (int k = 0; own && k < form.factorsOf()[series].length; k++) {
            add(
                unknowns.factorsAt[time] + form.factorsOf()[series][k],
                weight * system.point.loadings()[series][k]);
          }
        } else if (series >= 0) {
          constant += weight * unknowns.tracks.get(series).known[time];
        } else {
          apart.put(List.of(series, time), weight);
        }
      }
    }

    private void add(int variable, double weight) {
      variables[size] = variable;
      weights[size++] = weight;
    }

    double dot(double[] values) {
      double sum = 0;
      for (int j = 0; j < size; j++) {
        sum += weights[j] * values[variables[j]];
      }
      return sum;
    }

    double[] dense(PanelSystem system) {
      double[] dense = new double[system.means.length];
      for (int j = 0; j < size; j++) {
        dense[variables[j]] += weights[j];
      }
      return dense;
    }

    double sharedErrors(Terms other) {
      return apart.entrySet().stream()
          .mapToDouble(error -> error.getValue() * other.apart.getOrDefault(error.getKey(), 0.0))
          .sum();
    }
  }

  @Override
  public double mean(Combination target) {
    PanelSystem system = reaching(List.of(target));
    Terms terms = new Terms(system, target);
    return terms.constant + terms.dot(system.means);
  }

  @Override
  public double variance(Combination target) {
    PanelSystem system = reaching(List.of(target));
    Terms terms = new Terms(system, target);
    double variance = terms.sharedErrors(terms);
    if (terms.size == 0) {
      return variance;
    }
    double[] whitened = terms.dense(system);
    system.factors.forward(whitened);
    double gross = 0;
    for (int j = 0; j < whitened.length; j++) {
      if (whitened[j] != 0) {
        double part = whitened[j] * whitened[j] / system.factors.pivot(j);
        variance += part;
        gross += Math.abs(part);
      }
    }
    return variance > ROUNDING * gross ? variance : 0;
  }

  @Override
  public double[][] covariance(List<Combination> targets) {
    PanelSystem system = reaching(targets);
    List<Terms> all = targets.stream().map(target -> new Terms(system, target)).toList();
    double[][] result = new double[all.size()][all.size()];
    for (int i = 0; i < result.length; i++) {
      Job.checkpoint();
      result[i][i] = variance(targets.get(i));
      double[] solved = system.factors.solve(all.get(i).dense(system));
      for (int j = 0; j < i && result[i][i] > 0; j++) {
        result[i][j] =
            result[j][j] > 0 ? all.get(j).dot(solved) + all.get(j).sharedErrors(all.get(i)) : 0;
        result[j][i] = result[i][j];
      }
    }
    return result;
  }

  @Override
  public Optional<Future> future(int until) {
    return Future.isFar(until - sample.length(), form.series() / 4)
        ? filterIfItFits().flatMap(own -> own.future(until))
        : Optional.empty();
  }

  @Override
  public Optional<LongFunction<double[]>> errors(List<Combination> targets) {
    return filterIfItFits().flatMap(own -> own.errors(targets));
  }

  /**
   * The filter's state may be too large for a wide, ragged panel, which this engine still takes.
   */
  private Optional<Posterior> filterIfItFits() {
    try {
      return Optional.of(filter.get());
    } catch (Memory.Shortage tooWide) {
      return Optional.empty();
    }
  }

  @Override
  public Posterior asOf(int time) {
    return time >= sample.length() - 1 ? this : filter.get().asOf(time);
  }

  /** Returns the slope of a target's mean in each observation, from one solve. */
  double[] weights(Combination target) {
    PanelSystem system = reaching(List.of(target));
    Unknowns unknowns = system.unknowns;
    double[] solved = system.factors.solve(new Terms(system, target).dense(system));
    double[][] paths = system.paths(solved);
    double[][] slopes = new double[form.series()][];
    for (int i = 0; i < slopes.length; i++) {
      Track track = unknowns.tracks.get(i);
      double[] path = new double[unknowns.length];
      for (int k = 0; k < form.factorsOf()[i].length; k++) {
        Vectors.addScaled(system.point.loadings()[i][k], paths[form.factorsOf()[i][k]], path);
      }
      for (int t = 0; t < path.length; t++) {
        path[t] =
            (track.silent[t] ? 0 : path[t])
                - (track.variables[t] == Track.KNOWN ? 0 : solved[track.variables[t]]);
      }
      slopes[i] = track.timesPrecision(system.point.own().get(i).whitening(), path);
    }
    addTo(slopes, 1, target);
    unknowns.sums.forEach(
        j -> addTo(slopes, -solved[unknowns.multipliers[j]], sample.observations().get(j).row()));
    double[] weights = new double[unknowns.multipliers.length];
    for (int j = 0; j < weights.length; j++) {
      Combination row = sample.observations().get(j).row();
      weights[j] =
          unknowns.multipliers[j] == Track.KNOWN
              ? slopes[row.variable(0)][row.time(0)] / row.weight(0)
              : solved[unknowns.multipliers[j]];
    }
    return weights;
  }

  private static void addTo(double[][] slopes, double factor, Combination row) {
    for (int k = 0; k < row.size(); k++) {
      if (row.variable(k) >= 0 && row.variable(k) < slopes.length) {
        slopes[row.variable(k)][row.time(k)] += factor * row.weight(k);
      }
    }
  }
}
