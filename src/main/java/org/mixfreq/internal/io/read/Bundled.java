package org.mixfreq.internal.io.read;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/** Reads the files of the project's data folder from the jar. */
public final class Bundled {
  private Bundled() {}

  public static Sheet sheet(String resource) {
    try (InputStream in = Bundled.class.getResourceAsStream("/org/mixfreq/data/" + resource)) {
      if (in == null) {
        throw new IllegalArgumentException(
            "The jar holds no " + resource + ". Check the name against the project's data folder.");
      }
      return Sheet.parse(resource, in.readAllBytes());
    } catch (IOException e) {
      throw new UncheckedIOException(
          "Cannot read " + resource + " from the jar. Build or download it again.", e);
    }
  }
}
