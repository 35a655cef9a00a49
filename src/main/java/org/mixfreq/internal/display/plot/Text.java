package org.mixfreq.internal.display.plot;

import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.GraphicsEnvironment;
import java.awt.font.FontRenderContext;
import java.awt.font.TextAttribute;
import java.awt.font.TextLayout;
import java.awt.geom.AffineTransform;
import java.text.AttributedString;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** Measures, wraps and draws words. A glyph that the font lacks comes from a font of the system. */
record Text(Font font) {
  private static final FontRenderContext CONTEXT = new FontRenderContext(null, true, true);
  private static final Map<Integer, Font> FALLBACKS = new ConcurrentHashMap<>();

  double lineHeight() {
    return 1.25 * font.getSize2D();
  }

  double width(String words) {
    return words.isEmpty() ? 0 : layout(words).getAdvance();
  }

  double width(List<String> lines) {
    return lines.stream().mapToDouble(this::width).max().orElse(0);
  }

  /** Breaks words into lines that fit a width, at spaces where there are any. */
  List<String> wrap(String words, double room) {
    List<String> lines = new ArrayList<>();
    for (String paragraph : words.strip().lines().toList()) {
      String rest = paragraph;
      while (!rest.isEmpty()) {
        int end = width(rest) <= room ? rest.length() : breakOf(rest, room);
        lines.add(rest.substring(0, end).strip());
        rest = rest.substring(end).strip();
      }
    }
    return lines;
  }

  private int breakOf(String words, double room) {
    int end = words.offsetByCodePoints(0, 1);
    while (end < words.length()
        && width(words.substring(0, words.offsetByCodePoints(end, 1))) <= room) {
      end = words.offsetByCodePoints(end, 1);
    }
    int space = words.lastIndexOf(' ', end);
    return space > 0 ? space : end;
  }

  /**
   * Draws lines downwards from a top edge, as outlines, so that a vector file needs no font.
   *
   * @param anchor 0 to start each line at x, 0.5 to centre it there, and 1 to end it there
   */
  void draw(Graphics2D graphics, List<String> lines, double x, double top, double anchor) {
    draw(graphics, lines, AffineTransform.getTranslateInstance(x, top), anchor);
  }

  /** Draws lines that read upwards, centred on a height, from a left edge. */
  void drawUpwards(Graphics2D graphics, List<String> lines, double left, double y) {
    AffineTransform place = AffineTransform.getTranslateInstance(left, y);
    place.quadrantRotate(-1);
    draw(graphics, lines, place, 0.5);
  }

  private void draw(Graphics2D graphics, List<String> lines, AffineTransform place, double anchor) {
    for (int k = 0; k < lines.size(); k++) {
      if (!lines.get(k).isEmpty()) {
        TextLayout line = layout(lines.get(k));
        AffineTransform at = new AffineTransform(place);
        at.translate(-anchor * line.getAdvance(), (k + 0.78) * lineHeight());
        graphics.fill(line.getOutline(at));
      }
    }
  }

  private TextLayout layout(String words) {
    AttributedString styled = new AttributedString(words, Map.of(TextAttribute.FONT, font));
    for (int i = 0; i < words.length(); i = words.offsetByCodePoints(i, 1)) {
      styled.addAttribute(
          TextAttribute.FONT, fontOf(words.codePointAt(i)), i, words.offsetByCodePoints(i, 1));
    }
    return new TextLayout(styled.getIterator(), CONTEXT);
  }

  /** Returns the font that draws a character. */
  Font fontOf(int character) {
    return font.canDisplay(character)
        ? font
        : FALLBACKS
            .computeIfAbsent(character, Text::systemFont)
            .deriveFont(font.getStyle(), font.getSize2D());
  }

  private static Font systemFont(int character) {
    Font usual = new Font(Font.SANS_SERIF, Font.PLAIN, 12);
    return Stream.concat(
            Stream.of(usual),
            Arrays.stream(GraphicsEnvironment.getLocalGraphicsEnvironment().getAllFonts()))
        .filter(one -> one.canDisplay(character))
        .findFirst()
        .orElse(usual);
  }
}
