package org.mixfreq.nowcast;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.sample.Combination;
import org.mixfreq.internal.sample.Predictor;
import org.mixfreq.internal.sample.Sample;
import org.mixfreq.internal.sample.Sampled;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.time.Period;

/**
 * The mixture of a pool's members, given some data. Each member has a share of the draws in
 * proportion to its weight, and the mean is the weighted mean of theirs.
 *
 * <p>Within its share, a member borrows from another one what it does not model: a series that it
 * was not given, or a regression's latent months. Borrowed months are shifted so that they add up
 * to the member's own published periods. So the draws of all sums are joint.
 */
final class PoolDraws implements Sampled, Linear {
  /** Borrowed latent values are shifted from so many years before the last published target. */
  private static final int SHIFTED_YEARS = 2;

  private final PoolSolution pool;
  private final int shift;
  private final int shiftedFrom;
  private final Lazy<Roll> roll;
  private final Lazy<Unmodelled> unmodelled;
  private final Sample data;

  /** A member that works on these data, with its weight among those that do. */
  record Voice(Member member, Sampled draws, double weight) {}

  /** The members that answer, and why any other does not. */
  record Roll(List<Voice> voices, List<String> failures) {}

  /** A part of a sum, for the voice in some position, or for none if that is -1. */
  private record Piece(int voice, PublishedRows.Affine value) {}

  PoolDraws(PoolSolution pool, Sample data) {
    this(pool, data, null);
  }

  private PoolDraws(PoolSolution pool, Sample data, @Nullable Supplier<Roll> given) {
    this.pool = pool;
    this.data = data;
    shift = data.origin().since(pool.rows().layout.complete().origin());
    shiftedFrom =
        Math.min(pool.sample().length(), data.length() + shift)
            - SHIFTED_YEARS * data.origin().frequency().perYear();
    roll = new Lazy<>(given != null ? given : this::call);
    unmodelled = new Lazy<>(() -> new Unmodelled(data, shift));
  }

  /** Asks each member for the current period, so that one that fails loses no other. */
  private Roll call() {
    List<Voice> voices = new ArrayList<>();
    List<String> failures = new ArrayList<>();
    int target = data.series().indexOf(pool.target());
    Period current = data.last().last(pool.rows().layout.frequencyOf(target));
    for (Member member : pool.members()) {
      try {
        Sample own = member.translated(data).sample();
        Sampled draws = GaussianDraws.of(member.solution.posterior(own), own.length());
        if (!Double.isFinite(
            draws.mean(member.ofPublished(target, Map.of(current, 1.0), 1).sum()))) {
          throw new IllegalArgumentException("Its nowcast is not a number.");
        }
        voices.add(new Voice(member, draws, member.entry.weight()));
      } catch (RuntimeException e) {
        failures.add(member.entry.failure(e));
      }
    }
    if (voices.isEmpty()) {
      throw Nowcast.noMember(pool.target(), failures);
    }
    double total = voices.stream().mapToDouble(Voice::weight).sum();
    voices.replaceAll(one -> new Voice(one.member(), one.draws(), one.weight() / total));
    return new Roll(voices, failures);
  }

  Roll roll() {
    return roll.get();
  }

  private List<Voice> voices() {
    return roll().voices();
  }

  /** Splits a sum into the pieces that make up one voice's answer. */
  private List<Piece> pieces(int voice, Combination target) {
    Map<Integer, Combination.Builder> byVariable = new TreeMap<>();
    for (int j = 0; j < target.size(); j++) {
      byVariable
          .computeIfAbsent(target.variable(j), any -> new Combination.Builder())
          .add(target.variable(j), target.time(j) + shift, target.weight(j));
    }
    return byVariable.values().stream()
        .map(Combination.Builder::build)
        .filter(sum -> sum.size() > 0)
        .flatMap(sum -> ofOneVariable(voice, sum))
        .toList();
  }

  private Stream<Piece> ofOneVariable(int voice, Combination sum) {
    int v = sum.variable(0);
    Member own = voices().get(voice).member();
    int lender = own.knowsPath(v) ? voice : widest(one -> one.knowsPath(v));
    if (lender == voice || (lender >= 0 && !own.holds(v))) {
      return Stream.of(direct(lender, sum));
    }
    int holder = own.holds(v) ? voice : widest(one -> one.holds(v));
    if (holder < 0) {
      return Stream.of(new Piece(-1, new PublishedRows.Affine(0, sum)));
    }
    Member member = voices().get(holder).member();
    int s = member.published(v);
    PublishedRows.Restated restated = pool.rows().restated(s, sum, lender < 0 ? 0 : shiftedFrom);
    Piece published = new Piece(holder, member.ofPublished(s, restated.multiples(), 1));
    if (restated.rest().size() == 0) {
      return Stream.of(published);
    }
    if (lender < 0) {
      throw new IllegalArgumentException(
          "The members of this pool know "
              + data.series().get(s)
              + " only as it is published, and none has its latent "
              + data.origin().frequency().unit()
              + "s. Use forecast(n) or filled(name) for the published periods, and a BayesianVar or"
              + " a Disaggregation for the latent ones.");
    }
    return Stream.of(published, direct(lender, restated.rest()));
  }

  private Piece direct(int voice, Combination sum) {
    return new Piece(voice, voices().get(voice).member().direct(sum));
  }

  /** Returns the voice with most series among some, a regression last, or -1. */
  private int widest(Predicate<Member> able) {
    return IntStream.range(0, voices().size())
        .filter(k -> able.test(voices().get(k).member()))
        .boxed()
        .min(
            Comparator.comparing((Integer k) -> voices().get(k).member().isRegression())
                .thenComparing(k -> -voices().get(k).member().entry.series().size()))
        .orElse(-1);
  }

  @Override
  public int count() {
    return pool.draws() * voices().size();
  }

  @Override
  public double[] values(Combination target) {
    double[] values = new double[count()];
    double share = 0;
    int from = 0;
    for (int k = 0; k < voices().size(); k++) {
      share += voices().get(k).weight();
      int to = (int) Math.round(share * values.length);
      double[] own = values(k, target, to - from);
      System.arraycopy(own, 0, values, from, own.length);
      from = to;
    }
    return values;
  }

  /** Returns so many of one voice's draws of a sum. */
  double[] values(int voice, Combination target, int count) {
    double[] values = new double[count];
    for (Piece piece : pieces(voice, target)) {
      Combination sum = piece.value().sum();
      double[] draws =
          sum.size() == 0
              ? new double[1]
              : piece.voice() < 0
                  ? unmodelled.get().values(sum, count)
                  : voices().get(piece.voice()).draws().values(sum);
      Arrays.setAll(values, d -> values[d] + piece.value().constant() + draws[d % draws.length]);
    }
    return values;
  }

  @Override
  public double mean(Combination target) {
    return mean(target, k -> voices().get(k).draws()::mean, unmodelled);
  }

  /** Returns one voice's mean of a sum. */
  double mean(int voice, Combination target) {
    return mean(pieces(voice, target), k -> voices().get(k).draws()::mean, unmodelled);
  }

  private double mean(
      Combination target,
      IntFunction<ToDoubleFunction<Combination>> means,
      Supplier<Unmodelled> others) {
    return IntStream.range(0, voices().size())
        .mapToDouble(k -> voices().get(k).weight() * mean(pieces(k, target), means, others))
        .sum();
  }

  private static double mean(
      List<Piece> pieces,
      IntFunction<ToDoubleFunction<Combination>> means,
      Supplier<Unmodelled> others) {
    double mean = 0;
    for (Piece piece : pieces) {
      Combination sum = piece.value().sum();
      mean += piece.value().constant();
      if (sum.size() > 0) {
        mean +=
            piece.voice() < 0
                ? others.get().mean(sum)
                : means.apply(piece.voice()).applyAsDouble(sum);
      }
    }
    return mean;
  }

  @Override
  public Predictor asOf(int time) {
    return new PoolDraws(
        pool,
        data.with(data.observations().stream().filter(one -> one.time() <= time).toList()),
        () -> new Roll(voices().stream().map(one -> asOf(one, time)).toList(), List.of()));
  }

  private Voice asOf(Voice voice, int time) {
    Predictor earlier = voice.draws().asOf(voice.member().time(time + shift));
    return new Voice(voice.member(), (Sampled) earlier, voice.weight());
  }

  private Linear linear(int voice) {
    return Linear.of(voices().get(voice).member().solution, voices().get(voice).draws());
  }

  /** Returns by how much the times of other data are later on this predictor's grid. */
  private int offset(Sample other) {
    return other.origin().since(data.origin());
  }

  @Override
  public ToDoubleFunction<Combination> means(Sample other) {
    List<ToDoubleFunction<Combination>> means =
        IntStream.range(0, voices().size())
            .mapToObj(k -> linear(k).means(voices().get(k).member().translated(other).sample()))
            .toList();
    Lazy<Unmodelled> others = new Lazy<>(() -> new Unmodelled(other, shift + offset(other)));
    return target -> mean(target.later(offset(other)), means::get, others);
  }

  @Override
  public ToDoubleFunction<Map<Integer, Double>> response(Sample other, Combination target) {
    List<Combination.Builder> asked =
        voices().stream().map(any -> new Combination.Builder()).toList();
    for (int k = 0; k < voices().size(); k++) {
      for (Piece piece : pieces(k, target.later(offset(other)))) {
        if (piece.voice() >= 0) {
          asked.get(piece.voice()).add(voices().get(k).weight(), piece.value().sum());
        }
      }
    }
    List<ToDoubleFunction<Map<Integer, Double>>> parts =
        IntStream.range(0, voices().size())
            .mapToObj(k -> response(k, other, asked.get(k).build()))
            .toList();
    return changes -> parts.stream().mapToDouble(part -> part.applyAsDouble(changes)).sum();
  }

  private ToDoubleFunction<Map<Integer, Double>> response(
      int voice, Sample other, Combination sum) {
    if (sum.size() == 0) {
      return changes -> 0;
    }
    Member member = voices().get(voice).member();
    Member.Data seen = member.translated(other);
    ToDoubleFunction<Map<Integer, Double>> own = linear(voice).response(seen.sample(), sum);
    return changes -> {
      Map<Integer, Double> moved = new HashMap<>();
      changes.forEach(
          (j, change) -> {
            Integer place = seen.places().get(j);
            if (place != null) {
              moved.put(place, change / member.unit(other.observations().get(j)));
            }
          });
      return moved.isEmpty() ? 0 : own.applyAsDouble(moved);
    };
  }
}
