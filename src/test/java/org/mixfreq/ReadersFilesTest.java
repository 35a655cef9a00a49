package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jshell.JShell;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.mixfreq.internal.io.json.Json;

/**
 * Whatever its text says, an example that reads a file invites the reader to try their own. This
 * puts a reader's file in the place of each one that a notebook, sheet or page reads, runs the rest
 * as it stands, and requires that the reader's folder is untouched.
 */
class ReadersFilesTest {
  /** A call that reads a file, with its first argument. */
  private static final Pattern READ =
      Pattern.compile("\\.(?:read\\w*|load|csv)\\(((?:[^(),]++|\\([^()]*+\\))++)");

  private static final Pattern INVITATION =
      Pattern.compile("(?i)path (of|to) your|your (own )?(file|path)\\b");

  /** Copies the example into the reader's folder, or makes up a file if it is not there yet. */
  private static final String OWN =
      """
      Path own(Path example, String folder) throws Exception {
        Path mine = Path.of(folder, "mine-" + example.getFileName());
        if (!Files.exists(mine)) {
          Files.write(mine, Files.exists(example) && Files.size(example) > 0
              ? Files.readAllBytes(example) : "year,x\\n2001,1\\n2002,2\\n".getBytes());
          Files.setLastModifiedTime(mine, java.nio.file.attribute.FileTime.fromMillis(0));
        }
        return mine;
      }
      """;

  @TempDir Path folder;

  @Test
  void noExampleWritesWhereItsReaderPoints() throws IOException {
    int followed = 0;
    try (JShell shell = shell()) {
      for (Path page : pages()) {
        int before = followed;
        for (String program : programs(page)) {
          for (String path : pathsRead(program)) {
            assertEquals(List.of(), changedBy(shell, program, path), page + ", reading " + path);
            followed++;
          }
        }
        assertTrue(
            followed > before || !INVITATION.matcher(Files.readString(page)).find(),
            page + " invites the reader to give a path, but no example of it reads one");
      }
    }
    assertTrue(followed >= 5);
  }

  @Test
  void anExampleThatWritesThereIsCaught() throws IOException {
    String write = "Export.write(Series.of(\"x\", \"2001\", 1, 2), PATH);\n";
    String example = "Path file = Files.createTempFile(\"example\", \".csv\");\n";
    try (JShell shell = shell()) {
      for (String program :
          List.of(
              example + write.replace("PATH", "file") + "Panel.read(file);",
              example
                  + "Panel.read(file);"
                  + write.replace("PATH", "file.resolveSibling(\"x.csv\")"),
              (write + "Panel.read(PATH);").replace("PATH", "Path.of(\"data.csv\")"))) {
        assertFalse(changedBy(shell, program, pathsRead(program).get(0)).isEmpty(), program);
      }
    }
  }

  private static JShell shell() throws IOException {
    JShell shell = ManualTest.shell();
    ManualTest.run(shell, OWN + "void display(Object value) {}");
    return shell;
  }

  private static List<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.walk(Path.of("docs"));
        Stream<Path> notebooks = Files.walk(Path.of("notebooks"))) {
      return Stream.concat(Stream.of(Path.of("README.md")), Stream.concat(docs, notebooks))
          .filter(path -> path.toString().matches(".*\\.(md|ipynb)"))
          .filter(path -> !path.toString().contains(".ipynb_checkpoints"))
          .sorted()
          .toList();
    }
  }

  /** Returns each example of a page, or all the cells of a notebook as one. */
  private static List<String> programs(Path page) throws IOException {
    if (page.toString().endsWith(".md")) {
      return ManualTest.EXAMPLE
          .matcher(Files.readString(page))
          .results()
          .map(one -> one.group(1))
          .toList();
    }
    return List.of(
        Json.parse(Files.readAllBytes(page)).items("cells").stream()
            .filter(cell -> cell.get("cell_type").text().equals("code"))
            .map(
                cell -> cell.items("source").stream().map(Json::text).collect(Collectors.joining()))
            .collect(Collectors.joining("\n;\n")));
  }

  private static List<String> pathsRead(String program) {
    return READ.matcher(program).results().map(call -> call.group(1).strip()).distinct().toList();
  }

  /** Runs a program with one path changed as a reader would, and returns the files it wrote. */
  private List<String> changedBy(JShell shell, String program, String path) throws IOException {
    Path readers = Files.createTempDirectory(folder, "reader");
    String there = ", \"" + readers.toString().replace("\\", "\\\\") + "\")";
    Matcher declared =
        Pattern.compile("\\b" + Pattern.quote(path) + " = ([^;]+);").matcher(program);
    ManualTest.run(
        shell,
        declared.find()
            ? declared.replaceAll(
                one -> Matcher.quoteReplacement(path + " = own(" + one.group(1) + there + ";"))
            : program.replace(path, "own(" + path + there));
    List<String> changed = new ArrayList<>();
    try (Stream<Path> files = Files.list(readers)) {
      List<Path> all = files.toList();
      assertFalse(all.isEmpty(), program);
      for (Path file : all) {
        if (!Files.getLastModifiedTime(file).equals(FileTime.fromMillis(0))) {
          changed.add(file.getFileName().toString());
        }
      }
    }
    return changed;
  }
}
