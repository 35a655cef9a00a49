package org.mixfreq.internal.io.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.mixfreq.internal.display.text.Numbers;

/** An object to be written. What is absent, false or empty is left out. */
public final class Fields {
  private final Map<String, Object> fields = new LinkedHashMap<>();

  /**
   * Adds text, a number, a flag, a period, a constant, an array, a list, a map or another object.
   */
  public Fields put(String key, @Nullable Object value) {
    boolean empty =
        Boolean.FALSE.equals(value)
            || "".equals(value)
            || List.of().equals(value)
            || Map.of().equals(value);
    if (value != null && !empty) {
      fields.put(key, value);
    }
    return this;
  }

  /** Returns UTF-8 text with one field a line. */
  public byte[] bytes() {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    Separators separators =
        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
    try (JsonGenerator out = new JsonFactory().createGenerator(bytes)) {
      out.setPrettyPrinter(
          new DefaultPrettyPrinter(separators)
              .withObjectIndenter(new DefaultIndenter(" ", "\n"))
              .withArrayIndenter(null));
      write(this, out);
      out.writeRaw('\n');
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  /** Returns the object as a reader will see it. */
  public Json parsed() {
    return Json.parse(bytes());
  }

  private static void write(Object value, JsonGenerator out) throws IOException {
    if (value instanceof Fields object) {
      write(object.fields, out);
    } else if (value instanceof Map<?, ?> map) {
      out.writeStartObject();
      for (Map.Entry<?, ?> field : map.entrySet()) {
        out.writeFieldName(field.getKey().toString());
        write(field.getValue(), out);
      }
      out.writeEndObject();
    } else if (value instanceof List<?> list) {
      out.writeStartArray();
      for (Object item : list) {
        write(item, out);
      }
      out.writeEndArray();
    } else if (value instanceof double[] numbers) {
      write(Arrays.stream(numbers).boxed().toList(), out);
    } else if (value instanceof double[][] rows) {
      write(Arrays.asList(rows), out);
    } else if (value instanceof Number number) {
      out.writeNumber(
          Double.isFinite(number.doubleValue()) ? Numbers.exact(number.doubleValue()) : "null");
    } else if (value instanceof Boolean flag) {
      out.writeBoolean(flag);
    } else {
      out.writeString(
          value instanceof Enum<?> constant
              ? constant.name().toLowerCase(Locale.ROOT)
              : value.toString());
    }
  }
}
