package org.mixfreq.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Rearranges columns by matching the labels of their rows. */
final class Matching {
  private static final String PRINTED = "printed ";

  private Matching() {}

  /** Returns one row for each label down, and a group of the values for each label across. */
  static List<Field> pivot(List<Field> down, Field across, List<Field> values) {
    List<Field> both = new ArrayList<>(down);
    both.add(across);
    Map<List<String>, Integer> cells =
        index(both, "A pivot needs one row for each cell", "Pick rows with where(...) first.");
    int[] firsts = firstRows(down);
    List<Field> result = new ArrayList<>(down.stream().map(field -> field.rows(firsts)).toList());
    List<Field> formatted = values.stream().map(Field::formatted).toList();
    for (int top : firstRows(List.of(across))) {
      Cell label = across.at(top);
      int[] rows = new int[firsts.length];
      for (int i = 0; i < rows.length; i++) {
        List<String> key = new ArrayList<>(key(down, firsts[i]));
        key.add(label.key());
        rows[i] = cells.getOrDefault(key, -1);
      }
      String group = (label.isNumber() ? across.name() + " = " : "") + label.label();
      for (Field value : formatted) {
        result.add(
            values.size() == 1
                ? value
                    .rows(rows)
                    .headed(label.label(), value.name() + ", by " + across.name(), label.label())
                : value.rows(rows).headed(group + " " + value.name(), group, value.name()));
      }
    }
    return result;
  }

  /** Returns our columns with the other table's, each next to the one that it corresponds to. */
  static List<Field> beside(List<Field> ours, List<Field> theirs) {
    List<String> names = ours.stream().map(Field::name).toList();
    List<Field> theirKeys = theirs.stream().filter(one -> names.contains(one.name())).toList();
    if (theirKeys.isEmpty() || theirKeys.size() == theirs.size()) {
      throw new IllegalArgumentException(
          "The tables must share the columns that label their rows, and only those. One has "
              + names
              + " and the other "
              + theirs.stream().map(Field::name).toList()
              + ". Change a heading with renamed(...).");
    }
    List<Field> ourKeys =
        theirKeys.stream().map(key -> ours.get(names.indexOf(key.name()))).toList();
    int[] rows = partners(ourKeys, theirKeys);
    List<Field> result = new ArrayList<>(ours);
    for (Field field : theirs) {
      if (names.contains(field.name())) {
        continue;
      }
      Field matched = field.rows(rows);
      List<Field> twins = ours.stream().filter(one -> corresponds(one, field)).toList();
      for (int row = 0; row < rows.length && !twins.isEmpty(); row++) {
        int at = row;
        if (matched.at(row).isNumber() && twins.stream().allMatch(one -> one.at(at).isEmpty())) {
          throw new IllegalArgumentException(
              "The figure in \""
                  + field.name()
                  + "\" for "
                  + describe(ourKeys, row)
                  + " has no partner: the computed cell is empty. Compute it, or leave it out of"
                  + " the printed table with where(...) or without(...).");
        }
      }
      int last =
          IntStream.range(0, result.size())
              .filter(c -> corresponds(result.get(c), field))
              .max()
              .orElse(result.size() - 1);
      result.add(last + 1, matched);
    }
    return result;
  }

  /** Returns their row for each of ours, or -1, and insists that each of theirs is used. */
  private static int[] partners(List<Field> ourKeys, List<Field> theirKeys) {
    String need = "Each row needs a label of its own to be matched";
    String fix = "Pick rows with where(...), or add a column with labelled(...).";
    Map<List<String>, Integer> ours = index(ourKeys, need, fix);
    Map<List<String>, Integer> theirs = index(theirKeys, need, fix);
    int[] alone =
        theirs.entrySet().stream()
            .filter(entry -> !ours.containsKey(entry.getKey()))
            .mapToInt(Map.Entry::getValue)
            .toArray();
    if (alone.length > 0) {
      throw new IllegalArgumentException(
          alone.length
              + " of the "
              + theirs.size()
              + " printed rows found no computed partner: "
              + some(theirKeys, alone)
              + ". The computed rows are "
              + some(ourKeys, IntStream.range(0, ours.size()).toArray())
              + ". Make the labels agree, or pick rows with"
              + " beside(ResultTable.printed(name).where(...)).");
    }
    return ours.keySet().stream().mapToInt(key -> theirs.getOrDefault(key, -1)).toArray();
  }

  private static boolean corresponds(Field one, Field printed) {
    return stem(one.name()).equals(stem(printed.name()));
  }

  /** Returns "s.e." for both "s.e. (Hessian)" and "printed s.e.". */
  private static String stem(String name) {
    return (name.startsWith(PRINTED) ? name.substring(PRINTED.length()) : name)
        .replaceFirst(" \\([^()]*\\)$", "");
  }

  private static Map<List<String>, Integer> index(List<Field> keys, String need, String fix) {
    Map<List<String>, Integer> rows = new LinkedHashMap<>();
    for (int row = 0; row < keys.get(0).cells().size(); row++) {
      if (rows.put(key(keys, row), row) != null) {
        throw new IllegalArgumentException(
            need + ", but several have " + describe(keys, row) + ". " + fix);
      }
    }
    return rows;
  }

  private static int[] firstRows(List<Field> keys) {
    Map<List<String>, Integer> rows = new LinkedHashMap<>();
    IntStream.range(0, keys.get(0).cells().size())
        .forEach(row -> rows.putIfAbsent(key(keys, row), row));
    return rows.values().stream().mapToInt(Integer::intValue).toArray();
  }

  private static List<String> key(List<Field> keys, int row) {
    return keys.stream().map(field -> field.at(row).key()).toList();
  }

  private static String some(List<Field> keys, int[] rows) {
    return rows.length == 0
        ? "none"
        : Arrays.stream(rows)
                .limit(4)
                .mapToObj(row -> describe(keys, row))
                .collect(Collectors.joining("; "))
            + (rows.length > 4 ? "; and " + (rows.length - 4) + " more" : "");
  }

  private static String describe(List<Field> keys, int row) {
    return keys.stream()
        .map(field -> field.name() + " \"" + field.at(row).label() + "\"")
        .collect(Collectors.joining(", "));
  }
}
