package org.mixfreq.testing;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.Start;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Coefficients;
import org.mixfreq.varma.Varma;
import org.mixfreq.varma.VarmaFit;

/** A random VARMA model with random frequencies, weights, delays, errors and gaps. */
public final class RandomCase {
  public static final Period FIRST = Period.parse("2000-01");

  private static final double[][] WEIGHTS = {
    {1}, {1, 1, 1}, {1 / 3.0, 2 / 3.0, 1, 2 / 3.0, 1 / 3.0}, {0, 2}
  };

  public final Coefficients coefficients;
  public final Start start;
  public final int months;
  public final Panel data;
  public final double[][] weights;
  public final double[] noise;

  public RandomCase(long seed, int months, double gapShare) {
    Random random = new Random(seed);
    this.months = months;
    int n = 1 + random.nextInt(3);
    coefficients = coefficients(random, n, random.nextInt(4), random.nextInt(3));
    start = random.nextBoolean() ? Start.EXACT : Start.ZERO;
    weights = new double[n][];
    noise = new double[n];
    List<Series> series = new ArrayList<>();
    for (int i = 0; i < n; i++) {
      Frequency frequency = Frequency.values()[Math.min(3, random.nextInt(6))];
      weights[i] =
          WEIGHTS[frequency == Frequency.MONTHLY ? 3 * (random.nextInt(4) / 3) : random.nextInt(4)];
      noise[i] = random.nextInt(3) == 0 ? random.nextDouble() : 0;
      Map<Period, Double> values = new HashMap<>();
      int count = months * frequency.perYear() / 12;
      // The first month stays empty, since a zero start would fix a delayed value there.
      for (int k = frequency == Frequency.MONTHLY && weights[i][0] == 0 ? 1 : 0; k < count; k++) {
        if (k == 1 || random.nextDouble() >= gapShare) {
          values.put(FIRST.last(frequency).plus(k), 2 * random.nextGaussian());
        }
      }
      series.add(Series.of("x" + i, values).observedAs(weights[i]).errorVariance(noise[i]));
    }
    data = Panel.of(series);
  }

  /** Draws coefficients whose roots all lie well inside the unit circle. */
  public static Coefficients coefficients(Random random, int n, int p, int q) {
    double[][] impact = matrix(random, n, 0.3);
    for (int i = 0; i < n; i++) {
      Arrays.fill(impact[i], i, n, 0);
      impact[i][i] = 1 + random.nextDouble();
    }
    Coefficients result = Coefficients.ofImpact(impact);
    for (int lag = 1; lag <= p; lag++) {
      result = result.withAr(matrix(random, n, Math.pow(0.8, lag) / (n * p)));
    }
    for (int lag = 1; lag <= q; lag++) {
      result = result.withMa(matrix(random, n, 0.7 / (n * q)));
    }
    return result;
  }

  private static double[][] matrix(Random random, int n, double bound) {
    return Stream.generate(() -> random.doubles(n, -bound, bound).toArray())
        .limit(n)
        .toArray(double[][]::new);
  }

  public VarmaFit fit() {
    return data.model(Varma.of(coefficients.arOrder(), coefficients.maOrder()).at(coefficients))
        .base(Frequency.MONTHLY)
        .sample(FIRST.toString(), FIRST.plus(months - 1).toString())
        .withoutMean()
        .start(start)
        .fit();
  }
}
