package org.mixfreq;

import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.knowm.xchart.XYChart;
import org.mixfreq.internal.display.text.Grid;
import org.mixfreq.internal.display.text.Latex;
import org.mixfreq.internal.io.export.Html;
import tech.tablesaw.api.Table;

/** A title, some sentences and some tables, as plain text, HTML or LaTeX. */
public final class Summary implements Summarised {
  private static final int MAX_ROWS = 400;

  /** A paragraph, an equation or a table. The brief form leaves out a detail. */
  private record Block(
      String text, String html, String latex, @Nullable Table table, boolean detail) {
    Block(String text, String html, String latex) {
      this(text, html, latex, null, false);
    }
  }

  private final List<Block> blocks;

  /** Whether the tables that are added from now on are details. */
  private final boolean inDetail;

  private Summary(List<Block> blocks) {
    this(blocks, false);
  }

  private Summary(List<Block> blocks, boolean inDetail) {
    this.blocks = blocks;
    this.inDetail = inDetail;
  }

  /** Starts a summary with a title. */
  public static Summary titled(String title) {
    return new Summary(
        List.of(
            new Block(
                title,
                "<p style=\"font-size:1.1em\"><b>" + Grid.escape(title) + "</b></p>",
                "\\noindent\\textbf{" + Latex.text(title) + "}")));
  }

  /** Returns a summary that is just one table, with sensible digits. */
  public static Summary of(Table table) {
    return new Summary(List.of()).table(table);
  }

  /** Returns a summary that is just one table, with all of its rows. */
  static Summary whole(Table table) {
    return new Summary(List.of()).table(table, Integer.MAX_VALUE);
  }

  static Summary of(Equation equation) {
    return new Summary(List.of(formula(equation.latex(), equation)));
  }

  /** Adds an equation, which plain text leaves out. */
  public Summary equation(Equation equation) {
    return plus(formula("", equation));
  }

  private static Block formula(String text, Equation equation) {
    String escaped =
        equation.latex().replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;");
    return new Block(
        text,
        "<div style=\"overflow-x:auto\">$$" + escaped + "$$</div>",
        "\\[" + equation.latex() + "\\]");
  }

  /** Adds a paragraph. */
  public Summary note(String text) {
    return plus(
        new Block(text, "<p>" + Grid.escape(text) + "</p>", "\\noindent " + Latex.text(text)));
  }

  /** Adds a paragraph for each warning, marked as one. */
  public Summary warnings(List<String> warnings) {
    Summary result = this;
    for (String text : warnings) {
      String html =
          "<p style=\"border-left:4px solid #E69F00;padding-left:0.6em\"><b>Warning:</b> "
              + Grid.escape(text)
              + "</p>";
      result =
          result.plus(
              new Block(
                  "Warning: " + text, html, "\\noindent\\textbf{Warning:} " + Latex.text(text)));
    }
    return result;
  }

  /** Adds a table under its name. The middle of one with more than 400 rows is left out. */
  public Summary table(Table table) {
    return table(table, MAX_ROWS);
  }

  Summary table(Table table, int maxRows) {
    Grid grid = Grid.of(table, maxRows);
    return plus(new Block("\n" + grid.text() + "\n", grid.html(), grid.latex(), table, inDetail));
  }

  /** Adds a picture of a chart, which plain text and LaTeX leave out. */
  public Summary chart(XYChart chart) {
    return plus(new Block("", Html.image(chart), ""));
  }

  /** Returns the summary as a whole HTML page, named after its first line. */
  String page() {
    return Html.page(toString().lines().findFirst().orElse(""), html());
  }

  /** Makes details of the tables that are added from now on. */
  Summary thenDetails() {
    return new Summary(blocks, true);
  }

  /**
   * Returns the form in which a notebook displays a fit: its status, warnings, equation, criteria
   * and estimates. A last sentence names the tables left out. Other summaries stay as they are.
   */
  public Summary brief() {
    List<String> omitted =
        blocks.stream()
            .filter(Block::detail)
            .flatMap(block -> Stream.ofNullable(block.table()))
            .map(table -> Objects.toString(table.name(), ""))
            .map(name -> name.isEmpty() ? "a further table" : name)
            .distinct()
            .toList();
    Summary kept = new Summary(blocks.stream().filter(block -> !block.detail()).toList());
    return omitted.isEmpty()
        ? kept
        : kept.note("Also in summary(): " + String.join("; ", omitted) + ".");
  }

  List<Table> tables() {
    return blocks.stream().flatMap(block -> Stream.ofNullable(block.table())).toList();
  }

  private Summary plus(Block block) {
    return new Summary(Stream.concat(blocks.stream(), Stream.of(block)).toList(), inDetail);
  }

  /** Returns the summary as a fragment of HTML, in which all text shows as it was typed. */
  public String html() {
    return blocks.stream()
        .map(Block::html)
        .collect(Collectors.joining("\n", "<div>\n", "\n</div>"));
  }

  /**
   * Returns the summary as a fragment of LaTeX, in which all text shows as it was typed. It needs
   * the package amsmath.
   */
  public String latex() {
    return blocks.stream().map(Block::latex).collect(Collectors.joining("\n\n", "", "\n"));
  }

  @Override
  public Summary summary() {
    return this;
  }

  /** Returns the summary as plain text. */
  @Override
  public String toString() {
    return blocks.stream()
        .map(Block::text)
        .filter(text -> !text.isEmpty())
        .collect(Collectors.joining("\n"))
        .replace("\n\n\n", "\n\n")
        .strip();
  }
}
