package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.mixfreq.testing.Examples.assertMentions;
import static org.mixfreq.testing.Examples.assertRefused;

import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mixfreq.internal.io.read.Limits;
import org.mixfreq.testing.Downloads;

class ReadLimitsTest {
  @TempDir Path folder;

  /** Reads each file and prints what came of it. */
  static final class Reader {
    private Reader() {}

    public static void main(String[] files) {
      for (String file : files) {
        try {
          System.out.println(file + " has " + Panel.read(Path.of(file)).names());
        } catch (IllegalArgumentException e) {
          System.out.println(e.getMessage());
        }
      }
    }
  }

  /**
   * The heap is smaller than any of these files unpacked, and running out of it ends the process.
   */
  @Test
  void tooMuchIsRefusedBeforeItIsAllocated() throws IOException, InterruptedException {
    try (RandomAccessFile sparse =
        new RandomAccessFile(folder.resolve("huge.csv").toFile(), "rw")) {
      sparse.setLength(Limits.BYTES + 1);
    }
    byte[] rows = Downloads.utf8("2000,1,2,3,4,5,6,7,8\n".repeat(2_000_000));
    Downloads.save(folder.resolve("large.csv"), rows);
    byte[] member = Downloads.gzip(rows);
    try (OutputStream out = Files.newOutputStream(folder.resolve("huge.gz"))) {
      for (long unpacked = 0; unpacked <= Limits.BYTES; unpacked += rows.length) {
        out.write(member);
      }
    }
    byte[] zip = Downloads.zip(Map.of("a.csv", rows));
    // The directory understates the size, as that of a damaged or hostile archive may.
    ByteBuffer directory = ByteBuffer.wrap(zip).order(ByteOrder.LITTLE_ENDIAN);
    directory.putInt(directory.getInt(zip.length - 6) + 24, 10);
    Downloads.save(folder.resolve("large.zip"), zip);
    Map<String, byte[]> book =
        Downloads.unzip(Downloads.workbook(one -> one.newWorksheet("A").value(0, 0, 1)));
    book.put(
        "xl/sharedStrings.xml",
        Downloads.utf8("<sst><si><t>" + "a".repeat(40_000_000) + "</t></si></sst>"));
    Downloads.save(folder.resolve("large.xlsx"), Downloads.zip(book));
    Downloads.save(folder.resolve("small.csv"), Downloads.utf8("date,x\n2000,1\n"));

    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx32m",
                "-XX:+ExitOnOutOfMemoryError",
                "-XX:+UseSerialGC",
                "-cp",
                System.getProperty("java.class.path"),
                Reader.class.getName(),
                "huge.csv",
                "huge.gz",
                "large.csv",
                "large.zip",
                "large.xlsx",
                "small.csv")
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
    assertMentions(output, "huge.csv holds more than 500 MB");
    assertMentions(output, "huge.gz holds more than 500 MB");
    assertMentions(output, "large.csv needs about");
    assertMentions(output, "large.zip, file \"a.csv\" needs about");
    assertMentions(output, "large.xlsx needs about");
    assertMentions(output, "small.csv has [x]");
  }

  @Test
  void seriesPeriodsAndCellsHaveLimits() {
    int series = Limits.SERIES + 1;
    assertRefused(
        () ->
            Downloads.read(folder, "date" + ",x".repeat(series) + "\n2000Q1" + ",1".repeat(series)),
        "100,000 series");
    assertRefused(
        () -> Downloads.read(folder, "date,x\n2000Q1" + ",1".repeat(Limits.COLUMNS)),
        "line 2",
        "250,000 cells");
    String days =
        Stream.iterate(LocalDate.of(1500, 1, 1), day -> day.plusDays(1))
            .limit(Limits.PERIODS + 1)
            .map(day -> day + ",1\n")
            .collect(Collectors.joining("", "date,x\n", ""));
    assertRefused(() -> Downloads.read(folder, days), "200,000 periods");
  }
}
