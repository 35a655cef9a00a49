package org.mixfreq.internal.lags;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.sample.ModelLimits;
import org.mixfreq.time.Frequency;

/**
 * The form of a multiplicative ARMA model, before the length of the season is known. On each side
 * the regular factor comes first, then the seasonal one, and then the further ones in their order.
 */
public record Orders(
    int p,
    int q,
    int seasonalP,
    int seasonalQ,
    List<List<Integer>> arFactors,
    List<List<Integer>> maFactors) {

  /** Throws unless every order and lag makes sense. */
  public Orders {
    for (int order : new int[] {p, q, seasonalP, seasonalQ}) {
      if (order < 0 || order > ModelLimits.LAG) {
        throw new IllegalArgumentException(
            "The AR and MA orders must be 0 or more, and at most "
                + ModelLimits.LAG
                + ", not "
                + order
                + ".");
      }
    }
    for (List<Integer> lags : Stream.concat(arFactors.stream(), maFactors.stream()).toList()) {
      if (lags.isEmpty()
          || lags.get(0) < 1
          || lags.get(lags.size() - 1) > ModelLimits.LAG
          || !lags.equals(List.copyOf(new TreeSet<>(lags)))) {
        throw new IllegalArgumentException(
            "A factor needs distinct lags from 1 to "
                + ModelLimits.LAG
                + ", as in maFactor(3, 10), and got "
                + lags
                + ".");
      }
    }
  }

  public static Orders of(int p, int q) {
    return new Orders(p, q, 0, 0, List.of(), List.of());
  }

  public Orders seasonal(int ar, int ma) {
    return new Orders(p, q, ar, ma, arFactors, maFactors);
  }

  /** Multiplies one side by a further factor, on the right. */
  public Orders times(boolean autoregressive, int... lags) {
    List<List<Integer>> more = new ArrayList<>(autoregressive ? arFactors : maFactors);
    more.add(Arrays.stream(lags).sorted().boxed().toList());
    return autoregressive
        ? new Orders(p, q, seasonalP, seasonalQ, List.copyOf(more), maFactors)
        : new Orders(p, q, seasonalP, seasonalQ, arFactors, List.copyOf(more));
  }

  public boolean isSeasonal() {
    return seasonalP + seasonalQ > 0;
  }

  /** Returns whether another form is this one with some coefficients at zero. */
  public boolean contains(Orders other) {
    return other.p <= p
        && other.q <= q
        && other.seasonalP <= seasonalP
        && other.seasonalQ <= seasonalQ
        && Collections.indexOfSubList(arFactors, other.arFactors) == 0
        && Collections.indexOfSubList(maFactors, other.maFactors) == 0;
  }

  /** Lists the factors. A name that an earlier factor has taken gets a suffix: theta1_2. */
  public List<LagFactor> factors(Frequency base) {
    if (isSeasonal()) {
      Differencing.requireSeasons(base);
    }
    List<LagFactor> factors = new ArrayList<>();
    Map<String, Integer> uses = new HashMap<>();
    BiConsumer<String, List<Integer>> add =
        (letter, numbers) -> {
          int unit = Character.isUpperCase(letter.charAt(0)) ? base.perYear() : 1;
          List<String> names = new ArrayList<>();
          for (int number : numbers) {
            int use = uses.merge(letter + number, 1, Integer::sum);
            names.add(letter + number + (use > 1 ? "_" + use : ""));
          }
          if (!numbers.isEmpty()) {
            factors.add(
                new LagFactor(
                    letter.endsWith("hi"), numbers.stream().map(k -> k * unit).toList(), names));
          }
        };
    add.accept("phi", upTo(p));
    add.accept("theta", upTo(q));
    add.accept("Phi", upTo(seasonalP));
    add.accept("Theta", upTo(seasonalQ));
    arFactors.forEach(lags -> add.accept("phi", lags));
    maFactors.forEach(lags -> add.accept("theta", lags));
    ModelLimits.requireSize(uses.size(), factors.stream().mapToDouble(LagFactor::degree).sum());
    return factors;
  }

  /** Adds the orders to a saved model. */
  public Fields addTo(Fields saved) {
    return saved
        .put("p", p)
        .put("q", q)
        .put("P", seasonalP)
        .put("Q", seasonalQ)
        .put("arFactors", arFactors)
        .put("maFactors", maFactors);
  }

  private static List<Integer> upTo(int order) {
    return IntStream.rangeClosed(1, order).boxed().toList();
  }

  /** Returns the orders as in (0,1,1)(0,1,1) × MA[3,10], with or without those of differencing. */
  public String describe(Differencing differencing, boolean showsDifferences) {
    String regular = showsDifferences ? "," + differencing.regular() + "," : ",";
    String seasonal = showsDifferences ? "," + differencing.seasonal() + "," : ",";
    StringBuilder text = new StringBuilder("(" + p + regular + q + ")");
    if (isSeasonal() || differencing.seasonal() > 0) {
      text.append('(').append(seasonalP).append(seasonal).append(seasonalQ).append(')');
    }
    arFactors.forEach(lags -> text.append(" × AR").append(lags.toString().replace(" ", "")));
    maFactors.forEach(lags -> text.append(" × MA").append(lags.toString().replace(" ", "")));
    return text.toString();
  }
}
