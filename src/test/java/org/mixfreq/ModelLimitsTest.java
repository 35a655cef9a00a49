package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.mixfreq.arima.Gexp;
import org.mixfreq.arima.Sarima;
import org.mixfreq.diagnostics.Correlogram;
import org.mixfreq.evaluation.MonteCarlo;
import org.mixfreq.factor.FactorCoefficients;
import org.mixfreq.factor.FactorModel;
import org.mixfreq.internal.work.Job;
import org.mixfreq.internal.work.Lazy;
import org.mixfreq.internal.work.Parallel;
import org.mixfreq.varma.Var;
import org.mixfreq.varma.Varma;

class ModelLimitsTest {
  private static Panel noise(int series, int length) {
    Random random = new Random(1);
    return Panel.of(
        IntStream.range(0, series)
            .mapToObj(s -> Series.of("x" + s, "1001-01", random.doubles(length).toArray()))
            .toList());
  }

  @Test
  void statedLimitsAreRefusedWithTheirNumbers() {
    assertRefused(() -> Var.of(Integer.MAX_VALUE), "at most 1000");
    assertRefused(() -> noise(100, 20).model(Var.of(24)).fit(), "250000 coefficients", "200000");
    assertRefused(() -> noise(3, 20).model(FactorModel.of(1).errorLags(1 << 30)).fit(), "limits");
    Fit fit = noise(1, 50).model(Var.of(1)).fit();
    assertRefused(() -> fit.forecast(Integer.MAX_VALUE), "at most 12000");
    assertRefused(() -> Correlogram.of(fit.data().get("x0"), Integer.MAX_VALUE), "at most 12000");
  }

  @Test
  void workThatCannotFitInASmallHeapIsRefused() throws Exception {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process child =
        new ProcessBuilder(
                java,
                "-Xmx64m",
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path"),
                getClass().getName())
            .redirectErrorStream(true)
            .start();
    String output = new String(child.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, child.waitFor(), output);
    assertEquals(
        11,
        output
            .lines()
            .filter(line -> line.contains("needs a heap of about") && line.contains("-Xmx"))
            .count(),
        output);
    assertMentions(output, "x0 is delayed by 600 base periods");
    assertMentions(output, "Simulating 1 series over 2921940 periods");
  }

  @Test
  void workThatFillsTheHeapUnforeseenIsRefusedToo() {
    Supplier<Object> huge = () -> new long[Integer.MAX_VALUE];
    assertRefused(() -> Job.run("Fitting", huge), "Fitting needs a heap", "-Xmx");
    assertRefused(() -> new Lazy<>(huge).get(), "needs a heap");
    assertRefused(() -> Parallel.map(4, task -> huge.get()), "needs a heap");
  }

  /** Runs in the small heap. */
  public static void main(String[] arguments) {
    List<Runnable> work =
        List.of(
            () -> noise(20, 1200).model(Var.of(12)).fit(),
            () -> noise(1, 12_000).model(Gexp.of(1).longMemory()).fit(),
            () -> noise(2, 2400).model(Varma.of(0, 0).maFactor(900)).fit(),
            () -> noise(2, 6000).model(Varma.of(0, 0).maFactor(100)).fit(),
            () -> noise(1, 6000).model(Var.of(1)).fit().latent("x0").covariance(),
            () -> noise(1, 900).get("x0").delayed(600).model(Var.of(1)).fit(),
            () -> Sarima.of(0, 0, 0).simulate("2000-01-01", "9999-12-31", 1, "y"),
            () ->
                Var.of(1)
                    .at(noise(1, 50).model(Var.of(1)).fit().coefficients())
                    .simulate("2000-01-01", "9999-12-31", 1, "y"),
            () ->
                FactorModel.of(1)
                    .factorLags(0)
                    .errorLags(0)
                    .at(
                        FactorCoefficients.of(
                            new double[][] {{1}, {1}}, new double[][] {{1}}, 1, 1))
                    .simulate("2000-01-01", "9999-12-31", 1, "y", "z"),
            () ->
                Series.of("y", "2000-01-01", 1, 3, 2, 5)
                    .model(Sarima.of(0, 0, 0))
                    .fit()
                    .asOf("9999")
                    .filled("y"),
            () -> MonteCarlo.run(Integer.MAX_VALUE, 1, List.of("x"), seed -> new double[1]));
    for (Runnable one : work) {
      try {
        one.run();
      } catch (IllegalArgumentException e) {
        System.out.println(e.getMessage());
      }
    }
  }
}
