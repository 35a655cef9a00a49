package org.mixfreq.internal.io.read;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Divisions of rows into classes, as each row's class, numbered in the order of first appearance.
 */
final class Partitions {
  private Partitions() {}

  static <T> int[] numbered(List<T> items) {
    Map<T, Integer> numbers = new HashMap<>();
    return items.stream()
        .mapToInt(item -> numbers.computeIfAbsent(item, key -> numbers.size()))
        .toArray();
  }

  /** Returns the classes of rows that agree in both. */
  static int[] combined(int[] one, int[] other) {
    long size = distinct(other);
    long pairs = size * distinct(one);
    int[] both = new int[one.length];
    if (pairs > 4L * one.length) {
      Map<Long, Integer> numbers = new HashMap<>();
      Arrays.setAll(
          both, i -> numbers.computeIfAbsent(one[i] * size + other[i], key -> numbers.size()));
      return both;
    }
    int[] numbers = new int[(int) pairs];
    int count = 0;
    for (int i = 0; i < both.length; i++) {
      int pair = (int) (one[i] * size + other[i]);
      if (numbers[pair] == 0) {
        numbers[pair] = ++count;
      }
      both[i] = numbers[pair] - 1;
    }
    return both;
  }

  static int distinct(int[] classes) {
    return Arrays.stream(classes).max().orElse(-1) + 1;
  }

  /** Returns the rows of each class. */
  static int[][] members(int[] classes) {
    int[] sizes = new int[distinct(classes)];
    Arrays.stream(classes).forEach(own -> sizes[own]++);
    int[][] members = Arrays.stream(sizes).mapToObj(int[]::new).toArray(int[][]::new);
    for (int i = classes.length - 1; i >= 0; i--) {
      members[classes[i]][--sizes[classes[i]]] = i;
    }
    return members;
  }
}
