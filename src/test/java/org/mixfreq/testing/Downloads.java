package org.mixfreq.testing;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.Workbook;
import org.mixfreq.Panel;
import org.mixfreq.ReadOptions;
import org.mixfreq.internal.display.text.Numbers;

/** Makes files as users would have them, and says briefly what was read from one. */
public final class Downloads {
  private Downloads() {}

  public static Path save(Path file, byte[] bytes) {
    try {
      return Files.write(file, bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Panel read(Path folder, String text) {
    return read(folder, text, ReadOptions.defaults());
  }

  public static Panel read(Path folder, String text, ReadOptions options) {
    return Panel.read(save(folder.resolve("data.csv"), utf8(text)), options);
  }

  public static byte[] utf8(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  /** Returns every name, period and value, as in "x: 2000Q1=1 2000Q2=2.5 | y: 2000=3". */
  public static String contents(Panel panel) {
    return panel.series().stream()
        .map(
            one ->
                one.name()
                    + ":"
                    + one.periods().stream()
                        .map(period -> " " + period + "=" + Numbers.exact(one.at(period)))
                        .collect(Collectors.joining()))
        .collect(Collectors.joining(" | "));
  }

  public static byte[] gzip(byte[] content) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(bytes)) {
      out.write(content);
    }
    return bytes.toByteArray();
  }

  /** Returns an archive of the files, in the order of their names. */
  public static byte[] zip(Map<String, byte[]> files) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream out = new ZipOutputStream(bytes)) {
      for (Map.Entry<String, byte[]> file : new TreeMap<>(files).entrySet()) {
        ZipEntry entry = new ZipEntry(file.getKey());
        entry.setTimeLocal(LocalDate.of(2000, 1, 1).atStartOfDay());
        out.putNextEntry(entry);
        out.write(file.getValue());
      }
    }
    return bytes.toByteArray();
  }

  /** Returns the files in an archive or workbook. */
  public static Map<String, byte[]> unzip(byte[] archive) throws IOException {
    Map<String, byte[]> files = new TreeMap<>();
    try (var zip =
        org.apache.commons.compress.archivers.zip.ZipFile.builder().setByteArray(archive).get()) {
      for (var entry : Collections.list(zip.getEntries())) {
        files.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
      }
    }
    return files;
  }

  public static byte[] workbook(Consumer<Workbook> fill) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "test", null)) {
      fill.accept(book);
    }
    return bytes.toByteArray();
  }
}
