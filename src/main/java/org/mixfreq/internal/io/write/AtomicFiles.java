package org.mixfreq.internal.io.write;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.UUID;

/** Writes whole files so that a failure leaves the earlier file as it was. */
public final class AtomicFiles {
  private AtomicFiles() {}

  /**
   * Writes beside the target and then renames. Missing folders are made. A file that is replaced
   * keeps its permissions, and a link keeps pointing at it.
   */
  public static void write(Path file, byte[] content) {
    Path target = file.toAbsolutePath();
    Path folder = target.getParent();
    if (folder == null || Files.isDirectory(target)) {
      throw failure(target, "it is a folder. Add a file name.", new IOException("Is a directory"));
    }
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
    } catch (IOException e) {
      throw failure(target, "its folder cannot be made. Choose another folder.", e);
    }
    try {
      replace(Files.exists(target) ? target.toRealPath() : target, content);
    } catch (IOException e) {
      throw failure(
          target,
          "check that it and its folder are writable, that the disk has room, and that no other"
              + " program has it open. Nothing was changed.",
          e);
    }
  }

  private static void replace(Path target, byte[] content) throws IOException {
    boolean exists = Files.exists(target);
    if (exists && !(Files.isRegularFile(target) && Files.isWritable(target))) {
      throw new IOException("Not a writable file");
    }
    Path draft = target.resolveSibling(".mixfreq-" + UUID.randomUUID() + ".tmp");
    try {
      try (FileChannel out =
          FileChannel.open(draft, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
        if (exists && Files.getFileAttributeView(target, PosixFileAttributeView.class) != null) {
          Files.setPosixFilePermissions(draft, Files.getPosixFilePermissions(target));
        }
        ByteBuffer rest = ByteBuffer.wrap(content);
        while (rest.hasRemaining()) {
          out.write(rest);
        }
        out.force(true);
      }
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static UncheckedIOException failure(Path target, String why, IOException cause) {
    return new UncheckedIOException("Cannot write " + target + ": " + why, cause);
  }
}
