package org.mixfreq.nowcast;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;

/** Names for sets of series, under which their impacts are added up. */
record NewsGroups(Map<String, String> ofSeries, String otherwise) {
  static final String OTHER = "other";

  /** Each series is a group of its own. */
  static final NewsGroups NONE = new NewsGroups(Map.of(), "");

  /** Puts each series into the smallest group that lists it, so that no impact counts twice. */
  static NewsGroups of(Map<String, ? extends Collection<String>> groups, List<String> series) {
    Map<String, String> ofSeries = new HashMap<>();
    new TreeMap<>(groups)
        .entrySet().stream()
            .sorted(Comparator.comparingInt(group -> group.getValue().size()))
            .forEach(
                group ->
                    group.getValue().forEach(name -> ofSeries.putIfAbsent(name, group.getKey())));
    if (series.stream().noneMatch(ofSeries::containsKey)) {
      throw new IllegalArgumentException(
          "None of the groups "
              + new TreeSet<>(groups.keySet())
              + " lists a series of the fit, such as "
              + series.get(0)
              + ". Give each group the names of its series.");
    }
    return new NewsGroups(ofSeries, OTHER);
  }

  String of(String series) {
    return ofSeries.getOrDefault(series, otherwise.isEmpty() ? series : otherwise);
  }

  /** Adds up impacts that are given by series. */
  Map<String, Double> sum(Map<String, Double> bySeries) {
    Map<String, Double> sums = new LinkedHashMap<>();
    bySeries.forEach((name, impact) -> sums.merge(of(name), impact, Double::sum));
    return sums;
  }

  /** Returns so many names, those of the largest size first. */
  static List<String> largest(Map<String, Double> sizes, int count) {
    return sizes.keySet().stream()
        .sorted(Comparator.comparingDouble(name -> -Math.abs(sizes.getOrDefault(name, 0.0))))
        .limit(count)
        .toList();
  }
}
