package org.mixfreq.internal.statespace;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import org.mixfreq.internal.optim.Real;

/**
 * The form of a model, without its numbers: a recursive system of sparse equations.
 *
 * <p>In each period the variables are generated in a fixed order, each as a weighted sum of lagged
 * variables and of those generated before it, plus an independent shock. This is a state-space
 * model whose state is whichever variables are still needed and not exactly observed.
 *
 * <p>The numbers travel in one array: for each equation, its terms' weights, then its shock's
 * variance.
 */
public final class Structure {
  /** One regressor of an equation. */
  public record Term(int variable, int lag) {}

  /** The equation of one variable, whose numbers start at an offset in the coefficient array. */
  public record Equation(int variable, List<Term> terms, int offset) {
    /** Returns the position of the shock's variance in the coefficient array. */
    public int varianceAt() {
      return offset + terms.size();
    }
  }

  private final List<Equation> equations;
  private final int[] depth;
  private final int size;
  private final int conditioningPeriods;

  private Structure(List<Equation> equations, int size, int conditioningPeriods) {
    this.equations = List.copyOf(equations);
    this.size = size;
    this.conditioningPeriods = conditioningPeriods;
    depth = new int[equations.size()];
    for (Equation equation : equations) {
      for (Term term : equation.terms()) {
        depth[term.variable()] = Math.max(depth[term.variable()], term.lag());
      }
    }
  }

  /** Returns the equations in the order in which they generate their variables. */
  public List<Equation> equations() {
    return equations;
  }

  public int variables() {
    return equations.size();
  }

  /** Returns the length of the coefficient array. */
  public int size() {
    return size;
  }

  /** Returns the longest lag at which any equation uses a variable. */
  public int depth(int variable) {
    return depth[variable];
  }

  /** Returns the longest lag of any variable. */
  public int depth() {
    return Arrays.stream(depth).max().orElse(0);
  }

  /** Returns how many periods a conditional likelihood takes as given. */
  int conditioningPeriods() {
    return conditioningPeriods;
  }

  /** Returns the lagged variables that carry one period's information into the next. */
  public List<Term> state() {
    List<Term> state = new ArrayList<>();
    for (int variable = 0; variable < depth.length; variable++) {
      for (int lag = 1; lag <= depth[variable]; lag++) {
        state.add(new Term(variable, lag));
      }
    }
    return state;
  }

  /** Receives a model's equations, term by term. The same calls must come at any parameters. */
  public interface Writer {
    /** Adds a term to the current equation. */
    void term(int variable, int lag, Real weight);

    /** Ends the current equation, naming the variable that it generates. */
    void generate(int variable, Real shockVariance);
  }

  /** Records the form of the equations that a model writes. */
  public static Structure of(Consumer<Writer> model, int conditioningPeriods) {
    class Recorder implements Writer {
      private final List<Equation> equations = new ArrayList<>();
      private final List<Term> terms = new ArrayList<>();
      private int size;

      @Override
      public void term(int variable, int lag, Real weight) {
        terms.add(new Term(variable, lag));
      }

      @Override
      public void generate(int variable, Real shockVariance) {
        equations.add(new Equation(variable, List.copyOf(terms), size));
        size += terms.size() + 1;
        terms.clear();
      }
    }
    Recorder recorder = new Recorder();
    model.accept(recorder);
    return new Structure(recorder.equations, recorder.size, conditioningPeriods);
  }
}
