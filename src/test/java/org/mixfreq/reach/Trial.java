package org.mixfreq.reach;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.mixfreq.Estimation;
import org.mixfreq.Fit;
import org.mixfreq.Model;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.arima.Sarima;
import org.mixfreq.data.Datasets;
import org.mixfreq.data.FredMd;
import org.mixfreq.factor.FactorModel;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.Varma;

/**
 * A seeded random panel of bundled series, with a model and a sample of 15 to 25 years.
 *
 * @param models the model, after all those that it contains
 * @param twins the same model in other families, if there are any
 */
public record Trial(
    String family,
    Panel data,
    int from,
    int to,
    List<Model<? extends Fit>> models,
    List<Model<? extends Fit>> twins) {
  private static final Panel MONTHLY = FredMd.transformed(Datasets.collection("fred-md"));
  private static final List<String> QUARTERLY =
      List.of("CP", "FINSLC1", "GDPC1", "GNPC96", "GPDIC1", "PCECC96", "WASCUR");
  private static final List<String> SEASONAL =
      List.of("CPIAUCNS", "CPITRNNS", "HOUSTNSA", "IMPCA", "PAYNSA", "PPIACO", "TOTALNS");

  /** Draws a trial. The seed's last digit decides the kind of model. */
  public static Trial of(int seed) {
    Random random = new Random(new SplittableRandom(seed).nextLong());
    int years = 15 + random.nextInt(11);
    int from = 1962 + random.nextInt(2024 - 1962 - years + 1);
    Draw draw = new Draw(random, from, from + years - 1);
    return switch (seed % 10) {
      case 0, 1 -> draw.factor(1, 1, 1);
      case 2 -> draw.factor(1, 1 + random.nextInt(2), 2);
      case 3 -> draw.factor(2, 1, 1);
      case 4 -> draw.var(1, 3 + random.nextInt(4));
      case 5 -> draw.var(2, 1 + random.nextInt(3));
      case 6 -> draw.varma();
      case 7, 8 -> draw.arma(1 + random.nextInt(3), 1 + random.nextInt(2));
      default -> draw.seasonal(1 + random.nextInt(2), 1 + random.nextInt(2));
    };
  }

  /** Returns the model that is on trial. */
  public Model<? extends Fit> model() {
    return models.get(models.size() - 1);
  }

  /** Returns the default estimation of the model on some data. */
  public Estimation<?> on(Panel panel) {
    return panel.model(model()).sample(Integer.toString(from), Integer.toString(to));
  }

  @Override
  public String toString() {
    return model() + " of " + String.join(", ", data.names()) + ", " + from + " to " + to;
  }

  private record Draw(Random random, int from, int to) {
    Trial factor(int factors, int p, int q) {
      return trial(
          "FactorModel", mixed(3 + random.nextInt(4)), FactorModel.upTo(factors, p, q), List.of());
    }

    Trial var(int p, int monthly) {
      return trial("Var", mixed(monthly), Var.upTo(p), List.of());
    }

    Trial varma() {
      Panel data = random.nextBoolean() ? mixed(1) : Panel.of(pick(MONTHLY.series(), 2));
      return trial(
          "Varma", data, List.of(Varma.of(1, 0), Varma.of(0, 1), Varma.of(1, 1)), List.of());
    }

    Trial arma(int p, int q) {
      return trial(
          "Sarima",
          Panel.of(pick(MONTHLY.series(), 1)),
          IntStream.range(0, (p + 1) * (q + 1))
              .mapToObj(k -> Sarima.of(k / (q + 1), 0, k % (q + 1)))
              .toList(),
          List.of(Varma.of(p, q)));
    }

    Trial seasonal(int p, int q) {
      return trial(
          "Sarima",
          Panel.of(pick(SEASONAL.stream().map(name -> Datasets.series(name).log()).toList(), 1)),
          IntStream.range(0, (p + 1) * (q + 1))
              .mapToObj(k -> Sarima.of(k / (q + 1), 1, k % (q + 1)).seasonal(0, 1, 1))
              .toList(),
          List.of(Varma.of(p, q).seasonal(0, 1).differenced(1, 1)));
    }

    private Trial trial(
        String family,
        Panel data,
        List<? extends Model<? extends Fit>> models,
        List<Model<? extends Fit>> twins) {
      return new Trial(family, data, from, to, List.copyOf(models), twins);
    }

    /** Returns the growth of one quarterly flow, and so many monthly series. */
    private Panel mixed(int monthly) {
      Series quarterly = Datasets.series(QUARTERLY.get(random.nextInt(QUARTERLY.size())));
      return Panel.of(quarterly.flow().growth()).with(Panel.of(pick(MONTHLY.series(), monthly)));
    }

    /** Picks among the monthly series that cover at least ten years of the sample. */
    private List<Series> pick(List<Series> all, int count) {
      List<Series> shuffled = new ArrayList<>(all);
      Collections.shuffle(shuffled, random);
      return shuffled.stream()
          .filter(one -> one.first().frequency().perYear() == 12)
          .filter(one -> Math.min(to, one.last().year()) - Math.max(from, one.first().year()) > 9)
          .limit(count)
          .toList();
    }
  }
}
