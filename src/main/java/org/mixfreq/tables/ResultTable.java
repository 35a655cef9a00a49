package org.mixfreq.tables;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.mixfreq.Fit;
import org.mixfreq.Parameters;
import org.mixfreq.Summarised;
import org.mixfreq.Summary;
import org.mixfreq.internal.display.text.Grid;
import org.mixfreq.internal.display.text.Names;
import org.mixfreq.internal.io.read.Bundled;
import org.mixfreq.internal.io.read.Sheet;
import tech.tablesaw.api.Table;

/**
 * A table to print. It is immutable, so every verb returns a new one. It displays itself in a
 * notebook, and {@code Export.write} writes it as LaTeX, CSV or xlsx.
 */
public final class ResultTable implements Summarised {
  private final String title;
  private final List<Field> fields;
  private final List<String> notes;

  /** The row above which a line is drawn, or 0 for none. */
  private final int rule;

  ResultTable(String title, List<Field> fields, List<String> notes, int rule) {
    this.title = title;
    this.fields = List.copyOf(fields);
    this.notes = notes.stream().distinct().toList();
    this.rule = rule;
    Set<String> seen = new HashSet<>();
    for (Field field : fields) {
      if (!seen.add(field.name())) {
        throw new IllegalArgumentException(
            "Two columns would be named \"" + field.name() + "\". Give each a name of its own.");
      }
    }
  }

  /** Starts from a copy of any table that the library returns. */
  public static ResultTable of(Table table) {
    List<Field> fields = table.columns().stream().map(Field::of).toList();
    return new ResultTable(Objects.toString(table.name(), ""), fields, List.of(), 0);
  }

  /** Starts a table with no rows, to fill with {@link #row} or {@link #append}. */
  public static ResultTable headed(String... columns) {
    List<Field> fields = Stream.of(columns).map(name -> Field.of(name, 0, Cell::of)).toList();
    return new ResultTable("", fields, List.of(), 0);
  }

  /** Returns a paper's bundled figures, such as "zadrozny-1990/table-1", with its own digits. */
  public static ResultTable printed(String name) {
    List<Sheet.Row> rows = Bundled.sheet("printed/" + name + ".csv").rows();
    List<String> header = rows.get(0).cells();
    List<Field> fields =
        IntStream.range(0, header.size())
            .mapToObj(
                c ->
                    Field.of(
                        header.get(c), rows.size() - 1, r -> Cell.printed(rows.get(r + 1).cell(c))))
            .toList();
    return new ResultTable("", fields, List.of(), 0);
  }

  /** Sets fits side by side under their names, with the Hessian's standard errors beneath. */
  public static ResultTable ofFits(List<String> names, List<? extends Fit> fits) {
    return ofFits(names, fits, Parameters.Method.HESSIAN);
  }

  /** Sets fits side by side, with standard errors beneath and their warnings as notes. */
  public static ResultTable ofFits(
      List<String> names, List<? extends Fit> fits, Parameters.Method method) {
    return FitColumns.of(names, fits, method, false);
  }

  /** Sets fits side by side, with t-ratios beneath and their warnings as notes. */
  public static ResultTable ofFitsWithTRatios(
      List<String> names, List<? extends Fit> fits, Parameters.Method method) {
    return FitColumns.of(names, fits, method, true);
  }

  /** Adds a row of numbers and words. An array of numbers fills as many cells as it has. */
  public ResultTable row(Object... values) {
    List<Cell> cells =
        Arrays.stream(values)
            .flatMap(
                value ->
                    value instanceof double[] numbers
                        ? Arrays.stream(numbers).mapToObj(Cell::of)
                        : Stream.of(Cell.from(value)))
            .toList();
    if (cells.size() != fields.size()) {
      throw new IllegalArgumentException(
          "Give one value for each of the columns " + names() + ", not " + cells.size() + ".");
    }
    List<String> names = names();
    return each(
        field -> {
          Cell added = cells.get(names.indexOf(field.name()));
          return field.with(size() + 1, row -> row < size() ? field.at(row) : added);
        });
  }

  /**
   * Adds another table's rows. Columns are matched by name, and one that a table lacks is empty.
   */
  public ResultTable append(ResultTable other) {
    List<Field> all = new ArrayList<>();
    for (String name : concat(names(), other.names()).stream().distinct().toList()) {
      Field upper = names().contains(name) ? field(name) : blank(name);
      Field lower = other.names().contains(name) ? other.field(name) : other.blank(name);
      all.add(
          (names().contains(name) && lower.lower().isEmpty() ? upper : lower)
              .with(
                  size() + other.size(),
                  row -> row < size() ? upper.at(row) : lower.at(row - size())));
    }
    return new ResultTable(title, all, concat(notes, other.notes), rule);
  }

  /** Adds a first column with the same label in every row, to tell appended tables apart. */
  public ResultTable labelled(String column, Object label) {
    return having(concat(List.of(Field.of(column, size(), row -> Cell.from(label))), fields));
  }

  /** Adds a column of numbers or words computed from each row, or replaces one of that name. */
  public ResultTable with(String column, Function<ResultRow, ?> value) {
    Field added = Field.of(column, size(), row -> Cell.from(value.apply(new ResultRow(this, row))));
    return names().contains(column)
        ? changing(List.of(column), old -> added.headed(column, old.group(), old.heading()))
        : having(concat(fields, List.of(added)));
  }

  /** Keeps the named columns, in the order given. */
  public ResultTable columns(String... names) {
    return having(fields(List.of(names)));
  }

  /** Drops the named columns. */
  public ResultTable without(String... names) {
    List<Field> dropped = fields(List.of(names));
    return having(fields.stream().filter(field -> !dropped.contains(field)).toList());
  }

  /** Gives a column another name. */
  public ResultTable renamed(String column, String name) {
    return changing(List.of(column), field -> field.headed(name, field.group(), name));
  }

  /** Keeps the rows that have one of the labels in a column. Each label must occur. */
  public ResultTable where(String column, Object... labels) {
    List<String> present = field(column).cells().stream().map(Cell::key).toList();
    List<String> wanted = Stream.of(labels).map(label -> Cell.from(label).key()).toList();
    wanted.forEach(key -> Names.indexOf(key, present.stream().distinct().toList(), column));
    return keeping(IntStream.range(0, size()).filter(row -> wanted.contains(present.get(row))));
  }

  /** Keeps the rows that meet a condition. */
  public ResultTable where(Predicate<ResultRow> condition) {
    return keeping(
        IntStream.range(0, size()).filter(row -> condition.test(new ResultRow(this, row))));
  }

  /** Sorts the rows by a column, from the smallest number up, and then by its words. */
  public ResultTable sortedBy(String column) {
    Comparator<Cell> order = Comparator.comparingDouble(Cell::number).thenComparing(Cell::label);
    return keeping(
        IntStream.range(0, size())
            .boxed()
            .sorted(Comparator.comparing(field(column)::at, order))
            .mapToInt(Integer::intValue));
  }

  /**
   * Returns a grid with a row for each label in one column, and the value columns once for each
   * label in another. Labels keep the order in which they first occur. A new column is named by its
   * label, followed by the value's name if there are several.
   */
  public ResultTable pivot(String down, String across, String... values) {
    return pivot(List.of(down), across, values);
  }

  /** Returns a {@link #pivot(String, String, String...) grid} whose rows have several labels. */
  public ResultTable pivot(List<String> down, String across, String... values) {
    if (down.isEmpty() || values.length == 0) {
      throw new IllegalArgumentException(
          "Name the column to go down, the one to go across, and at least one of values.");
    }
    return new ResultTable(
        title, Matching.pivot(fields(down), field(across), fields(List.of(values))), notes, 0);
  }

  /**
   * Adds a printed table's figures. Rows are matched on the columns that the tables share, and
   * "printed RMSE" goes next to "RMSE". A computed row that the paper lacks gets empty cells.
   *
   * @throws IllegalArgumentException if a printed figure has no computed partner
   */
  public ResultTable beside(ResultTable printed) {
    return new ResultTable(
        title, Matching.beside(fields, printed.fields), concat(notes, printed.notes), rule);
  }

  /** Adds a {@link #printed bundled table} as {@link #beside} does. */
  public ResultTable besidePrinted(String name) {
    return beside(printed(name));
  }

  /** Moves a column, such as standard errors, into brackets beneath the figures of another. */
  public ResultTable beneath(String column, String bracketed) {
    return changing(List.of(column), field -> field.over(field(bracketed))).without(bracketed);
  }

  /** Marks the smallest number of each named column. The marks stay through a pivot. */
  public ResultTable markSmallest(String... columns) {
    return changing(List.of(columns), field -> marked(field, -1, row -> field.cells()));
  }

  /** Marks the largest number of each named column. The marks stay through a pivot. */
  public ResultTable markLargest(String... columns) {
    return changing(List.of(columns), field -> marked(field, 1, row -> field.cells()));
  }

  /** Marks in each row the smallest number among the named columns. */
  public ResultTable markSmallestInRows(String... columns) {
    List<Field> rivals = fields(List.of(columns));
    return changing(
        List.of(columns),
        field -> marked(field, -1, row -> rivals.stream().map(one -> one.at(row)).toList()));
  }

  private static Field marked(Field field, int sign, Function<Integer, List<Cell>> rivals) {
    return field.with(
        row -> {
          Cell cell = field.at(row);
          boolean beaten =
              rivals.apply(row).stream()
                  .anyMatch(one -> sign * one.number() > sign * cell.number());
          return cell.isNumber() && !beaten ? cell.asWinner() : cell;
        });
  }

  /** Shows the named columns with so many decimals. Their values keep every digit. */
  public ResultTable decimals(int count, String... columns) {
    if (count < 0 || count > 17 || columns.length == 0) {
      throw new IllegalArgumentException(
          "Give 0 to 17 decimals and at least one column, as in decimals(2, \"RMSE\").");
    }
    return changing(List.of(columns), field -> field.with(row -> field.at(row).rounded(count)));
  }

  /** Gives the table a title. */
  public ResultTable titled(String text) {
    return new ResultTable(text, fields, notes, rule);
  }

  /** Adds a sentence under the table. */
  public ResultTable note(String text) {
    return new ResultTable(title, fields, concat(notes, List.of(text)), rule);
  }

  /** Returns the rows, to loop over. */
  public List<ResultRow> rows() {
    return IntStream.range(0, size()).mapToObj(row -> new ResultRow(this, row)).toList();
  }

  /** Returns the number of rows. */
  public int size() {
    return fields.isEmpty() ? 0 : fields.get(0).cells().size();
  }

  /** Returns the number in a column, in the one row whose first cells are the given labels. */
  public double number(String column, Object... labels) {
    ResultTable found = this;
    for (int c = 0; c < labels.length; c++) {
      found = found.where(fields.get(Math.min(c, fields.size() - 1)).name(), labels[c]);
    }
    if (found.size() != 1) {
      throw new IllegalArgumentException(
          found.size()
              + " rows begin with "
              + Arrays.toString(labels)
              + ". Give the labels that pick one row, in the order of the columns "
              + names()
              + ".");
    }
    return found.rows().get(0).number(column);
  }

  /** Returns the values as a plain table. Figures in brackets get columns of their own. */
  public Table table() {
    Table table = Table.create(title);
    fields.forEach(field -> field.addTo(table));
    return table;
  }

  /** Returns the table and its notes, which {@link Summary#latex()} gives as LaTeX. */
  @Override
  public Summary summary() {
    BitSet tall = new BitSet();
    for (Field field : fields) {
      IntStream.range(0, size()).filter(row -> field.at(row).below() != null).forEach(tall::set);
    }
    List<Grid.Strip> strips = fields.stream().map(field -> field.strip(tall)).toList();
    Grid grid = new Grid(title, strips, rule + tall.get(0, rule).cardinality(), "");
    Summary summary = Summary.of(grid.attachedTo(table()));
    for (String note : notes) {
      summary = summary.note(note);
    }
    return summary;
  }

  @Override
  public String toString() {
    return summary().toString();
  }

  List<String> names() {
    return fields.stream().map(Field::name).toList();
  }

  Field field(String name) {
    return fields.get(Names.indexOf(name, names(), "column"));
  }

  private List<Field> fields(List<String> names) {
    return names.stream().map(this::field).toList();
  }

  private Field blank(String name) {
    return Field.of(name, size(), row -> Cell.EMPTY);
  }

  private ResultTable having(List<Field> others) {
    return new ResultTable(title, others, notes, rule);
  }

  private ResultTable each(UnaryOperator<Field> change) {
    return having(fields.stream().map(change).toList());
  }

  private ResultTable changing(List<String> names, UnaryOperator<Field> change) {
    if (fields(names).isEmpty()) {
      throw new IllegalArgumentException("Name at least one of the columns " + names() + ".");
    }
    return each(field -> names.contains(field.name()) ? change.apply(field) : field);
  }

  private ResultTable keeping(IntStream chosen) {
    int[] rows = chosen.toArray();
    return new ResultTable(title, fields.stream().map(one -> one.rows(rows)).toList(), notes, 0);
  }

  private static <T> List<T> concat(List<T> first, List<T> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }
}
