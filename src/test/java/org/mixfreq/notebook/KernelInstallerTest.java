package org.mixfreq.notebook;

import static org.junit.jupiter.api.Assertions.assertEquals;

import com.google.gson.Gson;
import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KernelInstallerTest {
  @Test
  void eachSystemHasItsFolder() {
    Path home = Path.of("/h");
    assertEquals(
        Path.of("/h/.local/share/jupyter"), KernelInstaller.dataFolder(Map.of(), "Linux", home));
    assertEquals(
        Path.of("/x/jupyter"),
        KernelInstaller.dataFolder(Map.of("XDG_DATA_HOME", "/x"), "Linux", home));
    assertEquals(
        Path.of("/h/Library/Jupyter"), KernelInstaller.dataFolder(Map.of(), "Mac OS X", home));
    assertEquals(
        Path.of("/a/jupyter"),
        KernelInstaller.dataFolder(Map.of("APPDATA", "/a"), "Windows 11", home));
    assertEquals(
        Path.of("/j"),
        KernelInstaller.dataFolder(Map.of("JUPYTER_DATA_DIR", "/j"), "Mac OS X", home));
  }

  @Test
  void theKernelKeepsItsOwnCopyOfTheJar(@TempDir Path folder) throws IOException {
    Path jar = Files.writeString(folder.resolve("built.jar"), "contents");
    Path kernel = KernelInstaller.install(jar, folder.resolve("with spaces"), Path.of("java"));
    Files.delete(jar);
    JsonObject spec =
        new Gson().fromJson(Files.readString(kernel.resolve("kernel.json")), JsonObject.class);
    List<String> command = List.of(new Gson().fromJson(spec.get("argv"), String[].class));
    assertEquals("contents", Files.readString(Path.of(command.get(command.indexOf("-jar") + 1))));
    assertEquals("message", spec.get("interrupt_mode").getAsString());
  }
}
