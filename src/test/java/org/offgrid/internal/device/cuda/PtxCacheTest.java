package org.offgrid.internal.device.cuda;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PtxCacheTest {
  @TempDir Path folder;

  @Test
  void anEntryServesLaterCachesWithTheSameKeyOnly() {
    assertThat(new PtxCache(folder).get("key", () -> "first\ntext")).isEqualTo("first\ntext");
    assertThat(new PtxCache(folder).get("key", () -> "second")).isEqualTo("first\ntext");
    assertThat(new PtxCache(folder).get("other key", () -> "second")).isEqualTo("second");
  }

  @Test
  void aDamagedEntryIsMadeAgain() throws IOException {
    PtxCache cache = new PtxCache(folder);
    cache.get("key", () -> "whole text");
    try (Stream<Path> files = Files.list(folder)) {
      Path entry = files.findFirst().orElseThrow();
      Files.writeString(entry, Files.readString(entry).replace("whole text", "whole"));
      assertThat(cache.get("key", () -> "again")).isEqualTo("again");
      Files.write(entry, new byte[] {-1, -2});
      assertThat(cache.get("key", () -> "once more")).isEqualTo("once more");
    }
    assertThat(cache.get("key", () -> "not needed")).isEqualTo("once more");
  }

  @Test
  void aFolderThatCannotBeMadeOnlyCostsTime() throws IOException {
    Path blocked = Files.writeString(folder.resolve("file"), "").resolve("cache");
    assertThat(new PtxCache(blocked).get("key", () -> "text")).isEqualTo("text");
  }
}
