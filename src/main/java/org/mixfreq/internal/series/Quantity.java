package org.mixfreq.internal.series;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Sampled;
import org.mixfreq.internal.work.Job;

/**
 * A constant plus a weighted sum of a model's variables: anything that can be estimated.
 *
 * <p>Sums keep their parts rather than copy their terms, so the T cumulative sums of a level take
 * space in proportion to T, not T².
 */
public final class Quantity {
  private final double constant;
  private final Combination terms;
  private final List<Part> parts;

  /** The time of its latest term, or the least integer if it is a constant. */
  final int lastTime;

  private record Part(double weight, Quantity quantity) {}

  private Quantity(double constant, Combination terms, List<Part> parts) {
    this.constant = constant;
    this.terms = terms;
    this.parts = parts;
    int last = terms.size() == 0 ? Integer.MIN_VALUE : terms.time(terms.size() - 1);
    for (Part part : parts) {
      last = Math.max(last, part.quantity().lastTime);
    }
    lastTime = last;
  }

  public static Quantity of(double constant, Combination terms) {
    return new Quantity(constant, terms, List.of());
  }

  public static Quantity of(double constant) {
    return of(constant, Combination.EMPTY);
  }

  /**
   * Applies a centred filter to a plain sum of one series, and moves the result to a given
   * variable.
   *
   * @param spacing the number of base periods between the filter's weights
   */
  public Quantity filtered(double[] weights, int spacing, int variable) {
    int reach = weights.length / 2 * spacing;
    double[] dense = new double[terms.time(terms.size() - 1) - terms.time(0) + 2 * reach + 1];
    for (int j = 0; j < terms.size(); j++) {
      for (int k = 0; k < weights.length; k++) {
        dense[terms.time(j) - terms.time(0) + k * spacing] += weights[k] * terms.weight(j);
      }
    }
    return of(
        constant * Vectors.sum(weights),
        Combination.consecutive(variable, terms.time(0) - reach, dense));
  }

  /** Returns a plain sum so many base periods later. */
  public Quantity later(int periods) {
    return of(constant, terms.later(periods));
  }

  /** Returns a plain sum plus a constant. */
  public Quantity plus(double amount) {
    return parts.isEmpty() ? of(constant + amount, terms) : plus(amount, of(1));
  }

  public Quantity times(double factor) {
    return new Quantity(0, Combination.EMPTY, List.of(new Part(factor, this)));
  }

  public Quantity plus(double factor, Quantity other) {
    return new Quantity(0, Combination.EMPTY, List.of(new Part(1, this), new Part(factor, other)));
  }

  /**
   * Returns several quantities, given the value of any weighted sum, computing what they share
   * once.
   */
  public static double[] evaluate(List<Quantity> quantities, ToDoubleFunction<Combination> sums) {
    if (quantities.stream().allMatch(one -> one.parts.isEmpty())) {
      return quantities.stream().mapToDouble(one -> one.own(sums)).toArray();
    }

    Graph graph = graph(quantities);
    return graph.apply(n -> graph.nodes().get(n).quantity().own(sums));
  }

  private double own(ToDoubleFunction<Combination> sums) {
    Job.checkpoint();
    return constant + (terms.size() > 0 ? sums.applyAsDouble(terms) : 0);
  }

  /** Returns several quantities in each of the draws of a sampled distribution. */
  static double[][] inEachDraw(List<Quantity> quantities, Sampled draws) {
    IdentityHashMap<Quantity, double[]> values = new IdentityHashMap<>();
    for (Quantity node : partsFirst(quantities)) {
      Job.checkpoint();
      double[] value = Vectors.filled(draws.count(), node.constant);
      if (node.terms.size() > 0) {
        Vectors.addScaled(1, draws.values(node.terms), value);
      }
      for (Part part : node.parts) {
        Vectors.addScaled(
            part.weight(), Objects.requireNonNull(values.get(part.quantity())), value);
      }
      values.put(node, value);
    }
    return quantities.stream().map(values::get).toArray(double[][]::new);
  }

  /** A quantity's own constant and sum, and its parts by their positions in a {@link Graph}. */
  @SuppressWarnings("ArrayRecordComponent")
  public record Node(
      Quantity quantity, double constant, Combination terms, int[] parts, double[] weights) {}

  /**
   * Several quantities and all that they are made of, each after its parts.
   *
   * @param roots the positions of the quantities themselves
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Graph(List<Node> nodes, int[] roots) {
    /** Returns the quantities, given what each node has apart from its parts. */
    public double[] apply(IntToDoubleFunction own) {
      double[] values = new double[nodes.size()];
      for (int n = 0; n < values.length; n++) {
        Node node = nodes.get(n);
        values[n] = own.applyAsDouble(n);
        for (int k = 0; k < node.parts.length; k++) {
          values[n] += node.weights[k] * values[node.parts[k]];
        }
      }
      return Arrays.stream(roots).mapToDouble(n -> values[n]).toArray();
    }
  }

  public static Graph graph(List<Quantity> quantities) {
    IdentityHashMap<Quantity, Integer> positions = new IdentityHashMap<>();
    ToIntFunction<Quantity> position = one -> Objects.requireNonNull(positions.get(one));
    List<Node> nodes = new ArrayList<>();
    for (Quantity one : partsFirst(quantities)) {
      int[] parts = new int[one.parts.size()];
      double[] weights = new double[parts.length];
      for (int k = 0; k < parts.length; k++) {
        parts[k] = position.applyAsInt(one.parts.get(k).quantity());
        weights[k] = one.parts.get(k).weight();
      }
      positions.put(one, nodes.size());
      nodes.add(new Node(one, one.constant, one.terms, parts, weights));
    }
    return new Graph(nodes, quantities.stream().mapToInt(position).toArray());
  }

  /** Returns the random part as one weighted sum. */
  public Combination flatten() {
    if (parts.isEmpty()) {
      return terms;
    }
    List<Quantity> nodes = partsFirst(List.of(this));
    IdentityHashMap<Quantity, Double> weights = new IdentityHashMap<>();
    weights.put(this, 1.0);
    Combination.Builder sum = new Combination.Builder();
    for (int i = nodes.size() - 1; i >= 0; i--) {
      Quantity node = nodes.get(i);
      double weight = weights.getOrDefault(node, 0.0);
      node.parts.forEach(
          part -> weights.merge(part.quantity(), weight * part.weight(), Double::sum));
    }
    // In the order of time, each term joins the sum at its end.
    nodes.stream()
        .filter(node -> node.terms.size() > 0)
        .sorted(Comparator.comparingInt(node -> node.terms.time(0)))
        .forEach(node -> sum.add(weights.getOrDefault(node, 0.0), node.terms));
    return sum.build();
  }

  /**
   * Lists every node after its parts, without recursion, since chains are as long as the sample.
   */
  private static List<Quantity> partsFirst(List<Quantity> roots) {
    List<Quantity> order = new ArrayList<>();
    IdentityHashMap<Quantity, Boolean> listed = new IdentityHashMap<>();
    Deque<Quantity> stack = new ArrayDeque<>(roots);
    while (!stack.isEmpty()) {
      Quantity node = stack.getFirst();
      if (listed.putIfAbsent(node, false) == null) {
        node.parts.forEach(part -> stack.push(part.quantity()));
      } else if (Boolean.FALSE.equals(listed.put(stack.pop(), true))) {
        order.add(node);
      }
    }
    return order;
  }
}
