package org.mixfreq.arima;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.engine.kalman.Dynamics;
import org.mixfreq.internal.engine.kalman.Structure;
import org.mixfreq.internal.lags.Differencing;
import org.mixfreq.internal.linalg.Vectors;
import org.mixfreq.internal.model.Parameter;
import org.mixfreq.internal.model.Parameter.Kind;
import org.mixfreq.internal.optim.Real;
import org.mixfreq.internal.sample.Scaling;
import org.mixfreq.time.Frequency;
import org.mixfreq.time.Period;

/**
 * A transfer function model as state-space equations of the differenced series. Each series has a
 * shock of its own, and each input an effect v with δ(B) v = ω(B) x(t - b).
 */
final class TransferDynamics implements Dynamics {
  /** One series' ARMA, followed in the point by the deviation of its shock. */
  record Part(String name, int variable, ArmaPolynomials arma, int offset) {
    double[] own(double[] point) {
      return Arrays.copyOfRange(point, offset, offset + arma.size());
    }

    /** Returns a point with other parameters of this ARMA. */
    double[] with(double[] point, double[] own) {
      double[] result = point.clone();
      System.arraycopy(own, 0, result, offset, own.length);
      return result;
    }

    int deviation() {
      return offset + arma.size();
    }
  }

  final TransferFunction spec;
  final Scaling scaling;
  final Frequency base;

  /** The output, then the inputs. */
  final List<Part> parts = new ArrayList<>();

  /** All ω and δ, input by input. They come first in the point. */
  private final List<Parameter> transfer = new ArrayList<>();

  private final double[] units;
  private final double[] fixed;
  private final int[] free;
  private final int size;
  private final Structure structure;

  TransferDynamics(TransferFunction spec, Scaling scaling, Frequency base) {
    this.spec = spec;
    this.scaling = scaling;
    this.base = base;
    DoubleStream.Builder scales = DoubleStream.builder();
    for (TransferFunction.Input input : spec.inputs) {
      for (int k = 0; k <= input.numerator + input.denominator; k++) {
        boolean omega = k <= input.numerator;
        transfer.add(
            Parameter.element(
                Kind.DYNAMIC,
                omega ? "omega" + k : "delta" + (k - input.numerator),
                spec.output,
                input.name));
        scales.add(omega ? unit(spec.output) / unit(input.name) : 1);
      }
    }
    units = scales.build().toArray();
    spec.fixed
        .keySet()
        .forEach(
            name ->
                Names.indexOf(
                    name, Parameter.labels(transfer), "coefficient of a transfer function"));
    fixed =
        IntStream.range(0, units.length)
            .mapToDouble(
                k -> spec.fixed.getOrDefault(transfer.get(k).label(), Double.NaN) / units[k])
            .toArray();
    free =
        IntStream.range(0, units.length)
            .filter(k -> !spec.fixed.containsKey(transfer.get(k).label()))
            .toArray();
    int offset = free.length;
    for (String name : spec.series()) {
      Sarima model = parts.isEmpty() ? spec.noise : spec.inputs.get(parts.size() - 1).model;
      parts.add(
          new Part(
              name,
              scaling.names().indexOf(name),
              new ArmaPolynomials(model.orders.factors(base), model.options),
              offset));
      offset = parts.get(parts.size() - 1).deviation() + 1;
    }
    size = offset;
    Real[] ones = Real.of(Vectors.filled(size, 1));
    Structure form = Structure.of(out -> write(ones, out), 0);
    structure =
        Structure.of(
            out -> write(ones, out),
            parts.stream().mapToInt(part -> form.depth(part.variable())).max().orElseThrow());
  }

  double unit(String series) {
    return scaling.units()[scaling.names().indexOf(series)];
  }

  /** Returns ω(B) B^b, or δ(B), of the standardised series by lag. */
  NavigableMap<Integer, Real> transfer(Real[] point, int input, boolean numerator) {
    Real[] all = Real.of(fixed);
    IntStream.range(0, free.length).forEach(k -> all[free[k]] = point[k]);
    TransferFunction.Input form = spec.inputs.get(input);
    int at = transfer.indexOf(Parameter.element(Kind.DYNAMIC, "omega0", spec.output, form.name));
    int shift = numerator ? form.delay : 0;
    NavigableMap<Integer, Real> terms =
        new TreeMap<>(Map.of(shift, numerator ? all[at] : Real.ONE));
    for (int k = 1; k <= (numerator ? form.numerator : form.denominator); k++) {
      terms.put(shift + k, all[at + k + (numerator ? 0 : form.numerator)].times(-1));
    }
    return terms;
  }

  /**
   * Returns the differences that the output has beyond those of an input, or for part 0 of the
   * noise.
   */
  double[] furtherDifferences(int part) {
    Differencing all = spec.differencing(spec.output);
    Differencing own =
        (part == 0 ? spec.noise : spec.inputs.get(part - 1).model).options.differencing();
    return all.of(all.regular() - own.regular(), all.seasonal() - own.seasonal()).polynomial(base);
  }

  private static Map<Integer, Real> times(Map<Integer, Real> terms, double[] polynomial) {
    Map<Integer, Real> product = new TreeMap<>();
    terms.forEach(
        (lag, weight) ->
            IntStream.range(0, polynomial.length)
                .filter(k -> polynomial[k] != 0)
                .forEach(k -> product.merge(lag + k, weight.times(polynomial[k]), Real::plus)));
    return product;
  }

  @Override
  public Structure structure() {
    return structure;
  }

  @Override
  public void write(Real[] parameters, Period period, Structure.Writer out) {
    write(parameters, out);
  }

  /** Variable n + i is part i's shock, and 2n + i - 1 its effect on the output. */
  private void write(Real[] point, Structure.Writer out) {
    int n = parts.size();
    for (int i = n - 1; i >= 0; i--) {
      Part part = parts.get(i);
      Real[] own = Arrays.copyOfRange(point, part.offset(), part.deviation());
      out.generate(n + i, point[part.deviation()].times(point[part.deviation()]));
      NavigableMap<Integer, Real> ar = part.arma().terms(own, true);
      terms(out, part.variable(), ar.tailMap(1), -1);
      terms(
          out,
          n + i,
          times(part.arma().terms(own, false), i == 0 ? furtherDifferences(0) : new double[] {1}),
          1);
      for (int input = 1; i == 0 && input < n; input++) {
        terms(out, 2 * n + input - 1, ar, 1);
      }
      out.generate(part.variable(), Real.ZERO);
      if (i > 0) {
        terms(out, 2 * n + i - 1, transfer(point, i - 1, false).tailMap(1), -1);
        terms(out, part.variable(), times(transfer(point, i - 1, true), furtherDifferences(i)), 1);
        out.generate(2 * n + i - 1, Real.ZERO);
      }
    }
  }

  private static void terms(
      Structure.Writer out, int variable, Map<Integer, Real> byLag, int sign) {
    byLag.forEach((lag, weight) -> out.term(variable, lag, weight.times(sign)));
  }

  @Override
  public List<Parameter> parameters() {
    List<Parameter> all = new ArrayList<>(Arrays.stream(free).mapToObj(transfer::get).toList());
    for (Part part : parts) {
      part.arma().names().forEach(name -> all.add(Parameter.own(Kind.DYNAMIC, name, part.name())));
      all.add(Parameter.own(Kind.SCALE, "variance", part.name()));
    }
    return all;
  }

  @Override
  public double[] report(double[] point) {
    double[] result = new double[size];
    IntStream.range(0, free.length).forEach(k -> result[k] = point[k] * units[free[k]]);
    for (Part part : parts) {
      System.arraycopy(
          part.arma().report(part.own(point)), 0, result, part.offset(), part.arma().size());
      result[part.deviation()] = Math.pow(point[part.deviation()] * unit(part.name()), 2);
    }
    return result;
  }

  double[] pointNamed(Map<String, Double> estimates) {
    double[] point = new double[size];
    IntStream.range(0, free.length)
        .forEach(
            k ->
                point[k] =
                    estimates.getOrDefault(transfer.get(free[k]).label(), 0.0) / units[free[k]]);
    for (Part part : parts) {
      UnaryOperator<String> label =
          symbol -> Parameter.own(Kind.DYNAMIC, symbol, part.name()).label();
      System.arraycopy(
          part.arma().pointNamed(name -> estimates.getOrDefault(label.apply(name), 0.0)),
          0,
          point,
          part.offset(),
          part.arma().size());
      point[part.deviation()] =
          Math.sqrt(estimates.getOrDefault(label.apply("variance"), Math.pow(unit(part.name()), 2)))
              / unit(part.name());
    }
    return point;
  }

  /**
   * Tries each start of the ARMA parts with an effect that fades, and the first also with ones that
   * last or alternate.
   */
  List<double[]> starts() {
    int most = parts.stream().mapToInt(part -> part.arma().starts().size()).max().orElseThrow();
    List<double[]> starts =
        new ArrayList<>(IntStream.range(0, most).mapToObj(k -> start(k, 0.3)).toList());
    if (hasDenominator()) {
      starts.addAll(List.of(start(0, 0.8), start(0, -0.4)));
    }
    return starts;
  }

  boolean hasDenominator() {
    return spec.inputs.stream().anyMatch(input -> input.denominator > 0);
  }

  /** Returns a point with weak effects that fade in a random way. */
  double[] withOtherEffects(double[] point, Random random) {
    double[] start = point.clone();
    for (int k = 0; k < free.length; k++) {
      String name = transfer.get(free[k]).symbol();
      start[k] =
          name.startsWith("omega")
              ? 0.1 * random.nextGaussian()
              : name.equals("delta1") ? 0.97 * Math.sin(random.nextDouble(-1.5, 1.5)) : 0;
    }
    return start;
  }

  private double[] start(int number, double decay) {
    double[] point = new double[size];
    IntStream.range(0, free.length)
        .forEach(
            k ->
                point[k] =
                    transfer.get(free[k]).symbol().equals("delta1")
                        ? decay
                        : transfer.get(free[k]).symbol().equals("omega0") ? 0.05 : 0);
    for (Part part : parts) {
      List<double[]> own = part.arma().starts();
      System.arraycopy(own.get(number % own.size()), 0, point, part.offset(), part.arma().size());
      point[part.deviation()] = 1;
    }
    return point;
  }

  @Override
  public boolean isAdmissible(double[] point, Period period) {
    return parts.stream().allMatch(part -> part.arma().isAdmissible(part.own(point)));
  }

  @Override
  public Map<Integer, String> shocks() {
    Map<Integer, String> shocks = new LinkedHashMap<>();
    IntStream.range(0, parts.size())
        .forEach(i -> shocks.put(parts.size() + i, parts.get(i).name()));
    return shocks;
  }
}
