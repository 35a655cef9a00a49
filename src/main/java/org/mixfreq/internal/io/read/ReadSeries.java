package org.mixfreq.internal.io.read;

import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.series.Aggregation;
import org.mixfreq.internal.series.Values;

/**
 * One series of a file, with what looks wrong about it and what else the file says of it.
 *
 * @param aggregation what the values are, if the reader made them from days
 */
public record ReadSeries(
    String name,
    Values values,
    List<String> warnings,
    Map<String, String> metadata,
    @Nullable Aggregation aggregation) {
  ReadSeries with(String otherName, Map<String, String> otherMetadata) {
    return new ReadSeries(otherName, values, warnings, otherMetadata, aggregation);
  }

  /** Returns the units that the file states, or nothing. */
  public String units() {
    return metadata.entrySet().stream()
        .filter(entry -> Headings.isUnit(entry.getKey()))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse("");
  }

  /** Returns the file's words for a series that is named by a code, or nothing. */
  public static String title(String name, Map<String, String> metadata) {
    return Hints.clip(
        metadata.entrySet().stream()
            .filter(entry -> Headings.isTitle(entry.getKey()) && !name.contains(entry.getValue()))
            .map(Map.Entry::getValue)
            .collect(Collectors.joining("; ")));
  }
}
