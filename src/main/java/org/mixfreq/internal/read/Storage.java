package org.mixfreq.internal.read;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Reads and writes whole files, with errors that name the file and the fix. */
public final class Storage {
  private Storage() {}

  public static byte[] read(Path file) {
    try {
      return Files.readAllBytes(file);
    } catch (NoSuchFileException e) {
      throw new UncheckedIOException(
          "There is no file " + file.toAbsolutePath() + ". Check its name and folder.", e);
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot read " + file.toAbsolutePath() + ". Check that it is a file that you may read.",
          e);
    }
  }

  /** Writes beside the target and then renames, so that a failure leaves an existing file whole. */
  public static void write(Path file, byte[] content) {
    Path target = file.toAbsolutePath();
    Path draft =
        target.resolveSibling(
            "." + target.getFileName() + "." + java.util.UUID.randomUUID() + ".tmp");
    try {
      if (target.getParent() != null && !Files.isDirectory(target.getParent())) {
        Files.createDirectories(target.getParent());
      }
      try {
        Files.write(draft, content);
        Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(draft);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot write "
              + target
              + ". Check that its folder is writable and that no other program has it open.",
          e);
    }
  }
}
