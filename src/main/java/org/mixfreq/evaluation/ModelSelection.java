package org.mixfreq.evaluation;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CancellationException;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.mixfreq.Estimation;
import org.mixfreq.Fit;
import org.mixfreq.Model;
import org.mixfreq.Summarised;
import org.mixfreq.Summary;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.series.Backed.Inside;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Parallel;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.StringColumn;
import tech.tablesaw.api.Table;

/**
 * Several models fitted to the same data, with their information criteria.
 *
 * <p>The models run on all cores, the smaller first, and each also starts from the best of those
 * that it {@link Model#contains contains}, so that none ends below them. A model that fails is
 * reported in its row and does not affect the others.
 *
 * @param <F> the type that all the fits share
 */
public final class ModelSelection<F extends Fit> implements Summarised {
  /** The number of contained models that serve as starts. */
  private static final int HINTS = 2;

  /** A measure of fit that penalises parameters. Smaller is better. */
  public enum Criterion {
    /** See {@link Fit#aic()}. */
    AIC,
    /** See {@link Fit#aicc()}. */
    AICC,
    /** See {@link Fit#bic()}. */
    BIC;

    private double of(Fit fit) {
      return switch (this) {
        case AIC -> fit.aic();
        case AICC -> fit.aicc();
        case BIC -> fit.bic();
      };
    }
  }

  private record Cell<F extends Fit>(Model<? extends F> model, Optional<F> fit, String failure) {}

  private final List<Cell<F>> cells;

  private ModelSelection(List<Cell<F>> cells) {
    this.cells = cells;
  }

  /**
   * Fits each model in one or more lists with the data and options of an estimation, whose own
   * model plays no part.
   */
  @SafeVarargs
  public static <F extends Fit> ModelSelection<F> among(
      Estimation<?> options, List<? extends Model<? extends F>>... lists) {
    List<Model<? extends F>> models = new ArrayList<>();
    for (List<? extends Model<? extends F>> list : lists) {
      models.addAll(list);
    }

    if (models.isEmpty()) {
      throw new IllegalArgumentException(
          "There is nothing to select from. Give at least one model.");
    }
    NavigableMap<Integer, Cell<F>> done = new TreeMap<>();
    try (Job job = Job.start("Fitting models", models.size())) {
      while (done.size() < models.size()) {
        List<Integer> waiting =
            IntStream.range(0, models.size()).filter(i -> !done.containsKey(i)).boxed().toList();
        List<Integer> ready =
            waiting.stream()
                .filter(
                    i -> waiting.stream().noneMatch(j -> isSmaller(models.get(j), models.get(i))))
                .toList();
        List<F> finished = done.values().stream().flatMap(cell -> cell.fit().stream()).toList();
        List<Cell<F>> wave =
            Parallel.map(ready.size(), k -> fit(options, models.get(ready.get(k)), finished, job));
        IntStream.range(0, ready.size()).forEach(k -> done.put(ready.get(k), wave.get(k)));
      }
    }
    return new ModelSelection<>(List.copyOf(done.values()));
  }

  private static boolean isSmaller(Model<?> one, Model<?> other) {
    return other.contains(one) && !one.contains(other);
  }

  private static <F extends Fit> Cell<F> fit(
      Estimation<?> options, Model<? extends F> model, List<F> finished, Job job) {
    List<F> contained = finished.stream().filter(fit -> model.contains(fit.model())).toList();
    List<F> hints =
        contained.stream()
            .filter(
                fit -> contained.stream().noneMatch(other -> isSmaller(fit.model(), other.model())))
            .sorted(Comparator.comparingDouble(fit -> -fit.logLikelihood()))
            .limit(HINTS)
            .toList();
    Estimation<? extends F> estimation = options.model(model);
    for (F hint : hints) {
      estimation = estimation.startingFrom(hint);
    }
    try {
      return new Cell<>(model, Optional.of(estimation.fit()), "");
    } catch (CancellationException e) {
      throw e;
    } catch (RuntimeException e) {
      return new Cell<>(model, Optional.empty(), Objects.toString(e.getMessage(), e.toString()));
    } finally {
      job.advance();
    }
  }

  /** Returns the fits of the models that did not fail, in the order given. */
  public List<F> fits() {
    return cells.stream().flatMap(cell -> cell.fit().stream()).toList();
  }

  /** Returns the fit of one model, such as {@code Var.of(2)}. */
  public F get(Model<?> model) {
    Cell<F> cell =
        cells.stream()
            .filter(one -> one.model().equals(model))
            .findFirst()
            .orElseGet(() -> named(model.toString()));
    return cell.fit()
        .orElseThrow(() -> new IllegalArgumentException(model + " failed: " + cell.failure()));
  }

  private Cell<F> named(String name) {
    List<String> names = cells.stream().map(one -> one.model().toString()).toList();
    int index = Names.indexOf(name, names, "model");
    if (names.lastIndexOf(name) != index) {
      throw new IllegalArgumentException(
          "Several models are called "
              + name
              + ". Pass the same object as to among(...), or use fits().");
    }
    return cells.get(index);
  }

  /** Returns the fit with the smallest value of a criterion. */
  public F best(Criterion criterion) {
    return fits().stream()
        .min(Comparator.comparingDouble(criterion::of))
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "Every model failed. The first said: " + cells.get(0).failure()));
  }

  /**
   * Returns each model's number of parameters, log-likelihood and criteria, and how its search
   * ended.
   */
  public Table table() {
    return Table.create(
        "",
        StringColumn.create("model", cells.stream().map(cell -> cell.model().toString()).toList()),
        column("parameters", fit -> Inside.of(fit).solution().estimates().free()),
        column("log-likelihood", Fit::logLikelihood),
        column("AIC", Fit::aic),
        column("AICc", Fit::aicc),
        column("BIC", Fit::bic),
        StringColumn.create(
            "status",
            cells.stream()
                .map(
                    cell ->
                        cell.fit()
                            .map(fit -> fit.converged() ? "converged" : fit.status())
                            .orElse("Failed: " + cell.failure()))
                .toList()));
  }

  private DoubleColumn column(String title, Function<F, Number> value) {
    return DoubleColumn.create(
        title,
        cells.stream().mapToDouble(cell -> cell.fit().map(value).orElse(Double.NaN).doubleValue()));
  }

  @Override
  public Summary summary() {
    Summary summary = Summary.titled("Selection among " + Numbers.count(cells.size(), "model"));
    if (!fits().isEmpty()) {
      summary =
          summary.note(
              "AIC picks "
                  + best(Criterion.AIC).model()
                  + ", AICc "
                  + best(Criterion.AICC).model()
                  + " and BIC "
                  + best(Criterion.BIC).model()
                  + ".");
    }
    if (fits().stream().map(Fit::observations).distinct().count() > 1) {
      summary =
          summary.warnings(
              List.of(
                  "The likelihoods count different numbers of values, so they cannot be compared."
                      + " Use Start.EXACT or Start.ZERO."));
    }
    return summary.table(table());
  }

  @Override
  public String toString() {
    return summary().toString();
  }
}
