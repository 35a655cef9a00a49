package org.mixfreq;

import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertNotNull;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs the Java examples of the README and the manual, with the kernel's imports. */
@Tag("slow")
class ManualTest {
  static final Pattern EXAMPLE = Pattern.compile("```java\n(.*?)```", Pattern.DOTALL);

  @Test
  void everyExampleRuns() throws IOException {
    int examples = 0;
    try (JShell shell = shell();
        Stream<Path> pages = Files.list(Path.of("docs"))) {
      for (Path page :
          Stream.concat(
                  Stream.of(Path.of("README.md")),
                  pages.filter(path -> path.toString().endsWith(".md")).sorted())
              .toList()) {
        for (Matcher example = EXAMPLE.matcher(Files.readString(page));
            example.find();
            examples++) {
          run(shell, example.group(1));
          shell.variables().toList().forEach(shell::drop);
        }
      }
    }
    assertTrue(examples > 5);
  }

  /** Returns a shell with the kernel's imports. */
  static JShell shell() throws IOException {
    JShell shell = JShell.builder().executionEngine("local").build();
    String startup =
        Files.readString(Path.of("src/main/resources/org/mixfreq/notebook/startup.jsh"));
    run(
        shell,
        "import java.util.*;\n"
            + startup.substring(0, startup.lastIndexOf("org.mixfreq.notebook")));
    return shell;
  }

  static void run(JShell shell, String code) {
    String rest = code.replaceAll("(?m)(^|\\s)// .*", "");
    while (!rest.isBlank()) {
      SourceCodeAnalysis.CompletionInfo next = shell.sourceCodeAnalysis().analyzeCompletion(rest);
      assertNotNull(next.source(), rest);
      for (SnippetEvent event : shell.eval(next.source())) {
        boolean failed = event.exception() != null || event.status() == Snippet.Status.REJECTED;
        assertFalse(
            failed,
            () ->
                next.source()
                    + ": "
                    + event.exception()
                    + shell
                        .diagnostics(event.snippet())
                        .map(problem -> problem.getMessage(Locale.ROOT))
                        .toList());
      }
      rest = next.remaining();
    }
  }
}
