package org.mixfreq.internal.sample;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.mixfreq.internal.linalg.Polynomials;
import org.mixfreq.internal.work.Job;

/**
 * A posterior's distant future as recursions, so that one pass forwards serves all its periods.
 *
 * @param from the first time at which the rules hold, with noises that the data say nothing of
 * @param start the distribution of the variables before that time, the rules' hidden ones included
 * @param rules one for each variable, in the order in which they apply within a period
 * @param known what a sum has beyond the rules and the start, such as regression effects
 */
public record Future(
    int from, Posterior start, List<Rule> rules, ToDoubleFunction<Combination> known) {

  /**
   * A variable as a weighted sum of earlier ones, plus a noise.
   *
   * @param noiseLags the number of its own earlier values that the noise is correlated with. A
   *     variable with any is its noise alone, and others may use only that oldest value.
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Rule(
      int variable, int[] sources, int[] lags, int noiseLags, IntFunction<Values> at) {
    /** Returns a rule that is the same in every period. */
    public static Rule of(int variable, int[] sources, int[] lags, Values values) {
      return new Rule(variable, sources, lags, values.noise().length - 1, time -> values);
    }

    /** Returns the rule by which a polynomial in the lag turns a variable into a given input. */
    public static Rule solving(int variable, double[] polynomial, Input input) {
      int[] lags = IntStream.range(0, polynomial.length).filter(k -> polynomial[k] != 0).toArray();
      int[] sources = Arrays.stream(lags).map(k -> k == 0 ? input.variable() : variable).toArray();
      double[] weights =
          Arrays.stream(lags).mapToDouble(k -> k == 0 ? input.weight() : -polynomial[k]).toArray();
      lags[0] = input.lag();
      return of(variable, sources, lags, new Values(input.constant(), weights, 0));
    }
  }

  /** A rule's numbers in one period. The noise is given by its autocovariances from lag 0. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Values(double intercept, double[] weights, double... noise) {}

  /** A constant plus a multiple of a variable's lag. */
  public record Input(double constant, double weight, int variable, int lag) {}

  /** Returns whether a horizon repays starting a pass whose state has about so many variables. */
  public static boolean isFar(int horizon, int states) {
    return horizon > 100 + 4 * states;
  }

  /** Returns the same future with a further known amount added to each sum. */
  public Future plus(ToDoubleFunction<Combination> more) {
    return new Future(
        from, start, rules, sum -> known.applyAsDouble(sum) + more.applyAsDouble(sum));
  }

  /** Returns the rules that some variables depend on, their own included. */
  public List<Rule> rulesBehind(BitSet variables) {
    BitSet needed = (BitSet) variables.clone();
    for (int before = -1; before < needed.cardinality(); ) {
      before = needed.cardinality();
      rules.stream()
          .filter(rule -> needed.get(rule.variable()))
          .forEach(rule -> Arrays.stream(rule.sources()).forEach(needed::set));
    }
    return rules.stream().filter(rule -> needed.get(rule.variable())).toList();
  }

  /** Collects rules, and the hidden variables among them that are sums of a visible one. */
  public static final class Builder {
    private final List<Rule> rules = new ArrayList<>();
    private final List<Combination> meanings = new ArrayList<>();
    private final int firstHidden;

    /** Numbers the hidden variables from a given one on. */
    public Builder(int firstHidden) {
      this.firstHidden = firstHidden;
    }

    public void add(Rule rule) {
      rules.add(rule);
    }

    /** Returns a new variable that is a polynomial in the lag of another, so many periods later. */
    public int hidden(int of, double[] polynomial, int lead) {
      Combination.Builder sum = new Combination.Builder();
      IntStream.range(0, polynomial.length).forEach(k -> sum.add(of, lead - k, polynomial[k]));
      meanings.add(sum.build());
      return firstHidden + meanings.size() - 1;
    }

    /**
     * Adds the rules that sum a variable's differences back up. Each factor 1 - Bˢ gets a rule of
     * its own, since one rule with repeated unit roots would multiply its rounding errors.
     */
    public void integrate(int variable, double[] differencing, Input differences) {
      Input input = differences;
      double[] rest = differencing;
      for (int span = rest.length - 2; span > 0; span = Math.min(span, rest.length - 2)) {
        double[] factor = Polynomials.oneMinus(span, 1);
        double[] ratio = Polynomials.divide(rest, factor, rest.length - 1);
        if (Arrays.stream(ratio, rest.length - span, rest.length).anyMatch(left -> left != 0)) {
          span--;
          continue;
        }
        rest = Arrays.copyOf(ratio, rest.length - span);
        int partial = hidden(variable, rest, 0);
        add(Rule.solving(partial, factor, input));
        input = new Input(0, 1, partial, 0);
      }
      add(Rule.solving(variable, rest, input));
    }

    /** Returns the future, given the distribution of all variables but these hidden ones. */
    public Future build(int from, Posterior visible, ToDoubleFunction<Combination> known) {
      return new Future(from, new Start(visible, this), List.copyOf(rules), known);
    }

    private Combination visible(Combination target) {
      Job.checkpoint();
      Combination.Builder sum = new Combination.Builder();
      for (int j = 0; j < target.size(); j++) {
        if (target.variable(j) < firstHidden) {
          sum.add(target.variable(j), target.time(j), target.weight(j));
        } else {
          Combination meaning = meanings.get(target.variable(j) - firstHidden);
          sum.add(target.weight(j), meaning.later(target.time(j)));
        }
      }
      return sum.build();
    }
  }

  /** A posterior that also answers for hidden variables. */
  private record Start(Posterior rest, Builder hidden) implements Posterior {
    @Override
    public double mean(Combination target) {
      return rest.mean(hidden.visible(target));
    }

    @Override
    public double variance(Combination target) {
      return rest.variance(hidden.visible(target));
    }

    @Override
    public double[][] covariance(List<Combination> targets) {
      return rest.covariance(targets.stream().map(hidden::visible).toList());
    }

    @Override
    public Posterior asOf(int time) {
      return new Start(rest.asOf(time), hidden);
    }
  }
}
