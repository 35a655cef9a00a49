package org.mixfreq.internal.display.text;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import tech.tablesaw.api.NumericColumn;
import tech.tablesaw.api.Table;
import tech.tablesaw.columns.Column;

/**
 * A table's cells as text, ready to show as plain text, HTML or LaTeX.
 *
 * @param rule the row above which a line is drawn, or 0 for none
 */
public record Grid(String caption, List<Strip> strips, int rule, String footnote) {
  static final String ELLIPSIS = "…";

  private static final Pattern ESTIMATES = Pattern.compile("(printed )?(estimate|s\\.e\\.).*");
  private static final Pattern PERIOD = Pattern.compile("\\d{4}-\\S+");

  /**
   * One column.
   *
   * @param group the heading that it shares with its neighbours, if any
   * @param marked the rows whose cells stand out
   */
  public record Strip(
      String group, String heading, boolean numeric, List<String> cells, BitSet marked) {
    /** Returns a cell, or the heading for row -1. */
    String at(int row) {
      return row < 0 ? heading : cells.get(row);
    }

    boolean isMarked(int row) {
      return row >= 0 && marked.get(row);
    }

    /** Tells whether a cell ends in a bracket, which hangs out so that the digits line up. */
    boolean hangs(int row) {
      return row >= 0 && numeric && at(row).startsWith("(") && at(row).endsWith(")");
    }
  }

  /** Neighbouring columns under one heading. */
  private record Span(String heading, int from, int to) {}

  /** A table of values that brings its own layout. */
  private static final class LaidOut extends Table {
    private final Grid grid;

    LaidOut(Table values, Grid grid) {
      super(values.name(), values.columnArray());
      this.grid = grid;
    }
  }

  /** Returns a table with the given values, which {@link #of} lays out as this grid. */
  public Table attachedTo(Table values) {
    return new LaidOut(values, this);
  }

  /** Tells whether a variance may stand among coefficients, so that each needs its own digits. */
  public static boolean holdsEstimates(String column) {
    return ESTIMATES.matcher(column).matches();
  }

  /** Formats a table, leaving out the middle of one with more than so many rows. */
  public static Grid of(Table table, int maxRows) {
    if (table instanceof LaidOut laidOut) {
      return laidOut.grid;
    }
    int count = table.rowCount();
    boolean cut = count > maxRows;
    int half = Math.min(maxRows / 2, 10);
    int[] shown =
        cut
            ? IntStream.concat(IntStream.range(0, half), IntStream.range(count - half, count))
                .toArray()
            : IntStream.range(0, count).toArray();
    List<Strip> strips = new ArrayList<>();
    for (Column<?> column : table.columns()) {
      List<String> cells = new ArrayList<>();
      if (column instanceof NumericColumn<?> numbers) {
        cells.addAll(
            Numbers.column(
                holdsEstimates(column.name()),
                Arrays.stream(shown)
                    .mapToDouble(
                        row -> numbers.isMissing(row) ? Double.NaN : numbers.getDouble(row))
                    .toArray()));
      } else {
        Arrays.stream(shown)
            .forEach(row -> cells.add(column.isMissing(row) ? "" : column.getString(row)));
      }
      if (cut) {
        cells.add(half, ELLIPSIS);
      }
      strips.add(
          new Strip("", column.name(), column instanceof NumericColumn<?>, cells, new BitSet()));
    }
    return new Grid(
        Objects.requireNonNullElse(table.name(), ""), strips, 0, cut ? count + " rows" : "");
  }

  private int rows() {
    return strips.isEmpty() ? 0 : strips.get(0).cells().size();
  }

  /** Returns the upper line of headings, which is empty if no column has a group. */
  private List<Span> spans() {
    List<Span> spans = new ArrayList<>();
    int from = 0;
    for (int to = 1; to <= strips.size(); to++) {
      if (to == strips.size() || !strips.get(to).group().equals(strips.get(from).group())) {
        spans.add(new Span(strips.get(from).group(), from, to));
        from = to;
      }
    }
    return spans.stream().allMatch(span -> span.heading().isEmpty()) ? List.of() : spans;
  }

  /** Returns plain text, in which a star follows a marked cell. */
  public String text() {
    List<List<String>> columns = strips.stream().map(Grid::lines).toList();
    int[] widths =
        columns.stream()
            .mapToInt(lines -> lines.stream().mapToInt(String::length).max().orElse(0))
            .toArray();
    List<String> out = new ArrayList<>(caption.isEmpty() ? List.of() : List.of(caption));
    StringBuilder top = new StringBuilder();
    for (Span span : spans()) {
      int room = Arrays.stream(widths, span.from(), span.to()).map(width -> width + 2).sum() - 2;
      int spare = room - span.heading().length();
      widths[span.from()] += Math.max(0, -spare);
      String padding = " ".repeat(Math.max(0, spare));
      top.append(padding, 0, padding.length() / 2).append(span.heading());
      top.append(padding.substring(padding.length() / 2)).append("  ");
    }
    if (!top.isEmpty()) {
      out.add(top.toString().stripTrailing());
    }
    for (int row = -1; row < rows(); row++) {
      if (row == rule && rule > 0) {
        out.add("-".repeat(Arrays.stream(widths).map(width -> width + 2).sum() - 2));
      }
      StringBuilder line = new StringBuilder();
      for (int c = 0; c < widths.length; c++) {
        String cell = columns.get(c).get(row + 1);
        String padding = " ".repeat(widths[c] - cell.length());
        line.append(strips.get(c).numeric() ? padding + cell : cell + padding).append("  ");
      }
      out.add(line.toString().stripTrailing());
    }
    out.add(footnote);
    return String.join("\n", out).stripTrailing();
  }

  private static List<String> lines(Strip strip) {
    int count = strip.cells().size();
    boolean margin = IntStream.range(0, count).anyMatch(r -> strip.hangs(r) || strip.isMarked(r));
    return IntStream.range(-1, count)
        .mapToObj(
            r -> strip.at(r) + (strip.isMarked(r) ? "*" : margin && !strip.hangs(r) ? " " : ""))
        .toList();
  }

  /** Returns HTML, in which a marked cell is bold. */
  public String html() {
    StringBuilder out =
        new StringBuilder("<table style=\"margin:0.5em 0;font-variant-numeric:tabular-nums\">\n");
    if (!caption.isEmpty()) {
      out.append(
              "<caption"
                  + " style=\"caption-side:top;text-align:left;font-weight:600;white-space:nowrap\">")
          .append(escape(caption))
          .append("</caption>\n");
    }
    out.append("<thead>");
    if (!spans().isEmpty()) {
      out.append(spans().stream().map(Grid::html).collect(Collectors.joining("", "<tr>", "</tr>")));
    }
    for (int row = -1; row < rows(); row++) {
      out.append(row == rule && rule > 0 ? "<tr style=\"border-top:1px solid\">" : "<tr>");
      for (Strip strip : strips) {
        String tag = row < 0 ? "th" : "td";
        String cell = escape(strip.at(row));
        // A browser would break a period at its hyphen.
        String whole = PERIOD.matcher(cell).matches() ? ";white-space:nowrap" : "";
        out.append('<').append(tag);
        if (strip.hangs(row)) {
          out.append(" style=\"padding-top:0;padding-right:0.17em\">");
        } else {
          out.append(strip.numeric() ? ">" : " style=\"text-align:left" + whole + "\">");
        }
        out.append(strip.isMarked(row) ? "<b>" + cell + "</b>" : cell);
        out.append("</").append(tag).append('>');
      }
      out.append(row < 0 ? "</tr></thead><tbody>\n" : "</tr>\n");
    }
    return out.append("</tbody></table>")
        .append(footnote.isEmpty() ? "" : "<small>" + footnote + "</small>")
        .toString();
  }

  private static String html(Span span) {
    return "<th colspan=\""
        + (span.to() - span.from())
        + "\" style=\"text-align:center"
        + (span.heading().isEmpty() ? "" : ";border-bottom:1px solid")
        + "\">"
        + escape(span.heading())
        + "</th>";
  }

  /** Returns LaTeX that needs no package, in which a marked cell is bold. */
  public String latex() {
    StringBuilder out = new StringBuilder("\\begin{center}\n");
    if (!caption.isEmpty()) {
      out.append("\\textbf{").append(Latex.text(caption)).append("}\\par\\smallskip\n");
    }
    out.append("\\begin{tabular}{");
    strips.forEach(strip -> out.append(strip.numeric() ? 'r' : 'l'));
    out.append(strips.isEmpty() ? "l" : "").append("}\n\\hline\n");
    if (!spans().isEmpty()) {
      out.append(spans().stream().map(Grid::latex).collect(Collectors.joining(" & ")));
      out.append(" \\\\\n");
      spans().stream()
          .filter(span -> !span.heading().isEmpty())
          .forEach(span -> out.append("\\cline{" + (span.from() + 1) + "-" + span.to() + "}\n"));
    }
    for (int row = -1; row < rows(); row++) {
      int at = row;
      out.append(row == rule && rule > 0 ? "\\hline\n" : "")
          .append(strips.stream().map(one -> latex(one, at)).collect(Collectors.joining(" & ")))
          .append(row < 0 ? " \\\\\n\\hline\n" : " \\\\\n");
    }
    return out.append("\\hline\n\\end{tabular}\n\\end{center}").toString();
  }

  private static String latex(Span span) {
    return "\\multicolumn{"
        + (span.to() - span.from())
        + "}{c}{"
        + Latex.text(span.heading())
        + "}";
  }

  private static String latex(Strip strip, int row) {
    String cell = Latex.text(strip.at(row));
    if (row >= 0 && strip.numeric()) {
      cell = cell.replace("-", "$-$");
    }
    if (strip.hangs(row)) {
      cell = cell.substring(0, cell.length() - 1) + "\\rlap{)}";
    }
    return strip.isMarked(row) ? "\\textbf{" + cell + "}" : cell;
  }

  /**
   * Returns text that HTML shows as typed. Dollar signs are kept apart, or a notebook reads them as
   * formulas.
   */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replace("$", "<span class=\"tex2jax_ignore\">$</span>");
  }
}
