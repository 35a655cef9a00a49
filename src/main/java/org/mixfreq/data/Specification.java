package org.mixfreq.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.mixfreq.internal.io.read.Bundled;
import org.mixfreq.internal.io.read.Sheet;

/**
 * How the authors of a bundled panel treat one of its series.
 *
 * @param lag the typical number of days from the end of a period to its release
 */
record Specification(String name, String transformation, List<String> groups, int lag) {
  /** Reads the specifications of one panel, by name and in its authors' order. */
  static Map<String, Specification> of(String panel) {
    Map<String, Specification> all = new LinkedHashMap<>();
    for (Sheet.Row row : Bundled.sheet("specifications.csv").rows()) {
      List<String> cells = row.cells();
      if (cells.get(0).equals(panel)) {
        all.put(
            cells.get(1),
            new Specification(
                cells.get(1),
                cells.get(2),
                List.of(cells.get(3).split(" ")),
                Integer.parseInt(cells.get(4))));
      }
    }
    return all;
  }

  static Map<String, List<String>> groups(Map<String, Specification> all) {
    Map<String, List<String>> groups = new LinkedHashMap<>();
    for (Specification one : all.values()) {
      one.groups.forEach(
          group -> groups.computeIfAbsent(group, key -> new ArrayList<>()).add(one.name));
    }
    groups.replaceAll((group, names) -> List.copyOf(names));
    return Collections.unmodifiableMap(groups);
  }

  static Map<String, Integer> lags(Map<String, Specification> all) {
    Map<String, Integer> lags = new LinkedHashMap<>();
    all.forEach((name, one) -> lags.put(name, one.lag));
    return Collections.unmodifiableMap(lags);
  }
}
