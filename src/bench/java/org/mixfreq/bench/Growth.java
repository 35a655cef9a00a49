package org.mixfreq.bench;

import java.lang.ref.Reference;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.mixfreq.Estimate;
import org.mixfreq.Estimation;
import org.mixfreq.Fit;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.arima.Gexp;
import org.mixfreq.arima.Sarima;
import org.mixfreq.arima.TransferFunction;
import org.mixfreq.factor.FactorModel;
import org.mixfreq.internal.linalg.Polynomials;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;
import org.mixfreq.varma.Coefficients;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.Varma;

/** Measures what ten times the length costs, and prints the rows of a table. */
public final class Growth {
  /** The search stops here, so that both lengths do like work. */
  private static final int ITERATIONS = 5;

  /** The length of the sample that forecasts start from. */
  private static final int SHORT = 300;

  private Growth() {}

  /** Takes no arguments. */
  public static void main(String[] arguments) {
    Sarima ar = Sarima.of(1, 0, 0);
    TransferFunction transfer =
        TransferFunction.of("a", ar, TransferFunction.Input.of("b", ar).denominator(1));
    Sarima airline = Case.AIRLINE_MODEL;
    row("VAR(2), mixed", 5000, data -> data.model(Var.of(2)));
    row("VARMA(1,1), mixed", 5000, data -> data.model(Varma.of(1, 1)));
    row("factor (1,1,1), mixed", 5000, data -> data.model(FactorModel.of(1)));
    row(
        "seasonal VARIMA, mixed",
        5000,
        data ->
            data.select("a", "c")
                .map(Growth::summed)
                .model(Varma.of(1, 0).seasonal(1, 0).differenced(1, 0)));
    row("transfer function", 5000, data -> data.select("a", "b").model(transfer));
    row(
        "airline, with a gap",
        5000,
        data -> seasonal(data.get("a")).without("1100-03", "1100-03").model(airline));
    row("AR(1), mixed", 5000, data -> data.get("c").model(ar).base(Frequency.MONTHLY));
    row("long memory, complete", 300, data -> data.get("a").model(Gexp.of(1).longMemory()));
    row(
        "long memory, with a gap",
        150,
        data -> data.get("a").without("1005-03", "1005-03").model(Gexp.of(1).longMemory()));
  }

  /** A model's work on a sample of some length, and the megabytes that its results hold. */
  private record Costs(List<DoubleSupplier> works, double held) {}

  private static void row(String name, int length, Function<Panel, Estimation<?>> model) {
    costs(length, model).works().forEach(work -> Clock.within(500, work));
    Costs small = costs(length, model);
    Costs large = costs(10 * length, model);
    StringBuilder line = new StringBuilder("| " + name + " | " + 10 * length + " |");
    for (int k = 0; k < small.works().size(); k++) {
      double[] times = Clock.inTurn(7, 100, small.works().get(k), large.works().get(k));
      line.append(cell(times[0], times[1]));
    }
    System.out.println(line.append(cell(small.held(), large.held())));
  }

  private static String cell(double small, double large) {
    return String.format(Locale.ROOT, " %.1f (%.1f×) |", large, large / small);
  }

  /** The works are a likelihood, a search, the smoothing and a forecast in levels. */
  private static Costs costs(int length, Function<Panel, Estimation<?>> model) {
    Panel data = draw(length);
    Supplier<Fit> search = () -> model.apply(data).maxIterations(ITERATIONS).fit();
    Fit fit = search.get();
    String name = fit.data().names().get(fit.data().names().size() - 1);
    double before = Clock.liveMegabytes();
    Estimate latent = search.get().latent(name);
    double sum = Vectors.sum(latent.standardError().values());
    double held = Clock.liveMegabytes() - before;
    Reference.reachabilityFence(latent);

    Fit brief = model.apply(draw(SHORT).map(Growth::asChanges)).maxIterations(ITERATIONS).fit();
    // The horizon is 12,000 periods for the longest samples, and a tenth of that for the shorter.
    int horizon = length * 6 / 25;
    String end = fit.last().toString();
    return new Costs(
        List.of(
            () -> fit.asOf(end).logLikelihood(),
            () -> search.get().parameters().size(),
            () -> {
              Estimate again = fit.asOf(end).latent(name);
              return again.mean().size() + again.standardError().size() + sum;
            },
            () -> brief.forecast(horizon).levels().table().rowCount()),
        held);
  }

  /** Returns the same values as the differences of a level, which a forecast has to add up. */
  private static Series asChanges(Series series) {
    return series.cumulativeSum().flow().diff();
  }

  private static Series summed(Series changes) {
    return filtered(changes, new double[] {1}, new double[] {1, -1}).flow();
  }

  private static Series seasonal(Series shocks) {
    return filtered(
        shocks,
        Polynomials.multiply(Polynomials.oneMinus(1, 0.6), Polynomials.oneMinus(12, 0.6)),
        Polynomials.differencing(1, 1, 12));
  }

  private static Series filtered(Series series, double[] numerator, double[] denominator) {
    return Series.of(
        series.name(),
        series.first().toString(),
        Polynomials.divide(
            Polynomials.multiply(numerator, series.values()), denominator, series.size() - 1));
  }

  /** Draws two monthly series and a quarterly flow. */
  private static Panel draw(int length) {
    Coefficients truth =
        Coefficients.ofCovariance(new double[][] {{1, 0.5, 0.4}, {0.5, 1, 0.3}, {0.4, 0.3, 1}})
            .withAr(new double[][] {{0.5, 0.2, 0}, {0, 0.4, 0}, {0.2, 0, 0.3}});
    Panel months =
        Var.of(1)
            .at(truth)
            .simulate(
                "1001-01", Period.parse("1001-01").plus(length - 1).toString(), 1, "a", "b", "c");
    return months.with(months.get("c").flow().aggregate(Frequency.QUARTERLY));
  }
}
