package org.mixfreq.internal.io.json;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.zip.CRC32;
import org.mixfreq.time.Period;

/** One value of a parsed document. Asking it for what it is not throws, and names its place. */
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(200).build())
          .build();

  /** A map of Json, a list of Json, a string, a double or a boolean. Null is NaN. */
  private final Object value;

  private final String place;

  private Json(Object value, String place) {
    this.value = value;
    this.place = place;
  }

  /**
   * Parses a document, and throws an {@link IllegalArgumentException} with the line of any fault.
   */
  public static Json parse(byte[] text) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      parser.nextToken();
      Json document = read(parser, "the document");
      if (parser.nextToken() != null) {
        throw new IllegalArgumentException(
            "it goes on past its end, in line " + parser.currentLocation().getLineNr());
      }
      return document;
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException(
          "it is cut short, or is not JSON"
              + (e.getLocation() == null ? "" : ", in line " + e.getLocation().getLineNr()),
          e);
    } catch (IOException e) {
      throw new IllegalArgumentException("it is not text", e);
    }
  }

  private static Json read(JsonParser parser, String place) throws IOException {
    JsonToken token = parser.currentToken();
    if (token == null) {
      throw new IllegalArgumentException("it is empty");
    } else if (token == JsonToken.START_OBJECT) {
      Map<String, Json> fields = new LinkedHashMap<>();
      for (String key = parser.nextFieldName(); key != null; key = parser.nextFieldName()) {
        parser.nextToken();
        fields.put(key, read(parser, '"' + key + '"'));
      }
      return new Json(fields, place);
    } else if (token == JsonToken.START_ARRAY) {
      List<Json> items = new ArrayList<>();
      while (parser.nextToken() != JsonToken.END_ARRAY) {
        items.add(read(parser, place));
      }
      return new Json(items, place);
    } else if (token.isNumeric() || token == JsonToken.VALUE_NULL) {
      return new Json(token.isNumeric() ? parser.getDoubleValue() : Double.NaN, place);
    }
    return new Json(token.isBoolean() ? parser.getBooleanValue() : parser.getText(), place);
  }

  public boolean has(String key) {
    return as(Map.class, "an object").containsKey(key);
  }

  public Json get(String key) {
    return find(key)
        .orElseThrow(() -> new IllegalArgumentException(place + " has no \"" + key + "\""));
  }

  public Optional<Json> find(String key) {
    return Optional.ofNullable((Json) as(Map.class, "an object").get(key));
  }

  /** Returns an object's fields in their order. */
  public Map<String, Json> fields() {
    Map<String, Json> fields = new LinkedHashMap<>();
    Map<?, ?> map = as(Map.class, "an object");
    map.forEach((key, field) -> fields.put((String) key, (Json) field));
    return fields;
  }

  /** Returns the fields of an object that may be left out. */
  public Map<String, Json> fields(String key) {
    return find(key).map(Json::fields).orElse(Map.of());
  }

  public List<Json> items() {
    List<?> list = as(List.class, "a list");
    return list.stream().map(Json.class::cast).toList();
  }

  /** Returns the items of a list that may be left out. */
  public List<Json> items(String key) {
    return find(key).map(Json::items).orElse(List.of());
  }

  public String text() {
    return as(String.class, "text");
  }

  /** Returns a flag, which is false if it is left out. */
  public boolean flag(String key) {
    return find(key).map(one -> one.as(Boolean.class, "true or false")).orElse(false);
  }

  /** Returns a whole number, which is zero if it is left out. */
  public int integer(String key) {
    return find(key).map(Json::integer).orElse(0);
  }

  /** Returns the texts of a list that may be left out. */
  public List<String> texts(String key) {
    return items(key).stream().map(Json::text).toList();
  }

  /** Applies one change for each item of a list that may be left out. */
  public <M> M each(String key, M start, BiFunction<M, Json, M> change) {
    M result = start;
    for (Json item : items(key)) {
      result = change.apply(result, item);
    }
    return result;
  }

  /** Applies one change for each field of an object that may be left out. */
  public <M> M eachField(String key, M start, BiFunction<M, Map.Entry<String, Json>, M> change) {
    M result = start;
    for (Map.Entry<String, Json> field : fields(key).entrySet()) {
      result = change.apply(result, field);
    }
    return result;
  }

  public double number() {
    return as(Double.class, "a number");
  }

  public int integer() {
    if (number() != (int) number()) {
      throw new IllegalArgumentException(place + " is not a whole number");
    }
    return (int) number();
  }

  public double[] numbers() {
    return items().stream().mapToDouble(Json::number).toArray();
  }

  public int[] integers() {
    return items().stream().mapToInt(Json::integer).toArray();
  }

  public double[][] matrix() {
    return items().stream().map(Json::numbers).toArray(double[][]::new);
  }

  public Period period() {
    return Period.parse(text());
  }

  /** Returns the constant whose name this is in lower case. */
  public <E extends Enum<E>> E constant(Class<E> type) {
    return Arrays.stream(type.getEnumConstants())
        .filter(one -> one.name().toLowerCase(Locale.ROOT).equals(text()))
        .findFirst()
        .orElseThrow(this::unknown);
  }

  /** Returns the error for a text that is none of those allowed. */
  public IllegalArgumentException unknown() {
    return new IllegalArgumentException(place + " cannot be \"" + text() + "\"");
  }

  private <T> T as(Class<T> type, String kind) {
    if (!type.isInstance(value)) {
      throw new IllegalArgumentException(place + " is not " + kind);
    }
    return type.cast(value);
  }

  /**
   * Returns a CRC-32 that does not depend on spacing, the order of fields, or the spelling of
   * numbers.
   */
  public String checksum() {
    CRC32 sum = new CRC32();
    addTo(sum);
    return HexFormat.of().toHexDigits((int) sum.getValue());
  }

  private void addTo(CRC32 sum) {
    if (value instanceof Map) {
      new TreeMap<>(fields())
          .forEach(
              (key, field) -> {
                sum.update(key.getBytes(StandardCharsets.UTF_8));
                field.addTo(sum);
              });
    } else if (value instanceof List) {
      items().forEach(item -> item.addTo(sum));
    } else if (value instanceof Double number) {
      sum.update(
          ByteBuffer.allocate(Double.BYTES).putLong(Double.doubleToLongBits(number + 0.0)).array());
    } else {
      sum.update(value.toString().getBytes(StandardCharsets.UTF_8));
    }
    sum.update(0);
  }
}
