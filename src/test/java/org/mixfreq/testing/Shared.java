package org.mixfreq.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import org.mixfreq.Estimate;
import org.mixfreq.Panel;
import org.mixfreq.Series;
import org.mixfreq.internal.io.read.Storage;
import tech.tablesaw.api.Table;

/**
 * The reference answers and real files in the folder MIXFREQ_SHARED. Without it, tests are skipped.
 */
public final class Shared {
  private Shared() {}

  public static Path file(String name) {
    String folder = System.getenv("MIXFREQ_SHARED");
    assumeTrue(folder != null && !folder.isBlank(), "MIXFREQ_SHARED is not set");
    return Path.of(folder, name);
  }

  public static Panel paper(String name) {
    return Panel.read(file("data/papers/" + name + ".csv"));
  }

  public static JsonObject reference(String name) {
    String text = new String(Storage.read(file("reference.json")), StandardCharsets.UTF_8);
    return new Gson().fromJson(text, JsonObject.class).getAsJsonObject(name);
  }

  public static double[][] matrix(JsonObject reference, String key) {
    return new Gson().fromJson(reference.get(key), double[][].class);
  }

  public static double[] vector(JsonObject reference, String key) {
    return new Gson().fromJson(reference.get(key), double[].class);
  }

  /** Asserts the agreement that is required at given parameters. */
  public static void assertMatches(JsonElement expected, double actual) {
    assertEquals(expected.getAsDouble(), actual, 1e-7 * Math.abs(expected.getAsDouble()));
  }

  public static void assertMatches(JsonElement expected, Estimate actual, String period) {
    assertMatches(expected.getAsJsonObject().get("mean"), actual.mean().at(period));
    assertMatches(
        expected.getAsJsonObject().get("standard_error"), actual.standardError().at(period));
  }

  /** Returns a column of a textbook file, which has no dates, as months from 2000 on. */
  public static Series textbook(String name, String column) {
    Table table = Table.read().csv(file("data/textbook/" + name + ".csv").toFile());
    return Series.of(column, "2000-01", table.numberColumn(column).asDoubleArray());
  }
}
