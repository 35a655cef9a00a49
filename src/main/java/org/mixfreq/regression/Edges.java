package org.mixfreq.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.work.Job;
import org.mixfreq.regression.Direct.Block;
import org.mixfreq.regression.OwnPeriods.Cell;
import org.mixfreq.time.Period;

/** The MIDAS regression for each ragged edge, estimated on one sample when it is first needed. */
final class Edges {
  /** A regression needs so many more cases than parameters for its errors to have a variance. */
  static final int SPARE = 4;

  /** Up to so many missing days or weeks in a row are filled by the series' autoregression. */
  private static final int LONGEST_FILLED = 6;

  private final Midas.Form form;
  private final Known sample;
  private final OwnPeriods periods;
  private final double[][] paths;
  private final Map<List<Block>, Optional<Direct>> found = new ConcurrentHashMap<>();

  Edges(Midas.Form form, Known sample, List<Rule> rules) {
    this.form = form;
    this.sample = sample;
    periods = sample.periods;
    paths = new double[periods.count()][];
    Arrays.setAll(paths, s -> filled(s, rules.get(s)));
  }

  private double[] filled(int series, Rule rule) {
    double[] path = sample.path(series);
    int run = 0;
    for (int t = 0;
        periods.frequency(series).perYear() > 12 && series != periods.target && t < path.length;
        t++) {
      run = Double.isNaN(path[t]) ? run + 1 : 0;
      if (run > 0 && run <= LONGEST_FILLED && t > sample.first(series)) {
        path[t] = rule.constant();
        for (int lag = 1; lag <= Math.min(t, rule.persistence().length); lag++) {
          path[t] +=
              Double.isNaN(path[t - lag])
                  ? 0
                  : rule.persistence()[lag - 1] * (path[t - lag] - rule.constant());
        }
      }
    }
    return path;
  }

  /** Returns a series' last period that ends no later than one of the target's. */
  private int end(int series, int index) {
    Period period = periods.period(periods.target, index);
    int end = periods.index(series, period);
    return periods.period(series, end).lastDay().isAfter(period.lastDay()) ? end - 1 : end;
  }

  /** Returns what some data hold for one of the target's periods. */
  List<Block> blocks(Known data, List<Integer> indicators, int index) {
    List<Block> blocks = new ArrayList<>();
    int own = data.latest(periods.target, index - 1);
    if (form.ownLags() > 0 && own >= 0) {
      blocks.add(new Block(periods.target, index - own, form.ownLags(), LagShape.UNRESTRICTED));
    }
    for (int s : indicators) {
      int end = end(s, index);
      int latest =
          data.reach(s, form.leads() < 0 ? end : Math.min(end, end(s, index - 1) + form.leads()));
      int lags = lags(s);
      if (latest >= 0) {
        blocks.add(new Block(s, end - latest, lags, form.shape().over(lags)));
      }
    }
    return blocks;
  }

  private int lags(int series) {
    double ratio =
        (double) periods.frequency(series).perYear() / periods.frequency(periods.target).perYear();
    int usual = periods.isFaster(series) ? (int) Math.round(2 * ratio) : 1;
    return form.named()
        .getOrDefault(periods.names.get(series), form.lags() > 0 ? form.lags() : usual);
  }

  /** Returns the regressors of one of the target's periods, in the order of the coefficients. */
  List<Cell> cells(List<Block> blocks, int index) {
    List<Cell> cells = new ArrayList<>();
    for (Block block : blocks) {
      int latest = end(block.series(), index) - block.gap();
      IntStream.range(0, block.lags())
          .forEach(lag -> cells.add(new Cell(block.series(), latest - lag)));
    }
    return cells;
  }

  /** Returns a one, and then the regressors' values. */
  double[] row(List<Block> blocks, int index, ToDoubleFunction<Cell> values) {
    return DoubleStream.concat(
            DoubleStream.of(1), cells(blocks, index).stream().mapToDouble(values))
        .toArray();
  }

  private double value(Cell cell) {
    double[] path = paths[cell.series()];
    return cell.index() >= 0 && cell.index() < path.length ? path[cell.index()] : Double.NaN;
  }

  /** Returns the target's periods in the sample that have all the regressors. */
  int[] cases(List<Block> blocks) {
    return IntStream.rangeClosed(0, sample.last(periods.target))
        .filter(
            k ->
                sample.has(periods.target, k)
                    && !Double.isNaN(Vectors.sum(row(blocks, k, this::value))))
        .toArray();
  }

  /** Returns the regression, unless it has too few cases or collinear regressors. */
  Optional<Direct> exactly(List<Block> blocks) {
    return found.computeIfAbsent(
        List.copyOf(blocks),
        own -> {
          Job.checkpoint();
          int[] cases = cases(own);
          return cases.length < Direct.parameters(own) + SPARE
              ? Optional.empty()
              : Direct.of(
                  own,
                  cases,
                  Arrays.stream(cases)
                      .mapToObj(k -> row(own, k, this::value))
                      .toArray(double[][]::new),
                  Arrays.stream(cases).mapToDouble(k -> sample.at(periods.target, k)).toArray());
        });
  }

  /** Returns the regression, less its stalest blocks if the sample is too short to reach them. */
  Direct nearest(List<Block> blocks) {
    List<Block> left = new ArrayList<>(blocks);
    while (exactly(left).isEmpty()) {
      left.remove(
          Collections.max(
              left,
              Comparator.comparingDouble(
                  one -> (double) one.gap() / periods.frequency(one.series()).perYear())));
    }
    return exactly(left).orElseThrow();
  }
}
