package org.mixfreq.internal.io.read;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mixfreq.time.internal.Stamp;
import org.mixfreq.time.internal.Stamp.Form;

/** Names the columns of values from the header, and keeps the rest of it as their metadata. */
final class Naming {
  private static final Pattern BREAK = Pattern.compile("[ \\t]*+[\\n\\r\\t]\\s*+");

  /**
   * The columns of one series: one, or one for each month or quarter of the year.
   *
   * @param name empty if the header has none
   * @param parts each column's part of the year, or nothing if the rows are whole periods
   */
  record Measure(
      String name, List<Integer> columns, List<Stamp> parts, Map<String, String> metadata) {}

  private final Sheet sheet;
  private final List<Integer> columns;
  private final List<Layer> layers = new ArrayList<>();

  private Naming(Sheet sheet, Header header, List<Integer> columns) {
    this.sheet = sheet;
    this.columns = columns;
    for (int row : header.rows()) {
      List<String> cells =
          columns.stream().map(c -> BREAK.matcher(sheet.cell(row, c)).replaceAll(" ")).toList();
      String label = header.label(row);
      String[] dimensions = label.substring(0, Math.max(0, label.indexOf('\\'))).split(",", -1);
      // Eurostat packs several labels into one cell, under "unit,geo\time".
      if (dimensions.length > 1
          && cells.stream().allMatch(cell -> cell.split(",", -1).length == dimensions.length)) {
        for (int i = 0; i < dimensions.length; i++) {
          int part = i;
          layers.add(
              new Layer(
                  row,
                  dimensions[i],
                  cells.stream().map(cell -> cell.split(",", -1)[part].strip()).toList()));
        }
      } else if (cells.stream().anyMatch(cell -> !cell.isEmpty())) {
        layers.add(new Layer(row, label, cells));
      }
    }
  }

  /**
   * Returns the series of one group of rows. Months can head columns only if the rows are years.
   */
  static List<Measure> measures(
      Sheet sheet, Header header, List<Integer> columns, boolean yearly, FileNotes notes) {
    Naming naming = new Naming(sheet, header, columns);
    for (Layer layer : yearly ? naming.layers : List.<Layer>of()) {
      List<@Nullable Stamp> parts = parts(layer.cells());
      if (!parts.isEmpty()) {
        return naming.byParts(layer, parts);
      }
    }
    return naming.byColumn(notes);
  }

  /** Returns each heading's part of the year, or nothing unless they make up a whole year. */
  private static List<@Nullable Stamp> parts(List<String> headings) {
    boolean counted =
        headings.size() >= 12
            && headings.size() <= 13
            && IntStream.range(0, 12).allMatch(i -> headings.get(i).matches("0?" + (i + 1)));
    List<@Nullable Stamp> parts = new ArrayList<>();
    Set<Stamp> found = new HashSet<>();
    boolean spelled = true;
    for (String heading : headings) {
      Stamp part = Timeline.part(heading, counted ? 12 : 0);
      parts.add(part != null && part.form() == Form.PART && part.exists() ? part : null);
      if (part != null && part.form() == Form.PART && part.perYear() > 1) {
        found.add(part);
        spelled &= heading.matches("\\p{L}{3,}\\.?");
      }
    }
    long months = found.stream().filter(part -> part.perYear() == 12).count();
    long quarters = found.stream().filter(part -> part.perYear() == 4).count();
    boolean halves =
        headings.size() == 2
            && found.size() == 2
            && headings.get(0).matches("(?i)H1|HALF ?1|1\\. ?H.*");
    boolean firstQuarters =
        quarters > 1 && quarters == headings.size() && headings.get(0).matches("(?i)Q(?:tr)? ?1");
    return months == 12 || quarters == 4 || (spelled && months > 2) || halves || firstQuarters
        ? parts
        : List.of();
  }

  private List<Measure> byParts(Layer calendar, List<@Nullable Stamp> parts) {
    List<Layer> others = layers.stream().filter(layer -> layer.row() != calendar.row()).toList();
    long blocks =
        parts.stream()
            .filter(Objects::nonNull)
            .collect(Collectors.groupingBy(part -> part, Collectors.counting()))
            .values()
            .stream()
            .max(Long::compare)
            .orElse(1L);
    List<String> bases =
        others.stream()
            .filter(
                layer ->
                    blocks > 1
                        ? layer.distinct() == blocks
                        : layer.rank() == 4 && layer.distinct() == 1)
            .findFirst()
            .map(Layer::filled)
            .orElse(Collections.nCopies(columns.size(), ""));
    Map<String, Measure> measures = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      Stamp part = parts.get(i);
      int position = i;
      Measure measure =
          measures.computeIfAbsent(
              part == null ? join(List.of(bases.get(i), calendar.cells().get(i))) : bases.get(i),
              name ->
                  new Measure(
                      name, new ArrayList<>(), new ArrayList<>(), metadata(others, position)));
      measure.columns().add(columns.get(i));
      measure.parts().add(part == null ? Stamp.part(1, 1) : part);
    }
    return List.copyOf(measures.values());
  }

  private List<Measure> byColumn(FileNotes notes) {
    List<Layer> chosen = nameLayers();
    List<List<String>> cells =
        chosen.stream()
            .map(layer -> layer.isFull() || chosen.size() == 1 ? layer.cells() : layer.filled())
            .toList();
    List<String> names =
        IntStream.range(0, columns.size())
            .mapToObj(i -> join(cells.stream().map(row -> row.get(i)).toList()))
            .toList();
    Map<String, Long> uses =
        names.stream().collect(Collectors.groupingBy(name -> name, Collectors.counting()));
    List<Layer> described =
        layers.stream()
            .filter(
                layer ->
                    !chosen.contains(layer)
                        || ((layers.size() > 1 || sheet.isTransposed())
                            && !layer.label().isEmpty()
                            && !Headings.isTime(layer.label())))
            .toList();
    List<Measure> measures = new ArrayList<>();
    for (int i = 0; i < columns.size(); i++) {
      String name = names.get(i);
      if (uses.getOrDefault(name, 0L) > 1) {
        if (!name.isEmpty() && !sheet.isTransposed()) {
          throw sheet.problem(
              chosen.get(0).row(),
              columns.get(names.lastIndexOf(name)),
              "two columns are named " + Hints.quote(name) + ". Rename one.");
        }
        notes.add(
            name.isEmpty()
                ? "Series with no heading are named by their place."
                : "Series with the same name have their line added to it.");
        name =
            name.isEmpty()
                ? sheet.columnName(columns.get(i))
                : name + " (" + sheet.columnName(columns.get(i)) + ")";
      }
      measures.add(new Measure(name, List.of(columns.get(i)), List.of(), metadata(described, i)));
    }
    return measures;
  }

  /** Takes the likeliest row of names, and as many more as tell the columns apart. */
  private List<Layer> nameLayers() {
    record Scored(Layer layer, int rank, long distinct, int order) {}
    List<Scored> scored = new ArrayList<>();
    for (Layer layer : layers) {
      int rank = layer.rank();
      // Of rows with an unknown label, the last is the header and the others are a preamble.
      scored.add(
          new Scored(layer, rank, layer.distinct(), rank <= 1 ? scored.size() : -scored.size()));
    }
    scored.sort(
        Comparator.comparing((Scored one) -> one.rank() == 5 && one.layer().isFull())
            .thenComparing(one -> one.rank() > 0)
            .thenComparingLong(Scored::distinct)
            .thenComparingInt(Scored::rank)
            .thenComparingInt(Scored::order)
            .reversed());
    if (scored.isEmpty()) {
      return List.of();
    }
    if (scored.get(0).rank() == 0) {
      return List.of(
          scored.stream()
              .map(Scored::layer)
              .filter(layer -> Headings.isTime(layer.label()))
              .findFirst()
              .orElse(scored.get(0).layer()));
    }
    Layer first = scored.get(0).layer();
    if (columns.size() == 1) {
      return layers.stream().filter(layer -> layer.row() == first.row()).toList();
    }
    Set<Layer> chosen = Collections.newSetFromMap(new IdentityHashMap<>());
    List<String> keys = Collections.nCopies(columns.size(), "");
    long distinct = 0;
    for (Scored one : scored) {
      List<String> cells =
          chosen.isEmpty() && one.distinct() == columns.size()
              ? one.layer().cells()
              : one.layer().filled();
      List<String> before = keys;
      List<String> finer =
          IntStream.range(0, cells.size())
              .mapToObj(i -> before.get(i) + "\n" + cells.get(i))
              .toList();
      if (distinct < columns.size()
          && (one.rank() > 0 || one.layer().hasText())
          && new HashSet<>(finer).size() > distinct) {
        chosen.add(one.layer());
        keys = finer;
        distinct = new HashSet<>(finer).size();
      }
    }
    return layers.stream().filter(chosen::contains).toList();
  }

  private static Map<String, String> metadata(List<Layer> layers, int position) {
    Map<String, String> metadata = new LinkedHashMap<>();
    layers.forEach(layer -> describe(metadata, layer.label(), layer.cells().get(position)));
    return metadata;
  }

  /**
   * Adds an entry under its label in lower case, without a colon. Unlabelled entries are joined.
   */
  static void describe(Map<String, String> metadata, String label, String text) {
    String key =
        (label.endsWith(":") ? label.substring(0, label.length() - 1) : label)
            .strip()
            .toLowerCase(Locale.ROOT);
    if (!text.isEmpty()) {
      metadata.merge(key.isEmpty() ? "description" : key, text, (one, other) -> one + "; " + other);
    }
  }

  /** Joins codes with points, and words with slashes. */
  static String join(List<String> parts) {
    List<String> present = parts.stream().filter(part -> !part.isEmpty()).toList();
    return String.join(
        present.stream().anyMatch(part -> part.contains(" ")) ? " / " : ".", present);
  }
}
