package org.mixfreq.internal.display.text;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Lays arrays out as tables. It remembers the names that belong to a matrix that the library
 * returned, for as long as that very array lives.
 */
public final class ArrayLabels {
  private static final int MOST_COLUMNS = 20;
  private static final int MOST_ROWS = 40;

  private record Known(String title, List<String> rows, List<String> columns) {}

  /** An array equals only itself, so this map goes by identity. */
  private static final Map<Object, Known> KNOWN = Collections.synchronizedMap(new WeakHashMap<>());

  private ArrayLabels() {}

  /** Returns a square matrix, after noting the names of its rows and columns. */
  public static double[][] square(String title, List<?> names, double[][] matrix) {
    if (names.size() == matrix.length) {
      KNOWN.put(matrix, new Known(title, texts(names), texts(names)));
    }
    return matrix;
  }

  /** Returns a matrix, after noting the names of its columns. */
  public static double[][] byColumn(String title, List<?> names, double[][] matrix) {
    KNOWN.put(matrix, new Known(title, List.of(), texts(names)));
    return matrix;
  }

  private static List<String> texts(List<?> names) {
    return names.stream().map(String::valueOf).toList();
  }

  /** Lays out a vector as one column beside its indexes. */
  public static Grid grid(double[] vector) {
    int[] rows = shown(vector.length, MOST_ROWS);
    double[] values =
        Arrays.stream(rows).mapToDouble(i -> i < 0 ? Double.NaN : vector[i]).toArray();
    List<String> digits = Numbers.column(true, values);
    List<String> cells =
        IntStream.range(0, rows.length)
            .mapToObj(i -> rows[i] < 0 ? Grid.ELLIPSIS : orNaN(digits.get(i)))
            .toList();
    return new Grid(
        "",
        List.of(stub(rows, List.of()), new Grid.Strip("", "value", true, cells, new BitSet())),
        0,
        vector.length > MOST_ROWS ? vector.length + " values" : "");
  }

  /** Lays out a matrix under its names, or else its indexes. Its rows may differ in length. */
  public static Grid grid(double[][] matrix) {
    Known known = KNOWN.getOrDefault(matrix, new Known("", List.of(), List.of()));
    int width = Arrays.stream(matrix).mapToInt(ArrayLabels::length).max().orElse(0);
    int[] rows = shown(matrix.length, MOST_ROWS);
    int[] columns = shown(width, MOST_COLUMNS);
    double[] values = new double[rows.length * columns.length];
    for (int k = 0; k < values.length; k++) {
      int i = rows[k % rows.length];
      int j = columns[k / rows.length];
      values[k] = i < 0 || j < 0 || j >= length(matrix[i]) ? Double.NaN : matrix[i][j];
    }
    List<String> digits = Numbers.column(true, values);
    Stream<Grid.Strip> strips =
        IntStream.range(0, columns.length)
            .mapToObj(
                c -> {
                  int j = columns[c];
                  String[] cells = new String[rows.length];
                  for (int r = 0; r < rows.length; r++) {
                    cells[r] =
                        rows[r] < 0 || j < 0
                            ? Grid.ELLIPSIS
                            : j < length(matrix[rows[r]])
                                ? orNaN(digits.get(c * rows.length + r))
                                : "";
                  }
                  return new Grid.Strip(
                      "", name(j, known.columns()), true, List.of(cells), new BitSet());
                });
    boolean cut = matrix.length > MOST_ROWS || width > MOST_COLUMNS;
    return new Grid(
        known.title(),
        Stream.concat(Stream.of(stub(rows, known.rows())), strips).toList(),
        0,
        cut ? Numbers.count(matrix.length, "row") + ", " + Numbers.count(width, "column") : "");
  }

  private static int length(double[] row) {
    return row == null ? 0 : row.length;
  }

  private static String orNaN(String digits) {
    return digits.isEmpty() ? "NaN" : digits;
  }

  private static Grid.Strip stub(int[] rows, List<String> names) {
    List<String> cells = Arrays.stream(rows).mapToObj(i -> name(i, names)).toList();
    return new Grid.Strip("", "", false, cells, new BitSet());
  }

  private static String name(int index, List<String> names) {
    return index < 0 ? Grid.ELLIPSIS : index < names.size() ? names.get(index) : "[" + index + "]";
  }

  /** Returns the indexes to show, with -1 for a middle that is left out. */
  private static int[] shown(int count, int most) {
    int end = most / 4;
    return count <= most
        ? IntStream.range(0, count).toArray()
        : IntStream.rangeClosed(0, 2 * end)
            .map(k -> k < end ? k : k == end ? -1 : count - 1 - 2 * end + k)
            .toArray();
  }
}
