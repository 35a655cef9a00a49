package org.mixfreq.notebook;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.module.ModuleFinder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.mixfreq.internal.io.json.Fields;
import org.mixfreq.internal.io.read.Storage;

/** Registers the kernel with Jupyter, with its own copy of the jar, and removes it again. */
final class KernelInstaller {
  private static final String JAR = "mixfreq-all.jar";
  private static final String SPEC = "kernel.json";
  private static final String VECTOR = "jdk.incubator.vector";

  private KernelInstaller() {}

  /** Returns the kernel's folder within one of Jupyter's data folders. */
  static Path folder(Path dataFolder) {
    return dataFolder.toAbsolutePath().resolve("kernels").resolve("mixfreq");
  }

  /** Installs a kernel that runs on this Java. A running kernel keeps the jar that it opened. */
  static void install(Path jar, Path folder, List<String> javaOptions) {
    if (ModuleLayer.boot().findModule("jdk.jshell").isEmpty()) {
      throw new IllegalArgumentException(
          "The kernel needs a JDK, 17 or later, and this Java has no compiler. Run this command"
              + " with a JDK's java.");
    }
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(
        List.of("-Djava.awt.headless=true", "-Dfile.encoding=UTF-8", "-XX:+UseSerialGC"));
    if (ModuleFinder.ofSystem().find(VECTOR).isPresent()) {
      command.add("--add-modules=" + VECTOR);
    }
    command.addAll(javaOptions);
    command.addAll(List.of("-jar", folder.resolve(JAR).toString(), "kernel", "{connection_file}"));
    Fields spec =
        new Fields()
            .put("argv", command)
            .put("display_name", "Java (mixfreq)")
            .put("language", "java")
            .put("interrupt_mode", "message")
            .put("env", Map.of("IJAVA_STARTUP_SCRIPT", startupScript()));
    Storage.write(folder.resolve(JAR), Storage.read(jar));
    Storage.write(folder.resolve(SPEC), spec.bytes());
  }

  /** Removes the installed files, and the folder unless the user has put others there. */
  static void uninstall(Path folder) {
    try {
      // The jar goes first: Windows refuses while a kernel runs, and the kernel then stays whole.
      boolean hadJar = Files.deleteIfExists(folder.resolve(JAR));
      if (!Files.deleteIfExists(folder.resolve(SPEC)) && !hadJar) {
        throw new IllegalArgumentException(
            "There is no kernel in "
                + folder
                + ". Give the --prefix that it was installed with; \"jupyter kernelspec list\""
                + " shows where it is.");
      }
      File[] others = folder.toFile().listFiles();
      if (others != null && others.length == 0) {
        Files.delete(folder);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot remove "
              + folder
              + ": shut down its running kernels, and check that the folder is writable.",
          e);
    }
  }

  private static String startupScript() {
    try (InputStream in = KernelInstaller.class.getResourceAsStream("startup.jsh")) {
      return new String(Objects.requireNonNull(in).readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException("The jar is damaged. Build or download it again.", e);
    }
  }
}
