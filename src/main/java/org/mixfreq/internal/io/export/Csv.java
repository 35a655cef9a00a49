package org.mixfreq.internal.io.export;

import java.nio.charset.StandardCharsets;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.display.text.Numbers;
import org.mixfreq.internal.io.read.Escapes;
import org.mixfreq.internal.io.read.Formulas;

/** Writes a page as CSV in UTF-8, with commas, decimal points and every digit. */
final class Csv {
  private Csv() {}

  static byte[] bytes(Page page) {
    StringBuilder text = new StringBuilder();
    int width = page.headings().size();
    for (int row = -1; row < page.height(); row++) {
      for (int column = 0; column < width; column++) {
        String cell = cell(row < 0 ? page.headings().get(column) : page.content().at(row, column));
        // An empty line would be passed over, and the row lost.
        text.append(column > 0 ? "," : "").append(width == 1 && cell.isEmpty() ? "\"\"" : cell);
      }
      text.append('\n');
    }
    // Without a byte-order mark, Excel takes the file for the local code page.
    return (text.chars().anyMatch(c -> c > 127) ? text.insert(0, '\ufeff') : text)
        .toString()
        .getBytes(StandardCharsets.UTF_8);
  }

  private static String cell(@Nullable Object value) {
    if (value instanceof Double number) {
      return Numbers.exact(number);
    }
    if (!(value instanceof String typed)) {
      return Objects.toString(value, "");
    }
    String text = Escapes.CSV.write(Formulas.guard(typed));
    boolean quoted =
        text.chars().anyMatch(c -> ",;|\t\"\n\r".indexOf(c) >= 0) || !text.equals(text.strip());
    return quoted ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
